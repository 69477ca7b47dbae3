// Assembles the Result.
import type { Coverage } from "../coverage/model/coverage.js";
import type { Finding } from "../gates/file/conclusion.js";
import { conclude } from "../gates/file/conclusion.js";
import { countOf } from "../gates/file/gates.js";
import type { JudgedFile } from "../gates/file/judge.js";
import { createIdentifier } from "../gates/findings/ids.js";
import type { Assessment } from "../gates/project/assess.js";
import { countWeakening, judgeWeakenings } from "../gates/tests/checks.js";
import { countResults } from "../gates/tests/results.js";
import type { ChangedPath, Comparison } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import { looksLikeCode } from "../languages/registry.js";
import { isBuiltIn } from "../model/metrics.js";
import { shareOf, sumCounts } from "../model/percent.js";
import type { Check, Metric, Mutant, Notice, RelatedTest, Result } from "../model/result.js";
import { outcomeOf, worstOf } from "../model/verdict.js";
import type { Options } from "../options/schema.js";
import type { ChangedTest, TestFlaw } from "../patch/tests/model.js";
import { withFindings } from "../report/findings/list.js";
import { declaresTests } from "../roles/built-in.js";
import type { FileRole } from "../roles/conventions.js";
import type { TestCase } from "../runners/junit.js";
import { groupBy } from "../util/collections.js";
import type { Loosening } from "./loosening.js";

interface ResultParts extends Pick<Result, "testCases" | "mutantsLeftAlone"> {
  options: Options;
  comparison: Comparison;
  labels?: readonly string[];
  /** Every changed path. */
  roles: readonly (ChangedPath & FileRole)[];
  workspace: Pick<Workspace, "read">;
  findings: readonly Finding[];
  coverage: Coverage | null;
  cases: readonly TestCase[] | null;
  files: readonly JudgedFile[];
  changedTests: readonly ChangedTest[];
  flaws: readonly TestFlaw[];
  loosenings: readonly Loosening[];
  project: Assessment & { metrics: Metric[] };
  checks: readonly Check[];
  notices: readonly Notice[];
}

export function resultOf({ options, comparison, labels = [], coverage, project, ...parts }: ResultParts): Result {
  const findings = groupBy(parts.findings, ({ path }) => path);
  const editedTests = new Set(parts.changedTests.map(({ change }) => change.path));
  const markEdited = (test: RelatedTest): RelatedTest =>
    !test.changed && editedTests.has(test.path) ? { ...test, edited: true } : test;
  const files = parts.files.map((file) => {
    const { path } = file.change;
    const concluded = conclude(file, findings.get(path) ?? [], options);
    return { ...concluded, tests: concluded.tests.map(markEdited), coverage: project.fileCoverage(path) };
  });
  const verdictOnWeakening = ({ off: null, warn: "warning", fail: "fail" } as const)[options.weakenedTests];
  const weakenings = verdictOnWeakening && judgeWeakenings(parts, verdictOnWeakening);
  const checks = [...project.checks, ...(weakenings?.checks ?? []), ...parts.checks];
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
    notJudged: notJudged(parts, coverage),
    weakening: countWeakening(verdictOnWeakening ? parts.flaws : []),
    mutation: options.mutation === "off" ? null : countMutants(files.flatMap(({ mutants = [] }) => mutants)),
    mutantsLeftAlone: parts.mutantsLeftAlone,
    testCases: parts.testCases,
    testResults: parts.cases && countResults(parts.cases),
    metrics: project.metrics.map((metric) => (isRequested(metric.name) ? { ...metric, requested: true } : metric)),
    lostCoverage: project.lostCoverage,
    checks,
    notices: [...parts.notices, ...(weakenings?.notices ?? []), ...project.notices],
  };
  return withFindings(result, {
    options,
    changedFunctions: new Map(parts.files.map(({ change, analysis }) => [change.path, analysis.functions])),
    identify: createIdentifier(parts.files, parts.changedTests, parts.workspace),
  });
}

function countMutants(mutants: readonly Mutant[]): Result["mutation"] {
  const counts = { killed: 0, survived: 0, timeout: 0, invalid: 0, skipped: 0 };
  for (const { status } of mutants) counts[status]++;
  return counts;
}

/** A source that is taken for anything else passes unseen, so the report names all code that was set aside. */
function notJudged(
  { roles, workspace }: Pick<ResultParts, "roles" | "workspace">,
  coverage: Coverage | null,
): Result["notJudged"] {
  const isCode = (path: string): boolean => looksLikeCode(path, () => workspace.read(path, "#!".length));
  return roles.flatMap(({ path, status, role, why }) => {
    if (role === "source" || status === "deleted" || !isCode(path)) return [];
    if (role !== "test") return { path, role, reason: why };
    const isDoubtful = coverage?.files.has(path) && !declaresTests(path, workspace);
    return isDoubtful ? { path, role: "test-support", reason: `${why}, though it declares no test` } : [];
  });
}
