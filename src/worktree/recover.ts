// Finishes what a killed run left undone, and waits for one that is editing the working tree.
import type { Git } from "../git/git.js";
import { InputError, messageOf } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { listOf } from "../util/text.js";
import { statOf } from "./files.js";
import { Journal } from "./journal.js";
import { isInUse, type Lock, stateFolder, takeLock } from "./lock.js";
import { restoreAll } from "./restore.js";

const MAX_READS = 10;

/** Also waits for a revert check that is under way, during which the files are not the user's. */
export async function recoverInterruptedRun(git: Git, progress?: (line: string) => void): Promise<Notice[]> {
  const state = await stateFolder(git);
  if (!isInUse(state)) return [];
  const { claimTree } = await import("./recover.js");
  const { lock, notices } = await claimTree(git, state, 0, progress);
  lock.release();
  return notices;
}

/** Reads the tree, and reads it again if a revert check began meanwhile: its lock dates the state folder. */
export async function retryIfWorktreeChanged<Value>(
  git: Git,
  progress: (line: string) => void,
  read: () => Promise<Value>,
): Promise<Value> {
  const state = await stateFolder(git);
  for (let attempt = 1; ; attempt++) {
    const before = statOf(state)?.mtimeMs;
    const value = await read();
    const isCalm = !isInUse(state) && statOf(state)?.mtimeMs === before;
    if (isCalm || attempt === MAX_READS) return value;
    await recoverInterruptedRun(git, progress);
  }
}

export async function claimTree(
  git: Git,
  state: string,
  holdMs: number,
  progress?: (line: string) => void,
): Promise<{ lock: Lock; notices: Notice[] }> {
  const onWait = (): void => progress?.("Waiting for another revert check in this working tree.");
  const lock = await takeLock(state, holdMs, onWait).catch((error: unknown) => {
    throw error instanceof InputError ? error : cannotWrite(error);
  });
  try {
    const notices = await restoreLeftovers(git, state);
    // These say where a user's file went, and an error later in the run would drop them.
    for (const { level, message } of notices) if (level === "warning") progress?.(message);
    return { lock, notices };
  } catch (error) {
    lock.release();
    throw error;
  }
}

export function cannotWrite(error: unknown): InputError {
  return new InputError(
    "revert-cannot-write",
    `The revert check cannot keep its journal or edit a file: ${messageOf(error)}.`,
    "Run it as a user who can write to the working tree and its git folder, on a disk with room.",
  );
}

async function restoreLeftovers(git: Git, state: string): Promise<Notice[]> {
  const journal = new Journal(git.root, state);
  journal.load();
  const { restored, notices } = restoreAll(journal, {
    diedAt: statOf(journal.heartbeatFile)?.mtimeMs ?? 0,
    headMoved: journal.entries.length > 0 && journal.head !== (await git.commit("HEAD")),
  });
  if (restored.length === 0) return notices;
  const names = listOf(restored.map((path) => `\`${path}\``));
  const message = `An earlier revert check was cut off. Restored ${names}.`;
  return [{ id: "revert-recovered", level: "info", message }, ...notices];
}
