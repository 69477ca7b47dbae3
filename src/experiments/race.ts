// Tells a kill from a race, where a race is the likelier of the two. A test that fails at random half the time passes
// for a killer in one of 8 ordinary verifications. Each round here makes that four times rarer.
import type { RunResult, TestId } from "../runners/runner.js";
import { testKey } from "../runners/runner.js";

const ROUNDS = 3;

export interface Suspicion {
  test: TestId;
  /** Runs without the variant, from a clean start. */
  runControl(): Promise<RunResult>;
  failsWithVariant(): Promise<boolean>;
  /** A test may fail on any edit, as a checksum does. Otherwise its pass in the baseline counts as a control. */
  isControlEdited: boolean;
}

/** @returns The tests that gave both results or, if there are none, a control that failed. Neither for a kill. */
export async function lookForRace(suspicion: Suspicion): Promise<{ flaky: TestId[]; failed?: RunResult }> {
  const controls: RunResult[] = [];
  const alwaysFails = (test: TestId): boolean =>
    suspicion.isControlEdited &&
    controls.every((run) => failingIn(run).some((each) => testKey(each) === testKey(test)));
  while (controls.length < ROUNDS) {
    controls.push(await suspicion.runControl());
    const flaky = controls.flatMap(failingIn).filter((test) => !alwaysFails(test));
    if (flaky.length > 0) return { flaky };
    if (!(await suspicion.failsWithVariant())) return { flaky: [suspicion.test] };
  }
  return { flaky: [], failed: controls.find(({ status }) => status !== "passed") };
}

const failingIn = ({ failures }: RunResult): TestId[] => failures.flatMap(({ test }) => (test?.file ? test : []));
