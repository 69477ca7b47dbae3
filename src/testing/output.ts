// What a test run's output shows beyond its exit code: whether any test ran, and whether a failure is a test's verdict.
import { stripVTControlCharacters } from "node:util";
import { anyOf } from "../languages/language.js";
import { acrossFamilies } from "../languages/registry.js";
import { splitBefore } from "../util/collections.js";
import { clip, mentions } from "../util/text.js";

// A command can start any runner, so every family's patterns apply.
const BUILD_ERROR = acrossFamilies(({ runner }) => runner?.buildError);
const FAILED_OUTSIDE_TESTS = acrossFamilies(({ runner }) => runner?.failedOutsideTests);
const MISSING_NAME = acrossFamilies(({ runner }) => runner?.missingName);
const REJECTED_CALL = acrossFamilies(({ runner }) => runner?.rejectedCall);
const FAILURE_HEADING = acrossFamilies(({ runner }) => runner?.failureHeading);
const FAILURES_RECAP = acrossFamilies(({ runner }) => runner?.failuresRecap);
const ASSERTION = anyOf(
  /\bAssertionError\b/,
  acrossFamilies(({ runner }) => runner?.assertion),
);
const COVERAGE_FLOOR =
  /Required test coverage of .* not reached|coverage .*(threshold .*not met|does not meet .*threshold)/i;
const SOME_FAILED = anyOf(
  /\b[1-9]\d* (failed|failing)\b/,
  acrossFamilies(({ runner }) => runner?.failed),
);
const NONE_RAN = anyOf(
  /^No test(s| files) (found|executed)|^(=+ |Tests:? +)?\d+ (skipped|deselected)\b(?!.*\d (passed|failed))/,
  acrossFamilies(({ runner }) => runner?.ranNone),
);
const SOME_RAN = anyOf(
  /\b[1-9]\d* pass(ed|ing)\b/,
  acrossFamilies(({ runner }) => runner?.ranSome),
);
const NAMES_FAILURE = /fail|error|not ok|[✗✕×✖●]|^\s*\d+\) |^_{3}/i;

/** Longer lines are data, and would make the patterns slow. */
const MAX_LINE = 400;

export function outputLines({ stdout, stderr }: { stdout: string; stderr: string }): string[] {
  return `${stdout}\n${stderr}`
    .split(/[\r\n]+/)
    .map((line) => clip(stripVTControlCharacters(line.slice(0, 4 * MAX_LINE)).trim(), MAX_LINE))
    .filter(Boolean);
}

const has = (lines: readonly string[], pattern: RegExp): boolean => lines.some((line) => pattern.test(line));

export function ranNoTest(lines: readonly string[]): boolean {
  return has(lines, NONE_RAN) && !has(lines, SOME_RAN) && !has(lines, SOME_FAILED);
}

export interface Failure {
  status: "failed";
  /** `crash`: the runner reports a failed test, but no assertion. `unclear`: only the exit code says anything. */
  kind: "assertion" | "crash" | "unclear";
  /** The lines that a passing run did not print too. */
  output: readonly string[];
}

/** The command failed before, or apart from, any test. */
export interface BuildError {
  status: "build-error";
  /** A clause. */
  cause: string;
}

/** @param usual The output of the same tests when they pass. */
export function readFailure(lines: readonly string[], usual: readonly string[]): Failure | BuildError {
  const known = new Set(usual);
  const output = lines.filter((line) => !known.has(line));
  const kind = has(output, ASSERTION) ? "assertion" : has(output, SOME_FAILED) ? "crash" : "unclear";
  const buildError = (cause: string): BuildError => ({ status: "build-error", cause });
  if (has(output, BUILD_ERROR) || (kind !== "assertion" && has(output, FAILED_OUTSIDE_TESTS)))
    return buildError("the failure is a compile or import error, not a failed assertion");
  if (kind === "unclear" && has(output, COVERAGE_FLOOR))
    return buildError("the command fails on its own coverage threshold, not on a test");
  if (!has(output, SOME_FAILED) && has(usual, SOME_RAN) && !has(lines, SOME_RAN))
    return buildError("the command fails before its runner reports a test");
  return { status: "failed", kind, output };
}

export function missingNamesIn({ output }: Failure): string[] {
  return output.flatMap((line) => MISSING_NAME.exec(line)?.slice(1).filter(Boolean) ?? []);
}

/** A call did not fit its function, and no other test failed on an assertion of its own. */
export function restsOnRejectedCall({ output }: Failure): boolean {
  const [log = [], ...failedTests] = byFailedTest(output);
  // Code that catches and logs the error fails whatever test comes by.
  if (has(log, REJECTED_CALL)) return true;
  return (
    has(output, REJECTED_CALL) && !failedTests.some((lines) => has(lines, ASSERTION) && !has(lines, REJECTED_CALL))
  );
}

/** What was printed before any test's failure, and then each of those. */
function byFailedTest(output: readonly string[]): string[][] {
  const [beforeRecap = []] = splitBefore(output, (line) => FAILURES_RECAP.test(line));
  return splitBefore(beforeRecap, (line) => FAILURE_HEADING.test(line));
}

/** Whether a test, or its file, is named where the output tells of a failure. */
export function blames({ output }: Failure, name: string): boolean {
  return output.some((line) => NAMES_FAILURE.test(line) && mentions(line, name));
}
