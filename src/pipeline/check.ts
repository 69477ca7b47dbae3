// The order of a check: gather evidence, apply the gates, run the optional stages, and assemble the Result.
import type { FoundBaseline, Snapshot } from "../baseline/snapshot.js";
import type { Coverage } from "../coverage/model/coverage.js";
import type { ClassifiedPath } from "../gates/classified-path.js";
import type { JudgedFile } from "../gates/file/judge.js";
import { judgeCaveats } from "../gates/findings/notices.js";
import type { Comparison, FileChange } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import type { Notice, Result } from "../model/result.js";
import type { Options } from "../options/schema.js";
import type { ChangedSource } from "../patch/model.js";
import { isWithin } from "../util/paths.js";
import { retryIfWorktreeChanged } from "../worktree/recover.js";
import { collectCaveats } from "./caveats.js";
import type { Context } from "./context.js";
import { gatherEvidence } from "./evidence.js";
import { guardSettings } from "./guard.js";
import { judgeProject, judgeSources } from "./judge.js";
import { assembleResult } from "./result.js";
import { runStages, withoutStages } from "./stages.js";

export interface CheckRequest {
  comparison: Comparison;
  /** Runs while the evidence is gathered. Without it, there is no comparison with a baseline. */
  findBaseline?(): Promise<FoundBaseline>;
  /** The pull request's labels. */
  labels?: readonly string[];
  /** Judge only the sources in these files or folders. */
  paths?: readonly string[];
}

/** The Result of a check, with what the front ends need to show and store it. */
export interface CheckOutput {
  result: Result;
  /** The changed sources, for views that show code. */
  changes: FileChange[];
  changedPaths: ClassifiedPath[];
  coverage: Coverage | null;
  workspace: Workspace;
  /** This run as a baseline for later ones; null if nothing is measured. */
  snapshot(): Snapshot | null;
}

export async function runCheck(given: Context, request: CheckRequest): Promise<CheckOutput> {
  const { comparison, labels = [], paths } = request;

  // 1. Gather the evidence.
  const { startedAt, notices: commandNotices } = await runCoverageCommandIfSet(given, comparison);
  const [evidence, baseline = null] = await retryIfWorktreeChanged(given, () =>
    Promise.all([gatherEvidence(given, comparison, startedAt), request.findBaseline?.()]),
  );

  // 2. Find out whether the change loosens its own settings. That may overrule some options.
  const judgeBy = (options: Options) => judgeWithoutStages({ ...given, options }, request, baseline, startedAt);
  const guard = await guardSettings(given, evidence, judgeBy);
  const context = { ...given, options: guard.options };

  // 3. Apply the gates. The project comes before the stages, so that a mistake in `metrics` shows at once.
  const caveats = judgeCaveats(await collectCaveats(context, evidence));
  const isRequested = ({ change }: JudgedFile): boolean => paths?.some((path) => isWithin(path, change.path)) ?? true;
  const judge = (sources: readonly ChangedSource[]) => judgeSources(context, evidence, sources).filter(isRequested);
  const files = judge(evidence.patch.sources);
  const project = await judgeProject(context, evidence, files, baseline);

  // 4. Run the optional stages.
  const stages = await runStages(context, evidence, files, judge);

  // 5. Assemble the Result.
  const result = assembleResult(context.options, evidence, labels, {
    project,
    stages,
    flaws: evidence.patch.flaws,
    loosenings: guard.loosenings,
    checks: caveats.checks,
    notices: [...commandNotices, ...caveats.notices, ...guard.notices],
  });
  return {
    result,
    changes: evidence.patch.sources.map(({ change }) => change),
    changedPaths: evidence.patch.changedPaths,
    coverage: evidence.measured.coverage,
    workspace: evidence.repository.workspace,
    snapshot: project.snapshot,
  };
}

/** The code that runs commands is loaded only when it is needed. */
async function runCoverageCommandIfSet(
  context: Context,
  comparison: Comparison,
): Promise<{ startedAt?: number; notices: Notice[] }> {
  if (context.options.coverageCommand === null) return { notices: [] };
  return (await import("./coverage-command.js")).runCoverageCommand(context, comparison);
}

/**
 * The verdicts on the files and the project alone. The guard compares these under the base's and the head's options.
 */
async function judgeWithoutStages(
  context: Context,
  { comparison, labels = [] }: CheckRequest,
  baseline: FoundBaseline | null,
  reportsSince: number | undefined,
): Promise<Result> {
  const evidence = await gatherEvidence(context, comparison, reportsSince);
  const files = judgeSources(context, evidence, evidence.patch.sources);
  const project = await judgeProject(context, evidence, files, baseline);
  return assembleResult(context.options, evidence, labels, {
    project,
    stages: withoutStages(files),
    flaws: [],
    loosenings: [],
    checks: [],
    notices: [],
  });
}
