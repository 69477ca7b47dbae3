// `testwarden rank`: where to test next.
import type { Output } from "../../cli/output.js";
import { renderRanking } from "../../cli/views/rank.js";
import { loadCoverage } from "../../coverage/load.js";
import { openWorkspace } from "../../git/workspace.js";
import { createMatcher } from "../../matching/matcher.js";
import { InputError } from "../../model/errors.js";
import type { Workspace } from "../../model/workspace.js";
import type { Project } from "../../pipeline/context.js";
import { rolesIn } from "../../pipeline/roles.js";
import { isWithin } from "../../util/paths.js";
import { toDisplayPath, toRepositoryPath } from "../paths.js";
import { rankProject } from "./rank.js";
import { parseRankFlags, type RankFlags } from "./settings.js";

export async function run(project: Project, paths: string[], output: Output, flags: RankFlags): Promise<void> {
  const { git, cwd, options } = project;
  const settings = parseRankFlags(flags);
  const workspace = await openWorkspace(git);
  const wanted = paths.map((typed) => knownPath(project, workspace, typed));
  const coverage = await loadCoverage(workspace, cwd, options);
  if (!coverage || coverage.reports.length === 0)
    throw new InputError(
      "nothing-to-rank",
      "Ranking needs a coverage report, and there is none.",
      "Run the tests with coverage, or name the report with `--coverage-file`.",
    );

  const { classify, classifyInScope } = rolesIn(project, workspace, coverage);
  const matcher = createMatcher(workspace, classify, options);
  const isWanted = (path: string): boolean => wanted.length === 0 || wanted.some((folder) => isWithin(folder, path));
  const ranking = await rankProject({ workspace, coverage, classify: classifyInScope, matcher, isWanted }, settings);

  if (output.json) output.printJson(ranking);
  else output.print(renderRanking(ranking, { ...output, displayPath: (path) => toDisplayPath(project, path) }));
}

/** A mistyped path would otherwise read as one with nothing left to test. */
function knownPath(project: Project, workspace: Workspace, typed: string): string {
  const wanted = toRepositoryPath(project, typed);
  if (workspace.paths.some((path) => isWithin(wanted, path))) return wanted;
  throw new InputError("unknown-rank-path", `The repository has no file at \`${typed}\`.`, "Name a file or a folder.");
}
