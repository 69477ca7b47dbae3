// Turns what running showed of the tests into checks and notices.
import type { KnownCheck } from "../../model/checks.js";
import type { Notice, Verdict } from "../../model/result.js";
import type { TestFlaw } from "../../patch/tests/model.js";
import { quotable, titleOf } from "../../report/wording/experiments.js";
import { isFailureOf } from "../../runners/command/output.js";
import type { TestId } from "../../runners/runner.js";
import { groupBy } from "../../util/collections.js";
import { codeList, plural } from "../../util/text.js";
import type { Comparison } from "./lost-mutants.js";
import type { TestVerdict } from "./stage.js";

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
    const { passed = 0, failed = 0 } = own[0].test.tally ?? {};
    const reason = `${namesOf(own.map(({ test }) => test))} failed ${failed} of ${passed + failed} runs on the same code. Find what differs from run to run, such as time, order or chance.`;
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

/** What an old test caught, as a sentence. */
export function describeLost([first, ...others]: readonly [Comparison["lost"][number], ...Comparison["lost"]]): string {
  const { test, path, line, original, replacement } = first;
  const mistake = replacement
    ? `\`${quotable(replacement)}\` in place of \`${quotable(original)}\``
    : `the removal of \`${quotable(original)}\``;
  const more = others.length > 0 ? ` The same holds for ${plural(others.length, "more mutant")}.` : "";
  return `The old \`${titleOf(test)}\` caught ${mistake} at \`${path}:${line}\`, and now no test does.${more}`;
}
