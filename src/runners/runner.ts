// The one interface through which tests run, whatever runs them.
import { quotable } from "../util/text.js";

export interface TestId {
  /** From the repository's top folder. Null if the runner does not say. */
  file: string | null;
  /** The titles of its groups and its own, joined by ` > `. Empty for the file itself, as when it fails to load. */
  name: string;
}

export interface TestResult extends TestId {
  status: "passed" | "failed" | "skipped";
  ms: number;
}

export interface Failure {
  /** Null if only the command's exit code and text tell of it. */
  test: TestId | null;
  /** `load`: a test file crashed before its tests ran. `unknown`: the command failed, but perhaps not on a test. */
  kind: "assertion" | "error" | "load" | "unknown";
  /** The failure's message or, without a test, the output that a passing run does not have. */
  lines: readonly string[];
}

/** Test files in the order to run them, each with the names of the tests to run, or null for all of them. */
export type TestFiles = ReadonlyMap<string, readonly string[] | null>;

export type Selection = TestFiles | "all";

type Operands = [left: number, right: number];

/** A test reached a switch. */
export interface Hit {
  id: number;
  /** Null if that is unknown, as in a child process. */
  file: string | null;
  /** Null outside a test, as while its file loads. */
  test: string | null;
  count: number;
  /** Whether the variant would have given another value. */
  effect: "same" | "unknown" | "differs";
  original?: number | boolean;
  mutated?: number | boolean;
  /** Of a comparison: the operands that came nearest to its boundary. */
  below?: Operands;
  above?: Operands;
}

export interface RunRequest {
  tests: Selection;
  /** Tests that need not run, and whose failure does not end the run. */
  setAside: readonly TestId[];
  /** Stop at the first failure. */
  bails: boolean;
  /** The switches to turn on. */
  switches: readonly number[];
  /** So many hits of those switches mean an endless loop. */
  hitLimit: number;
  /** Record the hits of all switches. */
  records: boolean;
  limitMs: number;
  /** How long a warm runner may take to start. It does not count towards `limitMs`. */
  startLimitMs: number;
  maxMemoryBytes: number;
}

/** Only `passed` and `failed` are the tests' own verdict. */
export type RunStatus =
  | "passed"
  | "failed"
  | "build-error"
  /** It ran past its limit of time or memory. */
  | "timeout"
  | "endless-loop"
  | "no-tests"
  | "not-started"
  /** Someone else ended it. */
  | "killed";

export interface RunResult {
  status: RunStatus;
  /** Empty if the runner gives no results for each test. */
  tests: TestResult[];
  failures: Failure[];
  hits: Hit[];
  output: readonly string[];
  ms: number;
  peakBytes: number;
}

export interface Runner {
  /** @param edited The files whose text differs from that of this runner's last run. */
  run(request: RunRequest, edited: readonly string[]): Promise<RunResult>;
  stop(): Promise<void>;
}

export const testKey = ({ file, name }: TestId): string => `${file}\0${name}`;

/** A hit outside any test belongs to its file as a whole, which has an empty name. */
export const testOfHit = ({ file, test }: Hit): TestId => ({ file, name: test ?? "" });

export const titleOf = ({ file, name }: TestId): string => quotable(name || file || "a test");

export const wholeFiles = (files: Iterable<string>): TestFiles => new Map(Array.from(files, (file) => [file, null]));

export function selectTests(tests: readonly TestId[]): TestFiles {
  const files = new Map<string, Set<string>>();
  for (const { file, name } of tests) if (file !== null) files.set(file, (files.get(file) ?? new Set()).add(name));
  return new Map([...files].map(([file, names]) => [file, names.has("") ? null : [...names]]));
}

export function emptyResult(status: RunStatus, output: readonly string[] = []): RunResult {
  return { status, tests: [], failures: [], hits: [], output, ms: 0, peakBytes: 0 };
}
