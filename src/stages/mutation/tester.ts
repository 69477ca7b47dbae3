// Puts the mutants of one file to its tests, with as few and as small runs as a true answer allows.
import type { JudgedFile } from "../../gates/file/judge.js";
import type { MutantStatus } from "../../model/result.js";
import { withQuickFlags } from "../../testing/command.js";
import type { Failure } from "../../testing/output.js";
import { blames } from "../../testing/output.js";
import type { TestOutcome, TestRunner } from "../../testing/runner.js";
import { concernsTheseTests, describeNotRun } from "../../testing/runner.js";
import { fileNameOf } from "../../util/paths.js";
import type { FileEdits } from "../../worktree/editor.js";
import { FAILS_ON_CONTROL, harmlessEdit, isExpectedToLoad, outOfReach, passesWhenBroken } from "../controls.js";
import type { Scope, Suite, Suites } from "../suites.js";

/** A smaller run comes first only if it takes at most this share of the larger one's time. */
const WORTHWHILE = 0.7;
/** Under this, a run is mostly the runner's start, and a single test file saves nothing. */
const SLOW_MS = 3000;

export class FileTester {
  /** Why the tests can show nothing of this file, if that is the set-up's fault. */
  unusable: string | null = null;
  /** The tests that a survivor was last put to, if wider ones could not be asked. */
  partialScope: Scope | null = null;
  private isStopped = false;
  private isReached = false;
  /** The nearest first. Empty until the control has passed. */
  private scopes: Scope[] = [];
  private lastKiller: Scope | null = null;

  constructor(
    readonly file: JudgedFile,
    private suite: Suite,
    private readonly suites: Suites,
    private readonly runner: TestRunner,
  ) {}

  /** @param label Ends the sentence "the tests …". */
  async test(text: string, label: string): Promise<MutantStatus> {
    if (this.scopes.length === 0 && !this.isStopped) await this.prepare();
    const [nearest, ...wider] = this.scopes;
    if (!nearest || this.isStopped) return "skipped";
    const edits = new Map([[this.file.change.path, text]]);

    // A pass of the widest tests is the only one that counts.
    const widest = wider.filter(({ isWhole }) => isWhole).concat(wider.filter(({ isWhole }) => !isWhole));
    const [first = nearest] = widest;
    const shortcuts = [this.lastKiller, nearest].flatMap((scope) => scope ?? []);
    for (const [index, scope] of shortcuts.entries()) {
      if (!this.isMuchFaster(scope, shortcuts[index + 1] ?? first)) continue;
      const outcome = await this.runner.run(scope, edits, label);
      if (outcome.status !== "passed" && outcome.status !== "not-run") return this.statusOf(outcome, scope);
    }
    return this.confirm([...widest, nearest], edits, label);
  }

  /** Kills by tests that fail at random would go unseen, so they must still pass at the end. */
  async recheck(): Promise<void> {
    const [nearest] = this.scopes;
    if (!nearest || this.isStopped) return;
    const { status } = await this.runner.run(nearest, new Map(), "as the files are, again");
    if (status === "failed") this.stop("The tests fail once the mutants are gone, so they are not repeatable.");
  }

  private async confirm(scopes: readonly Scope[], edits: FileEdits, label: string): Promise<MutantStatus> {
    let isPartial = false;
    for (const scope of scopes) {
      const outcome = await this.runner.run(scope, edits, label);
      if (outcome.status === "not-run" && concernsTheseTests(outcome)) isPartial ||= outcome.cause !== "no-tests";
      else if (outcome.status !== "passed") return this.statusOf(outcome, scope);
      else {
        if (isPartial && !scope.isWhole) this.partialScope = scope;
        return (await this.canBeReached(scope)) ? "survived" : "skipped";
      }
    }
    return "skipped";
  }

  /** The control edit shows that the tests pass, and how long they take when the file has to be built again. */
  private async prepare(): Promise<void> {
    const { command } = this.suite;
    // The quick flags are our own idea, so a command that fails with them gets another chance without.
    const variants = withQuickFlags(command) === command ? [false] : [true, false];
    let outcome: TestOutcome = { status: "not-run", cause: "no-tests" };
    for (const isQuick of variants) {
      this.suite = { ...this.suite, isQuick };
      const scopes = this.suites.scopesOf(this.suite, [this.file]);
      for (const [index, scope] of scopes.entries()) {
        outcome = await this.runner.run(
          scope,
          harmlessEdit(this.file),
          `with a harmless edit of ${this.file.change.path}`,
        );
        if (outcome.status === "passed") {
          this.scopes = scopes.slice(index);
          return;
        }
        if (outcome.status !== "not-run" || outcome.cause !== "no-tests") break;
      }
    }
    if (outcome.status !== "not-run") return this.stop(FAILS_ON_CONTROL);
    this.stop(outcome.cause === "out-of-time" ? null : describeNotRun(outcome, "mutation-timeout"));
  }

  private async canBeReached(scope: Scope): Promise<boolean> {
    this.isReached ||= !(await passesWhenBroken(this.file, this.runner, scope));
    // The gates already speak of a file that no test loads.
    if (!this.isReached) this.stop(isExpectedToLoad(this.file) ? outOfReach(this.file.change.path) : null);
    return this.isReached;
  }

  private async statusOf(outcome: Exclude<TestOutcome, { status: "passed" }>, scope: Scope): Promise<MutantStatus> {
    if (outcome.status === "not-run") return "skipped";
    this.isReached = true;
    if (outcome.status !== "failed") return outcome.status === "timeout" ? "timeout" : "invalid";
    await this.rememberKiller(outcome, scope);
    return "killed";
  }

  private async rememberKiller(failure: Failure, scope: Scope): Promise<void> {
    const isSlow = scope.tests.length > 1 && (this.runner.usualMs(scope) ?? 0) > SLOW_MS;
    const killer = isSlow ? scope.tests.find((test) => blames(failure, fileNameOf(test).name)) : undefined;
    const alone = killer ? this.suites.choose(this.suite, [killer]) : null;
    // A test may need others to run before it.
    if (alone && !(await this.runner.whyUnusable(alone))) this.lastKiller = alone;
  }

  private isMuchFaster(small: Scope, large: Scope): boolean {
    const [smallMs = 0, largeMs = Number.POSITIVE_INFINITY] = [small, large].map((scope) => this.runner.usualMs(scope));
    return smallMs <= WORTHWHILE * largeMs;
  }

  private stop(why: string | null): void {
    this.isStopped = true;
    this.unusable = why;
  }
}
