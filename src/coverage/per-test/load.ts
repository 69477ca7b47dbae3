// Gathers per-test coverage from the reports, and from a saved map for the files that they say nothing of.
import { resolve } from "node:path";
import type { Workspace } from "../../git/workspace.js";
import { InputError } from "../../model/errors.js";
import { groupBy, memoize } from "../../util/collections.js";
import { readContexts } from "../read.js";
import { fileOf, type LoadedReports } from "../reports.js";
import { TestMap } from "./map.js";
import { readSavedMap } from "./saved.js";

export interface TestSources {
  workspace: Workspace;
  reports: LoadedReports | null;
  cwd: string;
  /** The value of `test-map`. */
  testMap: string | null;
}

/** Only the wanted files' tests are kept. */
export async function loadTestMap(
  { workspace, reports, cwd, testMap }: TestSources,
  isWanted: (path: string) => boolean,
): Promise<TestMap> {
  const map = new TestMap();
  for (const [report, all] of groupBy(
    [...(reports?.entries ?? []), ...(reports?.testEntries ?? [])],
    (entry) => entry.report,
  )) {
    const entries = all.flatMap((entry) => {
      const path = fileOf(entry);
      return path !== undefined && isWanted(path) ? { path, record: entry.record } : [];
    });
    if (report.contexts && entries.length > 0) {
      const paths = new Map(entries.map(({ path, record }) => [record.path, path]));
      await readContexts(
        report,
        memoize((written: string) => (paths.has(written) ? map.adder(paths.get(written) as string) : undefined)),
      );
    }
    if (report.contexts === "first-only")
      map.notices.push({
        id: "first-test-only",
        level: "warning",
        message: `\`${report.path}\` credits each line only to the first test that ran it. Set \`COVERAGE_CORE=ctrace\` for the test run.`,
      });
    for (const { path, record } of reports && hasSeveralNames(reports) ? entries : []) {
      const add = record.test === undefined ? undefined : map.adder(path);
      for (const key of add ? record.lines : []) if (key & 1) add?.(key >> 1, record.test as string);
    }
  }
  const measured = new Set(map.files.keys());
  if (testMap !== null)
    await readSavedMap(
      { location: resolve(cwd, testMap), path: testMap },
      workspace,
      map,
      (path) => isWanted(path) && !measured.has(path),
    );
  return map;
}

/** Whether LCOV's test names (`TN:`) tell tests apart. A single name usually stands for the whole suite. */
const hasSeveralNames = memoize(
  (reports: LoadedReports) => new Set(reports.entries.flatMap(({ record }) => record.test ?? [])).size > 1,
  new WeakMap(),
);

export function noTestMap(path?: string): InputError {
  return new InputError(
    "no-per-test-coverage",
    `No report or test map says which test ran which line${path ? ` of \`${path}\` as it is now` : ""}.`,
    "Use coverage.py's contexts, PHPUnit's `--coverage-xml` or `--test-map`, or run `testwarden insights --coverage-command 'COMMAND {tests}'`.",
  );
}
