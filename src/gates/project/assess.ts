// The project as a whole: its coverage, how that compares with the baseline, and the checks on both.
import { ChangedTree } from "../../baseline/changed-tree.js";
import { type BaselineComparison, comparedShare, compareWithSnapshot } from "../../baseline/compare.js";
import type { FoundBaseline, Snapshot } from "../../baseline/snapshot.js";
import { takeSnapshot } from "../../baseline/suites.js";
import { namedSuites } from "../../coverage/locate/named.js";
import type { Coverage, CoverageByPath } from "../../coverage/model/coverage.js";
import type { ChangedPath, Comparison } from "../../git/diff.js";
import type { Workspace } from "../../git/workspace.js";
import type { KnownCheck } from "../../model/checks.js";
import type { Count } from "../../model/percent.js";
import { sumCounts } from "../../model/percent.js";
import type { ComparedShare, Notice, Result, SuiteResult } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import type { Classify } from "../../roles/conventions.js";
import { compareText, shortSha } from "../../util/text.js";
import type { JudgedFile } from "../file/judge.js";
import type { ProjectFacts } from "./facts.js";
import { projectFloor, wholeFileFloors } from "./floors.js";
import { fileRatchet, projectRatchet } from "./ratchets.js";

export interface Assessment extends Pick<Result, "project" | "baseline" | "suites" | "lostCoverage" | "notices"> {
  checks: KnownCheck[];
  /** The whole of one file; null if nothing measures it. */
  fileCoverage(path: string): ComparedShare | null;
  /** Null if no source is measured. */
  snapshot(): Snapshot | null;
}

interface AssessmentInput {
  workspace: Workspace;
  classify: Classify;
  generated: ReadonlySet<string>;
  changedPaths: readonly ChangedPath[];
  coverage: Coverage | null;
  comparison: Comparison;
  baseline: FoundBaseline | null;
}

/** Without a baseline this is cheap: it reads only the reports' totals, not their lines or any source text. */
export function assessProject(input: AssessmentInput, files: readonly JudgedFile[], options: Options): Assessment {
  const { workspace, classify, generated, changedPaths, coverage, comparison, baseline } = input;
  const tree = new ChangedTree({ workspace, classify, generated, changedPaths, files });
  const stored = baseline?.snapshot ?? null;
  const declared = namedSuites(options);
  const compared = coverage && stored && compareWithSnapshot({ ...coverage, declared }, stored, comparison.base, tree);
  const total = compared?.total.now ?? (coverage && sourceTotal(coverage.files, tree));

  const fileCoverage = (path: string): ComparedShare | null => {
    if (tree.change(path)?.status === "deleted") return null;
    const pair = compared?.files.get(path);
    const now = pair?.now ?? coverage?.files.get(path)?.totals.lines;
    return now ? comparedShare(now, pair?.before ?? null) : null;
  };
  const suites = compared?.suites ?? (coverage ? plainSuites(coverage, tree) : []);
  const missingSuites = declared.filter((name) => !suites.some((suite) => suite.name === name));
  const hasBaseline = stored !== null;

  return {
    project: total && comparedShare(total, compared?.total.before ?? null),
    baseline: compared && { commit: compared.commit, exact: compared.exact },
    suites: suites.toSorted((a, b) => compareText(a.name, b.name)),
    lostCoverage: compared ? lostLines(compared) : [],
    checks: projectChecks({ options, tree, files, total, compared, missingSuites, hasBaseline, fileCoverage }),
    notices: [
      ...(baseline?.notices ?? []),
      ...(compared?.notices ?? (coverage && stored?.suites.length ? [unrelatedNotice(stored)] : [])),
    ],
    fileCoverage,
    // An empty snapshot would only hide an earlier, useful one.
    snapshot: () =>
      coverage && total?.total ? takeSnapshot(comparison.head, coverage.suites, compared?.carried ?? [], tree) : null,
  };
}

function sourceTotal(files: CoverageByPath, tree: ChangedTree): Count {
  return sumCounts([...files].filter(([path]) => tree.isSource(path)).map(([, { totals }]) => totals.lines));
}

function plainSuites({ suites }: Coverage, tree: ChangedTree): SuiteResult[] {
  return [...suites]
    .filter(([name]) => name !== "")
    .map(([name, files]) => ({ name, ...comparedShare(sourceTotal(files, tree), null), carried: false }));
}

function lostLines({ files }: BaselineComparison): Result["lostCoverage"] {
  return [...files.values()]
    .filter(({ lost }) => lost.length > 0)
    .map(({ path, lost }) => ({ path, lines: lost }))
    .sort((a, b) => compareText(a.path, b.path));
}

function unrelatedNotice({ commit }: Snapshot): Notice {
  const message =
    `The baseline from ${shortSha(commit)} measures other sources or suites than this run, so coverage was not compared ` +
    "with the base. If several steps save snapshots, give each its own `label`.";
  return { id: "baseline-unrelated", level: "warning", message };
}

function projectChecks(facts: ProjectFacts): KnownCheck[] {
  const { projectThreshold, maxProjectDrop, failOnDecrease, requireBaseline } = facts.options;
  return [
    ...(projectThreshold === null ? [] : [projectFloor(facts, projectThreshold)]),
    ...wholeFileFloors(facts),
    ...(maxProjectDrop === null ? [] : [projectRatchet(facts, maxProjectDrop)]),
    ...(failOnDecrease ? fileRatchet(facts) : []),
    ...(requireBaseline ? [baselineRequirement(facts)] : []),
  ];
}

function baselineRequirement({ hasBaseline, compared, total }: ProjectFacts): KnownCheck {
  const name = "require-baseline";
  if (compared) return { name, verdict: "pass", reason: "Coverage was compared with a baseline." };
  if (hasBaseline && !total)
    return { name, verdict: "skip", reason: "There is a baseline, but no coverage to compare." };
  return { name, verdict: "fail", reason: "There is no baseline to compare with, and `require-baseline` is on." };
}
