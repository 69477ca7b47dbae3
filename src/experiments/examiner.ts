// Runs some tests on a variant, and believes a failure or a timeout only once the variant is shown to be its cause.
import type { Failure, RunResult, Selection, TestId } from "../runners/runner.js";
import { testKey, wholeFiles } from "../runners/runner.js";
import { addTo } from "../util/collections.js";
import type { Baseline } from "./baseline.js";
import type { Bench, Request } from "./bench.js";
import { selectionKey } from "./bench.js";
import { lookForRace } from "./race.js";
import type { Answer, Edit, Rules, Subject, Variant } from "./variant.js";
import { editsKey, NoAnswer } from "./variant.js";
import type { Way, Worker } from "./worker.js";

/** A variant, how it is turned on, and the tests to run on it. */
export interface Attempt {
  variant: Variant;
  baseline: Baseline;
  way: Way;
  tests: Selection;
  /** None if the variant's edits are written. */
  switches: readonly number[];
  /** The variant has already passed every test that reaches it. */
  shouldPass?: boolean;
}

/** Something was learnt about the tests, such as that one is flaky, so the attempt is to be planned afresh. */
const RETRY = Symbol("retry");
const MAX_RETRIES = 8;
/** A variant may well run a loop longer than the original does, but not this much. */
const [HITS_FACTOR, MIN_HIT_LIMIT] = [100, 100_000];
const SYNTAX_ERROR = /SyntaxError|IndentationError|Transform failed|PARSE_ERROR|Parse failure/;

export const filesOf = (tests: Selection): string[] | "all" => (tests === "all" ? tests : [...tests.keys()]);

export const plainAttempt = (variant: Variant, baseline: Baseline, tests: Selection): Attempt => ({
  variant,
  baseline,
  way: "plain",
  tests,
  switches: [],
});

export class Examiner {
  /** Tests whose failure has been verified once. */
  private readonly trusted = new Set<string>();
  /** Selections that have passed without a variant. */
  private readonly controlled = new Set<string>();
  /** Those that have done so under an edit that no build cache can skip, so that their time is known. */
  private readonly timed = new Set<string>();
  private readonly rejectedEdits = new Set<Edit>();
  /** Each worker's kills that were believed on the strength of an earlier control. */
  private readonly unchecked = new Map<Worker, Attempt[]>();
  private isStrict: boolean;

  constructor(private readonly rules: Rules) {
    this.isStrict = !rules.trustsKillers;
  }

  /**
   * Null if the tests pass.
   * @param plan Gives null if no test is left to run.
   */
  async examine(plan: () => Attempt | null, bench: Bench): Promise<Answer | null> {
    for (let retries = 0; retries < MAX_RETRIES; retries++) {
      const attempt = plan();
      const answer = attempt && (await this.explain(attempt, await this.run(attempt, bench), bench));
      if (answer !== RETRY) return answer;
    }
    throw new NoAnswer({ cause: "unrepeatable" });
  }

  /** @param variants To turn on together, in place of the attempt's own. */
  async run(attempt: Attempt, bench: Bench, variants = [attempt.variant]): Promise<RunResult> {
    const { baseline, way, tests, switches } = attempt;
    const usualHits = baseline.hitsOf(switches).reduce((sum, { count }) => sum + count, 0);
    const edits = switches.length > 0 ? [] : variants.flatMap((each) => each.edits);
    // Any failure at all shows that a broken file is loaded.
    const bails = variants.length === 1 && (!this.rules.dismiss || edits.includes(attempt.variant.subject.broken));
    const run = await this.runTests(attempt, bench, {
      edits,
      switches,
      hitLimit: Math.max(MIN_HIT_LIMIT, HITS_FACTOR * usualHits),
      bails,
      limitMs: this.rules.limitFor(baseline.usualMs(way, tests)),
      maxMemoryBytes: baseline.maxMemoryBytes,
    });
    if (edits.length > 0 && !bails && !baseline.editedRuns.has(editsKey(edits)))
      baseline.editedRuns.set(editsKey(edits), run);
    return run;
  }

  /** Halving a group would not help against a limit that is too short, so a timeout is verified first. */
  async runTogether(attempt: Attempt, bench: Bench, variants: Variant[]): Promise<RunResult> {
    const run = await this.run(attempt, bench, variants);
    const wasTooShort = run.status === "timeout" && (await this.verifyTimeout(attempt, bench)) === RETRY;
    return wasTooShort ? this.run(attempt, bench, variants) : run;
  }

  /**
   * A variant may leave something behind that fails every later run. So the tests that killed without a control of
   * their own run once more in the same worker, without a variant. Returns the variants whose kills are void.
   */
  async findUnsoundKills(bench: Bench): Promise<Variant[]> {
    const unchecked = this.unchecked.get(bench.worker) ?? [];
    this.unchecked.delete(bench.worker);
    for (const baseline of new Set(unchecked.map((each) => each.baseline))) {
      const own = unchecked.filter((each) => each.baseline === baseline);
      const files = own.map(({ tests }) => filesOf(tests));
      const tests = files.includes("all") ? "all" : wholeFiles(files.flat());
      const { status } = await this.runTests({ baseline, way: own[0]?.way ?? "plain", tests }, bench, {});
      if (status === "passed") continue;
      this.isStrict = true;
      await bench.worker.reset();
      return unchecked.map(({ variant }) => variant);
    }
    return [];
  }

