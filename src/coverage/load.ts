// The coverage that a check judges by.
import type { Workspace } from "../git/workspace.js";
import { groupBy } from "../util/collections.js";
import { listOf } from "../util/text.js";
import { describeOrigin, noticesOn, originsOf, unmatchedReports } from "./diagnostics.js";
import type { Coverage } from "./model/coverage.js";
import type { CoverageOptions, LoadedReports } from "./reports.js";
import { loadReports, mergeEntries, skippedNotice, unusableFind } from "./reports.js";

/**
 * Null if coverage is switched off, or if no report is named and none is found.
 * A named report that cannot be read, or that matches no file of the repository, is an InputError.
 */
export async function loadCoverage(
  workspace: Workspace,
  cwd: string,
  options: CoverageOptions,
): Promise<Coverage | null> {
  const whole = await loadReports(workspace, cwd, options);
  if (!whole) return null;
  const loaded = withoutUnmatched(whole);
  const { reports, entries, absentSuites } = loaded;
  if (reports.length === 0 && absentSuites.length === 0) return null;

  const files = mergeEntries(entries);
  const suites = groupBy(entries, ({ report }) => report.suite);
  const ambiguous = entries.flatMap(({ resolution }) => (resolution.files.length > 1 ? resolution.files : []));
  return {
    reports: reports.map(({ path, format, suite, modifiedAt }) => ({ path, format: format.name, suite, modifiedAt })),
    files,
    suites: new Map([...suites].map(([name, own]) => [name, suites.size === 1 ? files : mergeEntries(own)])),
    ambiguous: new Set(ambiguous.filter((path) => !files.has(path))),
    notices: noticesOn(loaded, files),
    explain(path) {
      const own = entries.filter(({ resolution }) => resolution.files.includes(path));
      return listOf(originsOf(own, loaded.repository).map(describeOrigin)) || null;
    },
  };
}

/** A report that was merely found is left out if it matches nothing, as long as another one does. */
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
    notices: [...loaded.notices, ...unmatched.map(({ error }) => skippedNotice(error))],
  };
}
