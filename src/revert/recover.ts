// Finishes what a killed revert check left undone. Every run starts here, so the usual case is a look at one folder.
import type { Git } from "../git/git.js";
import type { Notice } from "../result.js";
import { isInUse, stateFolder } from "./state.js";

/** Also waits for a revert check that is under way, during which the files are not the user's. */
export async function recoverInterruptedRun(git: Git, progress?: (line: string) => void): Promise<Notice[]> {
  const state = await stateFolder(git);
  if (!isInUse(state)) return [];
  const { claimTree } = await import("./claim.js");
  const { lock, notices } = await claimTree(git, state, 0, progress);
  lock.release();
  return notices;
}
