// Gathers everything that the gates judge by: the change, the reports, the roles and the baseline.
import type { FoundBaseline } from "../baseline/snapshot.js";
import { coverageIn } from "../coverage/load.js";
import type { Coverage, SkippedReport } from "../coverage/model/coverage.js";
import { loadTestMap } from "../coverage/per-test/load.js";
import type { TestMap } from "../coverage/per-test/map.js";
import { loadReports } from "../coverage/reports.js";
import type { Exclusions } from "../coverage/settings/exclusions.js";
import type { Change, ChangedPath, Comparison } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import { openWorkspace } from "../git/workspace.js";
import type { Matcher } from "../matching/matcher.js";
import { createMatcher } from "../matching/matcher.js";
import type { TestLocator } from "../matching/test-names.js";
import { createTestLocator } from "../matching/test-names.js";
import type { ChangedSource } from "../patch/model.js";
import type { ParseFiles } from "../patch/parse-file.js";
import { withParser } from "../patch/parse-file.js";
import { measureSource } from "../patch/source/measure.js";
import type { ChangedExpectation, ChangedTest, TestFlaw } from "../patch/tests/model.js";
import { createRoles, withinScope } from "../roles/classify.js";
import type { Classify, FileRole } from "../roles/conventions.js";
import { generatedAmong } from "../roles/generated.js";
import type { TestCase } from "../runners/junit.js";
import { readTestResults } from "../runners/junit.js";
import { once } from "../util/collections.js";
import { isWithin } from "../util/paths.js";
import { editTimes } from "../worktree/edit-times.js";
import { findChange } from "./change.js";
import type { ChangedFile } from "./changed-files.js";
import { parseAll, readChangedFiles } from "./changed-files.js";
import type { Context } from "./context.js";
import { findTestsLeftOut } from "./left-out.js";
import { withoutRefactorings } from "./refactorings.js";
import { exclusionsFor, requireWholeReports, skippedReportsOn, unlessTestsFailed, withoutOutdated } from "./reports.js";
import type { Settings } from "./settings.js";
import { readSettings } from "./settings.js";
import { readChangedSnapshots, weighTests } from "./weakening.js";

export interface CheckRequest {
  comparison: Comparison;
  /** Runs while the other evidence is gathered. Without it, no baseline is sought. */
  findBaseline?(): Promise<FoundBaseline>;
  /** The pull request's labels. */
  labels?: readonly string[];
  /** When `coverage-command` started. */
  reportsSince?: number;
}

interface Patch {
  sources: ChangedSource[];
  changedTests: ChangedTest[];
  /** Every changed path, with the reason for its role. */
  roles: (ChangedPath & FileRole)[];
  /** Sources that are binary or too large to read. */
  unreadable: string[];
}

export interface Evidence extends Patch {
  comparison: Comparison;
  change: Change;
  workspace: Workspace;
  flaws: TestFlaw[];
  /** The old tests and snapshots whose expected values change. */
  expectations: ChangedExpectation[];
  settings: Settings;
  coverage: Coverage | null;
  /** When each file was last edited, in milliseconds since the epoch. */
  editedAt(path: string): number;
  /** Those of the reports that were left out which may concern the change. */
  skippedReports: SkippedReport[];
  /** What the project's coverage tools are told to leave out of the changed sources. */
  exclusions: ReadonlyMap<string, Exclusions>;
  /** Within `working-directory`. */
  classify: Classify;
  /** The measured files that only their header shows to be generated. */
  generated: ReadonlySet<string>;
  matcher: Matcher;
  locator: TestLocator;
  /** Of the changed sources. */
  testMap: TestMap;
  /** There are reports, but they only say which tests ran a line. */
  hasOnlyTestReports: boolean;
  /** Null without `test-results`. */
  cases: TestCase[] | null;
  /** Null if none was sought. */
  baseline: FoundBaseline | null;
}

export async function gatherEvidence(context: Context, request: CheckRequest): Promise<Evidence> {
  const [local, baseline] = await Promise.all([readLocal(context, request), request.findBaseline?.()]);
  return { ...local, baseline: baseline ?? null };
}

type LocalEvidence = Omit<Evidence, "baseline">;

