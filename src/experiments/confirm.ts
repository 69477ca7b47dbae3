// Confirms survivors with real edits and the user's own command. They go in together, and are halved if that fails.
import type { RunResult, Selection, TestFiles } from "../runners/runner.js";
import { wholeFiles } from "../runners/runner.js";
import { groupBy } from "../util/collections.js";
import type { Baseline } from "./baseline.js";
import { Bench, selectionKey } from "./bench.js";
import type { Budget } from "./budget.js";
import { jointly } from "./budget.js";
import type { Examiner } from "./examiner.js";
import { filesOf, plainAttempt } from "./examiner.js";
import type { Switches } from "./reach.js";
import { mostTelling, reachOf, switchesFor } from "./reach.js";
import type { Outcome, Survived, Variant } from "./variant.js";
import { mayHide, NoAnswer, overlap } from "./variant.js";
import type { Worker } from "./worker.js";

/** What is left to do in one harness for a variant that has passed its screening. */
export interface Pending {
  baseline: Baseline;
  /** These passed. */
  near: Selection;
  /** The most tests that are of use. */
  widest: Selection;
  /** The harness has more tests. */
  isPartial: boolean;
  /** It was screened behind its switch, on every test that reaches it. */
  isSwitched: boolean;
}

/** A variant that has passed its screening. */
export interface Candidate {
  variant: Variant;
  /** Those of the stage that asked about it. */
  examiner: Examiner;
  budget: Budget;
  pending: Pending[];
  isPartial: boolean;
}

/** A suite that takes less confirms a survivor as a whole, even where reach says that most of it cannot matter. */
const QUICK_SUITE_MS = 3000;
/** On top of the usual time of a run, for a build that an edit makes necessary. */
const SLACK_MS = 2000;
/** A stage shares its runs only if it has time for this many, so that its haste does not cost another stage an answer. */
const SPARE_RUNS = 5;

export const confirmingMs = ({ pending }: Candidate): number =>
  pending.reduce((sum, { baseline, widest }) => sum + baseline.usualMs("plain", widest) + SLACK_MS, 0);

/** The survivors of all stages share their runs, since one run of the whole suite is most of what confirming costs. */
export async function confirmAll(
  candidates: readonly Candidate[],
  switches: Switches,
  worker: Worker,
): Promise<Map<Candidate, Outcome>> {
  const neededMs = SPARE_RUNS * Math.max(...candidates.map(confirmingMs));
  const outcomes = new Map<Candidate, Outcome>();
  for (const batch of groupBy(candidates, ({ budget }) => (budget.leftMs() > neededMs ? null : budget)).values()) {
    const budget = [...new Set(batch.map((each) => each.budget))].reduce(jointly);
    await budget.spendOn(() => new Confirmation(switches, new Bench(worker, budget), outcomes).run(batch));
  }
  return outcomes;
}

export function survivalOf({ variant, pending, isPartial }: Candidate, switches: Switches): Survived {
  const ran = pending.map(({ widest }) => filesOf(widest));
  const hits = pending.flatMap(({ baseline }) => baseline.hitsOf(switchesFor(variant, baseline, switches)));
  return {
    status: "survived",
    ran: ran.includes("all") ? "all" : ran.flat(),
    isPartial: isPartial || pending.some((each) => each.isPartial),
    hits: pending.some(({ isSwitched }) => isSwitched) ? mostTelling(hits) : null,
  };
}

class Confirmation {
  constructor(
    private readonly switches: Switches,
    private readonly bench: Bench,
    private readonly outcomes: Map<Candidate, Outcome>,
  ) {}

  async run(candidates: readonly Candidate[]): Promise<void> {
    const steps = candidates.flatMap((candidate) => candidate.pending.map((pending) => ({ candidate, pending })));
    for (const [baseline, own] of groupBy(steps, ({ pending }) => pending.baseline))
      for (const group of inGroups(
        own.filter(({ candidate, pending }) => !this.outcomes.has(candidate) && !isConfirmed(pending)),
      ))
        await this.confirmGroup(baseline, group);
    for (const candidate of candidates)
      if (!this.outcomes.has(candidate)) this.outcomes.set(candidate, survivalOf(candidate, this.switches));
  }

  private async confirmGroup(baseline: Baseline, group: readonly Step[]): Promise<void> {
    const union = (selections: readonly Selection[]): Selection =>
      selections.includes("all") ? "all" : wholeFiles(selections.flatMap(filesOf));
    const reaching = union(group.map((step) => this.reachingFiles(step)));
    const widest = union(group.map(({ pending }) => pending.widest));
    const fits = baseline.usualMs("plain", widest) < this.bench.budget.leftMs();
    // Where no test file shares a process with another, only those that reach a variant can tell, if all have a known file.
    const isReachEnough =
      group.every(({ candidate }) => reachOf(candidate.variant, baseline, this.switches)) &&
      baseline.harness.command.runners.every(({ isolatesFiles }) => isolatesFiles) &&
      !baseline.results.has(null);
    const isQuick = baseline.usualMs("plain", widest) < QUICK_SUITE_MS;
    const candidates = group.map(({ candidate }) => candidate);
    try {
      if (!fits && !isReachEnough)
        for (const { pending } of group) Object.assign(pending, { widest: reaching, isPartial: true });
      const tests = (isReachEnough && !isQuick) || !fits ? reaching : widest;
      // A failed run of the whole suite still clears most of it. One of the reaching files alone would be wasted.
      const parts = tests === reaching ? await this.sortByAgreement(candidates, baseline, tests) : [candidates];
      for (const part of parts) await this.bisect(part, baseline, tests);
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      // A real edit has passed the nearest tests, so that survivor is not lost for want of time.
      for (const { candidate, pending } of group.filter((step) => !this.outcomes.has(step.candidate)))
        if (error.obstacle.cause === "out-of-time" && !pending.isSwitched)
          Object.assign(pending, { widest: pending.near, isPartial: true });
        else this.outcomes.set(candidate, { status: "unanswered", obstacle: error.obstacle });
    }
  }

