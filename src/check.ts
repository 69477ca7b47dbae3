// The pipeline: from a project and two sides to compare, to a Result.
import { assessProject } from "./baseline/assess.js";
import { loadCoverage } from "./coverage/load.js";
import { judgeFiles } from "./gates/judge.js";
import { testChecks } from "./gates/test-checks.js";
import { openWorkspace } from "./git/workspace.js";
import { createMatcher } from "./matching/matcher.js";
import { findChange } from "./pipeline/change.js";
import { runNotices } from "./pipeline/notices.js";
import { modelStage, revertStage } from "./pipeline/optional-stages.js";
import { analysePatch, parseChange } from "./pipeline/patch.js";
import { ageNotices } from "./pipeline/report-age.js";
import { resultOf } from "./pipeline/result.js";
import { rolesIn } from "./pipeline/roles.js";
import type { CheckRequest, Run } from "./pipeline/run.js";
import type { Project } from "./project.js";
import { started } from "./started.js";

export async function runCheck(project: Project, request: CheckRequest): Promise<Run> {
  const { git, cwd, scope, options } = project;

  const opening = started(openWorkspace(git));
  const loading = started(loadCoverage({ root: git.root, opening }, cwd, options));
  const comparison = await request.comparison;
  const seeking = started(request.findBaseline?.() ?? null);
  const [change, workspace] = await Promise.all([findChange(project, comparison, opening), opening]);
  const parsing = started(parseChange(change, rolesIn(project, workspace, null).classifyInScope));

  const coverage = await loading;
  const { classify, classifyInScope } = rolesIn(project, workspace, coverage);
  const matcher = createMatcher(workspace, classify, options);
  matcher.prepare(change.paths.map(({ path }) => path));
  const patch = await analysePatch(change, await parsing, classifyInScope, coverage);
  const { sources, changedTests } = patch;
  const notices = runNotices(project, workspace, coverage, patch);
  if (comparison.against === "worktree") notices.push(...(await ageNotices(git, coverage, sources)));

  const gated = judgeFiles({ sources, changedTests, workspace, coverage, matcher, classify, scope, options });
  const reverted = await revertStage(project, { files: gated, changedTests }, coverage);
  const { files, notices: modelNotices } = await modelStage(project, { files: reverted.files, changedTests });

  const changedPaths = change.paths;
  const whole = await assessProject({
    workspace,
    coverage,
    classify: classifyInScope,
    comparison,
    changedPaths,
    files,
    baseline: await seeking,
    options,
  });
  const result = resultOf({
    options,
    comparison,
    labels: request.labels ?? [],
    coverage,
    files,
    whole,
    checks: testChecks(sources, changedTests, scope),
    notices: [...notices, ...reverted.notices, ...modelNotices],
  });
  return {
    result,
    changes: sources.map((source) => source.change),
    roles: patch.roles,
    coverage,
    snapshot: whole.snapshot,
  };
}
