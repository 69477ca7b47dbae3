// Judges variants in two steps. Each is screened alone, in the fastest way, on the tests likeliest to kill it. Those
// that pass are then confirmed together, with real edits and the user's own command.
import type { Selection } from "../runners/runner.js";
import { wholeFiles } from "../runners/runner.js";
import type { Suite } from "../runners/setting.js";
import { groupBy } from "../util/collections.js";
import type { Baseline } from "./baseline.js";
import { Bench } from "./bench.js";
import type { Budget } from "./budget.js";
import { keeping } from "./budget.js";
import type { Candidate, Pending } from "./confirm.js";
import { Confirmation } from "./confirm.js";
import { Examiner, filesOf } from "./examiner.js";
import type { Switches } from "./reach.js";
import { planAttempt, switchesFor } from "./reach.js";
import type { Answer, Outcome, Rules, Subject, TestScope, Variant } from "./variant.js";
import { NoAnswer } from "./variant.js";
import type { Worker } from "./worker.js";

/** What a judge works with. */
export interface Laboratory {
  switches: Switches;
  /** Opens them if need be. */
  workers(count: number): Promise<Worker[]>;
  baselineOf(suite: Suite): Baseline;
  /** The outcome of an earlier check that still holds, or the variant with only the tests that have changed since. */
  recall(variant: Variant): Answer | Variant;
  /** The test file that killed a variant in an earlier check. */
  lastKillerOf(variant: Variant): string | undefined;
  /** The sources that some test has been shown to load. */
  loaded: Set<string>;
  /** Told of a file that a test should load, and none does. It may throw. */
  onNotLoaded(subject: Subject): void;
  onProgress(done: number, left: number): void;
}

/** The start of a command, which a warm runner's times leave out. */
const START_MS = 2000;

export class Judge {
  private readonly outcomes = new Map<Variant, Outcome>();
  /** Screened, and waiting to be confirmed. */
  private readonly candidates = new Map<Variant, Candidate>();
  private readonly running = new Set<Variant>();
  /** For each source, how many of its variants each test file has killed. */
  private readonly kills = new Map<string, Map<string, number>>();
  private readonly examiner: Examiner;
  private readonly screeningBudget: Budget;
  private reserveMs = 0;

  /** @param queues Alternatives, best first. A queue ends at its first survivor, and the rest get no outcome. */
  constructor(
    private readonly lab: Laboratory,
    private readonly queues: readonly (readonly Variant[])[],
    rules: Rules,
    private readonly budget: Budget,
  ) {
    this.examiner = new Examiner(rules);
    this.screeningBudget = keeping(budget, () => this.reserveMs);
  }

  async run(): Promise<Map<Variant, Outcome>> {
    for (let next = this.findOpen(); next.length > 0; next = this.findOpen()) {
      if (this.budget.leftMs() < 1) {
        for (const variant of next) this.settle(variant, { status: "unanswered", obstacle: { cause: "out-of-time" } });
        continue;
      }
      const workers = await this.lab.workers(next.length);
      const screened = await Promise.allSettled(
        workers.map((worker) => this.screenOn(new Bench(worker, this.screeningBudget))),
      );
      for (const each of screened) if (each.status === "rejected") throw each.reason;

      const bench = new Bench(workers[0] as Worker, this.budget);
      const unsound = await this.examiner.findUnsoundKills(bench).catch((error: unknown) => orNothing(error));
      for (const variant of this.outcomes.keys())
        if (unsound.some(({ edits }) => edits === variant.edits)) this.outcomes.delete(variant);
      const survivors = [...this.outcomes]
        .filter(([, { status }]) => status === "survived")
        .map(([variant]) => variant);
      const confirmed = await new Confirmation(this.lab, this.examiner, bench).run(
        [...this.candidates.values()],
        survivors,
      );
      for (const [variant, candidate] of this.candidates) {
        const outcome = confirmed.get(candidate);
        if (outcome) this.settle(variant, outcome);
      }
      this.candidates.clear();
      this.reserveMs = 0;
    }
    return this.outcomes;
  }

  /** The next variant of each queue that has no survivor and none under way. Every queue gets a turn before any gets a second. */
  private findOpen(): Variant[] {
    const open: { variant: Variant; turn: number }[] = [];
    for (const queue of this.queues)
      for (const [turn, variant] of queue.entries()) {
        const outcome = this.outcomes.get(variant) ?? this.recall(variant);
        if (outcome && !["survived", "subsumed", "not-loaded"].includes(outcome.status)) continue;
        if (!outcome && !this.candidates.has(variant) && !this.running.has(variant)) open.push({ variant, turn });
        break;
      }
    return open.sort((a, b) => a.turn - b.turn).map(({ variant }) => variant);
  }

  private recall(variant: Variant): Outcome | undefined {
    const known = this.lab.recall(variant);
    if ("status" in known) this.settle(variant, known);
    return this.outcomes.get(variant);
  }

  private settle(variant: Variant, outcome: Outcome): void {
    this.outcomes.set(variant, outcome);
    const { path } = variant.subject.file;
    if (["killed", "timeout", "dismissed"].includes(outcome.status)) this.lab.loaded.add(path);
    const killer = outcome.status === "killed" && outcome.test?.file;
    if (!killer) return;
    const kills = this.kills.get(path) ?? new Map<string, number>();
    this.kills.set(path, kills.set(killer, (kills.get(killer) ?? 0) + 1));
  }

