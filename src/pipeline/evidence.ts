// Gathers everything that the gates judge by: what changed, what the repository holds, and what the tests measured.
import { coverageIn } from "../coverage/load.js";
import type { Coverage, SkippedReport } from "../coverage/model/coverage.js";
import { loadTestMap } from "../coverage/per-test/load.js";
import type { TestMap } from "../coverage/per-test/map.js";
import type { LoadedReports } from "../coverage/reports.js";
import { loadReports } from "../coverage/reports.js";
import type { Exclusions } from "../coverage/settings/exclusions.js";
import type { ClassifiedPath } from "../gates/classified-path.js";
import type { Change, Comparison } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import { openWorkspace } from "../git/workspace.js";
import type { Matcher } from "../matching/matcher.js";
import { createMatcher } from "../matching/matcher.js";
import type { TestLocator } from "../matching/test-names.js";
import { createTestLocator } from "../matching/test-names.js";
import type { ChangedSource } from "../patch/model.js";
import { withParser } from "../patch/parse-file.js";
import { measureSource } from "../patch/source/measure.js";
import type { ChangedExpectation, ChangedTest, TestFlaw } from "../patch/tests/model.js";
import type { Roles } from "../roles/classify.js";
import { createRoles, withinScope } from "../roles/classify.js";
import type { Classify } from "../roles/conventions.js";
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
import type { ProjectSettings } from "./project-settings.js";
import { readProjectSettings } from "./project-settings.js";
import { withoutRefactorings } from "./refactorings.js";
import type { ParsedChangedSource } from "./reports.js";
import { exclusionsFor, requireWholeReports, skippedReportsOn, unlessTestsFailed, withoutOutdated } from "./reports.js";
import { readChangedSnapshots, weighTests } from "./weakening.js";

export interface Evidence {
  comparison: Comparison;
  /** What changed. */
  patch: {
    change: Change;
    changedPaths: ClassifiedPath[];
    sources: ChangedSource[];
    changedTests: ChangedTest[];
    /** Changed sources that are binary or too large to read. */
    unreadable: string[];
    /** The ways in which the change removes, skips or weakens tests. */
    flaws: TestFlaw[];
    /** The old tests and snapshots whose expected values change. */
    expectations: ChangedExpectation[];
  };
  /** What the repository holds, changed or not. */
  repository: {
    workspace: Workspace;
    settings: ProjectSettings;
    /** Gives a path's role. Outside `working-directory`, nothing is a source. */
    classify: Classify;
    /** The files in the coverage reports whose header says that they are generated. */
    generated: ReadonlySet<string>;
    /** Finds the tests that belong to a source. */
    matcher: Matcher;
    /** Finds the file that holds a test, by the name that a report gives it. */
    locator: TestLocator;
    /** When a file was last edited, in milliseconds since the epoch. */
    editedAt(path: string): number;
  };
  /** What the project's own test run measured. */
  measured: {
    coverage: Coverage | null;
    /** Reports that were found but cannot be used, and that lie in a package with changed code. */
    skippedReports: SkippedReport[];
    /** For each changed source, what the project's coverage tools are configured to leave out. */
    exclusions: ReadonlyMap<string, Exclusions>;
    /** Which tests ran each line of the changed sources. */
    testMap: TestMap;
    /** There are reports, but they only say which tests ran a line. */
    hasOnlyTestReports: boolean;
    /** The test cases in `test-results`; null without that option. */
    cases: TestCase[] | null;
  };
}

