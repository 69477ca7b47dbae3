// Gathers the evidence on each changed source, puts it to the gates, and says what to test next.
import type { Coverage } from "../../coverage/model/coverage.js";
import type { TestMap } from "../../coverage/per-test/map.js";
import type { Workspace } from "../../git/workspace.js";
import { looksLikeCode } from "../../languages/registry.js";
import type { Matcher } from "../../matching/matcher.js";
import { measuredTests, nearestMeasured, withMeasured } from "../../matching/measured.js";
import { bareName } from "../../matching/names.js";
import { namedTests, relatedTests } from "../../matching/related.js";
import type { TestLocator } from "../../matching/test-names.js";
import { sumCounts } from "../../model/percent.js";
import type { FileResult, Gap, Lines, NamedRange, RelatedTest } from "../../model/result.js";
import { thresholdsByPath } from "../../options/rules.js";
import { runsTests } from "../../options/runs-tests.js";
import type { Options } from "../../options/schema.js";
import type { ChangedSource, MeasuredFunction, SourceAnalysis } from "../../patch/model.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import type { Classify } from "../../roles/conventions.js";
import { measuredRoots, packageFolders, packageOf } from "../../roles/packages.js";
import { countEach, once } from "../../util/collections.js";
import { linesOf } from "../../util/encoding.js";
import { isWithin } from "../../util/paths.js";
import { identifiersOf, mentions } from "../../util/text.js";
import { countOf, type Decision, decide, type GateInput } from "./gates.js";
import { type LineEvidence, type Listing, lineEvidence } from "./line-evidence.js";

/**
 * A changed source with its gate's verdict, before any stage has run. Its lists are complete; only the Result shortens
 * them.
 */
export interface JudgedFile
  extends ChangedSource,
    Decision,
    Pick<LineEvidence, "lines" | "estimated" | "maxSeverity">,
    Pick<FileResult, "gaps" | "untestedFunctions" | "threshold" | "rule" | "tests" | "suggestedTest"> {}

export interface JudgeInput {
  sources: readonly ChangedSource[];
  changedTests: readonly ChangedTest[];
  changedPaths: readonly { path: string }[];
  workspace: Workspace;
  coverage: Coverage | null;
  matcher: Matcher;
  testMap: TestMap;
  locator: TestLocator;
  options: Options;
  exclusions: ReadonlyMap<string, { excludedBy: string | null }>;
  classify: Classify;
  scope: string;
}

const NO_EVIDENCE: LineEvidence = {
  lines: null,
  estimated: false,
  stale: null,
  absence: "",
  forcedVerdict: null,
  maxSeverity: "skip",
};