  private async explain(attempt: Attempt, run: RunResult, bench: Bench): Promise<Answer | null | typeof RETRY> {
    const { variant, baseline, way, tests, switches } = attempt;
    // A title may differ from run to run, and then no test can be chosen by it.
    if (run.status === "no-tests" && this.stopsDividing(attempt)) return RETRY;
    if (run.status === "passed" || run.status === "no-tests") return null;
    if (run.status === "endless-loop") return { status: "timeout", ran: filesOf(tests) };
    if (run.status === "timeout") return this.verifyTimeout(attempt, bench);
    if (run.status !== "failed" && switches.length > 0) {
      // Some runners stop at a file that crashes as it loads. That reads as a failed build, with a real edit too.
      const mayBeCrash = run.status === "build-error" && way === "switched";
      if (mayBeCrash && (await this.runControl(attempt, bench)).status === "passed") return { status: "invalid" };
      baseline.stepDown(way, run);
      return RETRY;
    }
    // The command stopped at a step before its runner, such as a compiler or a linter.
    if (
      switches.length === 0 &&
      baseline.isFollowed &&
      run.tests.length === 0 &&
      !run.failures.some(({ kind }) => kind === "assertion")
    )
      return { status: "invalid" };
    const failsToBuild = ({ kind, lines }: Failure): boolean =>
      kind === "load" &&
      switches.length === 0 &&
      (baseline.harness.output.isBuildError(lines) || lines.some((line) => SYNTAX_ERROR.test(line)));
    const failures = run.failures.filter((failure) => !failsToBuild(failure));
    const dismissals = failures.map((failure) => this.rules.dismiss?.(failure, variant, baseline.harness) ?? null);
    const counting = failures.filter((_, index) => !dismissals[index]);
    const failure = counting.find(({ kind }) => kind === "assertion") ?? counting[0];
    if (failure) return this.verifyFailure(attempt, failure, bench);
    return dismissals[0] ? { status: "dismissed", why: dismissals[0] } : { status: "invalid" };
  }

  /** The test must fail again with the variant, and then pass without it. */
  private async verifyFailure(whole: Attempt, failure: Failure, bench: Bench): Promise<Answer | null | typeof RETRY> {
    const { variant, baseline, way } = whole;
    const { test, kind } = failure;
    const killed: Answer = { status: "killed", ran: filesOf(whole.tests), test, kind };
    const killer = test?.file ? testKey(test) : selectionKey(whole.tests);
    const failsAgain = async (attempt: Attempt): Promise<boolean> => {
      const { status, failures } = await this.run(attempt, bench);
      return (
        status === "failed" && (!test?.file || failures.some((each) => each.test && testKey(each.test) === killer))
      );
    };

    let attempt = test?.file ? withinFile(whole, test.file) : whole;
    const isTrusted = !this.isStrict && this.trusted.has(killer);
    const isStable = test !== null && this.rules.isStable?.(test) === true;
    let repeats = isTrusted ? 0 : isStable ? 1 : this.rules.repeats(baseline.usualMs(way, attempt.tests));
    const alone = test && aloneIfQuicker(attempt, test);
    if (alone && !(isTrusted && this.controlled.has(controlKey(attempt))) && (await failsAgain(alone)))
      [attempt, repeats] = [alone, repeats - 1];
    let needsOtherFiles = false;
    for (let left = repeats; left > 0; left--) {
      if (await failsAgain(attempt)) continue;
      // It may fail only after the tests of another file.
      const isShared =
        attempt !== whole && !baseline.harness.command.runners.every(({ isolatesFiles }) => isolatesFiles);
      if (!isShared || !(await failsAgain(whole))) {
        if (!test?.file) return null;
        baseline.putAside(test, "flaky");
        return RETRY;
      }
      [attempt, needsOtherFiles] = [whole, true];
    }
    if (test?.file && !isTrusted && (needsOtherFiles || attempt.shouldPass)) {
      const { flaky, failed } = await lookForRace({
        test,
        runControl: () => bench.worker.reset().then(() => this.runControl(attempt, bench)),
        failsWithVariant: () => failsAgain(attempt),
        isControlEdited: attempt.switches.length === 0,
      });
      for (const each of flaky) baseline.putAside(each, "flaky");
      if (flaky.length > 0) return RETRY;
      if (failed) return this.retreat(attempt, failed);
    }

    if (isStable && kind === "assertion" && !attempt.switches.length && way === "plain") return killed;
    const key = controlKey(attempt);
    // In a shared worker, an earlier variant's traces last only as long as the worker does.
    if (isTrusted && this.controlled.has(key) && way !== "shared") {
      addTo(this.unchecked, bench.worker, attempt);
      return killed;
    }
    if ((await this.runControl(attempt, bench)).status !== "passed") {
      if (this.stopsDividing(attempt)) return RETRY;
      await bench.worker.reset();
      const control = await this.runControl(attempt, bench);
      if (control.status !== "passed" && way === "plain") throw new NoAnswer({ cause: "unrepeatable" });
      if (control.status !== "passed") baseline.stepDown(way, control);
      // Something was left behind. The variant counts as killed only if it fails from a clean start.
      const isKilled = control.status === "passed" && (await failsAgain(attempt));
      await bench.worker.reset();
      if (!isKilled) return RETRY;
    }
    // A compiler's words may be unknown to us, or hidden.
    if (kind === "unknown" && variant.deadCode)
      if ((await this.runTests(attempt, bench, { edits: [variant.deadCode] })).status !== "passed")
        return { status: "invalid" };
    this.trusted.add(killer);
    this.controlled.add(key);
    return killed;
  }

