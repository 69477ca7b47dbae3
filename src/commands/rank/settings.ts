// The flags of `testwarden rank`.
import * as z from "zod";
import { InputError } from "../../model/errors.js";
import { wholeNumber } from "../../options/fields.js";
import type { RankSettings } from "./model.js";

export interface RankFlags {
  weights?: string;
  top?: string;
  minLines?: string;
}

const weight = z
  .string()
  .trim()
  .regex(/^(\d{1,9}|\d{0,9}\.\d+)$/)
  .transform(Number);

const weights = z
  .string()
  .transform((text) => text.split(","))
  .pipe(z.tuple([weight, weight, weight]))
  .refine((all) => all.some((one) => one > 0))
  .transform(([branches, functions, lines]) => ({ branches, functions, lines }));

export function parseRankFlags(flags: RankFlags): RankSettings {
  const threeNumbers = "three numbers for branches, functions and lines, not all 0, such as `0.5,0.3,0.2`";
  return {
    weights: read("--weights", flags.weights ?? "0.5,0.3,0.2", weights, threeNumbers),
    top: read("--top", flags.top ?? "10", wholeNumber.pipe(z.number().min(1)), "a whole number from 1"),
    minLines: read("--min-lines", flags.minLines ?? "1", wholeNumber, "a whole number"),
  };
}

function read<Value>(flag: string, text: string, schema: z.ZodType<Value>, expected: string): Value {
  const parsed = schema.safeParse(text);
  if (parsed.success) return parsed.data;
  throw new InputError("bad-rank-flag", `\`${flag}\` cannot be \`${text}\`.`, `Give ${expected}.`);
}
