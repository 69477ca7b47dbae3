// What running shows of the old tests that a change stops, edits or removes.
import type { Budget } from "../../experiments/budget.js";
import { keeping } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import type { OpenLab } from "../../experiments/open.js";
import type { FormerTestFinding } from "../../gates/file/conclusion.js";
import { concerns, describeLost, reportLost, reportStopped } from "../../gates/tests/runs.js";
import type { KnownCheck } from "../../model/checks.js";
import type { Verdict } from "../../model/result.js";
import type { Harnesses } from "../harnesses.js";
import type { StageInput } from "../stage.js";
import { findTouched } from "./changes.js";
import type { HarnessChange, Inventory } from "./inventory.js";
import type { Comparison } from "./lost-mutants.js";
import { compareKills, comparisonSchema } from "./lost-mutants.js";

export interface WeakeningInput {
  input: StageInput;
  harnesses: Harnesses;
  changes: readonly HarnessChange[];
  /** One for each of `changes`. */
  inventories: readonly Inventory[];
  /** That of `weakened-tests`; null if it is off. */
  verdict: Verdict | null;
  mutates: boolean;
}

/** Where tests are edited along with their code and nothing looks weakened, the search gets no more than this. */
const GLANCE_MS = 3000;

/** It opens labs of its own, so `lab` serves only for its cache afterwards. */
export async function examineWeakening(
  { input, harnesses, changes, inventories, verdict, mutates }: WeakeningInput,
  lab: Lab,
  openLab: OpenLab,
  budget: Budget,
): Promise<{ findings: FormerTestFinding[]; checks: KnownCheck[] }> {
  const [findings, checks]: [FormerTestFinding[], KnownCheck[]] = [[], []];
  if (!verdict) return { findings, checks };
  for (const [index, change] of changes.entries()) {
    const { stopped = [], findings: own = [] } = inventories[index] ?? {};
    checks.push(...reportStopped(stopped, input.flaws, verdict));
    const touched =
      mutates && change.harness.command.runners.some(({ probe }) => probe) ? findTouched(change, input) : null;
    const isRoutine =
      own.length === 0 && change.support.length === 0 && input.files.some(({ analysis }) => analysis.kind === "code");
    const restMs = isRoutine ? budget.leftMs() - GLANCE_MS : 0;
    const comparison: Comparison | undefined = touched
      ? await lab.cache.remember(
          JSON.stringify(["lost", change.harness.command.script, touched.edits]),
          null,
          comparisonSchema,
          () =>
            compareKills(
              touched,
              input,
              harnesses,
              openLab,
              keeping(budget, () => Math.max(0, restMs)),
            ),
        )
      : undefined;
    const { lost = [], reaching = [], isComplete = false } = comparison ?? {};

    for (const finding of own) {
      const [first, ...others] = lost.filter(({ test }) => concerns(finding.flaw, test));
      // If the old test reached no mutant, mutants say nothing about what it checked.
      const losesNothing =
        isComplete && finding.outcome === "passes" && reaching.some((test) => concerns(finding.flaw, test));
      findings.push({ ...finding, ...(first ? { lost: describeLost([first, ...others]) } : { losesNothing }) });
    }
    const unreported = lost.filter(
      ({ test }) => !own.some(({ flaw }) => concerns(flaw, test)) && !stopped.some(({ name }) => name === test.name),
    );
    checks.push(...reportLost(unreported, verdict));
  }
  return { findings, checks };
}