  private async bisect(group: Group, baseline: Baseline, tests: Selection): Promise<void> {
    const [first] = group;
    if (!first || (tests !== "all" && tests.size === 0)) return;
    const attempt = plainAttempt(first.variant, baseline, tests);
    if (group.length === 1) {
      const shouldPass = first.pending.some((each) => each.baseline === baseline && each.isSwitched);
      const answer = await first.examiner.examine(() => ({ ...attempt, shouldPass }), this.bench);
      if (answer) this.outcomes.set(first, answer);
      return;
    }
    const run = await first.examiner.runTogether(attempt, this.bench, variantsOf(group));
    if (run.status === "passed" || run.status === "no-tests") return;
    const failing = failingFiles(run, baseline);
    // The files that passed with all of them in place need not run again.
    const passed = new Set(run.tests.filter(({ status }) => status === "passed").map(({ file }) => file));
    const asked = tests === "all" ? baseline.passingFiles() : [...tests.keys()];
    const rest = failing ? wholeFiles(asked.filter((file) => failing.has(file) || !passed.has(file))) : tests;
    const parts = group.length > 2 ? await this.sortByAgreement(group, baseline, failing ?? tests) : [];
    // Those without a switch have met fewer tests, so they are the next to be suspected.
    const bySwitch = [...groupBy(group, (each) => this.switchesOf(each, baseline).length > 0).values()];
    for (const part of [parts, bySwitch].find(({ length }) => length > 1) ?? halves(group))
      await this.bisect(part, baseline, rest);
  }

  /**
   * Survivors fail together where two guards cover for each other. Behind their switches, and on the test files that
   * reach those, it takes little time to sort them into groups that pass together.
   */
  private async sortByAgreement(group: Group, baseline: Baseline, tests: Selection): Promise<Group[]> {
    const { way } = baseline;
    const [leader, ...rest] = group;
    if (!leader) return [];
    if (rest.length === 0 || way === "switched" || group.some((each) => this.switchesOf(each, baseline).length === 0))
      return [group];
    const extend = async (agreeing: Group, more: Group, among: Selection): Promise<Group> => {
      const together = [...agreeing, ...more];
      const switches = together.flatMap((each) => this.switchesOf(each, baseline));
      const reaching = filesReaching(switches, baseline, among);
      if (reaching.size === 0) return together;
      const attempt = { variant: leader.variant, baseline, way, tests: reaching, switches };
      const run = await leader.examiner.run(attempt, this.bench, variantsOf(together));
      if (run.status === "passed") return together;
      const [[first, second], failing] = [halves(more), failingFiles(run, baseline) ?? among];
      return more.length > 1 ? extend(await extend(agreeing, first, failing), second, failing) : agreeing;
    };
    const agreeing = await extend([leader], rest, tests);
    const others = rest.filter((each) => !agreeing.includes(each));
    return [agreeing, ...(await this.sortByAgreement(others, baseline, tests))];
  }

  private switchesOf({ variant }: Candidate, baseline: Baseline): number[] {
    return switchesFor(variant, baseline, this.switches);
  }

  private reachingFiles({ candidate, pending: { baseline, near } }: Step): Selection {
    const hits = reachOf(candidate.variant, baseline, this.switches) ?? [];
    return near === "all" && hits.length === 0
      ? near
      : wholeFiles([...(near === "all" ? [] : near.keys()), ...hits.flatMap(({ file }) => file ?? [])]);
  }
}

type Group = readonly Candidate[];

const halves = (group: Group): [Group, Group] => [group.slice(0, group.length >> 1), group.slice(group.length >> 1)];

const variantsOf = (group: Group): Variant[] => group.map(({ variant }) => variant);

const filesReaching = (switches: readonly number[], baseline: Baseline, among: Selection): TestFiles =>
  wholeFiles(
    baseline.hitsOf(switches).flatMap(({ file }) => (file && (among === "all" || among.has(file)) ? file : [])),
  );

/** Null unless every failure has a known file. */
function failingFiles({ status, failures }: RunResult, baseline: Baseline): TestFiles | null {
  const files = failures.flatMap(({ test }) => test?.file ?? []);
  return status === "failed" && baseline.isFollowed && files.length === failures.length ? wholeFiles(files) : null;
}

interface Step {
  candidate: Candidate;
  pending: Pending;
}

/** Its screening was a plain run of all the tests. */
const isConfirmed = ({ baseline, near, widest }: Pending): boolean =>
  baseline.wasAlwaysPlain && selectionKey(near) === selectionKey(widest);

/** A variant without a switch meets most tests only here, so nothing that could hide it from them goes in with it. */
function inGroups(steps: readonly Step[]): Step[][] {
  const hides = (one: Step, other: Step): boolean =>
    !other.pending.isSwitched && mayHide(one.candidate.variant, other.candidate.variant);
  const clash = (a: Step, b: Step): boolean =>
    overlap(a.candidate.variant, b.candidate.variant) || hides(a, b) || hides(b, a);
  const groups: Step[][] = [];
  for (const step of steps) {
    const group = groups.find((members) => !members.some((member) => clash(step, member)));
    if (group) group.push(step);
    else groups.push([step]);
  }
  return groups;
}
