// Finishes what a killed revert check left undone. Every run starts here, so the usual case is a look at one folder.
import type { Git } from "../git/git.js";
import type { Notice } from "../model/result.js";
import { statOf } from "./files.js";
import { isInUse, stateFolder } from "./state.js";

const MOST_READS = 10;

/** Also waits for a revert check that is under way, during which the files are not the user's. */
export async function recoverInterruptedRun(git: Git, progress?: (line: string) => void): Promise<Notice[]> {
  const state = await stateFolder(git);
  if (!isInUse(state)) return [];
  const { claimTree } = await import("./claim.js");
  const { lock, notices } = await claimTree(git, state, 0, progress);
  lock.release();
  return notices;
}

/** Reads the tree, and reads it again if a revert check began meanwhile: its lock dates the state folder. */
export async function undisturbed<Value>(
  git: Git,
  progress: (line: string) => void,
  read: () => Promise<Value>,
): Promise<Value> {
  const state = await stateFolder(git);
  for (let attempt = 1; ; attempt++) {
    const before = statOf(state)?.mtimeMs;
    const value = await read();
    const isCalm = !isInUse(state) && statOf(state)?.mtimeMs === before;
    if (isCalm || attempt === MOST_READS) return value;
    await recoverInterruptedRun(git, progress);
  }
}
