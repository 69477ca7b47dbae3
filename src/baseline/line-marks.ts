// One file's line coverage, in the form that snapshots store and comparisons work on.
import type { FileCoverage } from "../coverage/model/coverage.js";
import type { Count } from "../model/percent.js";

export const RAN = "+";
export const MISSED = "-";
export const UNMEASURED = ".";

export interface LineMarks extends Count {
  /** One mark for each line of the file, up to the last measured one. Null when only totals are known. */
  lines: string | null;
}

/** The side of an added or deleted file that does not exist. */
export const NOTHING: LineMarks = { covered: 0, total: 0, lines: "" };

/** A report can name any line number; past this one, only its totals are kept. */
const MAX_LINE = 1_000_000;

export function measureOf(file: FileCoverage): LineMarks {
  const lines = file.lines();
  const last = Math.max(lines?.covered.at(-1) ?? 0, lines?.uncovered.at(-1) ?? 0);
  if (!lines || last > MAX_LINE) return { ...file.totals.lines, lines: null };
  const marks = Buffer.alloc(last, UNMEASURED);
  for (const line of lines.uncovered) marks[line - 1] = MISSED.charCodeAt(0);
  for (const line of lines.covered) marks[line - 1] = RAN.charCodeAt(0);
  return fromMarks(marks.toString("latin1"));
}

export function fromMarks(lines: string): LineMarks {
  return { ...countMarks(lines), lines };
}

export function countMarks(marks: ArrayLike<string>): Count {
  const count = { covered: 0, total: 0 };
  for (let index = 0; index < marks.length; index++) {
    if (marks[index] === RAN) count.covered++;
    if (marks[index] !== UNMEASURED) count.total++;
  }
  return count;
}

export function markAt(marks: string, line: number): string {
  return marks[line - 1] ?? UNMEASURED;
}

/** Merges suites: a line ran if it ran in any. Bare totals cannot be merged, so the highest is used. */
export function mergeMeasures(measures: readonly LineMarks[]): LineMarks {
  return measures.length === 0 ? NOTHING : measures.reduce(mergeTwo);
}

function mergeTwo(a: LineMarks, b: LineMarks): LineMarks {
  if (a.lines === null && b.lines === null) return b.covered > a.covered ? b : a;
  if (a.lines === null) return b;
  if (b.lines === null) return a;
  let merged = "";
  for (let line = 1; line <= Math.max(a.lines.length, b.lines.length); line++) {
    const [first, second] = [markAt(a.lines, line), markAt(b.lines, line)];
    merged += first === RAN || second === UNMEASURED ? first : second;
  }
  return fromMarks(merged);
}
