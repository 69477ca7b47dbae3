// The kinds of value an option can take. Each reads text, as inputs and flags give it, and YAML's own types.
import * as z from "zod";
import { parseQuantity } from "../model/quantity.js";

const text = z.string().trim();
const numeric = (suffix: RegExp) =>
  z.union([
    z.number(),
    text
      .regex(new RegExp(`^\\d*[.,]?\\d{1,4}\\s*(?:${suffix.source})?$`))
      // A comma before three digits may be a thousands separator; refuse rather than guess.
      .refine((value) => !/,\d{3}/.test(value))
      .transform((value) => Number.parseFloat(value.replace(",", "."))),
  ]);

export const word = z.union([text, z.number().transform(String)]).describe("text");

export const percentage = numeric(/%/)
  .pipe(z.number().min(0).max(100))
  .meta({ kind: "number", description: "a percentage from 0 to 100", minimum: 0, maximum: 100 });

/** `off` lets an input switch off what the config file set. */
export const percentageOrOff = z
  .union([percentage, z.union([z.literal(false), text.regex(/^(off|false)$/i)]).transform(() => null)])
  .meta({ kind: "number", description: "a percentage from 0 to 100, or off" });

export const fraction = z
  .union([text.regex(/^\d+\s*%$/).transform((value) => Number.parseFloat(value) / 100), numeric(/(?:)/)])
  .pipe(z.number().min(0).max(1))
  .meta({ kind: "number", description: "a number from 0 to 1" });

export const wholeNumber = z
  .union([z.number(), text.regex(/^#?\d+$/).transform((value) => Number(value.replace("#", "")))])
  .pipe(z.number().int().min(0))
  .meta({ kind: "number", description: "a whole number" });

export const workerCount = wholeNumber
  .pipe(z.number().min(1).max(64))
  .meta({ kind: "number", description: "a whole number from 1 to 64" });

export const seconds = z
  .union([text.regex(/^\d+\s*m(in)?$/).transform((value) => Number.parseFloat(value) * 60), numeric(/s/)])
  .pipe(z.number().positive().max(86_400))
  .meta({ kind: "number", description: "a time of at most a day, in seconds (300) or minutes (5m)" });

export const shard = text
  .regex(/^[1-9]\d* *\/ *\d+$/)
  .refine((value) => Number.parseInt(value, 10) <= Number(value.split("/")[1]))
  .describe("a shard and the number of shards, as 2/4");

export const flag = z
  .union([z.boolean(), text.pipe(z.stringbool())])
  .meta({ kind: "boolean", description: "true or false" });

/** One of a few words, in any case. `spellings` maps what else people write, such as YAML's `false`, to one of them. */
export function choice<const Word extends string>(
  words: readonly [Word, ...Word[]],
  spellings: Record<string, Word> = {},
) {
  const spelled = (value: unknown): unknown => {
    const written = String(value).trim().toLowerCase();
    return Object.hasOwn(spellings, written) ? spellings[written] : written;
  };
  return z.preprocess(spelled, z.enum(words)).meta({ description: `one of ${words.join(", ")}`, examples: [...words] });
}

/** Splits on line breaks, and on commas outside `{}`. */
function splitList(value: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of value) {
    if (character === "{") depth++;
    else if (character === "}") depth = Math.max(0, depth - 1);
    else if (character === "\n") depth = 0;
    if (character === "\n" || (character === "," && depth === 0)) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

export const list = z
  .union([z.string().transform(splitList), z.array(text).transform((items) => items.filter(Boolean))])
  .meta({ kind: "list", description: "a list, split on line breaks or commas" });

/** A JSON object stays one item, whatever commas and line breaks it holds. */
export const listOrJson = z
  .union([text.regex(/^\{\s*["}]/).transform((json) => [json]), list])
  .meta({ kind: "list", description: "a list, split on line breaks or commas" });

/** Commands may hold commas, so only line breaks part them. */
export const commandList = z
  .union([z.string().transform((lines) => lines.split("\n")), z.array(z.string())])
  .transform((lines) => lines.map((line) => line.trim()).filter((line) => line !== "" && !line.startsWith("#")))
  .pipe(z.array(z.string().regex(/^\S.*?=>\s*\S/)))
  .meta({ kind: "list", description: "one `glob => command` per line" });

/** A value may hold a comma, so one parts two entries only before another name. */
export const assignmentList = z
  .union([z.string().transform((lines) => lines.split(/\n|,(?=\s*[^\s\d,=][^,=]*=)/)), z.array(z.string())])
  .transform((lines) => lines.map((line) => line.trim()).filter(Boolean))
  .meta({ kind: "list", description: "a list of `name=value`" });

export const quantity = z
  .union([z.number(), text])
  .refine((value) => !("fault" in parseQuantity(value)))
  .describe("a number, with or without a unit such as `MB`, `s` or `%`, and without a comma for thousands");

export const countOrList = z
  .union([z.number().transform((count) => [String(count)]), list])
  .meta({ kind: "list", description: "a count, or a list of suite:count" });
