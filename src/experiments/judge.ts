// Screens each variant alone, in the fastest way, on the tests likeliest to kill it. One that passes is presumed to
// survive until `confirm.ts` has seen it pass with a real edit and the user's own command.
import type { Selection } from "../runners/runner.js";
import { wholeFiles } from "../runners/runner.js";
import type { Harness } from "../runners/setting.js";
import { groupBy } from "../util/collections.js";
import type { Baseline } from "./baseline.js";
import { Bench, selectionKey } from "./bench.js";
import type { Budget } from "./budget.js";
import { keeping } from "./budget.js";
import type { Candidate, Pending } from "./confirm.js";
import { confirmingMs, survivalOf } from "./confirm.js";
import type { Examiner } from "./examiner.js";
import { filesOf, plainAttempt } from "./examiner.js";
import type { Ledger } from "./ledger.js";
import type { Switches } from "./reach.js";
import { isLeftToFailingTests, planAttempt, switchesFor } from "./reach.js";
import type { Answer, Outcome, Subject, TestScope, Variant } from "./variant.js";
import { liesInside, NoAnswer } from "./variant.js";
import type { Worker } from "./worker.js";

/** What a judge works with. */
export interface Laboratory {
  switches: Switches;
  ledger: Ledger;
  /** Opens them if need be. */
  workers(count: number): Promise<Worker[]>;
  baselineOf(harness: Harness): Baseline;
  /** The outcome of an earlier check that still holds, or the variant with only the tests that have changed since. */
  recall(variant: Variant): Answer | Variant;
  /** The test file that killed a variant in an earlier check. */
  lastKillerOf(variant: Variant): string | undefined;
  /** Told of a file that a test should load, and none does. It may throw. */
  onNotLoaded(subject: Subject): void;
  onProgress(done: number, left: number): void;
}

const OUT_OF_TIME: Outcome = { status: "unanswered", obstacle: { cause: "out-of-time" } };

const isCandidate = (entry: Outcome | Candidate): entry is Candidate => !("status" in entry);

/** No test fails on it, as far as is known. */
const stands = (entry: Outcome | Candidate): boolean =>
  isCandidate(entry) || ["survived", "subsumed", "not-loaded"].includes(entry.status);

export class Judge {
  private readonly running = new Set<Variant>();
  private readonly screeningBudget: Budget;

  /** @param queues Alternatives, best first. A queue ends at its first survivor, and the rest get no outcome. */
  constructor(
    private readonly lab: Laboratory,
    private readonly queues: readonly (readonly Variant[])[],
    private readonly examiner: Examiner,
    private readonly budget: Budget,
  ) {
    this.screeningBudget = keeping(budget, () => lab.ledger.reserveOf(budget));
  }

  /** @returns The outcomes, and whether none of them waits to be confirmed. */
  async run(): Promise<{ outcomes: Map<Variant, Outcome>; isFinal: boolean }> {
    const { ledger, switches } = this.lab;
    await this.screenAll();
    for (const [subject, own] of groupBy(this.findOutermostCandidates(), ({ variant }) => variant.subject))
      await this.checkLoaded(subject, own);

    const presumed = new Set(this.findOutermostCandidates());
    for (const candidate of presumed) ledger.presumeSurvivor(candidate);
    const outcomeOf = (entry: Outcome | Candidate): Outcome =>
      !isCandidate(entry) ? entry : presumed.has(entry) ? survivalOf(entry, switches) : { status: "subsumed" };
    const outcomes = new Map([...this.entries()].map(([variant, entry]) => [variant, outcomeOf(entry)]));
    return { outcomes, isFinal: presumed.size === 0 };
  }

  private async screenAll(): Promise<void> {
    for (let next = this.findOpen(); next.length > 0 && this.screeningBudget.leftMs() >= 1; next = this.findOpen()) {
      const workers = await this.lab.workers(next.length);
      const screened = await Promise.allSettled(
        workers.map((worker) => this.screenOn(new Bench(worker, this.screeningBudget))),
      );
      for (const each of screened) if (each.status === "rejected") throw each.reason;
      const check = (worker: Worker) => this.examiner.findUnsoundKills(new Bench(worker, this.budget)).catch(orNothing);
      const unsound = (await Promise.all(workers.map(check))).flat();
      for (const variant of unsound) this.lab.ledger.forget(variant);
      if (unsound.length === 0) return;
    }
  }

  /** From this check or an earlier one. */
  private entryOf(variant: Variant): Outcome | Candidate | undefined {
    const { ledger } = this.lab;
    const recalled = ledger.get(variant) ? variant : this.lab.recall(variant);
    if ("status" in recalled) ledger.set(variant, recalled);
    return ledger.get(variant);
  }

  /** Each queue up to its first survivor. */
  private entries(): Map<Variant, Outcome | Candidate> {
    const entries = new Map<Variant, Outcome | Candidate>();
    for (const queue of this.queues)
      for (const variant of queue) {
        const entry = this.entryOf(variant) ?? OUT_OF_TIME;
        entries.set(variant, entry);
        if (stands(entry)) break;
      }
    return entries;
  }

  /** The next variant of each queue that has no survivor and none under way. Every queue gets a turn before any gets a second. */
  private findOpen(): Variant[] {
    const open: { variant: Variant; turn: number }[] = [];
    for (const queue of this.queues)
      for (const [turn, variant] of queue.entries()) {
        const entry = this.entryOf(variant);
        if (entry && !stands(entry)) continue;
        if (!entry && !this.running.has(variant)) open.push({ variant, turn });
        break;
      }
    return open.sort((a, b) => a.turn - b.turn).map(({ variant }) => variant);
  }

