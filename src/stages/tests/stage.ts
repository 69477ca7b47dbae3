// Gives each new test a verdict of its own.
import * as z from "zod";
import type { Budget } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import { NoAnswer } from "../../experiments/variant.js";
import type { TestVerdict } from "../../gates/tests/runs.js";
import { testKey } from "../../runners/runner.js";
import type { MutantVariant } from "../mutation/stage.js";
import type { ClassifyFailure } from "../revert/dismissals.js";
import type { RevertTarget } from "../revert/plan.js";
import { isTestable } from "../revert/plan.js";
import { findFailingWithoutChange, findIneffective } from "./effect.js";
import type { Inventory } from "./inventory.js";

export interface ChangedCode {
  targets: readonly RevertTarget[];
  classify: ClassifyFailure;
  mutants: readonly MutantVariant[];
}

const effectsSchema = z.array(
  z.object({ fails: z.boolean().nullable(), effective: z.boolean().nullable(), calls: z.array(z.string()) }),
);

export async function judgeNewTests(
  { harness, newTests }: Inventory,
  code: ChangedCode,
  lab: Lab,
  budget: Budget,
): Promise<TestVerdict[]> {
  const { targets, classify, mutants } = code;
  // The failures of a flaky test prove nothing.
  const sound = targets.length > 0 ? newTests.filter(({ tally }) => tally?.failed === 0) : [];
  const files = [...new Set(sound.map(({ file }) => file))];
  const key = JSON.stringify([
    "effects",
    harness.command.script,
    sound.map(testKey),
    targets.map(({ reversible }) => reversible.base),
    mutants.length,
  ]);
  let failing = new Map<string, boolean>();
  const effects = await lab.cache
    .remember(key, files, effectsSchema, async () => {
      if (sound.length === 0) return [];
      await lab.baselineOf(harness).measure(files, await lab.openBench(budget));
      failing = await findFailingWithoutChange(sound, harness, targets, classify, lab, budget);
      const suspects = sound.flatMap(({ file, name, unit }) =>
        unit && !failing.get(testKey({ file, name })) ? { file, name, unit } : [],
      );
      const { effective, ineffective } = await findIneffective(
        suspects,
        harness,
        targets.filter(isTestable),
        mutants,
        lab,
        budget,
      );
      return sound.map(testKey).map((test) => ({
        fails: failing.get(test) ?? null,
        effective: failing.get(test) || effective.has(test) ? true : ineffective.has(test) ? false : null,
        calls: ineffective.get(test) ?? [],
      }));
    })
    .catch((error: unknown) => (error instanceof NoAnswer ? undefined : Promise.reject(error)));

  return newTests.map((test) => {
    const { tally } = test;
    const {
      fails = failing.get(testKey(test)) ?? null,
      effective = fails || null,
      calls = [],
    } = effects?.[sound.indexOf(test)] ?? {};
    const flaky = tally && tally.passed + tally.failed > 1 ? tally.passed > 0 && tally.failed > 0 : null;
    const isLeftOut = tally !== null && (flaky === null || (!effects && effective === null));
    return { test, failsWithoutChange: fails, effective, flaky, calls, isLeftOut };
  });
}