  private async screenOn(bench: Bench): Promise<void> {
    await this.measureNearTests(bench).catch(orNothing);
    for (let open = this.findOpen(); open[0] && bench.budget.leftMs() >= 1; open = this.findOpen()) {
      const [variant] = open;
      this.lab.onProgress(this.outcomes.size + this.candidates.size, open.length);
      this.running.add(variant);
      try {
        const screened = await this.screen(this.lab.recall(variant) as Variant, bench);
        if ("status" in screened) this.settle(variant, screened);
        else this.candidates.set(variant, screened);
      } catch (error) {
        if (!(error instanceof NoAnswer)) throw error;
        // The time that was kept for confirming may turn out not to be needed.
        if (error.obstacle.cause === "out-of-time" && this.reserveMs > 0) return;
        this.settle(variant, { status: "unanswered", obstacle: error.obstacle });
      } finally {
        this.running.delete(variant);
      }
    }
  }

  /** With results for each test, one run serves the nearest tests of all the files. */
  private async measureNearTests(bench: Bench): Promise<void> {
    const scopes = this.findOpen().flatMap((variant) =>
      (this.lab.recall(variant) as Variant).subject.scopes.slice(0, 1),
    );
    for (const [suite, own] of groupBy(scopes, (scope) => scope.suite)) {
      const baseline = this.lab.baselineOf(suite);
      if (baseline.way !== "plain") await baseline.measure([...new Set(own.flatMap(({ near }) => near))], bench);
    }
  }

  private async screen(variant: Variant, bench: Bench): Promise<Answer | Candidate> {
    if (variant.parses && !(await variant.parses())) return { status: "invalid" };
    const candidate: Candidate = { variant, pending: [], isPartial: false };
    for (const [index, scope] of variant.subject.scopes.entries()) {
      const screened = await this.screenIn(variant, scope, bench).catch((error: unknown) => {
        // The tests of another package only add to what the file's own have shown.
        if (index === 0 || !concernsTheseTests(error)) throw error;
        candidate.isPartial ||= error.obstacle.cause !== "no-tests";
      });
      if (screened && "status" in screened) return screened;
      if (screened) candidate.pending.push(screened);
    }
    const confirmingMs = candidate.pending.reduce(
      (sum, { baseline, widest }) => sum + baseline.usualMs("plain", widest) + START_MS,
      0,
    );
    this.reserveMs = Math.max(this.reserveMs, Math.min(confirmingMs * 1.25, this.budget.leftMs() / 2));
    return candidate;
  }

  private async screenIn(variant: Variant, scope: TestScope, bench: Bench): Promise<Answer | Pending> {
    const baseline = this.lab.baselineOf(scope.suite);
    const { switches } = this.lab;
    const [lastKiller, kills] = [this.lab.lastKillerOf(variant), this.kills.get(variant.subject.file.path)];
    const likelihood = (file: string): number =>
      file === lastKiller ? Number.MAX_SAFE_INTEGER : (kills?.get(file) ?? 0);
    const examine = (among: Selection): Promise<Answer | null> =>
      this.examiner.examine(() => planAttempt(variant, baseline, among, switches, likelihood), bench);

    const killers = scope.related ? [...(kills?.keys() ?? []), ...(lastKiller ? [lastKiller] : [])] : [];
    const known = baseline.isFollowed ? killers.filter((file) => scope.suite.testFiles().includes(file)) : [];
    let near = await baseline.measure([...new Set([...scope.near, ...known])], bench);
    const isEmpty = near !== "all" && near.size === 0;
    if (isEmpty && scope.related) near = (await this.measureWidest(baseline, scope, near, bench)).widest;
    const answer = await examine(near);
    if (answer) return answer;

    const { widest, isPartial } = await this.measureWidest(baseline, scope, near, bench);
    const isSwitched = switchesFor(variant, baseline, switches).length > 0;
    const wasTried = (file: string): boolean => near === "all" || near.has(file);
    const others = (widest === "all" ? baseline.passingFiles() : [...widest.keys()]).filter((file) => !wasTried(file));
    return (isSwitched && (await examine(wholeFiles(others)))) || { baseline, near, widest, isPartial, isSwitched };
  }

  /** The whole suite or, if that fails or takes too long, the most that can be had. */
  private async measureWidest(
    baseline: Baseline,
    { related }: TestScope,
    near: Selection,
    bench: Bench,
  ): Promise<Pick<Pending, "widest" | "isPartial">> {
    const nearFiles = filesOf(near);
    if (!related || nearFiles === "all") return { widest: near, isPartial: false };
    let first: NoAnswer | undefined;
    for (const files of ["all", [...new Set([...nearFiles, ...related])]] as const) {
      try {
        const widest = await baseline.measure(files, bench, nearFiles.length > 0);
        if (widest === "all" || widest.size > 0) return { widest, isPartial: first !== undefined };
      } catch (error) {
        if (!concernsTheseTests(error) && !(nearFiles.length > 0 && isOutOfTime(error))) throw error;
        first ??= error as NoAnswer;
      }
    }
    if (nearFiles.length === 0) throw first ?? new NoAnswer({ cause: "no-tests" });
    return { widest: near, isPartial: true };
  }
}

/** The cause is these tests, and not the time or the tree, so other tests may still be of use. */
function concernsTheseTests(error: unknown): error is NoAnswer {
  return error instanceof NoAnswer && ["no-tests", "already-failing", "too-slow"].includes(error.obstacle.cause);
}

const isOutOfTime = (error: unknown): boolean => error instanceof NoAnswer && error.obstacle.cause === "out-of-time";

/** For work whose obstacle the variants will meet again, each for itself. */
function orNothing(error: unknown): never[] {
  if (error instanceof NoAnswer) return [];
  throw error;
}
