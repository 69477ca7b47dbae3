// The user's checkout as the place where tests run, for set-ups that do not work in a copy.
import { realpathSync } from "node:fs";
import type { Notice } from "../model/result.js";
import type { FileEdits } from "../worktree/editor.js";
import { LOCK_VARIABLE } from "../worktree/lock.js";
import type { WorktreeContext } from "../worktree/recover.js";
import { cannotWrite } from "../worktree/recover.js";
import { Session } from "../worktree/session.js";
import type { Survey } from "../worktree/survey.js";
import type { Slot } from "./slots.js";
import { claimSlot } from "./slots.js";
import type { Disturbance, Tree } from "./tree.js";

export class InPlace implements Tree {
  readonly root: string;
  readonly scratch: string;
  readonly heartbeatFile: string;

  private constructor(
    private readonly session: Session,
    private readonly slot: Slot,
  ) {
    this.root = realpathSync.native(session.journal.root);
    this.scratch = slot.folder;
    this.heartbeatFile = session.journal.heartbeatFile;
  }

  /**
   * @param holdMs How long it means to keep the checkout.
   * @param reports The coverage reports, which come back afterwards.
   * @param survey The files to put back if a run damages them. Null if no edited code will run.
   */
  static async open(
    context: WorktreeContext,
    holdMs: number,
    reports: readonly string[],
    survey: Survey | null,
  ): Promise<InPlace> {
    const session = await Session.open(context, holdMs);
    try {
      writing(() => {
        session.guardReports(reports);
        if (survey) session.backup.save(survey);
      });
      return new InPlace(session, claimSlot(context.git.root));
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  adapt(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    return { ...env, ...this.slot.env, [LOCK_VARIABLE]: this.session.lock.name };
  }

  admit(path: string, text: string | null): boolean {
    return writing(() => this.session.editor.admit(path, text));
  }

  async apply(edits: FileEdits): Promise<void> {
    if (this.findDisturbance()) return;
    await this.undoDamage(false);
    writing(() => this.session.editor.apply(edits));
  }

  findDisturbance(): Disturbance | null {
    const { lock, journal, editor } = this.session;
    if (!lock.isHeld()) return { cause: "lock-lost" };
    journal.heartbeat();
    const path = editor.firstEditedByOthers();
    return path ? { cause: "edited", path } : null;
  }

  async reset(): Promise<void> {
    this.slot.killProcesses();
    if (this.findDisturbance()) return;
    // The sources get a new time, so that no build tool trusts the files that come back.
    await this.undoDamage(true);
    writing(() => this.session.editor.apply(new Map()));
  }

  close(): Promise<Notice[]> {
    this.slot.release();
    return this.session.close();
  }

  /** After a checkout or a commit, the files are git's doing and not the tests'. */
  private async undoDamage(withIgnored: boolean): Promise<void> {
    if (!(await this.session.hasHeadMoved())) writing(() => this.session.undoDamage(withIgnored));
  }
}

function writing<Value>(write: () => Value): Value {
  try {
    return write();
  } catch (error) {
    throw error instanceof Error && "syscall" in error ? cannotWrite(error) : error;
  }
}
