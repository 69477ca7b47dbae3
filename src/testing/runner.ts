// Runs chosen tests with a set of edits in place, one run after another, within one time budget.
import { constants } from "node:os";
import type { ProcessResult } from "../process/run.js";
import { runProcess } from "../process/run.js";
import { scriptCall } from "../process/shell.js";
import { plural } from "../util/text.js";
import type { FileEdits } from "../worktree/editor.js";
import { LOCK_VARIABLE } from "../worktree/lock.js";
import type { Session } from "../worktree/session.js";
import type { BuildError, Failure } from "./output.js";
import { outputLines, ranNoTest, readFailure } from "./output.js";

export type NotRun =
  | { status: "not-run"; cause: "out-of-time" | "not-started" | "no-tests" | "killed" | "lock-lost" }
  | { status: "not-run"; cause: "edited"; path: string }
  /** These tests fail without any edit, or take too much of the time. */
  | { status: "not-run"; cause: "already-failing" | "too-slow" };

/** Only `passed` and `failed` are the tests' own verdict. `timeout` is also for a run that eats memory. */
export type TestOutcome = { status: "passed" } | { status: "timeout" } | Failure | BuildError | NotRun;

/** A command with its tests filled in. */
export interface TestCall {
  script: string;
  /** Absolute. */
  cwd: string;
  /** The test files that it names. None if the command chooses. */
  tests?: readonly string[];
}

export interface RunnerSettings {
  env: NodeJS.ProcessEnv;
  budgetMs: number;
  /** An edit can cause an endless loop. This is how long to wait for tests that are known to take some time. */
  limitFor?(usualMs: number): number;
  /** What starts the line that announces a run. */
  title: string;
  signal: AbortSignal;
  progress(line: string): void;
}

interface Run extends ProcessResult {
  lines: string[];
  durationMs: number;
}

const MAX_LINES_SHOWN = 20;
/** What `sh` returns for a command that it cannot run. `cmd.exe` returns 1, so there only its words tell. */
const NOT_FOUND_CODES = [126, 127];
const NOT_FOUND = /^'.*' is not recognized as an internal or external command/;
/** Other signals, such as the one of a failed C `assert`, come from the program itself. */
const SENT_BY_OTHERS = ["SIGKILL", "SIGTERM", "SIGHUP"] as const;
/** On top of twice what the tests usually hold. */
const SPARE_MEMORY_BYTES = 2 ** 30;
/** Tests of unknown length get this share of what is left, so that a long suite does not use it all up. */
const SHARE_FOR_UNKNOWN = 1 / 2;

const keyOf = ({ cwd, script }: TestCall): string => `${cwd}\0${script}`;

export class TestRunner {
  private readonly deadline: number;
  /** For each call, a run in which it passed, or why it is of no use. */
  private readonly references = new Map<string, Run | NotRun>();
  private count = 0;

  constructor(
    private readonly session: Session,
    private readonly settings: RunnerSettings,
  ) {
    this.deadline = performance.now() + settings.budgetMs;
  }

  get leftMs(): number {
    return Math.max(0, this.deadline - performance.now());
  }

  /** How long a call takes, once it has passed. */
  usualMs(call: TestCall): number | undefined {
    const reference = this.references.get(keyOf(call));
    return reference && "lines" in reference ? reference.durationMs : undefined;
  }

  /** Why a call shows nothing, or null if it passes as the files are. It runs only if that is not yet known. */
  async whyUnusable(call: TestCall, share = 1): Promise<NotRun | null> {
    const known = this.references.get(keyOf(call));
    if (known) return "lines" in known ? null : known;
    const run = await this.start(call, new Map(), "as the files are", this.leftMs * share);
    if (!("lines" in run)) return run;
    const cause = run.ending === "timed-out" ? "too-slow" : hasPassed(run) ? null : "already-failing";
    const why = whyNotRun(run) ?? (cause && ({ status: "not-run", cause } as const));
    if (why) for (const line of run.lines.slice(-MAX_LINES_SHOWN)) this.settings.progress(`  | ${line}`);
    this.references.set(keyOf(call), why ?? run);
    return why;
  }

  /**
   * A failure is read against a run that passed. Where there is none yet, it is made only once it is needed.
   * @param label Ends the sentence "the tests …".
   */
  async run(call: TestCall, edits: FileEdits, label: string): Promise<TestOutcome> {
    const known = this.references.get(keyOf(call));
    if (known && !("lines" in known)) return known;
    const limitMs = (known && this.settings.limitFor?.(known.durationMs)) ?? this.leftMs * SHARE_FOR_UNKNOWN;
    const run = await this.start(call, edits, label, limitMs, known && 2 * known.peakBytes + SPARE_MEMORY_BYTES);
    if (!("lines" in run)) return run;
    const notRun = whyNotRun(run);
    if (hasPassed(run) || (!known && run.ending === "timed-out")) {
      const why = hasPassed(run) ? notRun : ({ status: "not-run", cause: "too-slow" } as const);
      if (!known) this.references.set(keyOf(call), why ?? run);
      return why ?? { status: "passed" };
    }
    if (run.ending === "timed-out" && this.leftMs < 1) return { status: "not-run", cause: "out-of-time" };
    if (run.ending === "timed-out" || run.ending === "out-of-memory") return { status: "timeout" };

    const unusable = await this.whyUnusable(call, SHARE_FOR_UNKNOWN);
    const reference = this.references.get(keyOf(call));
    if (unusable || !reference || !("lines" in reference)) return unusable ?? { status: "timeout" };
    const failure = readFailure(run.lines, reference.lines);
    return notRun && (notRun.cause !== "no-tests" || failure.status === "failed") ? notRun : failure;
  }

