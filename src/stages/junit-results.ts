// Results for each test from a runner that has no probe, through the JUnit files that `test-results` names.
import type { TestLocator } from "../matching/test-names.js";
import { InputError } from "../model/errors.js";
import { outputLines } from "../runners/command/output.js";
import { readTestResults } from "../runners/junit.js";
import type { Events } from "../runners/protocol.js";
import type { Failure, TestResult } from "../runners/runner.js";

const ASSERTION = /assert|expect|ComparisonFailure/i;

/** Nothing if the run wrote no such file. */
export async function readJUnit(
  root: string,
  cwd: string,
  patterns: readonly string[],
  since: number,
  locator: TestLocator,
): Promise<Pick<Events, "tests" | "failures">> {
  const readAll = (pattern: string) =>
    readTestResults(root, cwd, [pattern], since).catch((error: unknown) =>
      error instanceof InputError ? [] : Promise.reject(error),
    );
  const [tests, failures]: [TestResult[], Failure[]] = [[], []];
  for (const { file, className, name, status, seconds, message } of (await Promise.all(patterns.map(readAll))).flat()) {
    const [path = null] = [...locator.byName(file ?? className), ...locator.byTitle(name)];
    const test = { file: path, name: className && className !== name ? `${className} > ${name}` : name };
    tests.push({ ...test, status: status === "flaky" ? "passed" : status, ms: seconds * 1000 });
    if (status === "failed")
      failures.push({ test, kind: ASSERTION.test(message) ? "assertion" : "error", lines: outputLines(message) });
  }
  return { tests, failures };
}