async function readLocal(context: Context, request: CheckRequest): Promise<LocalEvidence> {
  const checkout = await openWorkspace(context.git);
  const change = await findChange(context, request.comparison, checkout);
  return withParser(change.paths, (parse) => examine(context, request, { checkout, change, parse }));
}

async function examine(
  { git, cwd, scope, options }: Context,
  { comparison, reportsSince }: CheckRequest,
  { checkout, change, parse }: { checkout: Workspace; change: Change; parse: ParseFiles },
): Promise<LocalEvidence> {
  const settings = await readSettings(git, comparison, change, checkout);
  const { workspace, toolFiles } = options.configFrom === "base" ? settings.base : settings.head;
  const early = await readChangedFiles(change, createRoles(workspace, options), scope);
  const readCases = once(async () =>
    options.testResults.length > 0 ? readTestResults(git.root, cwd, options.testResults, reportsSince) : null,
  );
  const surveyRepository = async () => {
    const reports = await unlessTestsFailed(loadReports(workspace, cwd, { ...options, reportsSince }), readCases);
    const loaded = coverageIn(reports);
    const roles = createRoles(workspace, options, loaded?.files);
    const matcher = createMatcher(workspace, roles.focusedOn(change.paths.map(({ path }) => path)), options);
    matcher.prepareFor(early.filter(({ changed }) => changed.role === "source").map(({ changed }) => changed.path));
    const generated = await generatedAmong([...(loaded?.files.keys() ?? [])], roles.classify, { git, workspace });
    return { reports, loaded, roles, matcher, generated };
  };
  // These are the slow parts, so they run side by side.
  const [parsed, { reports, loaded, roles, matcher, generated }] = await Promise.all([
    parseAll(early, parse),
    surveyRepository(),
  ]);
  const whole = await parseAll(await readChangedFiles(change, roles, scope, parsed), parse);
  const refactored = await withoutRefactorings(whole, { git, workspace, classify: roles.focusedOn([]) }, parse);
  const { files, flaws, expectations } = weighTests(refactored, whole);
  const leftOut = await findTestsLeftOut(settings, change, roles.focusedOn([]));
  const snapshots = await readChangedSnapshots(change);

  const editedAt = await editTimes(git);
  const parsedSources = files.flatMap(({ file, source }) => (file && source ? { file, source } : []));
  const coverage = loaded && withoutOutdated(loaded, parsedSources, editedAt);
  const exclusions = coverage ? await exclusionsFor(parsedSources, coverage, toolFiles) : new Map();
  const patch = measurePatch(files, coverage, exclusions);
  const skippedReports = coverage ? skippedReportsOn(coverage, patch.sources, workspace) : [];
  requireWholeReports(skippedReports);

  const classify = withinScope(roles.classify, scope);
  const changedSources = new Set(patch.sources.map(({ change }) => change.path));
  const testMap = await loadTestMap({ workspace, reports, cwd, testMap: options.testMap }, (path) =>
    changedSources.has(path),
  );
  return {
    ...patch,
    locator: createTestLocator(workspace, roles.classify),
    testMap,
    hasOnlyTestReports: !coverage && Boolean(reports?.testEntries.length),
    cases: await readCases(),
    flaws: [...flaws, ...leftOut].filter(({ path }) => isWithin(scope, path)),
    expectations: [...expectations, ...snapshots].filter(({ path }) => isWithin(scope, path)),
    settings,
    comparison,
    change,
    workspace,
    coverage,
    editedAt,
    skippedReports,
    exclusions,
    classify,
    generated,
    matcher,
  };
}

function measurePatch(
  parsed: readonly ChangedFile[],
  coverage: Coverage | null,
  exclusions: Evidence["exclusions"],
): Patch {
  const patch: Patch = { sources: [], changedTests: [], roles: parsed.map(({ changed }) => changed), unreadable: [] };
  for (const { changed, file, source, test } of parsed) {
    const report = coverage?.files.get(changed.path);
    const mayOmit = (line: string): boolean =>
      Boolean(exclusions.get(changed.path)?.lines.some(({ fits }) => fits(line)));
    if (file && source) patch.sources.push({ change: file, analysis: measureSource(file, source, report, mayOmit) });
    if (file && test) patch.changedTests.push({ change: file, analysis: test });
    if (!file && changed.role === "source") patch.unreadable.push(changed.path);
  }
  return patch;
}