export function judgeFiles(input: JudgeInput): JudgedFile[] {
  const { sources, changedTests, matcher, options } = input;
  const thresholdsOf = thresholdsByPath(options);
  const listingOf = listings(input);
  const anyTestChanged =
    changedTests.some(({ change, analysis }) => analysis.changedInSubstance && isWithin(input.scope, change.path)) ||
    sources.some(({ analysis }) => analysis.inlineTests?.changedInSubstance);

  const changedInSubstance = new Set(
    changedTests.filter(({ analysis }) => analysis.changedInSubstance).map(({ change }) => change.path),
  );

  const linesNaming = once(() => countLinesNaming(input));
  const packages = once(() => packageFolders(input.workspace.paths));

  const measured = sources.map((source) => {
    const { change, analysis } = source;
    return {
      source,
      evidence: analysis.kind === "code" ? lineEvidence(analysis, listingOf(change.path), options) : NO_EVIDENCE,
    };
  });
  const counts = measured.flatMap(({ evidence: { lines } }) => (lines ? countOf(lines) : []));
  const patch = options.thresholdScope === "patch" ? sumCounts(counts) : null;

  return measured.map(({ source, evidence }) => {
    const { change, analysis } = source;
    const { path } = change;
    const { kind } = analysis;
    const thresholds = thresholdsOf(path);
    const { requireTestChange } = options;
    const steps = analysis.refactoring?.steps ?? [];
    const facts = {
      ...evidence,
      ...thresholds,
      kind,
      steps,
      doubts: analysis.doubts,
      patch,
      reworded: analysis.reworded,
      executable: analysis.executable,
      ...findUnprovenCode(analysis),
      uncalled: evidence.lines ? [] : uncalledIn(source, linesNaming, matcher),
      anyTestChanged,
      anyTestTouched: changedTests.length > 0,
      requireTestChange,
    };
    const search = searchFor(decide({ ...facts, tests: [] }), options);
    const running = search === "none" ? [] : measuredTests(input.testMap, input.locator, path, analysis.executable);
    const tests = withMeasured(testsOf(source, search, input), running, changedInSubstance);
    const unmeasuredTest = runsTests(options) ? undefined : findUnmeasuredTest(path, tests, input.coverage, packages);
    const decision = decide({ ...facts, tests, unmeasuredTest });
    // A stale report cannot tell which lines need a test.
    const isInformative = decision.verdict !== "skip" && !evidence.stale;
    const gaps = isInformative && evidence.lines ? gapsIn(analysis, evidence.lines) : [];
    const wantsWork = isInformative && decision.verdict !== "pass" && kind !== "refactoring";
    return {
      ...source,
      ...decision,
      lines: evidence.lines,
      estimated: evidence.estimated,
      maxSeverity: evidence.maxSeverity,
      gaps,
      untestedFunctions: isInformative ? untestedFunctions(analysis, evidence, matcher) : [],
      threshold: thresholds.coverageThreshold,
      rule: thresholds.rule,
      tests,
      suggestedTest: wantsWork ? suggestionFor(source, tests, input) : null,
    };
  });
}

/** Changed code that line coverage makes look tested although nothing shows that it ran, as phrases. */
function findUnprovenCode({
  functions,
  idleCallbacks,
  unbuilt,
}: SourceAnalysis): Pick<GateInput, "onlyDefined" | "definitionLines" | "unlisted"> {
  const named = (holds: (found: MeasuredFunction) => boolean): string[] =>
    functions.filter(holds).map(({ name }) => `\`${name}\``);
  return {
    onlyDefined: [
      ...named((found) => found.definitionLines > 0),
      ...idleCallbacks.map((line) => `the callback on line ${line}`),
    ],
    definitionLines: functions.reduce((sum, found) => sum + found.definitionLines, idleCallbacks.length),
    unlisted: [
      ...named((found) => found.isUnlisted),
      ...unbuilt.map((line) => `the conditional code from line ${line}`),
    ],
  };
}

/** For each identifier, how many lines of the changed files contain it. */
function countLinesNaming({ changedPaths, workspace }: JudgeInput): Map<string, number> {
  const texts = changedPaths.flatMap(({ path }) => (looksLikeCode(path, () => null) && workspace.read(path)) || []);
  return countEach(texts.flatMap(linesOf).flatMap((line) => [...new Set(identifiersOf(line))]));
}

/**
 * The new functions that nothing refers to. Only changed files are searched, since unchanged code cannot call a new
 * function.
 */
function uncalledIn(
  { change, analysis }: ChangedSource,
  linesNaming: () => ReadonlyMap<string, number>,
  matcher: Matcher,
): string[] {
  const isNew = (name: string): boolean => !mentions(change.before, name);
  return analysis.calledByName
    .map(bareName)
    .filter((name) => linesNaming().get(name) === 1 && isNew(name) && !matcher.isNamedInTests(name));
}

function listings({ workspace, coverage, exclusions, classify }: JudgeInput): (path: string) => Listing {
  if (!coverage) return () => "no-reports";
  const isSource = (path: string): boolean => classify(path).role === "source";
  const isInMeasuredRoot = measuredRoots(workspace.paths, () => [...coverage.files.keys()].filter(isSource));
  return (path) => {
    if (coverage.files.has(path)) return "listed";
    if (coverage.ambiguous.has(path)) return "ambiguous";
    const excludedBy = exclusions.get(path)?.excludedBy;
    if (excludedBy) return { excludedBy };
    return isInMeasuredRoot(path) ? "omitted" : "out-of-reach";
  };
}

