// The JSON of `llvm-cov export`, for Clang, Rust and Swift. Lines follow from segments, as in llvm-cov's own views.
import * as z from "zod";
import { groupBy, memoize } from "../../util/collections.js";
import { readJson, shaped } from "../input/json.js";
import type { FunctionCoverage, Span } from "../model/coverage.js";
import { mixId, NO_COUNT, type Recorder } from "../model/records.js";
import { listing, type Reader } from "./format.js";

/** Early versions write 0 and 1. */
const flag = z.union([z.boolean(), z.number()]);
/** Line, column, count, has a count, opens a region, is a gap. */
const segment = z.tuple([z.number(), z.number(), z.number(), flag, flag], flag);
/** Starts with line, column, last line, last column. For a branch, the counts of true and false follow. */
const region = z.array(z.number());
const regions = z.array(region).default([]);
const fileSchema = z.object({
  filename: z.string(),
  segments: z.array(segment).optional(),
  branches: regions,
  expansions: z.array(z.object({ source_region: region, branches: regions })).default([]),
  summary: z.object({ lines: z.object({ count: z.number(), covered: z.number() }) }).optional(),
});
const functionSchema = z.object({ name: z.string(), count: z.number(), filenames: z.array(z.string()), regions });

type Segment = z.output<typeof segment>;

export const read: Reader = (chunks, recorder) => {
  // Functions are listed after all the files, so each file starts with a list that is filled later.
  const functionsIn = memoize((_path: string): FunctionCoverage[] => []);
  return readJson(chunks, {
    enters: (path) => path[0] === "data" && path.length <= 3,
    take([, , list, item], value) {
      if (list === "files" && item !== undefined) {
        const file = shaped(fileSchema, value, list);
        addFile(recorder, file, functionsIn(file.filename));
      } else if (list === "functions" && item !== undefined) {
        const { name, count, filenames, regions } = shaped(functionSchema, value, list);
        functionsIn(filenames[0] ?? "").push({ name, line: regions[0]?.[0] ?? null, ran: count > 0 });
      }
    },
  });
};

function addFile(recorder: Recorder, file: z.output<typeof fileSchema>, functions: FunctionCoverage[]): void {
  const { filename: path, segments, summary } = file;
  // `--summary-only`
  if (!segments && summary) {
    const lines = { covered: summary.lines.covered, total: summary.lines.count };
    recorder.endFile({ path, summary: { lines, branches: NO_COUNT, functions: NO_COUNT } });
    return;
  }
  addLines(recorder, segments ?? []);
  // Each instantiation of a template lists its own branches, and llvm-cov does not merge them.
  const seen = new Map<number, number>();
  const addBranch = (line: number, [, column = 0, , , whenTrue = 0, whenFalse = 0]: number[]): void => {
    const index = seen.get(line) ?? 0;
    seen.set(line, index + 2);
    recorder.branch(line, mixId(mixId(0, column), index), whenTrue > 0);
    recorder.branch(line, mixId(mixId(0, column), index + 1), whenFalse > 0);
  };
  for (const branch of file.branches) addBranch(branch[0] ?? 0, branch);
  // A branch inside a macro belongs to the line that uses the macro.
  for (const { source_region: use, branches } of file.expansions)
    for (const branch of branches) addBranch(use[0] ?? 0, branch);
  recorder.endFile({ path, functions: listing(functions), missedSpans: missedSpansOf(segments ?? []) });
}

/** A segment reaches to the start of the next. Columns count from 1. */
function missedSpansOf(segments: readonly Segment[]): Span[] {
  return segments.flatMap(([line, column, count, hasCount], index): Span[] => {
    const next = segments[index + 1];
    return hasCount && count === 0 && next ? [[line, column - 1, next[0], next[1] - 1]] : [];
  });
}

function addLines(recorder: Recorder, segments: readonly Segment[]): void {
  /** The last segment of an earlier line, which continues into this one. */
  let carried: Segment | undefined;
  for (const [line, onLine] of groupBy(segments, ([line]) => line)) {
    const [carriedFrom = line, , carriedCount = 0, carriesCount] = carried ?? [];
    for (let between = carriedFrom + 1; carriesCount && between < line; between++)
      recorder.line(between, carriedCount > 0);

    const entries = onLine.filter(([, , , hasCount, isEntry]) => hasCount && isEntry);
    const [[, , , firstHasCount, firstIsEntry]] = onLine;
    const opensSkipped = !firstHasCount && firstIsEntry;
    if (entries.length > 0 || (carriesCount && !opensSkipped))
      recorder.line(line, carriedCount > 0 || entries.some(([, , count, , , isGap]) => !isGap && count > 0));
    carried = onLine.at(-1);
  }
}
