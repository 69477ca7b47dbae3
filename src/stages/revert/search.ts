// Decides which runs to make, and what they show about each file.
import type { RevertFinding } from "../../gates/file/conclusion.js";
import type { TestOutcome, TestRunner } from "../../testing/runner.js";
import { codeList } from "../../util/text.js";
import type { FileEdits } from "../../worktree/editor.js";
import type { Plan, RevertTarget } from "./plan.js";

/** Runs the tests with some edits in place. `label` ends the sentence "the tests …". */
type Attempt = (edits: FileEdits, label: string) => Promise<TestOutcome>;

export function inconclusive(path: string, why: string): RevertFinding {
  return { stage: "revert", path, outcome: "inconclusive", detail: why };
}

/** `unusable` says why nothing can be learnt from the tests, if they do not pass with the change in place. */
export async function search(
  plan: Plan,
  runner: TestRunner,
  tests: readonly string[],
  progress: (line: string) => void,
): Promise<{ findings: RevertFinding[]; unusable: string | null }> {
  if (plan.targets.length === 0) return { findings: [], unusable: null };
  let count = 0;
  const run: Attempt = (edits, label) =>
    runner.run({ tests, edits, onStart: () => progress(`Revert check, run ${++count}: the tests ${label}`) });
  const unusable = whyUnusable(await run(new Map(), "with the change"));
  if (unusable) return { findings: plan.targets.map(({ path }) => inconclusive(path, unusable)), unusable };

  const outcomes = new Map<string, TestOutcome>();
  const runOnce: Attempt = async (edits, label) => {
    const key = JSON.stringify([...edits].sort());
    const outcome = outcomes.get(key) ?? (await run(edits, label));
    outcomes.set(key, outcome);
    return outcome;
  };
  return { findings: await examineAll(plan, runOnce), unusable: null };
}

async function examineAll({ targets, everything }: Plan, attempt: Attempt): Promise<RevertFinding[]> {
  const together = await attempt(everything, "without the change");
  if (together.status === "passed")
    return targets.map(({ path, base, stub }) => findingOf(path, together, base ? null : describe(stub)));

  const findings: RevertFinding[] = [];
  for (const target of targets) findings.push(await examine(target, attempt));
  if (!findings.some(({ outcome }) => outcome === "noticed")) return findings;

  // Tests that fail at random, or on what an earlier run left behind, would otherwise pass for tests that notice.
  const { status } = await attempt(new Map(), "with the change again");
  if (status !== "failed" && status !== "build-error") return findings;
  const why = "The tests also failed once the change was back, so they are not repeatable.";
  return findings.map((finding) => (finding.outcome === "noticed" ? inconclusive(finding.path, why) : finding));
}

/** The base is exact, so it goes first. The stub is a second opinion on a failure that a missing name may explain. */
async function examine({ path, base, stub }: RevertTarget, attempt: Attempt): Promise<RevertFinding> {
  const atBase = base && (await attempt(base, `without the change to ${path}`));
  const inDoubt = atBase?.status === "build-error" || (atBase?.status === "failed" && stub?.emptied.length !== 0);
  if (!stub || (atBase && !inDoubt)) return findingOf(path, atBase, null);

  const stubbed = await attempt(stub.edits, `with only the new declarations of ${path}`);
  const isSound = stubbed.status === "failed" || (stubbed.status === "passed" && stub.isComplete);
  if (!atBase || isSound) return findingOf(path, stubbed, describe(stub));
  if (atBase.status === "build-error" && stubbed.status === "passed")
    return inconclusive(
      path,
      `${whyInconclusive(atBase)} They pass with only its functions taken back, but more than those changed.`,
    );
  return findingOf(path, atBase, null);
}

function findingOf(path: string, run: TestOutcome | null, detail: string | null): RevertFinding {
  if (!run) throw new Error("A target has a base or a stub.");
  if (run.status !== "passed" && run.status !== "failed") return inconclusive(path, whyInconclusive(run));
  return { stage: "revert", path, outcome: run.status === "passed" ? "unnoticed" : "noticed", detail };
}

function describe(stub: RevertTarget["stub"]): string | null {
  return stub && stub.emptied.length > 0 ? `Emptied ${codeList(stub.emptied)}.` : null;
}

function whyUnusable(run: TestOutcome): string | null {
  if (run.status === "passed") return null;
  if (run.status === "timeout") return "The tests did not finish within `revert-timeout`.";
  if (run.status === "not-run" && run.cause !== "killed") return whyInconclusive(run);
  return "The tests already fail with the change in place.";
}

function whyInconclusive(run: TestOutcome): string {
  if (run.status === "build-error") return `Without this change ${run.cause}.`;
  if (run.status !== "not-run") return "Without this change the tests timed out.";
  if (run.cause === "edited") return `\`${run.path}\` was edited during the check.`;
  return {
    "out-of-time": "`revert-timeout` ran out before this file was reached.",
    "not-started": "The test command could not be started.",
    "no-tests": "The test command ran no test.",
    killed: "Without this change the tests were killed.",
    "lock-lost": "Another run took over the working tree.",
  }[run.cause];
}
