// Assembles the Result.
import type { Coverage } from "../coverage/model/coverage.js";
import type { ClassifiedPath } from "../gates/classified-path.js";
import { conclude } from "../gates/file/conclusion.js";
import { countOf } from "../gates/file/gates.js";
import { createIdentifier } from "../gates/findings/ids.js";
import type { Loosening } from "../gates/tests/checks.js";
import { countWeakening, judgeWeakenings } from "../gates/tests/checks.js";
import { countResults } from "../gates/tests/results.js";
import type { Workspace } from "../git/workspace.js";
import { looksLikeCode } from "../languages/registry.js";
import type { KnownCheck } from "../model/checks.js";
import { isBuiltIn } from "../model/metrics.js";
import { shareOf, sumCounts } from "../model/percent.js";
import type { Mutant, Notice, RelatedTest, Result } from "../model/result.js";
import { outcomeOf, worstOf } from "../model/verdict.js";
import type { Options } from "../options/schema.js";
import type { TestFlaw } from "../patch/tests/model.js";
import { withFindings } from "../report/findings/list.js";
import { declaresTests } from "../roles/built-in.js";
import { groupBy } from "../util/collections.js";
import type { Evidence } from "./evidence.js";
import type { JudgedProject } from "./judge.js";
import type { StageResults } from "./stages.js";

/** Everything that was decided about a change. */
interface Judgements {
  project: JudgedProject;
  stages: StageResults;
  /** These two become the checks that `weakened-tests` governs. */
  flaws: readonly TestFlaw[];
  loosenings: readonly Loosening[];
  /** Those that belong to neither the project nor a stage. */
  checks: readonly KnownCheck[];
  notices: readonly Notice[];
}

/** @param labels The pull request's. */
export function assembleResult(
  options: Options,
  evidence: Evidence,
  labels: readonly string[],
  judgements: Judgements,
): Result {
  const { comparison } = evidence;
  const { changedPaths, changedTests } = evidence.patch;
  const { workspace } = evidence.repository;
  const { coverage, cases } = evidence.measured;
  const { project, stages, flaws, loosenings } = judgements;
  const findings = groupBy(stages.findings, ({ path }) => path);
  const editedTests = new Set(changedTests.map(({ change }) => change.path));
  const markEdited = (test: RelatedTest): RelatedTest =>
    !test.changed && editedTests.has(test.path) ? { ...test, edited: true } : test;
  const files = stages.files.map((file) => {
    const { path } = file.change;
    const concluded = conclude(file, findings.get(path) ?? [], options);
    return { ...concluded, tests: concluded.tests.map(markEdited), coverage: project.fileCoverage(path) };
  });
  const verdictOnWeakening = ({ off: null, warn: "warning", fail: "fail" } as const)[options.weakenedTests];
  const weakenings =
    verdictOnWeakening && judgeWeakenings({ flaws, loosenings, findings: stages.findings }, verdictOnWeakening);
  const checks = [...project.checks, ...(weakenings?.checks ?? []), ...judgements.checks, ...stages.checks];
  const verdict = worstOf([...files, ...checks].map((each) => each.verdict));
  const isRequested = (name: string): boolean => isBuiltIn(name) && Object.hasOwn(options.metrics ?? {}, name);
  const result: Result = {
    version: 1,
    verdict,
    ...outcomeOf(verdict, options, labels),
    label: options.label,
    base: comparison.base,
    head: comparison.head,
    patch: shareOf(sumCounts(files.flatMap(({ lines }) => (lines ? countOf(lines) : [])))),
    project: project.project,
    baseline: project.baseline,
    suites: project.suites,
    reports: coverage?.reports.map(({ path, format }) => ({ path, format })) ?? [],
    files,
    notJudged: listNotJudged(changedPaths, workspace, coverage),
    weakening: countWeakening(verdictOnWeakening ? flaws : []),
    mutation: options.mutation === "off" ? null : countMutants(files.flatMap(({ mutants = [] }) => mutants)),
    mutantsLeftAlone: stages.mutantsLeftAlone,
    testCases: stages.testCases,
    testResults: cases && countResults(cases),
    metrics: project.metrics.map((metric) => (isRequested(metric.name) ? { ...metric, requested: true } : metric)),
    lostCoverage: project.lostCoverage,
    checks,
    notices: [...judgements.notices, ...stages.notices, ...(weakenings?.notices ?? []), ...project.notices],
  };
  return withFindings(result, {
    options,
    changedFunctions: new Map(stages.files.map(({ change, analysis }) => [change.path, analysis.functions])),
    identify: createIdentifier(stages.files, changedTests, workspace),
  });
}

function countMutants(mutants: readonly Mutant[]): Result["mutation"] {
  const counts = { killed: 0, survived: 0, timeout: 0, invalid: 0, skipped: 0 };
  for (const { status } of mutants) counts[status]++;
  return counts;
}

/**
 * A source that is wrongly given another role would pass unnoticed, so the report lists all changed code that was not
 * judged.
 */
function listNotJudged(
  changedPaths: readonly ClassifiedPath[],
  workspace: Pick<Workspace, "read">,
  coverage: Coverage | null,
): Result["notJudged"] {
  const isCode = (path: string): boolean => looksLikeCode(path, () => workspace.read(path, "#!".length));
  return changedPaths.flatMap(({ path, status, role, why }) => {
    if (role === "source" || status === "deleted" || !isCode(path)) return [];
    if (role !== "test") return { path, role, reason: why };
    const isDoubtful = coverage?.files.has(path) && !declaresTests(path, workspace);
    return isDoubtful ? { path, role: "test-support", reason: `${why}, though it declares no test` } : [];
  });
}
