// The order of a check: gather evidence, apply the gates, run the optional stages, and assemble the Result.
import type { FoundBaseline, Snapshot } from "../baseline/snapshot.js";
import type { Coverage } from "../coverage/model/coverage.js";
import { judgeFiles } from "../gates/file/judge.js";
import { assessProject } from "../gates/project/assess.js";
import { testChecks } from "../gates/tests/checks.js";
import type { Comparison, FileChange } from "../git/diff.js";
import type { Notice, Result } from "../model/result.js";
import type { JudgedFile } from "../patch/judged.js";
import type { ChangedTest } from "../patch/model.js";
import { retryIfWorktreeChanged } from "../worktree/recover.js";
import type { Context } from "./context.js";
import type { Patch } from "./evidence.js";
import { gatherEvidence } from "./evidence.js";
import { ageNotices, runNotices } from "./notices.js";
import { resultOf } from "./result.js";

export interface CheckRequest {
  /** Runs beside the other inputs, as does `findBaseline`. */
  findComparison(): Comparison | Promise<Comparison>;
  /** Without it, no baseline is sought. */
  findBaseline?(): Promise<FoundBaseline>;
  /** The pull request's labels. */
  labels?: readonly string[];
}

export interface Run extends Pick<Patch, "roles"> {
  result: Result;
  /** The changed sources, for views that show code. */
  changes: FileChange[];
  coverage: Coverage | null;
  /** This run as a baseline for later ones; null without coverage. */
  snapshot(): Snapshot | null;
}

export async function runCheck(context: Context, request: CheckRequest): Promise<Run> {
  const { git, scope, options, progress } = context;
  const evidence = await retryIfWorktreeChanged(git, progress, () => gatherEvidence(context, request));
  const { comparison, coverage, sources, changedTests, roles } = evidence;
  const notices = [...(await runNotices(context, evidence)), ...(await ageNotices(git, evidence))];

  const gated = judgeFiles({ ...evidence, scope, options });
  const reverted = await revertStage(context, { files: gated, changedTests }, coverage);
  const advised = await modelStage(context, { files: reverted.files, changedTests });
  const { files } = advised;
  const whole = assessProject(evidence, files, options);

  const checks = testChecks(sources, changedTests, scope);
  notices.push(...reverted.notices, ...advised.notices);
  const labels = request.labels ?? [];
  const result = resultOf({ options, comparison, labels, coverage, files, whole, checks, notices });
  return { result, changes: sources.map(({ change }) => change), roles, coverage, snapshot: whole.snapshot };
}

interface StageInput {
  files: JudgedFile[];
  changedTests: ChangedTest[];
}

interface Amended {
  files: JudgedFile[];
  notices: Notice[];
}

export async function revertStage(
  { git, cwd, options, progress }: Context,
  input: StageInput,
  coverage: Coverage | null,
): Promise<Amended> {
  if (options.testCommand === null) return { files: input.files, notices: [] };
  const { runRevertCheck } = await import("../stages/revert/stage.js");
  const reports = coverage?.reports.map(({ path }) => path) ?? [];
  return runRevertCheck({ git, cwd, options, reports, progress, ...input });
}

export async function modelStage({ options, given, progress }: Context, input: StageInput): Promise<Amended> {
  // Without a provider or an endpoint nothing is sent, but the other options earn a notice that says so.
  const isWanted =
    options.aiProvider ||
    options.aiEndpoint ||
    options.aiModel.length > 0 ||
    given.has("aiEnabled") ||
    given.has("aiApiKey");
  if (!options.aiEnabled || !isWanted) return { files: input.files, notices: [] };
  const { askModel } = await import("../stages/ai/stage.js");
  return askModel({ options, progress, ...input });
}
