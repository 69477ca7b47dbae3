// What the stages ask of the engine. They say which variants to try, and know no process or folder.
import { setImmediate } from "node:timers/promises";
import type { Instrumented } from "../instrument/instrumented.js";
import type { RunResult, Selection } from "../runners/runner.js";
import type { Harness } from "../runners/setting.js";
import { memoize } from "../util/collections.js";
import type { BaselineContext } from "./baseline.js";
import { Baseline } from "./baseline.js";
import { Bench } from "./bench.js";
import type { Budget } from "./budget.js";
import type { OutcomeCache } from "./cache.js";
import { confirmAll } from "./confirm.js";
import { Examiner } from "./examiner.js";
import { Judge } from "./judge.js";
import { Ledger } from "./ledger.js";
import type { Switches } from "./reach.js";
import { attemptOn, planAttempt } from "./reach.js";
import type { Outcome, Rules, Subject, Variant } from "./variant.js";
import { editsKey } from "./variant.js";
import type { Worker } from "./worker.js";

/** Where the runs take place. */
export interface Facilities extends Pick<BaselineContext, "runInCheckout" | "showOutput"> {
  /** At least one, and at most `count`. They are opened when they are first asked for. */
  workers(count: number): Promise<Worker[]>;
  onNotLoaded(subject: Subject): void;
  onProgress(done?: number, left?: number): void;
}

export class Lab {
  private readonly baselines = new Map<Harness, Baseline>();
  private readonly ledger = new Ledger();
  private readonly examinerFor = memoize((rules: Rules) => new Examiner(rules));
  readonly baselineOf = memoize(
    (harness: Harness) => new Baseline(harness, { ...this.facilities, instrumented: this.switches }),
    this.baselines,
  );

  constructor(
    readonly switches: Switches & Pick<Instrumented, "dropBlamed">,
    readonly cache: OutcomeCache,
    private readonly facilities: Facilities,
  ) {}

  /** Those of the harnesses that have been asked about. */
  allBaselines(): Baseline[] {
    return [...this.baselines.values()];
  }

  /** `screen`, with its survivors confirmed. */
  judge(queues: readonly (readonly Variant[])[], rules: Rules, budget: Budget): Promise<Map<Variant, Outcome>> {
    return this.confirming(() => this.screen(queues, rules, budget));
  }

  /**
   * Confirms together all the survivors that some work has been told of, and then does the work again with what that
   * showed, until no new ones come up. Each repeat runs only variants that were not asked about before.
   */
  async confirming<Value>(work: () => Promise<Value>): Promise<Value> {
    const value = await work();
    const candidates = this.ledger.takeUnconfirmed();
    if (candidates.length === 0) return value;
    const [worker] = await this.facilities.workers(1);
    for (const [{ variant }, outcome] of await confirmAll(candidates, this.switches, worker as Worker))
      this.ledger.set(variant, outcome);
    return this.confirming(work);
  }

  /**
   * Outside `confirming`, a survivor has only passed the tests in the fastest way.
   * @param queues Alternatives, best first. A queue ends at its first survivor, and the rest get no outcome.
   */
  async screen(queues: readonly (readonly Variant[])[], rules: Rules, budget: Budget): Promise<Map<Variant, Outcome>> {
    const { cache, switches, ledger, baselineOf, facilities } = this;
    const [recall, lastKillerOf] = [cache.recall.bind(cache), cache.lastKillerOf.bind(cache)];
    const { outcomes, isFinal } = await new Judge(
      { ...facilities, switches, ledger, baselineOf, recall, lastKillerOf },
      queues,
      this.examinerFor(rules),
      budget,
    ).run();
    if (!isFinal) return outcomes;
    // A test that fails today, say for want of a database, may kill the survivors tomorrow.
    const hasFailing = this.allBaselines().some(({ setAside }) =>
      [...setAside.values()].some(({ why }) => why === "failing"),
    );
    for (const [variant, outcome] of outcomes)
      if (outcome.status !== "unanswered")
        outcomes.set(variant, cache.record(variant, outcome, !hasFailing || outcome.status === "killed"));
    return outcomes;
  }

  /** Gives a function that screens one variant. Those that are asked about at the same time are screened together. */
  createAsker(rules: Rules, budget: Budget): (variant: Variant) => Promise<Outcome> {
    let batch: { variants: Variant[]; outcomes: Promise<Map<Variant, Outcome>> } | null = null;
    return async (variant) => {
      if (!batch) {
        const variants: Variant[] = [];
        const outcomes = setImmediate().then(() => {
          batch = null;
          return this.screen(
            variants.map((each) => [each]),
            rules,
            budget,
          );
        });
        batch = { variants, outcomes };
      }
      batch.variants.push(variant);
      return (await batch.outcomes).get(variant) as Outcome;
    };
  }

  async openBench(budget: Budget): Promise<Bench> {
    this.facilities.onProgress();
    const [worker] = await this.facilities.workers(1);
    return new Bench(worker as Worker, budget);
  }

  /** One unverified run of some measured tests on a variant, in the fastest way. */
  async observe(
    variant: Variant,
    harness: Harness,
    tests: Selection,
    rules: Rules,
    budget: Budget,
  ): Promise<RunResult> {
    const baseline = this.baselineOf(harness);
    const known = baseline.editedRuns.get(editsKey(variant.edits));
    const filesRun = new Set(known?.tests.map(({ file }) => file));
    if (known && tests !== "all" && [...tests.keys()].every((file) => filesRun.has(file))) return known;
    return new Examiner(rules).run(attemptOn(variant, baseline, tests, this.switches), await this.openBench(budget));
  }

  /** Of some measured tests, those in which a variant can make a difference. Null if there is none. */
  narrow(variant: Variant, harness: Harness, tests: Selection): Selection | null {
    return planAttempt(variant, this.baselineOf(harness), tests, this.switches, () => 0)?.tests ?? null;
  }
}
