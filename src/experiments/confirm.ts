// Confirms survivors with real edits and the user's own command. They go in together, and are halved if that fails.
import type { Selection } from "../runners/runner.js";
import { wholeFiles } from "../runners/runner.js";
import { groupBy } from "../util/collections.js";
import type { Baseline } from "./baseline.js";
import type { Bench } from "./bench.js";
import { selectionKey } from "./bench.js";
import type { Attempt, Examiner } from "./examiner.js";
import { filesOf } from "./examiner.js";
import type { Switches } from "./reach.js";
import { mostTelling, reachOf, switchesFor } from "./reach.js";
import type { Outcome, Subject, Variant } from "./variant.js";
import { liesInside, NoAnswer, overlap } from "./variant.js";

/** What is left to do in one suite for a variant that has passed its screening. */
export interface Pending {
  baseline: Baseline;
  /** These passed. */
  near: Selection;
  /** The most tests that are of use. */
  widest: Selection;
  /** The suite has more. */
  isPartial: boolean;
  /** It was screened behind its switch, on every test that reaches it. */
  isSwitched: boolean;
}

export interface Candidate {
  variant: Variant;
  pending: Pending[];
  isPartial: boolean;
}

interface Context {
  switches: Switches;
  loaded: Set<string>;
  onNotLoaded(subject: Subject): void;
}

/** A suite that takes less confirms a survivor as a whole, even where reach says that most of it cannot matter. */
const QUICK_SUITE_MS = 3000;

export class Confirmation {
  private readonly outcomes = new Map<Candidate, Outcome>();

  constructor(
    private readonly context: Context,
    private readonly examiner: Examiner,
    private readonly bench: Bench,
  ) {}

  /**
   * A candidate gets no outcome if it lies inside another that turns out not to survive.
   * @param survivors Those that are confirmed already.
   */
  async run(all: readonly Candidate[], survivors: readonly Variant[]): Promise<Map<Candidate, Outcome>> {
    const outers = [...survivors, ...all.map(({ variant }) => variant)];
    const candidates = all.filter(({ variant }) => !outers.some((outer) => liesInside(variant, outer)));
    for (const [subject, own] of groupBy(candidates, ({ variant }) => variant.subject))
      await this.orUnanswered(own, () => this.checkLoaded(subject, own));
    const steps = candidates.flatMap((candidate) => candidate.pending.map((pending) => ({ candidate, pending })));
    for (const [baseline, own] of groupBy(steps, ({ pending }) => pending.baseline))
      for (const group of inGroups(
        own.filter(({ candidate, pending }) => !this.outcomes.has(candidate) && !isConfirmed(pending)),
      ))
        await this.confirmGroup(baseline, group);

    for (const candidate of candidates)
      if (!this.outcomes.has(candidate)) this.outcomes.set(candidate, this.survival(candidate));
    const lasting = candidates.filter((each) =>
      ["survived", "not-loaded"].includes(this.outcomes.get(each)?.status ?? ""),
    );
    for (const candidate of all.filter((each) => !this.outcomes.has(each)))
      if (
        [...survivors, ...lasting.map(({ variant }) => variant)].some((outer) => liesInside(candidate.variant, outer))
      )
        this.outcomes.set(candidate, { status: "subsumed" });
    return this.outcomes;
  }

  /** Tests that never load a file pass whatever is in it. A switch that was hit shows that they do, and else a run with the file broken. */
  private async checkLoaded(subject: Subject, candidates: readonly [Candidate, ...Candidate[]]): Promise<void> {
    const { loaded, switches, onNotLoaded } = this.context;
    const { path } = subject.file;
    const [{ variant, pending }] = candidates;
    if (subject.isLoaded === "known" || pending.some(({ baseline }) => baseline.hasHit(switches.switchesIn(path))))
      loaded.add(path);
    const broken = { ...variant, edits: [subject.broken] };
    for (const { baseline, near, widest } of pending)
      for (const tests of selectionKey(near) === selectionKey(widest) ? [near] : [near, widest]) {
        if (loaded.has(path)) return;
        const { status } = await this.examiner.run(plainAttempt(broken, baseline, tests), this.bench);
        if (status !== "passed" && status !== "no-tests") loaded.add(path);
      }
    if (loaded.has(path)) return;
    if (subject.isLoaded === "expected") onNotLoaded(subject);
    for (const candidate of candidates) this.outcomes.set(candidate, { status: "not-loaded" });
  }

  private async confirmGroup(baseline: Baseline, group: readonly Step[]): Promise<void> {
    const union = (selections: readonly Selection[]): Selection =>
      selections.includes("all") ? "all" : wholeFiles(selections.flatMap(filesOf));
    const reaching = union(group.map((step) => this.reachingFiles(step)));
    const widest = union(group.map(({ pending }) => pending.widest));
    const fits = baseline.usualMs("plain", widest) < this.bench.budget.leftMs();
    // Where no test file shares a process with another, only those that reach a variant can tell.
    const isReachEnough =
      group.every(({ candidate }) => reachOf(candidate.variant, baseline, this.context.switches)) &&
      baseline.suite.command.runners.every(({ isolatesFiles }) => isolatesFiles);
    // The time of Go's tests leaves out that of building them.
    const isQuick =
      baseline.usualMs("plain", widest) < QUICK_SUITE_MS && baseline.suite.command.runners[0]?.probe !== "go";
    const candidates = group.map(({ candidate }) => candidate);
    try {
      if (!fits && !isReachEnough)
        for (const { pending } of group) Object.assign(pending, { widest: reaching, isPartial: true });
      await this.bisect(candidates, baseline, (isReachEnough && !isQuick) || !fits ? reaching : widest);
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      // A real edit has passed the nearest tests, so that survivor is not lost for want of time.
      for (const { candidate, pending } of group.filter((step) => !this.outcomes.has(step.candidate)))
        if (error.obstacle.cause === "out-of-time" && !pending.isSwitched)
          Object.assign(pending, { widest: pending.near, isPartial: true });
        else this.outcomes.set(candidate, { status: "unanswered", obstacle: error.obstacle });
    }
  }

