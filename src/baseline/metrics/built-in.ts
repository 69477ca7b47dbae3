// Measures the built-in metrics. Each is undefined where its data is not there, and null where there is nothing to count.
import type { Coverage, FileCoverage } from "../../coverage/model/coverage.js";
import { neverRan } from "../../coverage/never-ran.js";
import type { Workspace } from "../../git/workspace.js";
import { languageOf } from "../../languages/registry.js";
import type { BuiltInMetric } from "../../model/metrics.js";
import type { Count } from "../../model/percent.js";
import { percentOf, sumCounts } from "../../model/percent.js";
import type { Share } from "../../model/result.js";
import type { ChangedSource } from "../../patch/model.js";
import type { Classify } from "../../roles/conventions.js";
import { measuredRoots } from "../../roles/packages.js";
import { secondsOf, type TestCase } from "../../runners/junit.js";
import { once } from "../../util/collections.js";

export interface MetricSources {
  workspace: Workspace;
  classify: Classify;
  generated: ReadonlySet<string>;
  coverage: Coverage | null;
  sources: readonly ChangedSource[];
  cases: readonly TestCase[] | null;
  project: Share | null;
}

type Measure = () => number | null | undefined | Promise<number | undefined>;

export function builtInMeasures(input: MetricSources): Record<BuiltInMetric, Measure> {
  const { workspace, classify, generated, coverage, sources, cases, project } = input;
  const withRole = (role: string): string[] =>
    workspace.paths.filter((path) => classify(path).role === role && !generated.has(path));
  const measured = once(() => withRole("source").flatMap((path) => coverage?.files.get(path) ?? []));
  const shareOf = (measure: keyof FileCoverage["totals"]) =>
    percentOf(sumCounts(measured().map(({ totals }) => totals[measure]))) ?? undefined;
  const branchCoverage = once(() => shareOf("branches"));
  const linesIn = (role: string): number =>
    withRole(role).reduce(
      (sum, path) => sum + (languageOf(path) ? (workspace.read(path)?.match(/^[ \t]*\S/gm)?.length ?? 0) : 0),
      0,
    );
  const sourceLines = once(() => linesIn("source"));

  const changedBranches = ({ change, analysis }: ChangedSource): Count[] => {
    const branches = analysis.measured ? coverage?.files.get(change.path)?.branches() : undefined;
    return [...(analysis.measured?.covered ?? []), ...(analysis.measured?.uncovered ?? [])].flatMap(
      (line) => branches?.get(line) ?? [],
    );
  };
  return {
    "line-coverage": () => project?.percent ?? undefined,
    "branch-coverage": branchCoverage,
    "function-coverage": () => shareOf("functions"),
    "patch-branch-coverage": () =>
      branchCoverage() === undefined ? undefined : percentOf(sumCounts(sources.flatMap(changedBranches))),
    "source-lines": () => sourceLines() || undefined,
    "test-ratio": () => (sourceLines() > 0 ? Math.floor((100 * linesIn("test")) / sourceLines()) / 100 : undefined),
    async "untested-public-functions"() {
      if (!coverage) return undefined;
      // Many tools leave out a file that no test loads.
      const wouldBeListed = measuredRoots(workspace.paths, () => measured().map(({ path }) => path));
      let count = 0;
      for (const path of withRole("source").filter(wouldBeListed)) {
        const unrun = await neverRan(path, workspace.read(path) ?? "", coverage.files.get(path));
        count += unrun.filter(({ isPublic }) => isPublic).length;
      }
      return count;
    },
    "test-count": () => cases?.filter(({ status }) => status !== "skipped").length,
    "test-time": () => (cases ? Math.round(1000 * secondsOf(cases)) / 1000 : undefined),
  };
}
