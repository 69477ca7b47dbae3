// Runs new tests again and again on the same code.
import type { Budget } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import { NoAnswer } from "../../experiments/variant.js";
import type { Tally } from "../../gates/tests/runs.js";
import type { TestId, TestResult } from "../../runners/runner.js";
import { selectTests, testKey, wholeFiles } from "../../runners/runner.js";
import type { Harness } from "../../runners/setting.js";

/** With the baseline run. */
export const MAX_RUNS = 10;

/** @param tests With their results in the baseline run. */
export async function repeatTests(
  tests: readonly TestResult[],
  harness: Harness,
  lab: Lab,
  budget: Budget,
): Promise<Tally[]> {
  const baseline = lab.baselineOf(harness);
  const tallies = new Map(
    tests.map((test): [string, Tally] => [
      testKey(test),
      { passed: Number(test.status === "passed"), failed: Number(test.status === "failed") },
    ]),
  );
  const files = wholeFiles(tests.flatMap(({ file }) => file ?? []));
  const others = [...baseline.setAside.values()].filter((test: TestId) => !tallies.has(testKey(test)));
  const bench = await lab.openBench(budget);
  let isDivided = baseline.isFollowed;
  let lastMs = 0;
  for (let runs = 1; runs < MAX_RUNS && lastMs < budget.leftMs(); ) {
    const { way } = baseline;
    const run = await bench
      .run({ harness, way, tests: isDivided ? selectTests(tests) : files, setAside: others })
      .catch((error: unknown) =>
        error instanceof NoAnswer && error.obstacle.cause === "out-of-time" ? null : Promise.reject(error),
      );
    if (!run || run.tests.length === 0) break;
    lastMs = run.ms;
    const isSurprise = run.tests.some((test) => test.status === "failed" && tallies.get(testKey(test))?.failed === 0);
    // A test may need the others of its file, or a worker of its own. Neither makes it flaky.
    if (isSurprise && isDivided) isDivided = false;
    else if (isSurprise && way === "shared") baseline.stepDown(way, run);
    else {
      runs++;
      for (const test of run.tests) {
        const tally = tallies.get(testKey(test));
        if (tally && test.status !== "skipped") tally[test.status]++;
      }
    }
    if (isSurprise) await bench.worker.reset();
  }
  return [...tallies.values()];
}