  /** One that lies inside another survivor shows the same gap, and needs no confirming while that one stands. */
  private findOutermostCandidates(): Candidate[] {
    const standing = [...this.entries()].filter(([, entry]) => stands(entry));
    return standing.flatMap(([variant, entry]) =>
      isCandidate(entry) && !standing.some(([outer]) => liesInside(variant, outer)) ? entry : [],
    );
  }

  private async screenOn(bench: Bench): Promise<void> {
    const { ledger } = this.lab;
    await this.measureNearTests(bench).catch(orNothing);
    for (let open = this.findOpen(); open[0] && bench.budget.leftMs() >= 1; open = this.findOpen()) {
      const [variant] = open;
      this.lab.onProgress(this.queues.flat().filter((each) => ledger.get(each)).length, open.length);
      this.running.add(variant);
      try {
        ledger.set(variant, await this.screen(this.lab.recall(variant) as Variant, bench));
      } catch (error) {
        if (!(error instanceof NoAnswer)) throw error;
        // It stays open, since the time that is kept for confirming may turn out not to be needed.
        if (isOutOfTime(error)) return;
        ledger.set(variant, { status: "unanswered", obstacle: error.obstacle });
      } finally {
        this.running.delete(variant);
      }
    }
  }

  /** Tests that never load a file pass whatever is in it. */
  private async checkLoaded(subject: Subject, candidates: readonly [Candidate, ...Candidate[]]): Promise<void> {
    const settle = (outcome: Outcome): void => {
      for (const { variant } of candidates) this.lab.ledger.set(variant, outcome);
    };
    try {
      if (await this.isLoaded(candidates[0])) return void this.lab.ledger.loaded.add(subject.file.path);
      if (subject.isLoaded === "expected") this.lab.onNotLoaded(subject);
      settle({ status: "not-loaded" });
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      settle({ status: "unanswered", obstacle: error.obstacle });
    }
  }

  /** A switch that was hit shows it, and else a run with the file broken. */
  private async isLoaded({ variant, pending }: Candidate): Promise<boolean> {
    const { file, isLoaded, broken } = variant.subject;
    const { ledger, switches } = this.lab;
    const wasHit = pending.some(({ baseline }) => baseline.hasHit(switches.switchesIn(file.path)));
    if (isLoaded === "irrelevant" || wasHit || ledger.loaded.has(file.path)) return true;
    const [worker] = await this.lab.workers(1);
    const bench = new Bench(worker as Worker, this.budget);
    for (const { baseline, near, widest } of pending)
      for (const tests of selectionKey(near) === selectionKey(widest) ? [near] : [near, widest]) {
        const { status } = await this.examiner.run(
          plainAttempt({ ...variant, edits: [broken] }, baseline, tests),
          bench,
        );
        if (status !== "passed" && status !== "no-tests") return true;
      }
    return false;
  }

  /** With results for each test, one run serves the nearest tests of all the files. */
  private async measureNearTests(bench: Bench): Promise<void> {
    const scopes = this.findOpen().flatMap((variant) =>
      (this.lab.recall(variant) as Variant).subject.scopes.slice(0, 1),
    );
    for (const [harness, own] of groupBy(scopes, (scope) => scope.harness)) {
      const baseline = this.lab.baselineOf(harness);
      if (baseline.way !== "plain") await baseline.measure([...new Set(own.flatMap(({ near }) => near))], bench);
    }
  }

  private async screen(variant: Variant, bench: Bench): Promise<Answer | Candidate> {
    if (variant.parses && !(await variant.parses())) return { status: "invalid" };
    const { examiner, budget } = this;
    const candidate: Candidate = { variant, examiner, budget, pending: [], isPartial: false };
    for (const [index, scope] of variant.subject.scopes.entries()) {
      const screened = await this.screenIn(variant, scope, bench).catch((error: unknown) => {
        // The tests of another package only add to what the file's own have shown.
        if (index === 0 || !concernsTheseTests(error)) throw error;
        candidate.isPartial ||= error.obstacle.cause !== "no-tests";
      });
      if (screened && "status" in screened) return screened;
      if (screened) candidate.pending.push(screened);
    }
    const baselines = candidate.pending.map(({ baseline }) => baseline);
    if (isLeftToFailingTests(variant, baselines, this.lab.switches))
      throw new NoAnswer({ cause: "only-failing-tests" });
    this.lab.ledger.reserve(budget, Math.min(confirmingMs(candidate) * 1.25, budget.leftMs() / 2));
    return candidate;
  }

  private async screenIn(variant: Variant, scope: TestScope, bench: Bench): Promise<Answer | Pending> {
    const baseline = this.lab.baselineOf(scope.harness);
    const { switches } = this.lab;
    const [lastKiller, kills] = [this.lab.lastKillerOf(variant), this.lab.ledger.killsIn(variant.subject.file.path)];
    const likelihood = (file: string): number =>
      file === lastKiller ? Number.MAX_SAFE_INTEGER : (kills.get(file) ?? 0);
    const examine = (among: Selection): Promise<Answer | null> =>
      this.examiner.examine(() => planAttempt(variant, baseline, among, switches, likelihood), bench);

    const killers = scope.related ? [...kills.keys(), ...(lastKiller ? [lastKiller] : [])] : [];
    const known = baseline.isFollowed ? killers.filter((file) => scope.harness.testFiles().includes(file)) : [];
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