  /** For tests that cannot run without the edits, so that there is no passing run to go by. */
  async runAlone(call: TestCall, edits: FileEdits, label: string): Promise<TestOutcome> {
    const run = await this.start(call, edits, label, this.leftMs * SHARE_FOR_UNKNOWN);
    if (!("lines" in run)) return run;
    if (run.ending === "timed-out") return { status: "timeout" };
    return whyNotRun(run) ?? (hasPassed(run) ? { status: "passed" } : readFailure(run.lines, []));
  }

  /** Null if it exits with 0, and otherwise how it ended, with the end of its output. */
  async runPlainly(call: TestCall, label: string): Promise<{ ending: string; lines: string[] } | null> {
    const run = await this.start(call, new Map(), label, this.leftMs);
    if (!("lines" in run)) return { ending: run.cause.replaceAll("-", " "), lines: [] };
    return hasPassed(run) ? null : { ending: endingOf(run), lines: run.lines.slice(-MAX_LINES_SHOWN) };
  }

  private async start(
    { script, cwd, tests = [] }: TestCall,
    edits: FileEdits,
    label: string,
    limitMs: number,
    maxMemoryBytes = Number.POSITIVE_INFINITY,
  ): Promise<Run | NotRun> {
    const { editor, journal, lock } = this.session;
    const { env, title, signal, progress } = this.settings;
    if (this.leftMs < 1) return { status: "not-run", cause: "out-of-time" };
    if (!this.interference()) editor.apply(edits);
    const before = this.interference();
    if (before) return before;

    const which = tests.length > 0 ? plural(tests.length, "test file") : "the tests";
    progress(`${title}, run ${++this.count}: ${which} ${label}`);
    const started = performance.now();
    const ended = await runProcess({
      ...scriptCall(script),
      cwd,
      env: { ...env, [LOCK_VARIABLE]: lock.name },
      timeoutMs: Math.ceil(Math.min(this.leftMs, limitMs)),
      maxMemoryBytes,
      signal,
      heartbeatFile: journal.heartbeatFile,
    });
    const durationMs = performance.now() - started;
    if (lock.isHeld()) journal.heartbeat();
    const outcome = hasPassed(ended) ? "passed" : `failed (${endingOf(ended)})`;
    progress(`  ${outcome} after ${(durationMs / 1000).toFixed(1)} s`);
    return this.interference() ?? { ...ended, lines: outputLines(ended), durationMs };
  }

  private interference(): NotRun | null {
    const { editor, lock } = this.session;
    this.settings.signal.throwIfAborted();
    if (!lock.isHeld()) return { status: "not-run", cause: "lock-lost" };
    const path = editor.firstEditedByOthers();
    return path ? { status: "not-run", cause: "edited", path } : null;
  }
}

const endingOf = ({ ending, exitCode }: ProcessResult): string =>
  ending === "exited" ? `exit code ${exitCode}` : ending.replaceAll("-", " ");

const hasPassed = ({ exitCode }: ProcessResult): boolean => exitCode === 0;

function whyNotRun({ ending, exitCode, signal, lines }: Run): NotRun | null {
  if (
    ending === "not-started" ||
    NOT_FOUND_CODES.includes(exitCode ?? 0) ||
    (exitCode === 1 && lines.some((line) => NOT_FOUND.test(line)))
  )
    return { status: "not-run", cause: "not-started" };
  // A shell gives 128 more than the signal that ended its child.
  if (SENT_BY_OTHERS.some((name) => signal === name || exitCode === 128 + constants.signals[name]))
    return { status: "not-run", cause: "killed" };
  return ending === "exited" && ranNoTest(lines) ? { status: "not-run", cause: "no-tests" } : null;
}

/** The cause is these tests, and not the time or the working tree, so other tests may still be of use. */
export function concernsTheseTests({ cause }: NotRun): boolean {
  return cause === "no-tests" || cause === "already-failing" || cause === "too-slow";
}

/** @param budget The option that limits the time. */
export function describeNotRun(run: NotRun, budget: string): string {
  if (run.cause === "edited") return `\`${run.path}\` was edited during the check.`;
  return {
    "out-of-time": `\`${budget}\` ran out before this file was reached.`,
    "too-slow": `The tests did not finish within \`${budget}\`.`,
    "not-started": "The test command could not be started.",
    "already-failing": "The tests already fail with the change in place.",
    "no-tests": "The test command ran no test.",
    killed: "The tests were killed.",
    "lock-lost": "Another run took over the working tree.",
  }[run.cause];
}
