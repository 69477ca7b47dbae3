// What a change to one source file amounts to, and which of its lines ran.
import type { FileCoverage } from "../coverage/model.js";
import { addedLines } from "../git/hunks.js";
import type { FileChange } from "../git/model.js";
import { toRanges } from "../text/ranges.js";
import type { SourceAnalysis } from "./model.js";

export async function analyseSource(change: FileChange, coverage: FileCoverage | undefined): Promise<SourceAnalysis> {
  const added = new Set(addedLines(change.hunks));
  const lines = coverage?.lines();
  const changed = (list: number[]): number[] => list.filter((line) => added.has(line));
  return {
    kind: change.status === "deleted" ? "deleted" : change.before === change.after ? "inert" : "code",
    fallback: "no-grammar",
    measured: lines
      ? { covered: changed(lines.covered), uncovered: changed(lines.uncovered), partial: changed(lines.partial) }
      : null,
    executable: [...added],
    functions: [],
    symbols: [],
    inlineTests: null,
    addedMarkers: [],
    gapsOf: (missed, kind) => toRanges(missed).map((range) => ({ ...range, kind, function: null })),
  };
}
