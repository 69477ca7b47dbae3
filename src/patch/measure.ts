// Holds the changed lines against a report.
import type { FunctionCoverage } from "../coverage/model.js";
import type { Gap, Lines, NamedRange } from "../result.js";
import { sortedIndex } from "../syntax/sorted.js";
import { toRanges } from "../text/ranges.js";
import type { ChangedStatement } from "./changed-lines.js";

/** For each changed line that counts, the line whose record it takes. */
export type Records = ReadonlyMap<number, number>;

export const ascending = (lines: Iterable<number>): number[] => [...new Set(lines)].sort((a, b) => a - b);

/** The record of the nearest enclosing expression. One that merely stands nearby may be a callback's. */
function enclosingRecord({ statement, own }: ChangedStatement, line: number, recorded: ReadonlySet<number>) {
  const hasRecord = (at: number): boolean => own.has(at) && recorded.has(at);
  return own.get(line)?.node.closest((node) => node.start < statement.start || hasRecord(node.line))?.line;
}

/** A line without a record takes that of its statement, and each record counts once. */
export function recordsOf(changed: readonly ChangedStatement[], report: Lines): Records {
  const recorded = new Set([...report.covered, ...report.uncovered]);
  const taken = new Set(changed.flatMap(({ lines }) => lines.filter((line) => recorded.has(line))));
  const records = new Map([...taken].map((line) => [line, line]));
  for (const each of changed) {
    const first = [...each.own.keys()].find((line) => recorded.has(line));
    if (first === undefined) continue;
    for (const line of each.lines.filter((candidate) => !records.has(candidate))) {
      const enclosing = enclosingRecord(each, line, recorded) ?? first;
      const record = each.own.has(enclosing) && recorded.has(enclosing) ? enclosing : first;
      if (!taken.has(record)) records.set(line, record);
      taken.add(record);
    }
  }
  return records;
}

export function measure(records: Records, report: Lines): Lines {
  const lines = ascending(records.keys());
  const within = (listed: readonly number[]): number[] => {
    const set = new Set(listed);
    return lines.filter((line) => set.has(records.get(line) as number));
  };
  return { covered: within(report.covered), uncovered: within(report.uncovered), partial: within(report.partial) };
}

/** Defining a function runs its head in many languages, so only its own record or its body's lines can tell. */
export function hasRun(
  { start, end, bodyLine }: NamedRange & { bodyLine: number },
  report: Lines,
  functions: readonly FunctionCoverage[],
): boolean | null {
  const listsAny = (lines: readonly number[], from: number): boolean =>
    (lines[sortedIndex(lines, (line) => line >= from)] ?? end + 1) <= end;
  if (bodyLine > start && listsAny(report.covered, bodyLine)) return true;
  if (bodyLine > start && listsAny(report.uncovered, bodyLine)) return false;
  const records = functions.filter(({ line }) => line !== null && line >= start && line <= bodyLine);
  if (records.length > 0) return records.some(({ ran }) => ran);
  if (listsAny(report.covered, start)) return true;
  return listsAny(report.uncovered, start) ? false : null;
}

/** Groups lines by the function that holds them, bridging what `isBridge` accepts. */
export function gapFinder<Holder extends NamedRange>(
  holderOf: (line: number) => Holder | undefined,
  isBridge: (line: number) => boolean,
): (lines: readonly number[], kind: Gap["kind"]) => Gap[] {
  const joins = (previous: number, line: number): boolean => {
    for (let between = previous + 1; between < line; between++) if (!isBridge(between)) return false;
    return holderOf(previous) === holderOf(line);
  };
  return (lines, kind) =>
    toRanges(lines, joins).map((range) => ({ ...range, kind, function: holderOf(range.start)?.name ?? null }));
}
