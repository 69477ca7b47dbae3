// Holds the changed code against a report.
import type { FileCoverage, FunctionCoverage } from "../../coverage/model/coverage.js";
import type { FileChange } from "../../git/diff.js";
import { addedLines } from "../../git/diff.js";
import { toRanges } from "../../model/ranges.js";
import type { Gap, Lines, NamedRange } from "../../model/result.js";
import { sortedIndex } from "../../util/collections.js";
import type { ChangedCode, ParsedSource, SourceAnalysis } from "../model.js";

export const ascending = (lines: Iterable<number>): number[] => [...new Set(lines)].sort((a, b) => a - b);

/** The innermost of some functions, which are in order, that holds a line. */
export function holderOf<Holder extends NamedRange>(functions: readonly Holder[], line: number): Holder | undefined {
  return functions.findLast(({ start, end }) => start <= line && line <= end);
}

export function measureSource(
  change: FileChange,
  { code, ...parsed }: ParsedSource,
  coverage: FileCoverage | undefined,
): SourceAnalysis {
  if (!code) return { ...parsed, measured: null, executable: [], functions: [], symbols: [], gapsOf: () => [] };
  const { executable, functions, symbols } = code;
  const report = coverage?.lines() ?? null;
  const measured = report && measure(code, report);
  const records = (report && functions.length > 0 && coverage?.functions()) || [];
  const counted = new Set(measured ? [...measured.covered, ...measured.uncovered] : executable);
  const bridges = new Set(addedLines(change.hunks).filter((line) => !counted.has(line)));
  return {
    ...parsed,
    measured,
    executable,
    functions: functions.map((found) => {
      const { name, start, end, isPublic, bodyLine } = found;
      const ran = report && hasRun(found, report, records);
      const onlyDefined = ran === false && bodyLine === start && Boolean(measured?.covered.includes(start));
      return { name, start, end, isPublic, ran, onlyDefined };
    }),
    symbols,
    gapsOf: (lines, kind) => gapsOf(lines, kind, functions, bridges),
  };
}

/**
 * For each changed line that counts, the line whose record it takes. One without a record takes that of the nearest
 * expression around it, since one that merely stands nearby may be a callback's. Each record counts once.
 */
function recordsOf({ lines, statements }: ChangedCode, report: Lines): Map<number, number> {
  const recorded = new Set([...report.covered, ...report.uncovered]);
  const isRecorded = (line: number): boolean => recorded.has(line);
  const taken = new Set(lines.filter(isRecorded));
  const records = new Map([...taken].map((line) => [line, line]));
  for (const { own, changed } of statements) {
    const first = own.find(isRecorded);
    if (first === undefined) continue;
    for (const { line, enclosing } of changed.filter((each) => !records.has(each.line))) {
      const record = enclosing.find(isRecorded) ?? first;
      if (!taken.has(record)) records.set(line, record);
      taken.add(record);
    }
  }
  return records;
}

function measure(code: ChangedCode, report: Lines): Lines {
  const records = recordsOf(code, report);
  const lines = ascending(records.keys());
  const among = (listed: readonly number[]): number[] => {
    const set = new Set(listed);
    return lines.filter((line) => set.has(records.get(line) as number));
  };
  return { covered: among(report.covered), uncovered: among(report.uncovered), partial: among(report.partial) };
}

/** Defining a function runs its head in many languages, so only its own record or its body's lines can tell. */
function hasRun(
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

/** Groups lines by the function that holds them. A range may run across `bridges`. */
function gapsOf(
  lines: readonly number[],
  kind: Gap["kind"],
  functions: readonly NamedRange[],
  bridges: ReadonlySet<number>,
): Gap[] {
  const joins = (previous: number, line: number): boolean => {
    for (let between = previous + 1; between < line; between++) if (!bridges.has(between)) return false;
    return holderOf(functions, previous) === holderOf(functions, line);
  };
  return toRanges(lines, joins).map((range) => ({
    ...range,
    kind,
    function: holderOf(functions, range.start)?.name ?? null,
  }));
}