  /** The limit must come from a run without the variant that really ran the tests. */
  private async verifyTimeout(attempt: Attempt, bench: Bench): Promise<Answer | typeof RETRY> {
    const { baseline, way, tests } = attempt;
    const key = controlKey(attempt);
    if (this.timed.has(key)) return { status: "timeout", ran: filesOf(tests) };
    const limitMs = this.rules.limitFor(baseline.usualMs(way, tests));
    const control = await this.runControl(attempt, bench);
    if (control.status !== "passed") return this.retreat(attempt, control);
    this.timed.add(key);
    return this.rules.limitFor(control.ms) > 1.25 * limitMs ? RETRY : { status: "timeout", ran: filesOf(tests) };
  }

  /** After a failed control, the next try runs whole files, or else runs in a slower way. */
  private retreat(attempt: Attempt, control: RunResult): typeof RETRY {
    if (this.stopsDividing(attempt)) return RETRY;
    if (attempt.way === "plain") throw new NoAnswer({ cause: "unrepeatable" });
    attempt.baseline.stepDown(attempt.way, control);
    return RETRY;
  }

  /** A test may need others of its file to run before it. Says whether the attempt had left any out. */
  private stopsDividing({ baseline, tests }: Attempt): boolean {
    const divided = tests === "all" ? [] : [...tests].filter(([, names]) => names !== null);
    for (const [file] of divided) baseline.indivisible.add(file);
    return divided.length > 0;
  }

  /** The same tests in the same way, with no switch on, or with an edit that changes nothing. */
  private async runControl(attempt: Attempt, bench: Bench): Promise<RunResult> {
    const { baseline, way, tests, switches, variant } = attempt;
    const [edit, another] = switches.length > 0 ? [] : this.harmlessEdits(variant.subject);
    const run = await this.runTests(attempt, bench, { edits: edit ? [edit] : [] });
    // A compiler or a linter in the command may refuse the first edit.
    if (
      edit &&
      another &&
      run.status !== "passed" &&
      run.failures.every(({ test, kind }) => !test || kind === "load")
    ) {
      this.rejectedEdits.add(edit);
      return this.runControl(attempt, bench);
    }
    if (run.status === "passed") baseline.recordTime(way, tests, run);
    return run;
  }

  private harmlessEdits({ harmless }: Subject): Edit[] {
    return harmless.filter((edit) => !this.rejectedEdits.has(edit));
  }

  /** A run in which only tests that are set aside fail has passed. */
  private async runTests(
    { baseline, way, tests }: Pick<Attempt, "baseline" | "way" | "tests">,
    bench: Bench,
    request: Partial<Request>,
  ): Promise<RunResult> {
    const run = await bench.run({
      harness: baseline.harness,
      way,
      tests,
      setAside: [...baseline.setAside.values()],
      ...request,
    });
    const failures = run.failures.filter(({ test }) => !baseline.isSetAside(test));
    return { ...run, failures, status: run.status === "failed" && failures.length === 0 ? "passed" : run.status };
  }
}

function withinFile(attempt: Attempt, file: string): Attempt {
  const { tests, baseline } = attempt;
  if (!baseline.isFollowed || (tests !== "all" && (tests.size === 1 || !tests.has(file)))) return attempt;
  return { ...attempt, tests: new Map([[file, tests === "all" ? null : (tests.get(file) ?? null)]]) };
}

/** Null unless leaving out the other tests of its file would halve the time. */
function aloneIfQuicker(attempt: Attempt, { file, name }: TestId): Attempt | null {
  const { baseline, way } = attempt;
  if (!file || !name || !baseline.isFollowed || baseline.indivisible.has(file)) return null;
  const tests = new Map([[file, [name]]]);
  return baseline.usualMs(way, tests) < baseline.usualMs(way, attempt.tests) / 2 ? { ...attempt, tests } : null;
}

function controlKey({ way, tests, switches, variant, baseline }: Attempt): string {
  const edited = switches.length > 0 ? "" : variant.subject.file.path;
  return [baseline.harness.command.script, way, edited, selectionKey(tests)].join("\0");
}
