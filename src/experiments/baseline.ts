// What a harness's tests do without any variant: which pass, how long they take, which switches they reach, and the
// fastest way of running that gives the plain command's answers. All stages share it.
import type { Instrumented } from "../instrument/instrumented.js";
import { selectsTests } from "../runners/command/placeholders.js";
import type { Failure, Hit, RunResult, Selection, TestId, TestResult } from "../runners/runner.js";
import { testKey, testOfHit, wholeFiles } from "../runners/runner.js";
import type { Harness } from "../runners/setting.js";
import { addTo, groupBy } from "../util/collections.js";
import type { Bench, Request } from "./bench.js";
import { selectionKey } from "./bench.js";
import type { Obstacle } from "./variant.js";
import { NoAnswer } from "./variant.js";
import type { Way } from "./worker.js";
import { waysFor } from "./worker.js";

export interface SetAside extends TestId {
  why: "failing" | "flaky";
}

/** The tests work in the user's checkout, and not in a copy. */
export class NeedsCheckout extends Error {
  constructor(
    readonly why: { cause: "fails-in-copy"; test: TestId | null } | { cause: "copy-not-loaded"; path: string },
  ) {
    super(why.cause);
  }
}

export interface BaselineContext {
  instrumented: Pick<Instrumented, "dropBlamed">;
  /** Runs the plain command in the user's checkout. Null if the tests run there anyway, or must not. */
  runInCheckout: ((request: Request, bench: Bench) => Promise<RunResult>) | null;
  /** Told of the output of tests that are of no use. */
  showOutput(lines: readonly string[]): void;
}

/** Tests of unknown length get this share of the time that is left, so that a long suite does not use it all up. */
const SHARE_FOR_WIDER = 1 / 2;
/** On top of twice what the tests usually hold. */
const SPARE_MEMORY_BYTES = 2 ** 30;

/** What a test file takes to start in a process of its own, which a shared worker saves. */
const FILE_START_MS = 300;

/** Stands for every test of a run whose failure names none. */
const UNNAMED = "";
const keyOf = ({ test }: Failure): string => (test?.file ? testKey(test) : UNNAMED);

function failedIn({ status, failures }: RunResult): Set<string> {
  return new Set(
    status === "failed" ? failures.map(keyOf) : status === "passed" || status === "no-tests" ? [] : [UNNAMED],
  );
}

