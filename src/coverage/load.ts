// Loads the merged coverage that a check uses.
import type { Workspace } from "../git/workspace.js";
import { groupBy, once } from "../util/collections.js";
import { listOf } from "../util/text.js";
import { describeReportPath, isUnresolved, noticesOn, reportPathsOf, unmatchedReports } from "./diagnostics.js";
import type { Coverage, ReportInfo } from "./model/coverage.js";
import { mergeRecords } from "./model/merge.js";
import type { Report } from "./read.js";
import type { CoverageOptions, LoadedReports, ReportEntry } from "./reports.js";
import { fileOf, loadReports, mergeEntries, unusableFind } from "./reports.js";
import { fold, nameOf } from "./resolve/paths.js";

/**
 * Null if coverage is switched off, or if no report is named and none is found.
 * A named report that cannot be read, or that matches no file of the repository, is an InputError.
 */
export async function loadCoverage(
  workspace: Workspace,
  cwd: string,
  options: CoverageOptions,
): Promise<Coverage | null> {
  return coverageIn(await loadReports(workspace, cwd, options));
}

export function coverageIn(whole: LoadedReports | null): Coverage | null {
  if (!whole) return null;
  const loaded = withoutUnmatched(whole);
  return loaded.reports.length + loaded.absentSuites.length > 0 ? coverageOf(loaded) : null;
}

function coverageOf(loaded: LoadedReports): Coverage {
  const { reports, entries, discovered, skipped } = loaded;
  const unresolvedNames = once(
    () => new Set(entries.filter(isUnresolved).map(({ record }) => nameOf(fold(record.path)))),
  );
  const entriesByFile = once(() => groupBy(entries, fileOf));
  const files = mergeEntries(entries);
  const suites = groupBy(entries, ({ report }) => report.suite);
  const ambiguous = entries.flatMap(({ resolution }) => (resolution.files.length > 1 ? resolution.files : []));
  return {
    reports: reports.map(infoOf),
    discovered,
    skipped,
    files,
    suites: new Map([...suites].map(([name, own]) => [name, suites.size === 1 ? files : mergeEntries(own)])),
    ambiguous: new Set(ambiguous.filter((path) => !files.has(path))),
    notices: noticesOn(loaded, files),
    mayBeMisplaced: (path) => !files.has(path) && unresolvedNames().has(nameOf(fold(path))),
    byReport: (path) =>
      [...groupBy(entriesByFile().get(path) ?? [], ({ report }) => report)].map(([report, own]) => ({
        report: infoOf(report),
        file: mergeRecords(
          path,
          own.map(({ record }) => record),
        ),
      })),
    superseding(paths) {
      const isOld = ({ report }: ReportEntry): boolean => paths.has(report.path);
      const isKept = (entry: ReportEntry): boolean =>
        !isOld(entry) || Boolean(entriesByFile().get(fileOf(entry))?.every(isOld));
      return coverageOf({ ...loaded, entries: entries.filter(isKept) });
    },
    explain(path) {
      const own = entries.filter(({ resolution }) => resolution.files.includes(path));
      return listOf(reportPathsOf(own, loaded.repository).map(describeReportPath)) || null;
    },
  };
}

const infoOf = ({ path, format, suite, modifiedAt }: Report): ReportInfo => ({
  path,
  format: format.name,
  suite,
  modifiedAt,
});

/**
 * Drops a discovered report that matches no repository file. It throws if the user named the report, or if no other is
 * left.
 */
function withoutUnmatched(loaded: LoadedReports): LoadedReports {
  const unmatched = unmatchedReports(loaded);
  const [first] = unmatched;
  if (!first) return loaded;
  const dropped = new Set(unmatched.flatMap(({ reports }) => [...reports]));
  if (!loaded.discovered) throw first.error;
  if (dropped.size === loaded.reports.length) throw unusableFind(first.error);
  return {
    ...loaded,
    reports: loaded.reports.filter((report) => !dropped.has(report)),
    entries: loaded.entries.filter(({ report }) => !dropped.has(report)),
    skipped: [
      ...loaded.skipped,
      ...unmatched.map(({ reports: [first], error }) => ({ path: first?.path ?? "", error })),
    ],
  };
}