  private async bisect(group: readonly Candidate[], baseline: Baseline, tests: Selection): Promise<void> {
    const [first] = group;
    if (!first || (tests !== "all" && tests.size === 0)) return;
    const attempt = plainAttempt(first.variant, baseline, tests);
    if (group.length === 1) {
      const answer = await this.examiner.examine(() => attempt, this.bench);
      if (answer) this.outcomes.set(first, answer);
      return;
    }
    const {
      status,
      failures,
      tests: results,
    } = await this.examiner.run(
      attempt,
      this.bench,
      group.map(({ variant }) => variant),
    );
    if (status === "passed" || status === "no-tests") return;
    // The files that passed with all of them in place need not run again.
    const passed = new Set(results.filter((test) => test.status === "passed").map(({ file }) => file));
    for (const { test } of failures) passed.delete(test?.file ?? null);
    const isClear = status === "failed" && baseline.isFollowed && failures.every(({ test }) => test?.file);
    const asked = tests === "all" ? baseline.passingFiles() : [...tests.keys()];
    const rest = isClear ? wholeFiles(asked.filter((file) => !passed.has(file))) : tests;
    const failing = isClear ? wholeFiles(failures.flatMap(({ test }) => test?.file ?? [])) : tests;
    for (const part of await this.split(group, baseline, failing)) await this.bisect(part, baseline, rest);
  }

  /**
   * Survivors fail together where two guards cover for each other. Behind their switches it takes little time to find
   * those that get along. Without switches, the group is halved.
   */
  private async split(
    group: readonly Candidate[],
    baseline: Baseline,
    tests: Selection,
  ): Promise<(readonly Candidate[])[]> {
    const halves = [group.slice(0, group.length >> 1), group.slice(group.length >> 1)];
    const switchesOf = ({ variant }: Candidate): number[] => switchesFor(variant, baseline, this.context.switches);
    if (group.length < 3 || baseline.way === "switched" || group.some((each) => switchesOf(each).length === 0))
      return halves;
    const [agreeing, others]: [Candidate[], Candidate[]] = [[], []];
    for (const candidate of group) {
      const switches = [...agreeing, candidate].flatMap(switchesOf);
      const { status } = await this.examiner.run(
        { variant: candidate.variant, baseline, way: baseline.way, tests, switches },
        this.bench,
      );
      (status === "passed" ? agreeing : others).push(candidate);
    }
    return agreeing.length > 0 && others.length > 0 ? [agreeing, others] : halves;
  }

  private reachingFiles({ candidate, pending: { baseline, near } }: Step): Selection {
    const hits = reachOf(candidate.variant, baseline, this.context.switches) ?? [];
    return near === "all" && hits.length === 0
      ? near
      : wholeFiles([...(near === "all" ? [] : near.keys()), ...hits.flatMap(({ file }) => file ?? [])]);
  }

  private survival({ variant, pending, isPartial }: Candidate): Outcome {
    const ran = pending.map(({ widest }) => filesOf(widest));
    const hits = pending.flatMap(({ baseline }) =>
      baseline.hitsOf(switchesFor(variant, baseline, this.context.switches)),
    );
    return {
      status: "survived",
      ran: ran.includes("all") ? "all" : ran.flat(),
      isPartial: isPartial || pending.some((each) => each.isPartial),
      hits: pending.some(({ isSwitched }) => isSwitched) ? mostTelling(hits) : null,
    };
  }

  private async orUnanswered(candidates: readonly Candidate[], work: () => Promise<void>): Promise<void> {
    await work().catch((error: unknown) => {
      if (!(error instanceof NoAnswer)) throw error;
      for (const candidate of candidates)
        this.outcomes.set(candidate, { status: "unanswered", obstacle: error.obstacle });
    });
  }
}

interface Step {
  candidate: Candidate;
  pending: Pending;
}

const plainAttempt = (variant: Variant, baseline: Baseline, tests: Selection): Attempt => ({
  variant,
  baseline,
  way: "plain",
  tests,
  switches: [],
});

/** Its screening was a plain run of all the tests. */
const isConfirmed = ({ baseline, near, widest }: Pending): boolean =>
  baseline.wasAlwaysPlain && selectionKey(near) === selectionKey(widest);

/** One variant may hide another from a test that only this run asks, so those of one function go in apart. */
function inGroups(steps: readonly Step[]): Step[][] {
  const clash = (
    { candidate: { variant: a }, pending }: Step,
    { candidate: { variant: b }, pending: other }: Step,
  ): boolean =>
    overlap(a, b) ||
    (!(pending.isSwitched && other.isSwitched) &&
      a.subject.file.path === b.subject.file.path &&
      a.functionName === b.functionName);
  const groups: Step[][] = [];
  for (const step of steps) {
    const group = groups.find((members) => !members.some((member) => clash(step, member)));
    if (group) group.push(step);
    else groups.push([step]);
  }
  return groups;
}
