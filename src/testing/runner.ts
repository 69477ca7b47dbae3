// Runs chosen tests with a set of edits in place, one run after another, within one time budget.
import type { ProcessResult } from "../process/run.js";
import { runProcess } from "../process/run.js";
import type { FileEdits } from "../worktree/editor.js";
import { LOCK_VARIABLE } from "../worktree/lock.js";
import type { Session } from "../worktree/session.js";
import { expandCommand } from "./command.js";
import { classifyNonTestFailure, outputLines, ranNoTest } from "./output.js";

/** Only `passed` and `failed` are the tests' own verdict. */
export type TestOutcome =
  | { status: "passed" | "timeout" }
  /** `output` holds the lines that the first run did not print. */
  | { status: "failed"; output: readonly string[] }
  /** The command failed before, or apart from, any test. `cause` is a clause. */
  | { status: "build-error"; cause: string }
  | { status: "not-run"; cause: "out-of-time" | "not-started" | "no-tests" | "killed" | "lock-lost" }
  | { status: "not-run"; cause: "edited"; path: string };

export interface TestRequest {
  /** From the folder that the command runs in. None stands for the whole suite. */
  tests: readonly string[];
  edits: FileEdits;
  /** Announces the run, if it takes place. */
  onStart(): void;
}

export interface RunnerSettings {
  /** With its placeholders. */
  command: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  budgetMs: number;
  /** Whether an edit may take this name away, so that a test which lacks it shows nothing. */
  isAddedOrRemovedName(name: string): boolean;
  signal: AbortSignal;
  progress(line: string): void;
}

/** An edit can cause an endless loop, which must not use up the time of the runs after it. */
const PER_RUN_TIMEOUT = { minMs: 60_000, timesFirstRun: 5 };
const MAX_LINES_SHOWN = 20;
/** What `sh` and `cmd.exe` return for a command that they cannot run. */
const NOT_FOUND_CODES = [126, 127, 9009];

export class TestRunner {
  private readonly deadline: number;
  /** Of the first run, which should be without edits. What it prints too says nothing about a later failure. */
  private first: { lines: ReadonlySet<string>; durationMs: number } | undefined;

  constructor(
    private readonly session: Session,
    private readonly settings: RunnerSettings,
  ) {
    this.deadline = performance.now() + settings.budgetMs;
  }

  get leftMs(): number {
    return Math.max(0, this.deadline - performance.now());
  }

  async run({ tests, edits, onStart }: TestRequest): Promise<TestOutcome> {
    const { progress } = this.settings;
    if (this.leftMs === 0) return { status: "not-run", cause: "out-of-time" };
    if (!this.interference()) this.session.editor.apply(edits);
    const before = this.interference();
    if (before) return before;

    onStart();
    const started = performance.now();
    const ended = await this.start(tests);
    const durationMs = performance.now() - started;
    const ending = ended.ending === "exited" ? `exit code ${ended.exitCode}` : ended.ending.replace("-", " ");
    progress(`  ${ending} after ${(durationMs / 1000).toFixed(1)} s`);

    const lines = outputLines(ended);
    const outcome = this.interference() ?? this.outcomeOf(ended, lines);
    if (!this.first && outcome.status !== "passed")
      for (const line of lines.slice(-MAX_LINES_SHOWN)) progress(`  | ${line}`);
    this.first ??= { lines: new Set(lines), durationMs };
    return outcome;
  }

  private async start(tests: readonly string[]): Promise<ProcessResult> {
    const { journal, lock } = this.session;
    const { command, cwd, env, signal } = this.settings;
    const { minMs, timesFirstRun } = PER_RUN_TIMEOUT;
    const perRunTimeoutMs = this.first ? Math.max(minMs, timesFirstRun * this.first.durationMs) : this.leftMs;
    const ended = await runProcess({
      command: expandCommand(command, tests),
      cwd,
      env: { ...env, [LOCK_VARIABLE]: lock.name },
      timeoutMs: Math.min(this.leftMs, perRunTimeoutMs),
      signal,
      heartbeatFile: journal.heartbeatFile,
    });
    if (lock.isHeld()) journal.heartbeat();
    return ended;
  }

  private outcomeOf({ ending, exitCode }: ProcessResult, lines: readonly string[]): TestOutcome {
    if (ending === "timed-out") return { status: "timeout" };
    if (ending === "not-started" || NOT_FOUND_CODES.includes(exitCode ?? 0))
      return { status: "not-run", cause: "not-started" };
    if (ending !== "exited") return { status: "not-run", cause: "killed" };
    const unusualLines = lines.filter((line) => !this.first?.lines.has(line));
    const cause = exitCode === 0 ? null : classifyNonTestFailure(unusualLines, this.settings.isAddedOrRemovedName);
    if (cause) return { status: "build-error", cause };
    if (ranNoTest(lines)) return { status: "not-run", cause: "no-tests" };
    return exitCode === 0 ? { status: "passed" } : { status: "failed", output: unusualLines };
  }

  private interference(): TestOutcome | null {
    const { editor, lock } = this.session;
    this.settings.signal.throwIfAborted();
    if (!lock.isHeld()) return { status: "not-run", cause: "lock-lost" };
    const path = editor.firstEditedByOthers();
    return path ? { status: "not-run", cause: "edited", path } : null;
  }
}