/**
 * Finds a test in another package that uses the changed code, where no report on the source can include that test's run.
 * A report inside a package was written by that package's tests. A report at the root may include every package's.
 */
function findUnmeasuredTest(
  source: string,
  tests: readonly RelatedTest[],
  coverage: Coverage | null,
  packages: () => ReadonlySet<string>,
): string | undefined {
  const users = tests.filter(({ evidence }) => evidence.includes("changed-symbol"));
  if (!coverage || users.length === 0) return undefined;
  const home = packageOf(source, packages());
  const isAtHome = (path: string): boolean => packageOf(path, packages()) === home;
  const mayBeMeasured =
    coverage.reports.some(({ path }) => packageOf(path, packages()) === "") ||
    coverage.byReport(source).some(({ report }) => !isAtHome(report.path));
  return mayBeMeasured ? undefined : users.find(({ path }) => !isAtHome(path))?.path;
}

/** How far to look for a source's tests. `content` reads every test of its language. */
type Search = "none" | "names" | "content";

function searchFor({ gate, verdict }: Decision, options: Options): Search {
  // The revert check runs the linked tests, and also asks whether one notices a removal.
  if (gate === "removal") return runsTests(options) ? "content" : "none";
  if (gate === "deleted" || gate === "inert" || gate === "no-code" || gate === "refactoring") return "none";
  return gate === "covered" && verdict === "pass" && !runsTests(options) ? "names" : "content";
}

function testsOf(source: ChangedSource, search: Search, { matcher, changedTests }: JudgeInput): RelatedTest[] {
  if (search === "none") return [];
  const { path } = source.change;
  const { inlineTests, symbols } = source.analysis;
  const inline = inlineTests
    ? [{ path, changed: inlineTests.changedInSubstance, linked: true, evidence: ["inline"] }]
    : [];
  return inline.concat(
    search === "names"
      ? namedTests(matcher, path, changedTests)
      : relatedTests(matcher, { path, symbols }, changedTests),
  );
}

function suggestionFor(
  { change: { path }, analysis }: ChangedSource,
  [first]: readonly RelatedTest[],
  { matcher, testMap, locator }: JudgeInput,
): FileResult["suggestedTest"] {
  if (analysis.inlineTests) return { path, exists: true };
  if (first?.evidence.some((word) => word === "coverage" || word === "changed-symbol"))
    return { path: first.path, exists: true };
  if (first?.linked && first.changed) return { path: first.path, exists: true };
  const guessed = matcher.suggestTest(path);
  const [nearby] = guessed?.exists
    ? []
    : measuredTests(testMap, locator, path, nearestMeasured(testMap, path, analysis.executable));
  return nearby?.path ? { path: nearby.path, exists: true } : guessed;
}

function gapsIn(analysis: SourceAnalysis, { uncovered, partial }: Lines): Gap[] {
  const ranInPart = new Set(partial);
  const neverRan = uncovered.filter((line) => !ranInPart.has(line));
  return [...analysis.gapsOf(neverRan, "uncovered"), ...analysis.gapsOf(partial, "partial")];
}

function untestedFunctions(analysis: SourceAnalysis, evidence: LineEvidence, matcher: Matcher): NamedRange[] {
  // The matcher reads only test files, so it does not know what inline tests, as in Rust, refer to.
  const isNamed = (name: string): boolean => matcher.isNamedInTests(name) || analysis.inlineTests !== null;
  return analysis.functions
    .filter(
      ({ isPublic, ran, name }) => isPublic && (evidence.estimated || !(ran ?? (evidence.lines || isNamed(name)))),
    )
    .map(({ name, start, end }) => ({ name, start, end }));
}