/** @param reportsSince When `coverage-command` started, if it ran. Reports from before that are not discovered. */
export async function gatherEvidence(
  context: Context,
  comparison: Comparison,
  reportsSince?: number,
): Promise<Evidence> {
  const { git, cwd, scope, options } = context;
  const checkout = await openWorkspace(git);
  const change = await findChange(context, comparison, checkout);
  const settings = await readProjectSettings(git, comparison, change, checkout);
  const { workspace, toolFiles } = settings[options.configFrom];
  const readCases = once(async () =>
    options.testResults.length > 0 ? readTestResults(git.root, cwd, options.testResults, reportsSince) : null,
  );

  // 1. Read the reports and parse the changed files.
  const readReports = () => unlessTestsFailed(loadReports(workspace, cwd, { ...options, reportsSince }), readCases);
  const { survey, asWritten, asRefactored } = await parseChange(context, change, workspace, readReports);
  const { reports, roles, matcher, generated } = survey;

  // 2. Find what the change does to existing tests.
  const { files, flaws, expectations } = weighTests(asRefactored, asWritten);
  const leftOut = await findTestsLeftOut(settings, change, roles.focusedOn([]));
  const snapshots = await readChangedSnapshots(change);

  // 3. Look up the changed lines in the reports.
  const editedAt = await editTimes(git);
  const parsedSources = files.flatMap(({ file, source }) => (file && source ? { file, source } : []));
  const coverage = survey.coverage && withoutOutdated(survey.coverage, parsedSources, editedAt);
  const exclusions = coverage ? await exclusionsFor(parsedSources, coverage, toolFiles) : new Map<string, Exclusions>();
  const sources = parsedSources.map((parsed) => measureChangedLines(parsed, coverage, exclusions));
  const skippedReports = coverage ? skippedReportsOn(coverage, sources, workspace) : [];
  requireWholeReports(skippedReports);
  const sourcePaths = new Set(sources.map((source) => source.change.path));
  const testMap = await loadTestMap({ workspace, reports, cwd, testMap: options.testMap }, (path) =>
    sourcePaths.has(path),
  );

  const isInScope = ({ path }: { path: string }): boolean => isWithin(scope, path);
  return {
    comparison,
    patch: {
      change,
      changedPaths: files.map(({ changed }) => changed),
      sources,
      changedTests: files.flatMap(({ file, test }) => (file && test ? { change: file, analysis: test } : [])),
      unreadable: files.flatMap(({ changed, file }) => (!file && changed.role === "source" ? changed.path : [])),
      flaws: [...flaws, ...leftOut].filter(isInScope),
      expectations: [...expectations, ...snapshots].filter(isInScope),
    },
    repository: {
      workspace,
      settings,
      classify: withinScope(roles.classify, scope),
      generated,
      matcher,
      locator: createTestLocator(workspace, roles.classify),
      editedAt,
    },
    measured: {
      coverage,
      skippedReports,
      exclusions,
      testMap,
      hasOnlyTestReports: !coverage && Boolean(reports?.testEntries.length),
      cases: await readCases(),
    },
  };
}

/** What is known about the whole repository once the reports are read. */
interface Survey {
  reports: LoadedReports | null;
  coverage: Coverage | null;
  roles: Roles;
  matcher: Matcher;
  generated: ReadonlySet<string>;
}

interface ParsedChange {
  survey: Survey;
  /** Every edit counts as a change. */
  asWritten: ChangedFile[];
  /** Renames and moves that are recognised as refactorings do not count. */
  asRefactored: ChangedFile[];
}

/**
 * A file's role decides how it is parsed, and the reports can change a role: a file that they measure may be a source
 * whatever its name. Parsing and reading the reports are both slow, so parsing starts at once from a first guess at the
 * roles, and catches up on the files whose role the reports correct.
 */
function parseChange(
  { git, scope, options }: Context,
  change: Change,
  workspace: Workspace,
  readReports: () => Promise<LoadedReports | null>,
): Promise<ParsedChange> {
  const surveyRepository = async (guessed: readonly ChangedFile[]): Promise<Survey> => {
    const reports = await readReports();
    const coverage = coverageIn(reports);
    const roles = createRoles(workspace, options, coverage?.files);
    const matcher = createMatcher(workspace, roles.focusedOn(change.paths.map(({ path }) => path)), options);
    matcher.prepareFor(guessed.filter(({ changed }) => changed.role === "source").map(({ changed }) => changed.path));
    const generated = await generatedAmong([...(coverage?.files.keys() ?? [])], roles.classify, { git, workspace });
    return { reports, coverage, roles, matcher, generated };
  };
  return withParser(change.paths, async (parse) => {
    const guessed = await readChangedFiles(change, createRoles(workspace, options), scope);
    const [parsedByGuess, survey] = await Promise.all([parseAll(guessed, parse), surveyRepository(guessed)]);
    const asWritten = await parseAll(await readChangedFiles(change, survey.roles, scope, parsedByGuess), parse);
    const classify = survey.roles.focusedOn([]);
    const asRefactored = await withoutRefactorings(asWritten, { git, workspace, classify }, parse);
    return { survey, asWritten, asRefactored };
  });
}

function measureChangedLines(
  { file, source }: ParsedChangedSource,
  coverage: Coverage | null,
  exclusions: ReadonlyMap<string, Exclusions>,
): ChangedSource {
  const isExcluded = (line: string): boolean =>
    Boolean(exclusions.get(file.path)?.lines.some(({ fits }) => fits(line)));
  return { change: file, analysis: measureSource(file, source, coverage?.files.get(file.path), isExcluded) };
}
