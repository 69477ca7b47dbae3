// What a test run's output shows beyond its exit code: whether any test ran, and whether a failure is a test's verdict.
import { stripVTControlCharacters } from "node:util";
import { anyOf } from "../languages/language.js";
import { acrossFamilies } from "../languages/registry.js";
import { clip } from "../util/text.js";

// A command can start any runner, so every family's patterns apply.
const BUILD_ERROR = acrossFamilies(({ runner }) => runner?.buildError);
const MISSING_NAME = acrossFamilies(({ runner }) => runner?.missingName);

const COVERAGE_FLOOR =
  /Required test coverage of .* not reached|coverage .*(threshold .*not met|does not meet .*threshold)/i;
const SOME_FAILED = anyOf(
  /\b[1-9]\d* (failed|failing)\b/,
  acrossFamilies(({ runner }) => runner?.failed),
);
const NONE_RAN = anyOf(
  /^No test(s| files) (found|executed)|^(=+ |Tests:? +)?\d+ (skipped|deselected)\b/,
  acrossFamilies(({ runner }) => runner?.ranNone),
);
const SOME_RAN = anyOf(
  /\b[1-9]\d* pass(ed|ing)\b/,
  acrossFamilies(({ runner }) => runner?.ranSome),
);

/** Longer lines are data, and would make the patterns slow. */
const MAX_LINE = 400;

export function outputLines({ stdout, stderr }: { stdout: string; stderr: string }): string[] {
  return `${stdout}\n${stderr}`
    .split(/[\r\n]+/)
    .map((line) => clip(stripVTControlCharacters(line.slice(0, 4 * MAX_LINE)).trim(), MAX_LINE))
    .filter(Boolean);
}

export function ranNoTest(lines: readonly string[]): boolean {
  return (
    lines.some((line) => NONE_RAN.test(line)) && !lines.some((line) => SOME_RAN.test(line) || SOME_FAILED.test(line))
  );
}

/**
 * Why a failed run shows nothing about the tests, as the end of a sentence; null if a test really failed.
 * @param lines Those that the passing run did not print too.
 * @param isAddedOrRemovedName Whether the change introduces or removes a name.
 */
export function classifyNonTestFailure(
  lines: readonly string[],
  isAddedOrRemovedName: (name: string) => boolean,
): string | null {
  if (lines.some((line) => BUILD_ERROR.test(line)))
    return "the failure looks like a compile or import error, not a failed assertion";
  const missing = lines
    .flatMap((line) => MISSING_NAME.exec(line)?.slice(1) ?? [])
    .find((name) => name && isAddedOrRemovedName(name));
  if (missing) return `the tests fail because \`${missing}\` does not exist, not on an assertion`;
  if (lines.some((line) => COVERAGE_FLOOR.test(line)) && !lines.some((line) => SOME_FAILED.test(line)))
    return "the command fails on its own coverage threshold, not on a test";
  return null;
}
