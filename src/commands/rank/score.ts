// The score by which files are ranked, and the flags that tune it.
import * as z from "zod";
import type { FileCoverage } from "../../coverage/model/coverage.js";
import { InputError } from "../../model/errors.js";
import type { Weights } from "../../model/queries.js";
import { wholeNumber } from "../../options/fields.js";

export interface RankSettings {
  weights: Weights;
  top: number;
  /** Files with fewer measured lines are left out. */
  minLines: number;
}

const MEASURES = ["branches", "functions", "lines"] as const;

/**
 * The weighted mean of a file's gaps, in percentage points, times the logarithm of its size: a large file outranks a
 * small one, but does not bury it. A measure that the file lacks hands its weight to the others.
 */
export function scoreOf(totals: FileCoverage["totals"], weights: Weights): number {
  let [weightedGaps, weight] = [0, 0];
  for (const measure of MEASURES) {
    const { covered, total } = totals[measure];
    if (total === 0) continue;
    weightedGaps += (weights[measure] * 100 * (total - covered)) / total;
    weight += weights[measure];
  }
  return weight === 0 ? 0 : (weightedGaps / weight) * Math.log10(totals.lines.total + 1);
}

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
