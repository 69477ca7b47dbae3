// Turns what running showed of the tests into checks and notices.
import type { KnownCheck } from "../../model/checks.js";
import type { Notice, TestCaseResult, Verdict } from "../../model/result.js";
import type { TestFlaw, Unit } from "../../patch/tests/model.js";
import { isFailureOf } from "../../runners/command/output.js";
import type { TestId, TestResult } from "../../runners/runner.js";
import { titleOf } from "../../runners/runner.js";
import { groupBy } from "../../util/collections.js";
import { codeList, plural, quotable } from "../../util/text.js";

/** Of a test's runs on the same code. */
export interface Tally {
  passed: number;
  failed: number;
}

export interface NewTest extends TestId {
  file: string;
  status: "added" | "edited";
  /** Undefined if the syntax does not show which declaration it comes from. */
  unit: Unit | undefined;
  /** Null for a runner without results for each test. */
  result: TestResult["status"] | null;
  /** Null if it did not run. */
  tally: Tally | null;
}

export interface TestVerdict extends Pick<TestCaseResult, "failsWithoutChange" | "effective" | "flaky"> {
  test: NewTest;
  /** If it is ineffective: the changed functions that it calls. */
  calls: readonly string[];
  /** The time ran out before it was examined. */
  isLeftOut: boolean;
}

/** A mutant that an old test killed, and that today's tests miss. */
export interface LostMutant {
  test: TestId;
  path: string;
  line: number;
  original: string;
  replacement: string;
}

const MAX_NAMED = 5;

const namesOf = (tests: readonly TestId[]): string => codeList(tests.map(titleOf), MAX_NAMED);

/** Whether a flaw that the syntax shows is about this test. */
export function concerns({ path, names, isInHelper, kind }: TestFlaw, test: TestId): boolean {
  const isNamed = names.some((name) => isFailureOf({ test, kind: "unknown", lines: [] }, name));
  return path === test.file && (isNamed || isInHelper || names.length === 0 || kind === "focused");
}

/** @param verdict That of `weakened-tests`; null if it is off. */
export function reportNewTests(
  verdicts: readonly TestVerdict[],
  flaws: readonly TestFlaw[],
  verdict: Verdict | null,
): { checks: KnownCheck[]; notices: Notice[] } {
  const checks: KnownCheck[] = [];
  // The rows of one table are one finding.
  const byDeclaration = (some: readonly TestVerdict[]) => [
    ...groupBy(some, ({ test }) => test.unit ?? test.file).values(),
  ];
  const placeOf = ({ test }: TestVerdict) => ({ path: test.file, ...(test.unit && { line: test.unit.start }) });

  for (const own of byDeclaration(verdicts.filter(({ flaky }) => flaky))) {
    // The counts differ from run to run, and would change the finding's id.
    const reason = `${namesOf(own.map(({ test }) => test))} passed in some runs and failed in others, on the same code. Find what differs from run to run, such as time, order or chance.`;
    checks.push({ name: "flaky-tests", verdict: "warning", reason, ...placeOf(own[0]) });
  }
  const failing = verdicts.filter(({ test, flaky }) => test.result === "failed" && !flaky);
  for (const [path, own] of groupBy(failing, ({ test }) => test.file)) {
    const reason = `The tests already fail with the change in place: ${namesOf(own.map(({ test }) => test))}, which it adds or edits.`;
    checks.push({ name: "tests-unusable", verdict: "warning", reason, ...placeOf(own[0]), path });
  }
  const isUnreported = ({ test }: TestVerdict): boolean => !flaws.some((flaw) => concerns(flaw, test));
  // A table with one row that depends on the code is a test that does.
  const isIneffective = (each: TestVerdict): boolean =>
    verdicts.every(({ test, effective }) => test.unit !== each.test.unit || effective === false);
  for (const own of byDeclaration(
    verdicts.filter((each) => each.effective === false && isUnreported(each) && isIneffective(each)),
  )) {
    const reason = `The test ${namesOf(own.map(({ test }) => test))} calls ${codeList(own[0].calls)}, and passes whatever that does. Assert on what it returns or changes.`;
    if (verdict) checks.push({ name: "ineffective-test", verdict, reason, ...placeOf(own[0]) });
  }

  const leftOut = verdicts.filter(({ isLeftOut }) => isLeftOut).map(({ test }) => test);
  const message = `There was no time to examine ${plural(leftOut.length, "new test")} fully: ${namesOf(leftOut)}. Raise \`revert-timeout\`.`;
  return { checks, notices: leftOut.length > 0 ? [{ id: "new-tests-left-out", level: "warning", message }] : [] };
}

export function reportStopped(stopped: readonly TestId[], flaws: readonly TestFlaw[], verdict: Verdict): KnownCheck[] {
  const unreported = stopped.filter((test) => !flaws.some((flaw) => concerns(flaw, test)));
  return [...groupBy(unreported, ({ file }) => file ?? "")].map(([path, own]) => {
    const subject =
      own.length > 1 ? `${plural(own.length, "test")}, ${namesOf(own)}, are` : `The test ${namesOf(own)} is`;
    return {
      name: "removed-test",
      verdict,
      reason: `${subject} still in the file, but the runner no longer runs ${own.length > 1 ? "them" : "it"}.`,
      path,
    };
  });
}

export function reportLost(lost: readonly LostMutant[], verdict: Verdict): KnownCheck[] {
  return [...groupBy(lost, ({ test }) => test.file ?? "")].map(([path, own]) => ({
    name: "weakened-assertion",
    verdict,
    reason: describeLost(own),
    path,
  }));
}

/** What an old test caught, as a sentence. */
export function describeLost([first, ...others]: readonly [LostMutant, ...LostMutant[]]): string {
  const { test, path, line, original, replacement } = first;
  const mistake = replacement
    ? `\`${quotable(replacement)}\` in place of \`${quotable(original)}\``
    : `the removal of \`${quotable(original)}\``;
  const more = others.length > 0 ? ` The tests also no longer kill ${plural(others.length, "other mutant")}.` : "";
  return `The old \`${titleOf(test)}\` caught ${mistake} at \`${path}:${line}\`, and now no test does.${more}`;
}
