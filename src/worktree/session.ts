// The span in which the working tree may be edited. However it ends, the user's files come back.
import { realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Git } from "../git/git.js";
import { MAX_SOURCE_BYTES } from "../git/workspace.js";
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { listOf } from "../util/text.js";
import { Editor } from "./editor.js";
import { statOf } from "./files.js";
import { Journal } from "./journal.js";
import type { Lock } from "./lock.js";
import { stateFolder } from "./lock.js";
import { cannotWrite, claimTree } from "./recover.js";
import { restoreAll } from "./restore.js";

export interface Session {
  editor: Editor;
  journal: Journal;
  lock: Lock;
  /** Aborted when the process is asked to end. */
  signal: AbortSignal;
  /** Journals the files that we do not edit but the test command might. Call it once every edit has been admitted. */
  guard(reports: readonly string[], tests: readonly string[]): void;
}

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", process.platform === "win32" ? "SIGBREAK" : "SIGQUIT"] as const;

export async function inSession<Value>(
  git: Git,
  { holdMs, progress }: { holdMs: number; progress: (line: string) => void },
  work: (session: Session) => Promise<Value>,
): Promise<{ value: Value; notices: Notice[] }> {
  const state = await stateFolder(git);
  const { lock, notices } = await claimTree(git, state, holdMs, progress);
  const journal = new Journal(git.root, state);
  const close = (): void => {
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
  const value = await closingOnAnyEnd(close, async (signal) => {
    [journal.head, modified] = await Promise.all([git.commit("HEAD"), modifiedPaths(git)]);
    const guard: Session["guard"] = (reports, tests) => guardFiles(journal, reports, [...modified, ...tests]);
    return work({ editor: new Editor(journal), journal, lock, signal, guard });
  });
  const known = new Set([...modified, ...notices.map(({ path }) => path)]);
  const strays = (await modifiedPaths(git)).filter((path) => !known.has(path));
  return { value, notices: [...notices, ...strayNotices(strays)] };
}

/** Tracked files whose content is in no commit and not in the index. Unlike `git diff`, this never writes the index. */
function modifiedPaths(git: Git): Promise<string[]> {
  return git.fields(["ls-files", "-z", "--modified"]);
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
  const names = listOf(paths.map((path) => `\`${path}\``));
  const message = `${names} changed during the revert check. If the test command wrote that, it may stem from reverted code; \`git restore\` undoes it.`;
  return [{ id: "revert-side-effect", level: "warning", message }];
}

/** Closes on return, on an error, on `process.exit` and on a signal, which then takes its usual course. */
async function closingOnAnyEnd<Value>(
  close: () => void,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  const abort = (signal: NodeJS.Signals): void => controller.abort(signal);
  for (const signal of ENDING_SIGNALS) process.on(signal, abort);
  process.on("exit", close);
  const [ending] = await Promise.allSettled([work(controller.signal)]);
  try {
    close();
    // A signal that arrived while we were restoring is delivered only once the event loop has polled.
    for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setImmediate(resolve));
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, abort);
    process.off("exit", close);
  }
  if (controller.signal.aborted) endBy(controller.signal.reason);
  if (ending.status === "fulfilled") return ending.value;
  throw ending.reason instanceof Error && "syscall" in ending.reason ? cannotWrite(ending.reason) : ending.reason;
}

/** A program that embeds us and listens for the signal has heard it already, and decides for itself. */
function endBy(signal: NodeJS.Signals): never {
  if (process.listenerCount(signal) === 0 && process.platform !== "win32") process.kill(process.pid, signal);
  throw new InputError(
    "revert-interrupted",
    `The revert check was stopped by ${signal}.`,
    "Your files are restored; run it again for a verdict.",
  );
}
