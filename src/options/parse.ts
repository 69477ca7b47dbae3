// Raw names and values, from any surface, to checked options.
import type * as z from "zod";
import { InputError } from "../model/errors.js";
import { clip, nearest } from "../util/text.js";
import {
  kebabCase,
  keysOn,
  METRIC_FIELDS,
  OPTIONS,
  type OptionKey,
  type Options,
  RULE_FIELDS,
  type Surface,
} from "./schema.js";

const KEY_BY_NAME = new Map((Object.keys(OPTIONS) as OptionKey[]).map((key) => [kebabCase(key), key]));

const SURFACE_NAMES: Record<Surface, string> = {
  action: "as an action input",
  cli: "on the command line",
  file: "in the config file",
};

/**
 * Blank values count as unset, since that is how a runner passes an absent input.
 * @param where Ends the subject of an error, as in " in `.testwarden.yml`".
 */
export function parseOptions(raw: Readonly<Record<string, unknown>>, surface: Surface, where = ""): Partial<Options> {
  const options: Partial<Record<OptionKey, unknown>> = {};
  for (const [name, value] of Object.entries(raw)) {
    if (value === undefined) continue;
    const key = keyOf(name, surface, where);
    if (value === null || (typeof value === "string" && value.trim() === "")) continue;
    if (key === "rules" && Array.isArray(value))
      for (const [index, rule] of value.entries())
        checkFields(rule, RULE_FIELDS, ` of rule ${index + 1}${where}`, ["paths"]);
    if (key === "metrics" && typeof value === "object")
      for (const [metric, gate] of Object.entries(value))
        checkFields(gate, METRIC_FIELDS, ` of \`${clip(metric, 60)}\`${where}`);
    options[key] = parseValue(OPTIONS[key].schema, value, `\`${name}\`${where}`);
  }
  return options as Partial<Options>;
}

function keyOf(name: string, surface: Surface, where: string): OptionKey {
  const key = KEY_BY_NAME.get(name);
  if (!key) throw unknownName(name, where, keysOn(surface).map(kebabCase));
  const { surfaces } = OPTIONS[key];
  if (surfaces.includes(surface)) return key;
  const why = surface === "file" ? ", which a pull request can edit" : "";
  throw new InputError(
    "misplaced-option",
    `\`${name}\` cannot be set ${SURFACE_NAMES[surface]}${why}.`,
    `Set it ${surfaces.map((allowed) => SURFACE_NAMES[allowed]).join(" or ")}.`,
  );
}

function unknownName(name: string, where: string, valid: readonly string[]): InputError {
  return new InputError(
    "unknown-option",
    `\`${clip(name, 60)}\`${where} is not an option.`,
    `Did you mean \`${nearest(name, valid)}\`?`,
  );
}

function parseValue(schema: z.ZodType, value: unknown, subject: string): unknown {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const words = schema.meta()?.examples;
  const guess = Array.isArray(words) ? ` Did you mean \`${nearest(String(value), words.map(String))}\`?` : "";
  throw new InputError(
    "bad-option",
    `${subject} ${value === undefined ? "is missing" : `cannot be ${shown(value)}`}.`,
    `It takes ${schema.description}.${guess}`,
  );
}

function shown(value: unknown): string {
  if (typeof value !== "object" || value === null) return `\`${clip(String(value), 60)}\``;
  return Array.isArray(value) ? "this list" : "a mapping";
}

/** Finds the field at fault, so that the error need not blame the whole list. */
function checkFields(
  entry: unknown,
  fields: Record<string, z.ZodType>,
  place: string,
  required: readonly string[] = [],
): void {
  if (typeof entry !== "object" || entry === null) return;
  const missing = required.filter((name) => !(name in entry)).map((name): [string, unknown] => [name, undefined]);
  for (const [name, value] of [...Object.entries(entry), ...missing]) {
    const schema = Object.hasOwn(fields, name) ? fields[name] : undefined;
    if (!schema) throw unknownName(name, place, Object.keys(fields));
    parseValue(schema, value, `\`${name}\`${place}`);
  }
}
