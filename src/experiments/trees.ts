// Opens the trees that a check needs, and no others: with everything remembered, nothing is copied.
import { realpathSync } from "node:fs";
import { Instrumented } from "../instrument/instrumented.js";
import type { Notice } from "../model/result.js";
import type { RunResult } from "../runners/runner.js";
import { Copy } from "../trees/copy.js";
import { InPlace } from "../trees/in-place.js";
import { cannotCopy } from "../trees/slots.js";
import type { Tree } from "../trees/tree.js";
import type { WorktreeContext } from "../worktree/recover.js";
import { retryIfWorktreeChanged } from "../worktree/recover.js";
import type { Survey } from "../worktree/survey.js";
import type { Request } from "./bench.js";
import { Bench } from "./bench.js";
import type { Original } from "./variant.js";
import type { Code } from "./worker.js";
import { TreeWorker } from "./worker.js";

export interface TreeSettings {
  isInPlace: boolean;
  maxWorkers: number;
  survey: Survey;
  /** The changed files. Each tree takes them in at once, so that a later save in the checkout does not disturb a copy. */
  originals: readonly Original[];
  /** The coverage reports, which a run in the checkout may overwrite. */
  reports: readonly string[];
  /** How long the checkout may be held. */
  holdMs: number;
  /** For the test command. */
  env: NodeJS.ProcessEnv;
}

export class Trees {
  private readonly opened: TreeWorker[] = [];
  private readonly notices: Notice[] = [];
  private code: Code = { instrumented: new Instrumented(), edits: [], read: () => null };

  constructor(
    private readonly context: WorktreeContext,
    private readonly settings: TreeSettings,
  ) {}

  async workers(count: number): Promise<TreeWorker[]> {
    const { isInPlace, maxWorkers, survey, originals, reports, holdMs } = this.settings;
    while (this.opened.length < (isInPlace ? 1 : Math.min(count, maxWorkers))) {
      const tree = isInPlace ? await InPlace.open(this.context, holdMs, reports, survey) : await this.copy();
      this.opened.push(await this.workerIn(tree));
      for (const { path, text } of isInPlace ? [] : originals) tree.admit(path, text);
    }
    return this.opened.slice(0, count);
  }

  get isOpen(): boolean {
    return this.opened.length > 0;
  }

  async switchTo(code: Code): Promise<void> {
    this.code = code;
    for (const worker of this.opened) await worker.switchTo(code);
  }

  /** The code is not edited, so this is no more than the user's own test run. */
  async runInCheckout(request: Request, { budget }: Bench): Promise<RunResult> {
    const worker = await this.workerIn(await InPlace.open(this.context, budget.leftMs(), this.settings.reports, null));
    try {
      return await new Bench(worker, budget).run(request);
    } finally {
      this.notices.push(...(await worker.tree.close()));
    }
  }

  async close(): Promise<Notice[]> {
    for (const worker of this.opened.splice(0)) {
      await worker.stop();
      this.notices.push(...(await worker.tree.close()));
    }
    return this.notices;
  }

  /** Another run may be editing the checkout in place, and its edits must not be copied. */
  private async copy(): Promise<Tree> {
    let copy: Tree | undefined;
    return retryIfWorktreeChanged(this.context, async () => {
      await copy?.close();
      copy = await Copy.create(this.context.git, this.settings.survey);
      return copy;
    });
  }

  private async workerIn(tree: Tree): Promise<TreeWorker> {
    const { git, signal } = this.context;
    try {
      return new TreeWorker(tree, this.code, realpathSync.native(git.root), this.settings.env, signal);
    } catch (error) {
      await tree.close();
      throw cannotCopy(error);
    }
  }
}
