// Decides which runs to make, and what they show about each file.
import type { RevertOutcome } from "../../model/result.js";
import type { Runner, Trial } from "../../testing/runner.js";
import { listOf } from "../../util/text.js";
import type { Plan, Subject } from "./plan.js";

export interface Finding {
  outcome: RevertOutcome;
  /** How the file was reverted, if not plainly, or why nothing was shown. */
  detail: string | null;
}

export const inconclusive = (why: string): Finding => ({ outcome: "inconclusive", detail: why });

/** For tests that pass with the change in place. */
export async function search({ subjects, everything }: Plan, runner: Runner): Promise<Map<string, Finding>> {
  const forAll = (find: (subject: Subject) => Finding) =>
    new Map(subjects.map((subject) => [subject.path, find(subject)]));
  if (subjects.length === 0) return new Map();

  if ((await runner.attempt(everything, "without the change")).ending === "passed")
    return forAll(({ base, stub }) => ({ outcome: "unnoticed", detail: base ? null : describe(stub) }));

  const findings = new Map<string, Finding>();
  for (const subject of subjects) findings.set(subject.path, await examine(subject, runner));

  // Tests that fail at random, or on what an earlier run left behind, would otherwise pass for tests that notice.
  const noticed = [...findings].filter(([, { outcome }]) => outcome === "noticed");
  if (noticed.length > 0 && (await runner.failsAgainUnchanged()))
    for (const [path] of noticed)
      findings.set(path, inconclusive("The tests also failed once the change was back, so they are not repeatable."));
  return findings;
}

/** The base is exact, so it goes first. The stub is a second opinion on a failure that a missing name may explain. */
async function examine({ path, base, stub }: Subject, runner: Runner): Promise<Finding> {
  const atBase = base && (await runner.attempt(base, `without the change to ${path}`));
  const inDoubt = atBase?.ending === "broken" || (atBase?.ending === "failed" && stub?.emptied.length !== 0);
  if (!stub || (atBase && !inDoubt)) return findingOf(atBase, null);

  const stubbed = await runner.attempt(stub.edits, `with only the new declarations of ${path}`);
  const isSound = stubbed.ending === "failed" || (stubbed.ending === "passed" && stub.isComplete);
  if (!atBase || isSound) return findingOf(stubbed, describe(stub));
  if (atBase.ending === "broken" && stubbed.ending === "passed")
    return inconclusive(`${atBase.why} They pass with only its functions taken back, but more than those changed.`);
  return findingOf(atBase, null);
}

function findingOf(trial: Trial | null, detail: string | null): Finding {
  if (!trial) throw new Error("A subject has a base or a stub.");
  return "why" in trial
    ? inconclusive(trial.why)
    : { outcome: trial.ending === "passed" ? "unnoticed" : "noticed", detail };
}

function describe(stub: Subject["stub"]): string | null {
  const names = [...new Set(stub?.emptied)].map((name) => `\`${name}\``);
  return names.length > 0 ? `Emptied ${listOf(names)}.` : null;
}