export class Baseline {
  private readonly ways: Way[];
  /** The ways that were given up, each with a test that did not work there. */
  readonly fallbacks: { way: Way; test: TestId | null }[] = [];
  readonly results = new Map<string | null, TestResult[]>();
  readonly setAside = new Map<string, SetAside>();
  /** By `editsKey`, the first run on each set of edits that went to its end. Another stage may need no more than that. */
  readonly editedRuns = new Map<string, RunResult>();
  /** Files whose tests pass only together. */
  readonly indivisible = new Set<string>();
  private readonly hits = new Map<number, Hit[]>();
  /** By selection. Whether any test ran, or why it is of no use. */
  private readonly measured = new Map<string, boolean | Obstacle>();
  /** With results for each test: the files that have run, each with its share of what the run took besides its tests. */
  private readonly overheadMs = new Map<string, number>();
  private readonly durations = new Map<string, number>();
  /** The longest that a warm runner took to start or to build. The plain command takes that in every run. */
  private startMs = 0;
  private peakBytes = 0;
  private hasMeasuredFast = false;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly harness: Harness,
    private readonly context: BaselineContext,
  ) {
    this.ways = waysFor(harness);
  }

  get way(): Way {
    return this.ways[0] ?? "plain";
  }

  /** No variant has been run in a faster way. */
  get wasAlwaysPlain(): boolean {
    return this.way === "plain" && !this.hasMeasuredFast;
  }

  get maxMemoryBytes(): number {
    return 2 * this.peakBytes + (this.peakBytes > 0 ? 1 : 4) * SPARE_MEMORY_BYTES;
  }

  /** Whether a probe follows the tests, so that single ones can be chosen. */
  get isFollowed(): boolean {
    return this.overheadMs.size > 0;
  }

  /** The test files in which some test passes. */
  passingFiles(): string[] {
    return [...this.overheadMs.keys()].filter((file) => this.passesIn(file));
  }

  hitsOf(switches: readonly number[]): Hit[] {
    return this.recordedHits(switches).filter(
      (hit) => hit.file !== null && this.passesIn(hit.file) && !this.isSetAside(testOfHit(hit)),
    );
  }

  /** One of `ownFiles` in which no test passes counts too: it may fail as it loads, or in its set-up. */
  mayFailingTestReach(switches: readonly number[], ownFiles: readonly string[]): boolean {
    const reaching = new Set(this.recordedHits(switches).map(testOfHit).map(testKey));
    const isOwnAndRed = ({ file }: TestId): boolean => file !== null && ownFiles.includes(file) && !this.passesIn(file);
    return [...this.setAside].some(([key, test]) => test.why === "failing" && (reaching.has(key) || isOwnAndRed(test)));
  }

  hasHit(switches: readonly number[]): boolean {
    return this.way !== "plain" && switches.some((id) => this.hits.has(id));
  }

  isSetAside(test: TestId | null): boolean {
    return test !== null && this.setAside.has(testKey(test));
  }

  putAside(test: TestId, why: SetAside["why"]): void {
    this.setAside.set(testKey(test), { file: test.file, name: test.name, why });
  }

  /** Gives up the current way, unless another worker has done so already. */
  stepDown(way: Way, { failures }: RunResult): void {
    if (way !== this.way || way === "plain") return;
    this.fallbacks.push({ way, test: failures.find(({ test }) => !this.isSetAside(test))?.test ?? null });
    this.ways.shift();
  }

  /**
   * Runs these test files unless they have run, and returns those that are of use. A command without a placeholder
   * runs them all. Throws `NoAnswer` if they cannot show anything.
   */
  measure(files: readonly string[] | "all", bench: Bench, isWider = false): Promise<Selection> {
    // One at a time, so that two workers do not both run the whole suite.
    const measuring = this.queue.then(async (): Promise<Selection> => {
      const isAll = files === "all" || !selectsTests(this.harness.command.script);
      const hasRunAll = this.isFollowed && this.measured.get("all") === true;
      const missing = isAll ? "all" : wholeFiles(files.filter((file) => !hasRunAll && !this.overheadMs.has(file)));
      const ranAny = (missing === "all" || missing.size > 0) && (await this.measureOnce(missing, bench, isWider));
      if (missing === "all" && !ranAny) throw new NoAnswer({ cause: "no-tests" });
      if (files !== "all" && this.isFollowed) return wholeFiles(files.filter((file) => this.passesIn(file)));
      return ranAny ? missing : new Map();
    });
    this.queue = measuring.catch(() => {});
    return measuring;
  }

  /** How long some tests take. Where that is only an estimate, a timeout has to be verified. */
  usualMs(way: Way, tests: Selection): number {
    const known = this.durations.get(way + selectionKey(tests));
    if (known !== undefined || !this.isFollowed) return known ?? Math.max(0, ...this.durations.values());
    const fileStartMs = way !== "shared" && this.way === "shared" ? FILE_START_MS : 0;
    const msIn = ([file, names]: [string, readonly string[] | null]): number =>
      (this.results.get(file) ?? []).reduce(
        (sum, { name, ms }) => sum + ((names?.includes(name) ?? true) ? ms : 0),
        (this.overheadMs.get(file) ?? 0) + fileStartMs,
      );
    return [...(tests === "all" ? wholeFiles(this.overheadMs.keys()) : tests)].reduce(
      (sum, each) => sum + msIn(each),
      way === "plain" || way === "switched" ? this.startMs : 0,
    );
  }

  /** Takes note of a run without a variant. */
  recordTime(way: Way, tests: Selection, { ms, peakBytes }: RunResult): void {
    const key = way + selectionKey(tests);
    this.durations.set(key, Math.max(ms, this.durations.get(key) ?? 0));
    this.peakBytes = Math.max(this.peakBytes, peakBytes);
  }

  /** Those of tests that are set aside too. */
  private recordedHits(switches: readonly number[]): Hit[] {
    return this.way === "plain" ? [] : switches.flatMap((id) => this.hits.get(id) ?? []);
  }

  private passesIn(file: string): boolean {
    return this.results.get(file)?.some((test) => test.status === "passed" && !this.isSetAside(test)) ?? false;
  }

  private async measureOnce(tests: Selection, bench: Bench, isWider: boolean): Promise<boolean> {
    const key = selectionKey(tests);
    const known =
      this.measured.get(key) ??
      (await this.runUntilSound(tests, bench, isWider ? bench.budget.leftMs() * SHARE_FOR_WIDER : undefined).catch(
        (error: unknown) => {
          // Another stage has time of its own.
          if (error instanceof NoAnswer && error.obstacle.cause !== "out-of-time") return error.obstacle;
          throw error;
        },
      ));
    this.measured.set(key, known);
    if (typeof known === "boolean") return known;
    throw new NoAnswer(known);
  }

  /** Steps down from way to way until the tests do what they do under the plain command. Says whether any ran. */
  private async runUntilSound(tests: Selection, bench: Bench, limitMs: number | undefined): Promise<boolean> {
    const { way, harness } = this;
    const leftMs = bench.budget.leftMs();
    const run = await bench.run({ harness, way, tests, limitMs, records: way !== "plain" });
    this.startMs = Math.max(this.startMs, leftMs - bench.budget.leftMs() - run.ms);
    if (run.status === "timeout") throw new NoAnswer({ cause: "too-slow" });
    const isBlind = run.status === "no-tests" ? tests === "all" : run.tests.length === 0;
    if (way !== "plain" && (isBlind || failedIn(run).has(UNNAMED))) {
      if (!(run.status !== "passed" && this.context.instrumented.dropBlamed(run.output))) this.stepDown(way, run);
      return this.runUntilSound(tests, bench, limitMs);
    }
    if (failedIn(run).size > 0 && !(await this.sortOutFailures(run, way, tests, bench, limitMs))) {
      this.stepDown(way, run);
      return this.runUntilSound(tests, bench, limitMs);
    }
    this.record(run, way, tests);
    const isAllRed =
      run.tests.length > 0 && run.status === "failed" && !run.tests.some(({ status }) => status === "passed");
    if (isAllRed && (tests === "all" || !this.isFollowed)) throw this.unusable(run);
    return run.status !== "no-tests";
  }

  /** Sets aside the tests that fail under the plain command too, or at random. False if the way is to blame for any. */
  private async sortOutFailures(
    run: RunResult,
    way: Way,
    tests: Selection,
    bench: Bench,
    limitMs?: number,
  ): Promise<boolean> {
    const failed = failedIn(run);
    const files = failed.has(UNNAMED) ? tests : wholeFiles(run.failures.flatMap(({ test }) => test?.file ?? []));
    const request: Request = { harness: this.harness, way: "plain", tests: files, limitMs };
    const again = await bench.run(request);
    if (again.status === "timeout") throw new NoAnswer({ cause: "too-slow" });
    const lasting = failedIn(again);
    if (lasting.size > 0 && (await this.dropsProbes(request, bench))) return false;
    if (lasting.size > 0) await this.throwIfCheckoutPasses(again, request, bench);
    if (lasting.has(UNNAMED)) throw this.unusable(again);

    const passing = [...failed].filter((key) => !lasting.has(key));
    if (passing.length > 0 && way !== "plain") {
      // In a shared worker, another file may have caused it, and would do so again.
      const repeated = way === "shared" ? failed : failedIn(await bench.run({ ...request, way }));
      if (passing.some((key) => repeated.has(key))) return false;
    }
    for (const failure of [...run.failures, ...again.failures]) {
      const key = keyOf(failure);
      if (failure.test && key !== UNNAMED)
        this.putAside(failure.test, failed.has(key) && lasting.has(key) ? "failing" : "flaky");
    }
    return true;
  }

  /** A probe may not suit some version or set-up of its runner. If the tests pass without it, only their text is read from then on. */
  private async dropsProbes(request: Request, bench: Bench): Promise<boolean> {
    const { command } = this.harness;
    if (!command.runners.some(({ probe }) => probe)) return false;
    const bare = { ...command, runners: command.runners.map(({ probe, ...runner }) => runner) };
    if ((await bench.run({ ...request, harness: { ...this.harness, command: bare } })).status !== "passed")
      return false;
    // A test that fails at random must not cost the results of all the others.
    if (failedIn(await bench.run(request)).size === 0) return false;
    this.harness.command = bare;
    this.fallbacks.push({ way: "plain", test: null });
    this.ways.splice(0, this.ways.length, "plain");
    for (const known of [this.results, this.overheadMs, this.measured]) known.clear();
    return true;
  }

  private async throwIfCheckoutPasses(inCopy: RunResult, request: Request, bench: Bench): Promise<void> {
    const inCheckout = await this.context.runInCheckout?.(request, bench);
    if (!inCheckout || inCheckout.status === "no-tests") return;
    const [failedThere, passedThere] = [
      failedIn(inCheckout),
      inCheckout.tests.filter(({ status }) => status === "passed"),
    ];
    const isBetter = (key: string): boolean =>
      !failedThere.has(key) && (!failedThere.has(UNNAMED) || passedThere.length > 0);
    const onlyInCopy = [...failedIn(inCopy)].filter(isBetter);
    // A test that fails at random must not move everything into the checkout.
    const stillFailing = onlyInCopy.length > 0 ? failedIn(await bench.run(request)) : new Set();
    const key = onlyInCopy.find((each) => stillFailing.has(each));
    const test = inCopy.failures.find((failure) => keyOf(failure) === key)?.test ?? null;
    if (key !== undefined) throw new NeedsCheckout({ cause: "fails-in-copy", test });
  }

  private unusable({ status, output, failures }: RunResult): NoAnswer {
    this.context.showOutput(output.length > 0 ? output : failures.flatMap(({ lines }) => lines));
    return new NoAnswer({ cause: status === "not-started" ? status : "already-failing" });
  }

  private record(run: RunResult, way: Way, tests: Selection): void {
    this.recordTime(way, tests, run);
    this.hasMeasuredFast ||= way !== "plain";
    const byFile = groupBy(run.tests, ({ file }) => file);
    for (const [file, results] of byFile) this.results.set(file, results);
    const hasProbe = this.harness.command.runners.some(({ probe }) => probe);
    if (!hasProbe || (run.tests.length === 0 && !this.isFollowed)) return;

    const ran = [...byFile.keys()].flatMap((file) => file ?? []);
    const known = new Set(this.overheadMs.keys());
    const overheadMs = Math.max(0, run.ms - run.tests.reduce((sum, { ms }) => sum + ms, 0)) / Math.max(1, ran.length);
    for (const file of [...ran, ...(tests === "all" ? [] : tests.keys())]) this.overheadMs.set(file, overheadMs);
    for (const hit of run.hits) if (hit.file !== null && !known.has(hit.file)) addTo(this.hits, hit.id, hit);
    // A hit in a child process, or in a shared set-up, may be any file's.
    for (const [id, hits] of groupBy(
      run.hits.filter(({ file }) => file === null),
      (hit) => hit.id,
    )) {
      const count = hits.reduce((sum, hit) => sum + hit.count, 0);
      for (const file of ran) addTo(this.hits, id, { id, file, test: null, count, effect: "unknown" });
    }
  }
}
