// SimpleCov's .resultset.json, with a section for each suite, and the coverage.json of its JSON formatter.
import * as z from "zod";
import { readJson, shaped } from "../input/json.js";
import type { Span } from "../model/coverage.js";
import { mixId, type Recorder } from "../model/records.js";
import type { Reader } from "./format.js";

/** Null is not executable. The formatter writes "ignored" for what `:nocov:` leaves out. */
const count = z.union([z.number(), z.null(), z.literal("ignored")]);
/** Conditions and their arms, both keyed like `[:if, id, line, column, last line, last column]`. */
const conditions = z.record(z.string(), z.record(z.string(), z.number()));
const arms = z.array(z.object({ start_line: z.number(), coverage: count }));
const fileSchema = z.object({ lines: z.array(count), branches: z.union([conditions, arms]).nullish() });

export const read: Reader = (chunks, recorder) =>
  readJson(chunks, {
    enters: (path) => path.length === 1 || (path.length === 2 && path[0] !== "coverage" && path[1] === "coverage"),
    take(keys, value) {
      const path = keys.at(-1) ?? "";
      if (keys.at(-2) !== "coverage" || typeof value !== "object") return;
      // Before 0.18 a file is just its lines.
      addFile(recorder, path, shaped(fileSchema, Array.isArray(value) ? { lines: value } : value, path));
    },
  });

function addFile(recorder: Recorder, path: string, { lines, branches }: z.output<typeof fileSchema>): void {
  for (const [index, hits] of lines.entries()) if (typeof hits === "number") recorder.line(index + 1, hits > 0);
  const missedSpans: Span[] = [];
  if (Array.isArray(branches)) {
    for (const [index, { start_line: line, coverage }] of branches.entries())
      if (typeof coverage === "number") recorder.branch(line, index, coverage > 0);
  } else {
    for (const [condition, outcomes] of Object.entries(branches ?? {}))
      for (const [arm, hits] of Object.entries(outcomes)) {
        const [[, ...whole], [, ...span]] = [numbersIn(condition), numbersIn(arm)];
        recorder.branch(whole[0] ?? 0, numbersIn(arm).reduce(mixId, 0), hits > 0);
        // An implicit `else` has the location of the whole condition, so it is no missed span.
        if (hits === 0 && span.length === 4 && String(span) !== String(whole)) missedSpans.push(span as Span);
      }
  }
  recorder.endFile({ path, missedSpans });
}

const numbersIn = (key: string): number[] => (key.match(/\d+/g) ?? []).map(Number);
