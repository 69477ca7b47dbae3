// Holds the changed code against a report.
import type { FileCoverage, FunctionCoverage } from "../../coverage/model/coverage.js";
import type { FileChange } from "../../git/diff.js";
import { addedLines } from "../../git/diff.js";
import type { LineRange } from "../../model/ranges.js";
import { anyWithin, ascending, countWithin, toRanges } from "../../model/ranges.js";
import type { Gap, Lines, NamedRange } from "../../model/result.js";
import { SourceText } from "../../syntax/source-text.js";
import { groupBy, once } from "../../util/collections.js";
import type { ChangedCode, ParsedSource, SourceAnalysis } from "../model.js";
import type { Detail } from "./detail.js";
import { detailOf } from "./detail.js";
import { whyStale } from "./staleness.js";

/** The innermost function that holds each line. The functions are in order, so an inner one overwrites its outer. */
export function holdersByLine<Holder extends NamedRange>(functions: readonly Holder[]): Map<number, Holder> {
  const holders = new Map<number, Holder>();
  for (const each of functions) for (let line = each.start; line <= each.end; line++) holders.set(line, each);
  return holders;
}

const NO_CODE = {
  measured: null,
  executable: [],
  functions: [],
  idleCallbacks: [],
  unbuilt: [],
  calledByName: [],
  reworded: [],
  symbols: [],
  gapsOf: () => [],
};

export function measureSource(
  change: FileChange,
  { code, unresolved, facts: _, ...parsed }: ParsedSource,
  listed: FileCoverage | undefined,
  mayOmit?: (line: string) => boolean,
): SourceAnalysis {
  const coverage = listed && remembering(listed);
  const stale = coverage ? whyStale(change, code, coverage, mayOmit) : null;
  const isSettled = !unresolved || (coverage && !stale && ranInFull(change, unresolved, coverage));
  const doubts = isSettled ? [] : (parsed.refactoring?.doubts ?? []);
  if (!code) return { ...parsed, ...NO_CODE, stale, doubts };
  const { executable, functions, symbols } = code;
  const report = (!stale && coverage?.lines()) || null;
  const measured = report && coverage ? measure(code, report, detailOf(change, code, coverage)) : null;
  const records = groupBy((report && coverage?.functions()) || [], ({ line }) => line);
  const counted = new Set(measured ? [...measured.covered, ...measured.uncovered] : executable);
  const bridges = new Set(addedLines(change.hunks).filter((line) => !counted.has(line)));
  return {
    ...parsed,
    stale,
    doubts,
    measured,
    executable,
    functions: functions.map((found) => {
      const { name, top, start, end, isPublic, bodyLine } = found;
      const ran = report && hasRun(found, report, records);
      const definitionLines = ran === false ? countWithin(measured?.covered ?? [], { start: top, end }) : 0;
      const isUnlisted = report !== null && ran === null && anyWithin(executable, { start: bodyLine, end });
      return { name, start, end, isPublic, ran, definitionLines, isUnlisted };
    }),
    idleCallbacks: idleCallbacks(code, measured?.covered ?? [], records).filter((line) => !keepsCallback(change, line)),
    unbuilt: code.conditionals.filter((branch) => report && !listsAny(report, branch)).map(({ start }) => start),
    calledByName: code.calledByName,
    reworded: code.reworded,
    symbols,
    gapsOf: (lines, kind) => gapsOf(lines, kind, functions, bridges),
  };
}

/** Whether some code ran, and with it each function that holds any of it. */
function ranInFull(change: FileChange, code: ChangedCode, coverage: FileCoverage): boolean {
  const report = coverage.lines();
  if (!report) return false;
  const { covered, uncovered } = measure(code, report, detailOf(change, code, coverage));
  const records = groupBy(coverage.functions(), ({ line }) => line);
  const functions = code.functions.map((found) => hasRun(found, report, records));
  return uncovered.length === 0 && !functions.includes(false) && (covered.length > 0 || functions.includes(true));
}

/** A report works each answer out afresh, and several of the questions here are asked twice. */
function remembering(report: FileCoverage): FileCoverage {
  return {
    ...report,
    lines: once(() => report.lines()),
    functions: once(() => report.functions()),
    branches: once(() => report.branches()),
    missedSpans: () => report.missedSpans(),
  };
}

type RecordsByLine = ReadonlyMap<number | null, readonly FunctionCoverage[]>;

type Status = "ran" | "partial" | "missed";

/**
 * A changed line without a record takes the finest evidence there is: a branch arm around it that was never taken, its
 * own branches, or the record of the nearest expression around it, since one that merely stands nearby may be a
 * callback's. Each piece of evidence counts once.
 */
