// Runs the tests as they were before the change. That shows which are new, which no longer run, and whether one that
// was removed or weakened hid a failure.
import * as z from "zod";
import type { Budget } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import type { Edit, Variant } from "../../experiments/variant.js";
import { replaceFile, toTheEnd } from "../../experiments/variant.js";
import type { FormerTestFinding } from "../../gates/file/conclusion.js";
import type { FileChange } from "../../git/diff.js";
import type { ChangedTest, TestFlaw } from "../../patch/tests/model.js";
import { isFailureOf } from "../../runners/command/output.js";
import type { RunResult, Selection, TestId, TestResult } from "../../runners/runner.js";
import { testKey, wholeFiles } from "../../runners/runner.js";
import type { Harness } from "../../runners/setting.js";
import { countEach } from "../../util/collections.js";
import { revertLimit } from "../revert/stage.js";
import { ownTitleOf } from "./titles.js";

export const resultsSchema = z.array(
  z.object({
    file: z.string().nullable(),
    name: z.string(),
    status: z.enum(["passed", "failed", "skipped"]),
    ms: z.number(),
  }),
);

export const hasFormerTest = ({ kind, existed }: TestFlaw): boolean => existed && kind !== "focused";

/** The edits that put a changed file back as it was. A new file has none. */
export function editsToRestore({ status, path, oldPath, before, after }: FileChange): Edit[] {
  if (status === "added") return [];
  const isGone = status === "deleted" || oldPath !== null;
  return [replaceFile({ path: oldPath ?? path, text: isGone ? null : after }, before)];
}

/** One run of some tests with these edits in place, in the fastest way that takes edits. */
export async function runWithEdits(
  edits: readonly Edit[],
  harness: Harness,
  tests: Selection,
  lab: Lab,
  budget: Budget,
  way?: "plain",
): Promise<RunResult> {
  const file = { path: "", text: null };
  const subject = { file, scopes: [], isLoaded: "irrelevant", harmless: [], broken: replaceFile(file, "") } as const;
  const variant: Variant = { id: "", subject, edits, sites: [], functionName: null };
  return way
    ? (await lab.openBench(budget)).run({ harness, way, tests, edits })
    : lab.observe(variant, harness, tests, toTheEnd(revertLimit), budget);
}

/** What the old versions of the changed test files make of the new code. */
export function judgeFormerTests(
  { change, analysis }: ChangedTest,
  flaws: readonly TestFlaw[],
  run: Pick<RunResult, "status" | "failures">,
): FormerTestFinding[] {
  const finding = (flaw: TestFlaw, outcome: FormerTestFinding["outcome"]): FormerTestFinding => ({
    stage: "former-test",
    path: change.path,
    flaw,
    outcome,
  });
  const failures = run.failures.filter(({ test }) => !test?.file || test.file === (change.oldPath ?? change.path));
  if (run.status !== "passed" && (run.status !== "failed" || failures.some(({ kind }) => kind === "load"))) return [];
  // Another test of the file may fail because its expected value was rightly updated.
  const touched = analysis.before.filter(({ kind }) => kind === "test").length;
  return flaws.flatMap((flaw) => {
    const isOnlyCause = failures.length > 0 && flaws.length === 1 && touched <= flaw.names.length;
    if (isOnlyCause || failures.some((failure) => flaw.names.some((name) => isFailureOf(failure, name))))
      return finding(flaw, "fails");
    const isCleared =
      failures.length === 0 ||
      (failures.every(({ test }) => test) && flaw.names.length > 0 && !flaw.isInHelper && !flaw.affected);
    return isCleared ? finding(flaw, "passes") : [];
  });
}

/**
 * The tests that ran before and no longer do, though their file still declares them. One that was renamed, moved or
 * deleted shows in the syntax, which can tell whether its feature went with it.
 */
export function findStopped(
  before: readonly TestResult[],
  now: readonly TestResult[],
  textsOf: (file: string) => { before: string; after: string },
): TestId[] {
  const ran = (results: readonly TestResult[]): TestResult[] =>
    results.filter(({ status, name }) => status !== "skipped" && name !== "");
  const running = new Set(ran(now).map(testKey));
  const titleKey = (test: TestId): string => `${test.file}\0${ownTitleOf(test)}`;
  const [countsBefore, countsNow] = [before, now].map((results) => countEach(ran(results).map(titleKey)));
  return ran(before).filter((test) => {
    const [title, left] = [ownTitleOf(test), countsNow?.get(titleKey(test)) ?? 0];
    // A table that loses a row keeps running its test.
    const hasParameters = !test.name.endsWith(title);
    if (
      !test.file ||
      running.has(testKey(test)) ||
      left >= (hasParameters ? 1 : (countsBefore?.get(titleKey(test)) ?? 0))
    )
      return false;
    const { before: old, after } = textsOf(test.file);
    const countIn = (text: string): number =>
      text.split(new RegExp(`(?<=["'\`]|(?:def|func) )${title.replace(/\W/g, "\\$&")}(?=["'\`(])`)).length - 1;
    return old === after || (countIn(after) > 0 && countIn(after) >= countIn(old));
  });
}

export const selectionOf = (files: readonly string[] | "all"): Selection =>
  files === "all" ? files : wholeFiles(files);
