// Finishes what a killed run left undone, and waits for one that is editing the working tree.
import type { Git } from "../git/git.js";
import type { Workspace } from "../git/workspace.js";
import { openWorkspace, readBytes } from "../git/workspace.js";
import { InputError, messageOf } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { decodeSource } from "../util/encoding.js";
import { codeList } from "../util/text.js";
import { Backup } from "./backup.js";
import { statOf } from "./files.js";
import { Journal } from "./journal.js";
import { isInUse, isLocked, type Lock, stateFolder, takeLock } from "./lock.js";
import { editedPaths, recordedNotice, restoreAll } from "./restore.js";

export interface WorktreeContext {
  git: Git;
  env: NodeJS.ProcessEnv;
  signal: AbortSignal;
  progress(line: string): void;
}

const MAX_READS = 10;

/** Every command starts here, so the usual case is a look at one folder. */
export async function recoverInterruptedRun(context: WorktreeContext, waits = true): Promise<Notice[]> {
  const state = await stateFolder(context.git);
  if (!isInUse(state) || (!waits && isLocked(state))) return [];
  const { lock, notices } = await claimWorktree(context, state, 0);
  lock.release();
  return notices;
}

/** The working tree as the user has it, even while another run has edits in place. */
export async function openUneditedWorkspace(git: Git): Promise<Workspace> {
  const workspace = await openWorkspace(git);
  const journal = new Journal(git.root, await stateFolder(git));
  journal.load();
  const entries = new Map(journal.entries.map((entry) => [entry.path, entry]));
  const read: Workspace["read"] = (path, maxBytes) => {
    const original = entries.get(path)?.original;
    // The copies go once the files are back.
    const bytes = original && readBytes(journal.copyOf(original), maxBytes);
    return bytes ? decodeSource(bytes) : workspace.read(path, maxBytes);
  };
  return { ...workspace, paths: workspace.paths.filter((path) => entries.get(path)?.original !== null), read };
}

/** Calls `read` again if another run began to edit files meanwhile: taking the lock updates the folder's mtime. */
export async function retryIfWorktreeChanged<Value>(
  context: WorktreeContext,
  read: () => Promise<Value>,
): Promise<Value> {
  const state = await stateFolder(context.git);
  for (let attempt = 1; ; attempt++) {
    const before = statOf(state)?.mtimeMs;
    const value = await read();
    const isUnchanged = !isInUse(state) && statOf(state)?.mtimeMs === before;
    if (isUnchanged || attempt === MAX_READS) return value;
    await recoverInterruptedRun(context);
  }
}

/** Takes the lock, and restores what a killed run left edited. */
export async function claimWorktree(
  { git, env, signal, progress }: WorktreeContext,
  state: string,
  holdMs: number,
): Promise<{ lock: Lock; notices: Notice[] }> {
  const onWait = (): void => progress("Waiting for another run of testwarden in this working tree.");
  const lock = await takeLock(state, holdMs, { env, signal, onWait }).catch((error: unknown) => {
    throw error instanceof InputError || signal.aborted ? error : cannotWrite(error);
  });
  try {
    const notices = await restoreLeftovers(git, state);
    // These say where a user's file went, and an error later in the run would drop them.
    for (const { level, message } of notices) if (level === "warning") progress(message);
    return { lock, notices };
  } catch (error) {
    lock.release();
    throw error;
  }
}

export function cannotWrite(error: unknown): InputError {
  return new InputError(
    "revert-cannot-write",
    `testwarden cannot keep its journal or edit a file: ${messageOf(error)}.`,
    "Run it as a user who can write to the working tree and its git folder, on a disk with room.",
  );
}

async function restoreLeftovers(git: Git, state: string): Promise<Notice[]> {
  const journal = new Journal(git.root, state);
  journal.load();
  const headMoved = journal.head !== null && journal.head !== (await git.commit("HEAD"));
  const edited = editedPaths(journal);
  const diedAt = statOf(journal.heartbeatFile)?.mtimeMs ?? 0;
  const backup = new Backup(git.root, state);
  backup.load();
  const journalled = new Set(journal.entries.map(({ path }) => path));
  // What was written after the run died is the user's own.
  if (!headMoved) backup.restore(({ path }, now) => !journalled.has(path) && (now?.ctimeMs ?? 0) <= diedAt);
  const { restored, notices } = restoreAll(journal, { diedAt, headMoved });
  notices.push(...backup.notices());
  const recorded = restored.filter((path) => edited.includes(path));
  if (headMoved && recorded.length > 0) notices.push(recordedNotice("commit", recorded));
  if (restored.length === 0) return notices;
  const names = codeList(restored);
  const message = `An earlier run was cut off while it had files edited. Restored ${names}.`;
  return [{ id: "revert-recovered", level: "info", message }, ...notices];
}
