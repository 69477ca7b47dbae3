// Runs the tests on one state of the working tree after another, within one time budget.
import { type ProcessResult, runProcess } from "../process/run.js";
import type { Edits } from "../worktree/editor.js";
import { LOCK_VARIABLE } from "../worktree/lock.js";
import type { Session } from "../worktree/session.js";
import { classifyNonTestFailure, outputLines, ranNoTest } from "./output.js";

/**
 * `failed` is a test's verdict. A `broken` run failed for another reason, which another way of reverting may avoid.
 * An `unfinished` one shows nothing. `why` is a sentence.
 */
export type Trial = { ending: "passed" | "failed" } | { ending: "broken" | "unfinished"; why: string };

export interface RunnerSettings {
  command: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  budgetMs: number;
  /** Whether the change introduces or removes a name. */
  isAddedOrRemovedName(name: string): boolean;
  progress(line: string): void;
}

/** Reverting a fix can bring back an endless loop, which must not take the other files' time. */
const PATIENCE = { leastMs: 60_000, timesFirstRun: 5 };
const LINES_SHOWN = 20;
/** What `sh` and `cmd.exe` return for a command that they cannot run. */
const NOT_FOUND_CODES = [126, 127, 9009];

export class Runner {
  private readonly deadline: number;
  private patienceMs = Number.POSITIVE_INFINITY;
  private usualLines = new Set<string>();
  private readonly trials = new Map<string, Trial>();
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

  /** Runs the tests as they are. Null if they pass, and otherwise why nothing can be learnt from them. */
  async checkUnchanged(): Promise<string | null> {
    const started = performance.now();
    const run = await this.run(new Map(), "with the change");
    if (typeof run === "string") return run;
    this.patienceMs = Math.max(PATIENCE.leastMs, PATIENCE.timesFirstRun * (performance.now() - started));
    const lines = outputLines(run);
    this.usualLines = new Set(lines);
    const why = whyUnusable(run, lines);
    if (why) for (const line of lines.slice(-LINES_SHOWN)) this.settings.progress(`  | ${line}`);
    return why;
  }

  /** Runs the tests with these edits, unless they have been run so already. */
  async attempt(edits: Edits, label: string): Promise<Trial> {
    const key = JSON.stringify([...edits].sort());
    const trial = this.trials.get(key) ?? this.judge(await this.run(edits, label));
    this.trials.set(key, trial);
    return trial;
  }

  /** Runs the tests as they are once more, if there is time. */
  async failsAgainUnchanged(): Promise<boolean> {
    const { ending } = await this.attempt(new Map(), "with the change again");
    return ending === "failed" || ending === "broken";
  }

  private judge(run: ProcessResult | string): Trial {
    if (typeof run === "string") return { ending: "unfinished", why: run };
    if (run.ending === "timed-out") return { ending: "unfinished", why: "Without this change the tests timed out." };
    if (run.ending !== "exited") return { ending: "unfinished", why: "Without this change the tests were killed." };
    if (run.exitCode === 0) return { ending: "passed" };
    const news = outputLines(run).filter((line) => !this.usualLines.has(line));
    const excuse = classifyNonTestFailure(news, this.settings.isAddedOrRemovedName);
    return excuse ? { ending: "broken", why: `Without this change ${excuse}.` } : { ending: "failed" };
  }

  /** A sentence stands for a run that did not take place, or that does not count. */
  private async run(edits: Edits, label: string): Promise<ProcessResult | string> {
    const { editor, journal, lock, signal } = this.session;
    const { command, cwd, env, progress } = this.settings;
    if (this.leftMs === 0) return "`revert-timeout` ran out before this file was reached.";
    if (!this.interference()) editor.apply(edits);
    const obstacle = this.interference();
    if (obstacle) return obstacle;

    progress(`Revert check, run ${++this.count}: the tests ${label}`);
    const started = performance.now();
    const run = await runProcess({
      command,
      cwd,
      env: { ...env, [LOCK_VARIABLE]: lock.name },
      timeoutMs: Math.min(this.leftMs, this.patienceMs),
      signal,
      deathMark: journal.heartbeatFile,
    });
    if (lock.isHeld()) journal.heartbeat();
    const ending = run.ending === "exited" ? `exit code ${run.exitCode}` : run.ending.replace("-", " ");
    progress(`  ${ending} after ${((performance.now() - started) / 1000).toFixed(1)} s`);
    return this.interference() ?? run;
  }

  private interference(): string | null {
    const { editor, lock, signal } = this.session;
    signal.throwIfAborted();
    if (!lock.isHeld()) return "Another run took over the working tree.";
    const path = editor.firstEditedByOthers();
    return path ? `\`${path}\` was edited during the check.` : null;
  }
}

function whyUnusable({ ending, exitCode }: ProcessResult, lines: readonly string[]): string | null {
  if (ending === "timed-out") return "The tests did not finish within `revert-timeout`.";
  if (ending === "not-started" || NOT_FOUND_CODES.includes(exitCode ?? 0))
    return "The test command could not be started.";
  if (ranNoTest(lines)) return "The test command ran no test.";
  return exitCode === 0 ? null : "The tests already fail with the change in place.";
}
