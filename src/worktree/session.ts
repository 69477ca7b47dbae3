// The span in which commands run in the user's checkout, and its files may be edited. However it ends, they come back.
import { realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Git } from "../git/git.js";
import type { Notice } from "../model/result.js";
import { Backup } from "./backup.js";
import { Editor } from "./editor.js";
import { statOf } from "./files.js";
import { Journal } from "./journal.js";
import type { Lock } from "./lock.js";
import { stateFolder } from "./lock.js";
import type { WorktreeContext } from "./recover.js";
import { claimWorktree } from "./recover.js";
import { editedPaths, recordedNotice, restoreAll } from "./restore.js";

export class Session {
  readonly editor: Editor;
  readonly backup: Backup;
  private staged = new Set<string>();
  private edited: string[] = [];
  private isRestored = false;
  private readonly onExit = (): void => this.restore();

  private constructor(
    private readonly context: WorktreeContext,
    readonly journal: Journal,
    readonly lock: Lock,
    private readonly notices: Notice[],
  ) {
    this.editor = new Editor(journal);
    this.backup = new Backup(journal.root, journal.state);
    // Entry points turn a signal into an abort, which ends in `close`. This is for `process.exit`.
    process.on("exit", this.onExit);
  }

  /**
   * Waits for sole use of the working tree. The caller must `close` it.
   * @param holdMs How long it means to keep it.
   */
  static async open(context: WorktreeContext, holdMs: number): Promise<Session> {
    const { git } = context;
    const state = await stateFolder(git);
    const { lock, notices } = await claimWorktree(context, state, holdMs);
    const session = new Session(context, new Journal(git.root, state), lock, notices);
    try {
      [session.journal.head, session.staged] = await Promise.all([git.commit("HEAD"), indexEntries(git)]);
      return session;
    } catch (error) {
      session.restore();
      throw error;
    }
  }

  /** Journals the coverage reports, which a command may overwrite. */
  guardReports(reports: readonly string[]): void {
    const root = realpathSync(this.journal.root);
    for (const report of new Set(reports.map((path) => resolve(root, path))))
      if (statOf(report) && statOf(realpathSync(report))?.isFile())
        this.journal.add(relative(root, realpathSync(report)).replaceAll("\\", "/"), "report");
    this.journal.save();
  }

  async hasHeadMoved(): Promise<boolean> {
    return this.journal.head !== (await this.context.git.commit("HEAD"));
  }

  /** Puts back files that changed. The journal looks after its own. */
  undoDamage(withIgnored: boolean): void {
    const journalled = new Set(this.journal.entries.map(({ path }) => path));
    this.backup.restore(({ path, isIgnored }) => (withIgnored || !isIgnored) && !journalled.has(path));
  }

  /** Restores the files, and returns what the user should know of them. */
  async close(): Promise<Notice[]> {
    // After a checkout or a commit, the files are git's doing and not the tests'.
    const hasMoved = await this.hasHeadMoved().catch(() => false);
    this.restore(hasMoved);
    if (this.edited.length === 0) return this.notices;
    // `git add` and `git commit` take whatever stands in the working tree at that moment.
    const restaged = [...(await indexEntries(this.context.git))].filter((entry) => !this.staged.has(entry));
    const suspects = this.edited.filter((path) => restaged.some((entry) => entry.endsWith(`\t${path}`)));
    if (hasMoved || suspects.length > 0)
      this.report([recordedNotice(hasMoved ? "commit" : "index", suspects.length > 0 ? suspects : this.edited)]);
    return this.notices;
  }

  private restore(hasMoved = false): void {
    if (this.isRestored) return;
    this.isRestored = true;
    process.off("exit", this.onExit);
    this.edited = editedPaths(this.journal);
    try {
      // A run that took us for dead has restored the files, and the journal is now its own.
      if (!this.lock.isHeld()) return;
      if (!hasMoved) this.undoDamage(true);
      this.report([...this.backup.notices(), ...restoreAll(this.journal).notices]);
    } finally {
      this.lock.release();
    }
  }

  /** A signal would end the process before any report says where a user's file went. */
  private report(notices: readonly Notice[]): void {
    for (const { message } of notices) this.context.progress(message);
    this.notices.push(...notices);
  }
}

/** Each as `mode blob stage<tab>path`. */
async function indexEntries(git: Git): Promise<Set<string>> {
  return new Set(await git.fields(["ls-files", "-z", "--stage"]));
}
