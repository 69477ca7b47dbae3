// Where the revert check keeps its lock and journal: in the git folder, which neither a pull request nor `git clean`
// can reach, and which each linked worktree has to itself.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Git } from "../git/git.js";

export async function stateFolder(git: Git): Promise<string> {
  const usual = join(git.root, ".git");
  // Every run asks, so the usual layout is spared a process.
  const gitFolder = existsSync(join(usual, "HEAD")) ? usual : await git.answer(["rev-parse", "--absolute-git-dir"]);
  return join(gitFolder ?? usual, "testwarden");
}

export const LOCK_PREFIX = "lock.";

export const JOURNAL_FOLDER = "journal";

/** Whether a revert check is under way, or was cut off. */
export function isInUse(state: string): boolean {
  return (
    statSync(state, { throwIfNoEntry: false })?.isDirectory() === true &&
    readdirSync(state).some((name) => name === JOURNAL_FOLDER || name.startsWith(LOCK_PREFIX))
  );
}
