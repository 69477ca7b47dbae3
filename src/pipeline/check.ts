// The pipeline: from a project and two sides to compare, to a Result.
import { judgeFiles } from "../gates/file/judge.js";
import { assessProject } from "../gates/project/assess.js";
import { testChecks } from "../gates/tests/checks.js";
import { undisturbed } from "../worktree/recover.js";
import type { Project } from "./context.js";
import { gatherEvidence } from "./evidence.js";
import { runNotices } from "./notices.js";
import { modelStage, revertStage } from "./optional-stages.js";
import { ageNotices } from "./report-age.js";
import { resultOf } from "./result.js";
import type { CheckRequest, Run } from "./run.js";

export async function runCheck(project: Project, request: CheckRequest): Promise<Run> {
  const { git, scope, options, progress } = project;
  const evidence = await undisturbed(git, progress, () => gatherEvidence(project, request));
  const { comparison, coverage, sources, changedTests, roles } = evidence;
  const notices = [...(await runNotices(project, evidence)), ...(await ageNotices(git, evidence))];

  const gated = judgeFiles({ ...evidence, scope, options });
  const reverted = await revertStage(project, { files: gated, changedTests }, coverage);
  const advised = await modelStage(project, { files: reverted.files, changedTests });
  const { files } = advised;
  const whole = assessProject(evidence, files, options);

  const checks = testChecks(sources, changedTests, scope);
  notices.push(...reverted.notices, ...advised.notices);
  const labels = request.labels ?? [];
  const result = resultOf({ options, comparison, labels, coverage, files, whole, checks, notices });
  return { result, changes: sources.map(({ change }) => change), roles, coverage, snapshot: whole.snapshot };
}