function measure({ lines, statements }: ChangedCode, report: Lines, detail: Detail): Lines {
  const recorded = new Map<number, Status>([
    ...report.covered.map((line) => [line, "ran"] as const),
    ...report.partial.map((line) => [line, "partial"] as const),
    ...report.uncovered.map((line) => [line, "missed"] as const),
  ]);
  for (const { line, followsCallback } of statements.flatMap(({ changed }) => changed))
    if (followsCallback && recorded.get(line) === "missed") recorded.delete(line);
  const statuses = new Map<number, Status>();
  const used = new Set<number | string>();
  const count = (line: number, evidence: number | string, status: Status | undefined): void => {
    if (status && !used.has(evidence)) statuses.set(line, status);
    used.add(evidence);
  };
  const isRecorded = (line: number): boolean => recorded.has(line);
  const isFullyBranched = (line: number): boolean => recorded.get(line) === "ran" && Boolean(detail.branchesOn(line));
  for (const line of lines.filter(isRecorded))
    count(line, line, detail.missedFrom(line) ? "missed" : recorded.get(line));

  for (const { own, changed } of statements) {
    const first = own.find(isRecorded);
    for (const { line, enclosing, isExit, followsCallback } of changed.filter((each) => !isRecorded(each.line))) {
      const record = enclosing.find(isRecorded) ?? first;
      if (record === undefined) continue;
      const ran = recorded.get(record) !== "missed";
      const [arm, branches] = ran
        ? [detail.missedFrom(line), followsCallback ? undefined : detail.branchesOn(line)]
        : [];
      if (arm) count(line, `arm ${arm}`, "missed");
      else if (branches && branches.covered < branches.total)
        count(line, line, branches.covered ? "partial" : "missed");
      // That the statement ran says nothing of an exit, unless all its branches were taken.
      else if (!isExit || !ran || branches || isFullyBranched(record)) count(line, record, recorded.get(record));
    }
  }
  const having = (...wanted: Status[]): number[] =>
    ascending([...statuses].filter(([, status]) => wanted.includes(status)).map(([line]) => line));
  return { covered: having("ran", "partial"), uncovered: having("missed"), partial: having("partial") };
}

/** Defining a function runs its head in many languages, so only its own record or its body's lines can tell. */
function hasRun(
  { name, start, end, bodyLine }: NamedRange & { bodyLine: number },
  report: Lines,
  byLine: RecordsByLine,
): boolean | null {
  const anyFrom = (lines: readonly number[], from: number): boolean => anyWithin(lines, { start: from, end });
  const records: FunctionCoverage[] = [];
  for (let line = start; line <= bodyLine; line++) for (const record of byLine.get(line) ?? []) records.push(record);
  // To V8, the last line of an arrow's expression ran if the semicolon after it did.
  if (records.some((record) => record.name === name) && !records.some(({ ran }) => ran)) return false;
  if (bodyLine > start && anyFrom(report.covered, bodyLine)) return true;
  if (bodyLine > start && anyFrom(report.uncovered, bodyLine)) return false;
  if (records.length > 0) return records.some(({ ran }) => ran);
  if (anyFrom(report.covered, start)) return true;
  return anyFrom(report.uncovered, start) ? false : null;
}

const listsAny = ({ covered, uncovered }: Lines, range: LineRange): boolean =>
  anyWithin(covered, range) || anyWithin(uncovered, range);

/** As Istanbul and the JVM name them. */
const ANONYMOUS = /^\(anonymous_\d+\)$|(?:^|\W)lambda\$/;

/** Istanbul takes methods for anonymous too, so the heads of named functions are left to `hasRun`. */
function idleCallbacks({ functions }: ChangedCode, covered: readonly number[], byLine: RecordsByLine): number[] {
  const isHead = (line: number): boolean =>
    functions.some(({ top, start, bodyLine }) => line >= top && line <= Math.max(start, bodyLine - 1));
  return covered.filter(
    (line) => byLine.get(line)?.every(({ name, ran }) => !ran && ANONYMOUS.test(name)) && !isHead(line),
  );
}

/** The edit of a line lies beside its callback, as in `setTimeout(() => stop(), delay)`. */
function keepsCallback({ before, after }: FileChange, line: number): boolean {
  const body = /[=-]>[^,]*/.exec(new SourceText(after).line(line))?.[0];
  return body !== undefined && before.includes(body);
}

/** Groups lines by the function that holds them. A range may run across `bridges`. */
function gapsOf(
  lines: readonly number[],
  kind: Gap["kind"],
  functions: readonly NamedRange[],
  bridges: ReadonlySet<number>,
): Gap[] {
  const holders = holdersByLine(functions);
  const joins = (previous: number, line: number): boolean => {
    for (let between = previous + 1; between < line; between++) if (!bridges.has(between)) return false;
    return holders.get(previous) === holders.get(line);
  };
  return toRanges(lines, joins).map((range) => ({
    ...range,
    kind,
    function: holders.get(range.start)?.name ?? null,
  }));
}
