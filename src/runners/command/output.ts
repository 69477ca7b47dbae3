// What a run's text shows beyond its exit code: whether any test ran, and whether a failure is a test's verdict.
import { stripVTControlCharacters } from "node:util";
import { anyOf } from "../../languages/language.js";
import { splitBefore } from "../../util/collections.js";
import { clip, mentions } from "../../util/text.js";
import type { KnownRunner, OutputPatterns } from "../known.js";
import type { Failure } from "../runner.js";

/** What many runners print. */
const COMMON: OutputPatterns = {
  assertion: /\bAssertionError\b/,
  failed: /\b[1-9]\d* (failed|failing)\b/,
  ranNone: /^No test(s| files) (found|executed)|^(=+ |Tests:? +)?\d+ (skipped|deselected)\b(?!.*\d (passed|failed))/,
  ranSome: /\b[1-9]\d* pass(ed|ing)\b/,
};
const COVERAGE_FLOOR =
  /Required test coverage of .* not reached|coverage .*(threshold .*not met|does not meet .*threshold|below the expected minimum)/i;
const NAMES_FAILURE = /fail|error|not ok|[✗✕×✖●]|^\s*\d+\) |^_{3}/i;

/** Longer lines are data, and would make the patterns slow. */
const MAX_LINE = 400;

export function outputLines(...texts: string[]): string[] {
  return texts
    .join("\n")
    .split(/[\r\n]+/)
    .map((line) => clip(stripVTControlCharacters(line.slice(0, 4 * MAX_LINE)).trim(), MAX_LINE))
    .filter(Boolean);
}

/** Reads output by the patterns of the runners in use, and no others: a test's title may hold any words. */
export class OutputReader {
  private readonly patterns: readonly OutputPatterns[];
  /** The lines of the runs that passed. */
  private readonly usual = new Set<string>();

  constructor(runners: readonly KnownRunner[]) {
    this.patterns = [COMMON, ...new Set(runners.map(({ output }) => output))];
  }

  rememberPass(lines: readonly string[]): void {
    for (const line of lines) this.usual.add(line);
  }

  ranNoTest(lines: readonly string[]): boolean {
    return this.has(lines, "ranNone") && !this.has(lines, "ranSome") && !this.has(lines, "failed");
  }

  /** Why a command exited with an error. A coverage floor that a few tests cannot meet is no failing test. */
  readFailure(output: readonly string[]): Failure | "build-error" | "coverage-floor" {
    const lines = output.filter((line) => !this.usual.has(line));
    const kind = this.has(lines, "assertion") ? "assertion" : this.has(lines, "failed") ? "error" : "unknown";
    if (kind === "assertion") return { test: null, kind, lines };
    if (kind === "unknown" && output.some((line) => COVERAGE_FLOOR.test(line))) return "coverage-floor";
    const stoppedEarly = kind === "unknown" && this.has([...this.usual], "ranSome") && !this.has(output, "ranSome");
    return stoppedEarly || this.isBuildError(lines) ? "build-error" : { test: null, kind, lines };
  }

  isBuildError(lines: readonly string[]): boolean {
    return this.has(lines, "buildError");
  }

  missingNamesIn({ lines }: Failure): string[] {
    const pattern = this.pattern("missingName");
    return lines.flatMap((line) => pattern.exec(line)?.slice(1).filter(Boolean) ?? []);
  }

  /** A call did not fit its function, and no other test failed on an assertion of its own. */
  restsOnRejectedCall({ lines }: Failure): boolean {
    const [beforeRecap = []] = splitBefore(lines, (line) => this.has([line], "failuresRecap"));
    const [log = [], ...failedTests] = splitBefore(beforeRecap, (line) => this.has([line], "failureHeading"));
    const isVerdict = (test: string[]): boolean => this.has(test, "assertion") && !this.has(test, "rejectedCall");
    // Code that catches and logs the error fails whatever test comes by.
    return this.has(log, "rejectedCall") || (this.has(lines, "rejectedCall") && !failedTests.some(isVerdict));
  }

  private has(lines: readonly string[], kind: keyof OutputPatterns): boolean {
    return this.patterns.some(({ [kind]: pattern }) => pattern && lines.some((line) => pattern.test(line)));
  }

  private pattern(kind: keyof OutputPatterns): RegExp {
    return anyOf(/$^/, ...this.patterns.flatMap((patterns) => patterns[kind] ?? []));
  }
}

/** Whether a failure is that of the test with this title. Without a test, the text must name it beside a word for failing. */
export function isFailureOf({ test, lines }: Failure, title: string): boolean {
  return test ? mentions(test.name, title) : lines.some((line) => NAMES_FAILURE.test(line) && mentions(line, title));
}
