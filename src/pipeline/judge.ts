// Hands the gates the parts of the evidence that they use: first for each changed source, then for the whole project.
import { builtInMeasures } from "../baseline/metrics/built-in.js";
import { readSupplied, type Supplied } from "../baseline/metrics/supplied.js";
import type { FoundBaseline, Snapshot } from "../baseline/snapshot.js";
import type { JudgedFile } from "../gates/file/judge.js";
import { judgeFiles } from "../gates/file/judge.js";
import type { Assessment } from "../gates/project/assess.js";
import { assessProject } from "../gates/project/assess.js";
import { judgeMetrics } from "../gates/project/metrics.js";
import { judgeResults } from "../gates/tests/results.js";
import { BUILT_IN_METRICS, type BuiltInMetric } from "../model/metrics.js";
import type { Metric, Share } from "../model/result.js";
import type { Options } from "../options/schema.js";
import type { ChangedSource } from "../patch/model.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";

export interface JudgedProject extends Assessment {
  metrics: Metric[];
}

/** In a repository with more files, metrics that read every file are measured only if an option asks for them. */
const MAX_FILES_UNASKED = 1000;
const CHEAP_METRICS: readonly string[] = ["line-coverage", "test-count", "test-time"];

export function judgeSources(
  { options, scope }: Context,
  evidence: Evidence,
  sources: readonly ChangedSource[],
): JudgedFile[] {
  const { changedTests, changedPaths } = evidence.patch;
  const { workspace, classify, matcher, locator } = evidence.repository;
  const { coverage, exclusions, testMap } = evidence.measured;
  return judgeFiles({
    options,
    scope,
    sources,
    changedTests,
    changedPaths,
    workspace,
    classify,
    matcher,
    locator,
    coverage,
    exclusions,
    testMap,
  });
}

/** The checks on project coverage, test results and metrics. @param baseline Null if none was looked for. */
export async function judgeProject(
  { cwd, options }: Context,
  evidence: Evidence,
  files: readonly JudgedFile[],
  baseline: FoundBaseline | null,
): Promise<JudgedProject> {
  const { comparison } = evidence;
  const { changedPaths, changedTests } = evidence.patch;
  const { workspace, classify, generated, locator } = evidence.repository;
  const { coverage, cases } = evidence.measured;
  const assessment = assessProject(
    { workspace, classify, generated, changedPaths, coverage, comparison, baseline },
    files,
    options,
  );
  const secrets = [options.githubToken, options.aiApiKey];
  const results = cases && judgeResults({ cases, changedTests, workspace, locator, secrets });

  const supplied = await readSupplied(cwd, options);
  const builtIn = await measureBuiltInMetrics(options, evidence, assessment.project);
  // The first value of a name wins. `basePercent` leaves out files that only the base or only the head measures, so it
  // is fairer to compare with than the stored figure.
  const basePercent = assessment.project?.basePercent ?? null;
  const atBase = [
    ...(basePercent === null ? [] : [{ name: "line-coverage", value: basePercent, unit: "percent" }]),
    ...(baseline?.snapshot?.metrics ?? []),
  ];
  const { metrics, checks: metricChecks } = judgeMetrics(new Map([...builtIn, ...supplied]), atBase, options.metrics);

  const snapshot = (): Snapshot | null => {
    // A build whose tests failed before it wrote a report must not replace the last good snapshot.
    if (!coverage && cases?.some(({ status }) => status === "failed")) return null;
    // A snapshot with nothing but line counts would only hide an earlier one that has coverage.
    const isWorthKeeping = supplied.size > 0 || metricChecks.length > 0 || cases !== null;
    const kept =
      assessment.snapshot() ?? (isWorthKeeping ? { version: 1 as const, commit: comparison.head, suites: [] } : null);
    const lasting = metrics.filter(({ name }) => name !== "patch-branch-coverage");
    return kept && { ...kept, metrics: lasting.map(({ name, value, unit }) => ({ name, value, unit })) };
  };
  return {
    ...assessment,
    metrics,
    checks: [...(results?.checks ?? []), ...assessment.checks, ...metricChecks],
    notices: [...assessment.notices, ...(results?.notices ?? [])],
    snapshot,
  };
}

async function measureBuiltInMetrics(
  options: Options,
  evidence: Evidence,
  project: Share | null,
): Promise<Map<string, Supplied | null>> {
  const { sources } = evidence.patch;
  const { workspace, classify, generated } = evidence.repository;
  const { coverage, cases } = evidence.measured;
  const measures = builtInMeasures({ workspace, classify, generated, coverage, sources, cases, project });
  const isAffordable = workspace.paths.length <= MAX_FILES_UNASKED || options.historyBranch !== null;
  const isWanted = (name: string): boolean =>
    Object.hasOwn(options.metrics ?? {}, name) ||
    CHEAP_METRICS.includes(name) ||
    (isAffordable && name !== "untested-public-functions");
  const values = new Map<string, Supplied | null>();
  for (const name of Object.keys(measures).filter(isWanted) as BuiltInMetric[]) {
    const amount = await measures[name]();
    if (amount !== undefined)
      values.set(name, amount === null ? null : { amount, dimension: BUILT_IN_METRICS[name].unit });
  }
  return values;
}
