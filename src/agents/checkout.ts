// Which checkout an agent means: the one that its host started in, or another worktree of the same repository.
import { realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Git } from "../git/git.js";
import { openRepository } from "../git/open.js";
import { InputError } from "../model/errors.js";
import { pathInside } from "../util/paths.js";
import { clip, codeList } from "../util/text.js";

export interface Checkout {
  git: Git;
  /** Absolute: where the commands run. In another worktree, it is the counterpart of the project's folder. */
  folder: string;
  /** Null on a detached HEAD. */
  branch: string | null;
  /** The top folders of the repository's other worktrees. */
  others: string[];
  /** `working-directory` for this checkout. An absolute one would lead back to the first checkout. */
  workingDirectory: string | undefined;
}

export interface Project {
  /** The folder that the host opened. */
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The flag, as it was given. */
  workingDirectory?: unknown;
}

/** @param asked The top folder of a worktree, or the project's folder in it. Without it, the project's own checkout. */
export async function openCheckout(project: Project, asked?: string): Promise<Checkout> {
  const start = requireFolder(project.cwd);
  const flag = String(project.workingDirectory ?? "").trim();
  const workingFolder = requireFolder(resolve(start, flag.replaceAll("\\", "/")));
  const home = await openRepository(workingFolder, start, project.env, false);
  const [inside, opened] = [pathInside(home.root, workingFolder) ?? "", pathInside(home.root, start) ?? ""];
  const tops = await listWorktrees(home);
  const wanted = asked === undefined ? home.root : realFolder(resolve(start, asked));
  const top = tops.find((each) => [each, join(each, inside), join(each, opened)].includes(wanted ?? ""));
  if (top === undefined || !(await sharesRepository(home, top)))
    throw new InputError(
      "unknown-worktree",
      `\`${clip(asked ?? "", 200)}\` is not a worktree of this repository.`,
      `Set \`cwd\` to one of ${codeList(tops, 8)}.`,
    );
  const git = new Git(top, home.env);
  const folder = join(top, inside);
  return {
    git,
    folder,
    branch: await git.answer(["symbolic-ref", "--quiet", "--short", "HEAD"]),
    others: tops.filter((each) => each !== top),
    workingDirectory: flag === "" ? undefined : folder,
  };
}

/**
 * For a hook, whose event names the folder that the agent's shell has wandered into. The commands are meant for the
 * project's folder, in whichever worktree that is.
 */
export async function openCheckoutAround(
  shellFolder: string,
  { env, workingDirectory }: Omit<Project, "cwd">,
): Promise<Checkout> {
  const here = await openRepository(requireFolder(shellFolder), shellFolder, env, false);
  const opened = env.CLAUDE_PROJECT_DIR ? realFolder(env.CLAUDE_PROJECT_DIR) : null;
  const isOurs = opened !== null && (await sharesRepository(here, opened));
  return openCheckout({ cwd: isOurs ? opened : here.root, env, workingDirectory }, isOurs ? here.root : undefined);
}

/** The project's folder for a server. Claude Code names the first checkout even when it starts the server in a worktree. */
export async function findProjectFolder(started: string, env: NodeJS.ProcessEnv): Promise<string> {
  const opened = env.CLAUDE_PROJECT_DIR;
  if (!opened) return started;
  const top = await new Git(started, env).answer(["rev-parse", "--show-toplevel"]).catch(() => null);
  const checkout = top === null ? null : await openCheckout({ cwd: opened, env }, top).catch(() => null);
  return checkout?.folder ?? opened;
}

export const describeCheckout = ({ folder, branch }: Pick<Checkout, "folder" | "branch">): string =>
  `In ${folder}, on ${branch === null ? "a detached HEAD" : `the branch ${branch}`}.`;

/** In a submodule git lists its own folder in place of the checkout, so the checkout is added. */
async function listWorktrees(git: Git): Promise<string[]> {
  const entries = ((await git.answer(["worktree", "list", "--porcelain"])) ?? "").split("\n\n");
  const listed = entries.flatMap((entry) => realFolder(/^worktree (.+)/.exec(entry)?.[1] ?? git.root) ?? []);
  const isCheckout = (folder: string): boolean =>
    statSync(join(folder, ".git"), { throwIfNoEntry: false }) !== undefined;
  return [...new Set([git.root, ...listed.filter(isCheckout)])];
}

/** Git still lists a worktree whose folder was deleted, even once another repository has taken its place. */
async function sharesRepository(git: Git, folder: string): Promise<boolean> {
  if (folder === git.root) return true;
  const commonFolderOf = async (cwd: string): Promise<string | null> => {
    const found = await new Git(cwd, git.env).answer(["rev-parse", "--git-common-dir"]);
    return found && realFolder(resolve(cwd, found));
  };
  const [ours, theirs] = await Promise.all([commonFolderOf(git.root), commonFolderOf(folder)]);
  return ours !== null && ours === theirs;
}

function realFolder(path: string): string | null {
  try {
    return statSync(path).isDirectory() ? realpathSync.native(path) : null;
  } catch {
    return null;
  }
}

function requireFolder(path: string): string {
  const folder = realFolder(path);
  if (folder) return folder;
  throw new InputError(
    "no-working-directory",
    `\`${clip(path, 200)}\` is not a folder.`,
    "Start the agent in the repository, or correct `working-directory`.",
  );
}
