// The span in which the working tree may be edited. However it ends, the user's files come back.
import { realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Git } from "../git/git.js";
import { MAX_SOURCE_BYTES } from "../git/workspace.js";
import type { Notice } from "../model/result.js";
import { codeList } from "../util/text.js";
import { Editor } from "./editor.js";
import { statOf } from "./files.js";
import { Journal } from "./journal.js";
import type { Lock } from "./lock.js";
import { stateFolder } from "./lock.js";
import type { WorktreeContext } from "./recover.js";
import { cannotWrite, claimWorktree } from "./recover.js";
import { editedPaths, recordedNotice, restoreAll } from "./restore.js";

export interface Session {
  editor: Editor;
  journal: Journal;
  lock: Lock;
  /** Journals the files that we do not edit but the test command might. Call it once every edit has been admitted. */
  guard(reports: readonly string[], tests: readonly string[]): void;
}

/** @param holdMs How long `work` means to take. */
export async function inSession<Value>(
  context: WorktreeContext,
  holdMs: number,
  work: (session: Session) => Promise<Value>,
): Promise<{ value: Value; notices: Notice[] }> {
  const { git, progress } = context;
  const state = await stateFolder(git);
  const { lock, notices } = await claimWorktree(context, state, holdMs);
  const journal = new Journal(git.root, state);
  let edited: string[] = [];
  const close = (): void => {
    edited = editedPaths(journal);
    try {
      // A run that took us for dead has restored the files, and the journal is now its own.
      const kept = lock.isHeld() ? restoreAll(journal).notices : [];
      // A signal would end the process before any report says where a user's file went.
      for (const { message } of kept) progress(message);
      notices.push(...kept);
    } finally {
      lock.release();
    }
  };
  let modified: string[] = [];
  let staged = new Set<string>();
  const value = await closingOnAnyEnd(close, async () => {
    [journal.head, modified, staged] = await Promise.all([git.commit("HEAD"), modifiedPaths(git), indexEntries(git)]);
    const guard: Session["guard"] = (reports, tests) => guardFiles(journal, reports, [...modified, ...tests]);
    return work({ editor: new Editor(journal), journal, lock, guard });
  });
  // What a command writes without our edits, such as a tracked report, is the user's own business.
  if (edited.length === 0) return { value, notices };
  const recorded = await recordedNotices(git, journal.head, staged, edited);
  for (const { message } of recorded) progress(message);
  notices.push(...recorded);
  const known = new Set([...modified, ...edited, ...notices.map(({ path }) => path)]);
  const strays = (await modifiedPaths(git)).filter((path) => !known.has(path));
  return { value, notices: [...notices, ...strayNotices(strays)] };
}

/** Tracked files whose content is in no commit and not in the index. Unlike `git diff`, this never writes the index. */
function modifiedPaths(git: Git): Promise<string[]> {
  return git.fields(["ls-files", "-z", "--modified"]);
}

/** Each as `mode blob stage<tab>path`. */
async function indexEntries(git: Git): Promise<Set<string>> {
  return new Set(await git.fields(["ls-files", "-z", "--stage"]));
}

/** `git add` and `git commit` take whatever stands in the working tree at that moment. */
async function recordedNotices(
  git: Git,
  head: string | null,
  staged: ReadonlySet<string>,
  edited: readonly string[],
): Promise<Notice[]> {
  const hasMoved = head !== (await git.commit("HEAD"));
  const restaged = [...(await indexEntries(git))].filter((entry) => !staged.has(entry));
  const suspects = edited.filter((path) => restaged.some((entry) => entry.endsWith(`\t${path}`)));
  if (!hasMoved && suspects.length === 0) return [];
  return [recordedNotice(hasMoved ? "commit" : "index", suspects.length > 0 ? suspects : edited)];
}

function guardFiles(journal: Journal, reports: readonly string[], work: readonly string[]): void {
  const root = realpathSync(journal.root);
  const journalled = new Set(journal.entries.map(({ path }) => path));
  const add = (path: string, kind: "report" | "work", maxBytes: number): void => {
    const stats = statOf(resolve(root, path));
    if (!journalled.has(path) && stats?.isFile() && stats.size <= maxBytes) journal.add(path, kind);
    journalled.add(path);
  };
  for (const report of reports.map((path) => resolve(root, path)).filter(statOf))
    add(relative(root, realpathSync(report)).replaceAll("\\", "/"), "report", Number.POSITIVE_INFINITY);
  for (const path of work) add(path, "work", MAX_SOURCE_BYTES);
  journal.save();
}

function strayNotices(paths: readonly string[]): Notice[] {
  if (paths.length === 0) return [];
  const names = codeList(paths);
  const message = `${names} changed during the revert check. If the test command wrote that, it may stem from reverted code; \`git restore\` undoes it.`;
  return [{ id: "revert-side-effect", level: "warning", message }];
}

/** Closes on return, on an error and on `process.exit`. Entry points turn a signal into an abort, and so an error. */
async function closingOnAnyEnd<Value>(close: () => void, work: () => Promise<Value>): Promise<Value> {
  process.on("exit", close);
  try {
    return await work();
  } catch (error) {
    throw error instanceof Error && "syscall" in error ? cannotWrite(error) : error;
  } finally {
    process.off("exit", close);
    close();
  }
}
