// Problems with the coverage reports. Each is a notice, and also a check if it may hide untested code in this change.
import type { Coverage, SkippedReport } from "../../coverage/model/coverage.js";
import { skippedNotice } from "../../coverage/reports.js";
import type { CheckName } from "../../model/checks.js";
import type { ChangedSource } from "../../patch/model.js";
import { codeList } from "../../util/text.js";
import { describeStale } from "../file/gates.js";
import type { Caveat } from "../findings/notices.js";

/** The sources whose change needs a test. */
export function pathsWithChangedCode(sources: readonly ChangedSource[]): string[] {
  return sources.filter(({ analysis }) => analysis.kind === "code").map(({ change }) => change.path);
}

/** @param skippedNearChange Those of the skipped reports that lie in a package with changed code. */
export function findReportProblems(
  coverage: Coverage,
  sources: readonly ChangedSource[],
  skippedNearChange: readonly SkippedReport[],
): Caveat[] {
  const skipped = coverage.skipped.map(
    (report): Caveat => ({
      ...skippedNotice(report),
      check: skippedNearChange.includes(report) ? "report-skipped" : null,
    }),
  );
  const changed = pathsWithChangedCode(sources);
  const checkFor = (id: string): CheckName | null => {
    if (id === "ambiguous-paths" && changed.some((path) => coverage.ambiguous.has(path))) return id;
    if (id === "unresolved-paths" && changed.some((path) => coverage.mayBeMisplaced(path))) return id;
    if (id === "summary-only" && changed.some((path) => coverage.files.get(path)?.lines() === null)) return id;
    return null;
  };
  const others = coverage.notices
    .filter(({ id }) => id !== "report-skipped")
    .map((notice): Caveat => ({ ...notice, check: checkFor(notice.id) }));
  // A stale report needs no check: the file's own gate fails.
  const stale = sources.flatMap(({ change: { path }, analysis }): Caveat[] =>
    analysis.stale ? [{ id: "stale-report", level: "warning", message: describeStale(analysis.stale), path }] : [],
  );
  return [...skipped, ...others, ...stale];
}

/**
 * Finds sources that were edited after the report was written, as often happens on a developer's machine.
 * @param editedAt When a file was last edited, in milliseconds since the epoch.
 */
export function findOldReports(
  coverage: Coverage,
  sources: readonly ChangedSource[],
  editedAt: (path: string) => number,
): Caveat[] {
  const newestReportOn = (path: string): number => {
    const own = coverage.reports.length > 1 ? coverage.byReport(path).map(({ report }) => report) : [];
    return (own.length > 0 ? own : coverage.reports).reduce(
      (latest, { modifiedAt }) => Math.max(latest, modifiedAt),
      0,
    );
  };
  const edited = sources.filter(
    ({ change: { path }, analysis }) => !analysis.stale && editedAt(path) > newestReportOn(path),
  );
  if (edited.length === 0) return [];
  const names = codeList(edited.map(({ change }) => change.path));
  const message = `The coverage report is older than ${names}, so its lines may be wrong. Run the tests again.`;
  const check = pathsWithChangedCode(edited).length > 0 ? "old-report" : null;
  return [{ id: "old-report", level: "warning", message, check }];
}

/** Signs that coverage was measured, although discovery found no report to read. */
export interface UnreadCoverage {
  /** How to convert a tool's raw data into a report, as sentences. Null if there is no such data. */
  conversion: string | null;
  /** Reports that are committed. Discovery passes them over, since they may be of any age. */
  trackedReports: readonly string[];
}

export function describeMissingReport(
  { conversion, trackedReports }: UnreadCoverage,
  sources: readonly ChangedSource[],
): Caveat {
  const remedy =
    conversion ??
    (trackedReports.length > 0
      ? `Git tracks ${codeList(trackedReports)}, and a committed report may be out of date. To use it anyway, name it in \`coverage-file\`.`
      : "Run the tests with coverage first, name the report in `coverage-file`, or set that option to `none`.");
  const message = `No coverage report was found, so files are judged only by whether they have tests. ${remedy}`;
  // A project that measures no coverage gets only the notice. One that does expects the verdict to use it.
  const wasMeasured = conversion !== null || trackedReports.length > 0;
  const check = wasMeasured && pathsWithChangedCode(sources).length > 0 ? "no-coverage" : null;
  return { id: "no-coverage", level: "warning", message, check };
}

/** For reports that say which tests ran a line, but not which lines never ran. */
export function describeTestOnlyReports(sources: readonly ChangedSource[]): Caveat {
  const message =
    "PHPUnit's XML lists only the lines that ran, so files are judged only by whether they have tests. Add `--coverage-clover`.";
  const check = pathsWithChangedCode(sources).length > 0 ? "no-coverage" : null;
  return { id: "no-coverage", level: "warning", message, check };
}
