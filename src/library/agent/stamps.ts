// Stamps of the files that a check reads besides the code. Git usually ignores them, so the tree's state lacks them.
import { join } from "node:path";
import { discoverReports } from "../../coverage/locate/discover.js";
import { filesBelow } from "../../coverage/locate/files.js";
import { expand, namedReports } from "../../coverage/locate/named.js";
import type { Workspace } from "../../git/workspace.js";
import type { Context } from "../../pipeline/context.js";
import { pathInside } from "../../util/paths.js";
import { statOf } from "../../worktree/files.js";

/** A stamp changes whenever its file is written, even if a build cache gives that its old modification time. */
function stampOf(file: string): string {
  const stats = statOf(file);
  return JSON.stringify([file, stats?.size, stats?.mtimeMs, stats?.ctimeMs]);
}

export async function stampReports({ git, cwd, scope, options }: Context, workspace: Workspace): Promise<string[]> {
  const reports =
    options.coverageFile.length === 0
      ? await discoverReports(workspace, scope, pathInside(git.root, cwd) ?? "")
      : ((await namedReports(git.root, cwd, options.coverageFile).catch(() => null))?.files ?? []);
  return reports.map(({ location }) => stampOf(location));
}

/** @param patterns Files, folders or globs, as an option gives them. */
export async function stampFiles({ cwd }: Context, patterns: readonly string[]): Promise<string[]> {
  const files = await Promise.all(patterns.map((pattern) => expand(cwd, pattern, filesInFolder)));
  return files.flat().map(stampOf);
}

const filesInFolder = async (folder: string): Promise<string[]> =>
  Array.from(
    filesBelow(folder, () => true),
    (path) => join(folder, path),
  );
