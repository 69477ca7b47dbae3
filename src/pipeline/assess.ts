// The verdicts on the change as a whole: project coverage, test results and metrics.
import { builtInMeasures } from "../baseline/metrics/built-in.js";
import { readSupplied, type Supplied } from "../baseline/metrics/supplied.js";
import type { Snapshot } from "../baseline/snapshot.js";
import type { JudgedFile } from "../gates/file/judge.js";
import type { Assessment } from "../gates/project/assess.js";
import { assessProject } from "../gates/project/assess.js";
import { judgeMetrics } from "../gates/project/metrics.js";
import { judgeResults } from "../gates/tests/results.js";
import { BUILT_IN_METRICS, type BuiltInMetric } from "../model/metrics.js";
import type { Metric, Share } from "../model/result.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";

/** In a larger repository, metrics that read every file are measured only if something asks for them. */
const MAX_FILES_UNASKED = 1000;
const ALWAYS: readonly string[] = ["line-coverage", "test-count", "test-time"];

export async function assess(
  context: Context,
  evidence: Evidence,
  files: readonly JudgedFile[],
): Promise<Assessment & { metrics: Metric[] }> {
  const { cwd, options } = context;
  const { cases, baseline, comparison } = evidence;
  const project = assessProject(evidence, files, options);
  const results = cases && judgeResults({ ...evidence, cases, secrets: [options.githubToken, options.aiApiKey] });
  const supplied = await readSupplied(cwd, options);
  // The project's figure leaves out what only one side measures, and so compares better than the stored one.
  const basePercent = project.project?.basePercent ?? null;
  const stored = [
    ...(basePercent === null ? [] : [{ name: "line-coverage", value: basePercent, unit: "percent" }]),
    ...(baseline?.snapshot?.metrics ?? []),
  ];
  const { metrics, checks } = judgeMetrics(
    new Map([...(await measure(context, evidence, project.project)), ...supplied]),
    stored,
    options.metrics,
  );

  const snapshot = (): Snapshot | null => {
    // A red build that wrote no report must not replace the last good snapshot.
    if (!evidence.coverage && cases?.some(({ status }) => status === "failed")) return null;
    // Sizes of the source alone would only hide an earlier snapshot that has coverage.
    const isWorthKeeping = supplied.size > 0 || checks.length > 0 || cases !== null;
    const kept =
      project.snapshot() ?? (isWorthKeeping ? { version: 1 as const, commit: comparison.head, suites: [] } : null);
    const lasting = metrics.filter(({ name }) => name !== "patch-branch-coverage");
    return kept && { ...kept, metrics: lasting.map(({ name, value, unit }) => ({ name, value, unit })) };
  };
  return {
    ...project,
    metrics,
    checks: [...(results?.checks ?? []), ...project.checks, ...checks],
    notices: [...project.notices, ...(results?.notices ?? [])],
    snapshot,
  };
}

async function measure(
  { options }: Context,
  evidence: Evidence,
  project: Share | null,
): Promise<Map<string, Supplied | null>> {
  const measures = builtInMeasures({ ...evidence, project });
  const isAffordable = evidence.workspace.paths.length <= MAX_FILES_UNASKED || options.historyBranch !== null;
  const isWanted = (name: string): boolean =>
    Object.hasOwn(options.metrics ?? {}, name) ||
    ALWAYS.includes(name) ||
    (isAffordable && name !== "untested-public-functions");
  const values = new Map<string, Supplied | null>();
  for (const name of Object.keys(measures).filter(isWanted) as BuiltInMetric[]) {
    const amount = await measures[name]();
    if (amount !== undefined)
      values.set(name, amount === null ? null : { amount, dimension: BUILT_IN_METRICS[name].unit });
  }
  return values;
}
