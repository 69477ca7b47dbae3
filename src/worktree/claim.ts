// Takes sole use of the working tree, with the user's own files in it.
import type { Git } from "../git/git.js";
import { InputError, messageOf } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { listOf } from "../util/text.js";
import { statOf } from "./files.js";
import { Journal } from "./journal.js";
import { type Lock, takeLock } from "./lock.js";
import { restoreAll } from "./restore.js";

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
    diedAt: statOf(journal.lifeSign)?.mtimeMs ?? 0,
    headMoved: journal.entries.length > 0 && journal.head !== (await git.commit("HEAD")),
  });
  if (restored.length === 0) return notices;
  const names = listOf(restored.map((path) => `\`${path}\``));
  const message = `An earlier revert check was cut off. Restored ${names}.`;
  return [{ id: "revert-recovered", level: "info", message }, ...notices];
}
