// Puts one version of a file to the tests: ever more of them until one fails, and again before that is believed.
import type { Failure } from "../../testing/output.js";
import type { TestOutcome, TestRunner } from "../../testing/runner.js";
import { concernsTheseTests, describeNotRun } from "../../testing/runner.js";
import type { FileEdits } from "../../worktree/editor.js";
import { FAILS_ON_CONTROL, harmlessEdit } from "../controls.js";
import type { Scope } from "../suites.js";
import type { Excuse } from "./excuses.js";
import type { RevertTarget } from "./plan.js";
import type { Stub } from "./versions.js";

export interface Passed {
  status: "passed";
  /** The widest tests that ran. */
  scope: Scope;
  /** Wider ones could not be asked. */
  isPartial: boolean;
}

export interface Failed {
  status: "failed";
  scope: Scope;
  kind: Failure["kind"];
  /** What was in place: this stub, or else the base. */
  stub: Stub | null;
}

export interface NoAnswer {
  status: "none";
  why: string;
  /** Another version of the file may still get one. */
  canRetry: boolean;
}

export type Answer = Passed | Failed | NoAnswer;

/** Tests that take less can afford to fail once more before they are believed. */
const QUICK_MS = 5000;

const noAnswer = (why: string, canRetry = false): NoAnswer => ({ status: "none", why, canRetry });

export class Trial {
  /** By scope and edits. The whole change and its only file are the same run. */
  private readonly outcomes = new Map<string, TestOutcome>();

  /** @param scopes The nearest first. */
  constructor(
    private readonly runner: TestRunner,
    private readonly scopes: readonly Scope[],
    private readonly excuse: Excuse,
  ) {}

  /** The widest pass, or null as soon as anything else happens. */
  async passes(edits: FileEdits, label: string): Promise<Passed | null> {
    const answer = await this.widen(edits, label, async () => noAnswer(""));
    return answer.status === "passed" ? answer : null;
  }

  /** A failure that does not come again counts as a pass, since the tests have then passed without the change. */
  ask(target: RevertTarget, stub: Stub | null, label: string): Promise<Answer> {
    const edits = editsOf(target, stub);
    return this.widen(edits, label, async (failure, scope) => {
      const excuse = this.excuse({ failure, target, stub });
      if (excuse) return noAnswer(`Without this change ${excuse}.`, true);
      const again = await this.runner.run(scope, edits, `${label}, again`);
      if (again.status === "passed") return null;
      return again.status === "failed" ? { status: "failed", scope, kind: failure.kind, stub } : withoutVerdict(again);
    });
  }

  /**
   * Makes sure that the edit is the cause: the tests pass with a harmless one, and then fail once more. Tests that
   * fail at random seldom follow that pattern, and a checksum or a broken build never does.
   */
  async confirm(target: RevertTarget, failed: Failed): Promise<Answer> {
    const { scope, kind, stub } = failed;
    const { path } = target.file.change;
    const passes = async (edits: FileEdits): Promise<TestOutcome> => {
      const outcome = await this.runner.run(scope, edits, `with a harmless edit of ${path}`);
      return outcome.status === "failed" ? this.runner.run(scope, edits, "with that edit again") : outcome;
    };
    const harmless = await passes(harmlessEdit(target.file));
    if (harmless.status === "not-run") return withoutVerdict(harmless);
    if (harmless.status !== "passed") return noAnswer(FAILS_ON_CONTROL);
    // A compiler's words may be unknown to us, or hidden.
    const isInDoubt = kind === "unclear" && stub && stub.control !== target.file.change.after;
    if (isInDoubt && (await passes(new Map([[path, stub.control]]))).status !== "passed")
      return noAnswer("Without this change the code does not seem to build.");

    const isQuick = (this.runner.usualMs(scope) ?? QUICK_MS) < QUICK_MS;
    for (const time of isQuick ? ["third", "fourth"] : ["third"]) {
      const last = await this.runner.run(scope, editsOf(target, stub), `without the change to ${path}, a ${time} time`);
      if (last.status === "passed") return this.askWider(target, failed);
      if (last.status !== "failed") return withoutVerdict(last);
    }
    return failed;
  }

  /** After a failure that did not last, the tests beyond those still have their say. */
  private async askWider(target: RevertTarget, { scope, stub }: Failed): Promise<Answer> {
    const wider = scope.isWhole ? [] : this.scopes.slice(this.scopes.indexOf(scope) + 1);
    if (wider.length === 0) return { status: "passed", scope, isPartial: false };
    const trial = new Trial(this.runner, wider, this.excuse);
    const answer = await trial.ask(target, stub, `without the change to ${target.file.change.path}`);
    if (answer.status === "none") return { status: "passed", scope, isPartial: true };
    return answer.status === "failed" ? trial.confirm(target, answer) : answer;
  }

  /** @param onFailure Gives the answer, or null to go on as after a pass. */
  private async widen(
    edits: FileEdits,
    label: string,
    onFailure: (failure: Failure, scope: Scope) => Promise<Answer | null>,
  ): Promise<Answer> {
    let answer: Answer | undefined;
    for (const scope of this.scopes) {
      const key = JSON.stringify([scope.script, ...[...edits].sort()]);
      const outcome = this.outcomes.get(key) ?? (await this.runner.run(scope, edits, label));
      this.outcomes.set(key, outcome);
      if (answer?.status === "passed" && outcome.status === "not-run" && concernsTheseTests(outcome)) {
        if (outcome.cause !== "no-tests") answer = { ...answer, isPartial: true };
        if (outcome.cause === "too-slow") break;
        continue;
      }
      if (outcome.status !== "passed" && outcome.status !== "failed") return withoutVerdict(outcome);
      answer = (outcome.status === "failed" && (await onFailure(outcome, scope))) || {
        status: "passed",
        scope,
        isPartial: false,
      };
      if (answer.status !== "passed" || scope.isWhole) break;
    }
    if (!answer) throw new Error("A trial has a scope.");
    return answer;
  }
}

function editsOf({ file, base }: RevertTarget, stub: Stub | null): FileEdits {
  return stub ? new Map([[file.change.path, stub.text]]) : (base ?? new Map());
}

function withoutVerdict(outcome: Exclude<TestOutcome, { status: "passed" | "failed" }>): NoAnswer {
  if (outcome.status === "build-error") return noAnswer(`Without this change ${outcome.cause}.`, true);
  if (outcome.status === "timeout") return noAnswer("Without this change the tests timed out.");
  return noAnswer(describeNotRun(outcome, "revert-timeout"));
}
