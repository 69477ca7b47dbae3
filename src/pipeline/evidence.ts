// Everything that the gates judge by. The slow parts run side by side: git, the reports, the parser and the baseline.
import type { FoundBaseline } from "../baseline/snapshot.js";
import { loadCoverage } from "../coverage/load.js";
import type { Coverage } from "../coverage/model/coverage.js";
import type { Comparison } from "../git/diff.js";
import { openWorkspace } from "../git/workspace.js";
import { createMatcher } from "../matching/matcher.js";
import type { Matcher } from "../matching/model.js";
import type { Workspace } from "../model/workspace.js";
import { started } from "../util/promises.js";
import { findChange } from "./change.js";
import type { Project } from "./context.js";
import { analysePatch, type Patch, parseChange } from "./patch.js";
import { type Roles, rolesIn } from "./roles.js";
import type { CheckRequest } from "./run.js";

export interface Evidence extends Patch, Roles {
  comparison: Comparison;
  workspace: Workspace;
  coverage: Coverage | null;
  matcher: Matcher;
  /** Null if none was sought. */
  baseline: FoundBaseline | null;
}

export async function gatherEvidence(project: Project, request: CheckRequest): Promise<Evidence> {
  const { git, cwd, options } = project;
  const opening = started(openWorkspace(git));
  const loading = started(loadCoverage({ root: git.root, opening }, cwd, options));
  const comparison = await request.findComparison();
  const seeking = started(request.findBaseline?.() ?? null);
  const [change, workspace] = await Promise.all([findChange(project, comparison, opening), opening]);
  const parsing = started(parseChange(change, rolesIn(project, workspace, null).classifyInScope));

  const coverage = await loading;
  const roles = rolesIn(project, workspace, coverage);
  const matcher = createMatcher(workspace, roles.classify, options);
  matcher.prepare(change.paths.map(({ path }) => path));
  const patch = await analysePatch(change, await parsing, roles.classifyInScope, coverage);
  return { ...patch, ...roles, comparison, workspace, coverage, matcher, baseline: await seeking };
}
