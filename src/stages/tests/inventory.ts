// Which tests a change adds, edits and stops, by what the runner runs before and after.
import * as z from "zod";
import type { Budget } from "../../experiments/budget.js";
import { shareOf } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import { NoAnswer } from "../../experiments/variant.js";
import type { FormerTestFinding } from "../../gates/file/conclusion.js";
import type { Gap } from "../../gates/setup/unanswered.js";
import type { NewTest } from "../../gates/tests/runs.js";
import type { FileChange } from "../../git/diff.js";
import { within } from "../../model/ranges.js";
import type { ChangedTest, TestFlaw, Unit } from "../../patch/tests/model.js";
import type { TestId, TestResult } from "../../runners/runner.js";
import { testKey } from "../../runners/runner.js";
import type { Harness } from "../../runners/setting.js";
import { repeatTests } from "./flaky.js";
import {
  editsToRestore,
  findStopped,
  hasFormerTest,
  judgeFormerTests,
  resultsSchema,
  runWithEdits,
  selectionOf,
} from "./former.js";
import { findUnit } from "./titles.js";

/** What a change does to the tests of one harness. */
export interface HarnessChange {
  harness: Harness;
  tests: readonly ChangedTest[];
  /** Helpers and the runner's settings, which may bear on any test. */
  support: readonly FileChange[];
}

export interface Inventory {
  harness: Harness;
  newTests: NewTest[];
  /** Old tests that the runner no longer runs. */
  stopped: TestId[];
  findings: FormerTestFinding[];
  gaps: Gap[];
}

/** Of the time that is left. */
const SHARE_FOR_REPEATS = 1 / 10;

const formerSchema = z.object({
  status: z.enum(["passed", "failed", "build-error", "timeout", "endless-loop", "no-tests", "not-started", "killed"]),
  tests: resultsSchema,
  failures: z.array(
    z.object({
      test: z.object({ file: z.string().nullable(), name: z.string() }).nullable(),
      kind: z.enum(["assertion", "error", "load", "unknown"]),
      lines: z.array(z.string()),
    }),
  ),
});
const tallySchema = z.object({ passed: z.number(), failed: z.number() });

export const givesResults = ({ command, readResults }: Harness): boolean =>
  readResults !== undefined || command.runners.some(({ probe }) => probe);

/** Finds a harness's new tests, runs them repeatedly, and compares what runs with what ran. */
export async function takeInventory(
  change: HarnessChange,
  flaws: readonly TestFlaw[],
  lab: Lab,
  budget: Budget,
): Promise<Inventory> {
  const { harness, tests, support } = change;
  const inventory: Inventory = { harness, newTests: declaredTests(tests), stopped: [], findings: [], gaps: [] };
  const doubted = flaws.filter(
    (flaw) => hasFormerTest(flaw) && tests.some(({ change: { path } }) => path === flaw.path),
  );
  if (!givesResults(harness) && doubted.length === 0) return inventory;
  const present = tests.filter(({ change: { status } }) => status !== "deleted").map(({ change: { path } }) => path);
  const isAll = support.length > 0 && givesResults(harness);
  const key = (what: string, detail: unknown): string => JSON.stringify([what, harness.command.script, detail]);
  try {
    const now = await lab.cache.remember(key("now", isAll || present), isAll ? null : present, resultsSchema, () =>
      measure(harness, isAll ? "all" : present, lab, budget),
    );
    const edits = [...tests.map((test) => test.change), ...support].flatMap(editsToRestore);
    const formerFiles = tests
      .filter(({ change: { status } }) => status !== "added")
      .map(({ change: { path, oldPath } }) => oldPath ?? path);
    const former =
      edits.length > 0 && (isAll || formerFiles.length > 0)
        ? await lab.cache.remember(key("former", edits), isAll ? null : present, formerSchema, async () => {
            // A warm runner has read its settings for good.
            const run = await runWithEdits(
              edits,
              harness,
              selectionOf(isAll ? "all" : formerFiles),
              lab,
              budget,
              isAll ? "plain" : undefined,
            );
            // A failure's text is needed only where it alone names the test.
            const failures = run.failures.map(({ test, kind, lines }) => ({
              test,
              kind,
              lines: test ? [] : [...lines],
            }));
            return {
              status: run.status,
              tests: run.tests.filter(({ file }) => isAll || formerFiles.includes(file ?? "")),
              failures,
            };
          })
        : undefined;
    for (const test of former ? tests : [])
      inventory.findings.push(
        ...judgeFormerTests(
          test,
          doubted.filter(({ path }) => path === test.change.path),
          former as NonNullable<typeof former>,
        ),
      );
    if (!now?.length && !former?.tests.length) return inventory;

    const textsOf = (file: string) =>
      tests.find((test) => test.change.path === file)?.change ?? { before: "", after: "" };
    const isRenamed = ({ file }: TestId): boolean => tests.some(({ change: { oldPath } }) => oldPath === file);
    inventory.stopped = findStopped(
      (former?.tests ?? []).filter((test) => !isRenamed(test)),
      now ?? [],
      textsOf,
    );
    const found = findNewTests(tests, now ?? [], former?.tests ?? []);
    await tallyRuns(found, harness, lab, budget);
    return { ...inventory, newTests: found };
  } catch (error) {
    if (!(error instanceof NoAnswer)) throw error;
    const [path = support[0]?.path ?? ""] = present;
    return {
      ...inventory,
      gaps: error.obstacle.cause === "no-tests" ? [] : [{ stage: "tests", path, obstacle: error.obstacle, count: 1 }],
    };
  }
}

/** Repeats the new tests, but not those whose file is as it was when they were last repeated. Sets aside any that fail. */
async function tallyRuns(tests: readonly NewTest[], harness: Harness, lab: Lab, budget: Budget): Promise<void> {
  const keyOf = (test: NewTest): string => JSON.stringify(["repeats", harness.command.script, testKey(test)]);
  const running = tests.filter(({ result }) => result !== "skipped");
  const open = running.filter((test) => !lab.cache.recallFact(keyOf(test), tallySchema));
  await measure(harness, [...new Set(open.map(({ file }) => file))], lab, budget);
  const results = open.map(({ file, name, result }) => ({ file, name, status: result ?? "skipped", ms: 0 }));
  const tallies = open.length > 0 ? await repeatTests(results, harness, lab, shareOf(budget, SHARE_FOR_REPEATS)) : [];
  const fresh = new Map(open.map((test, index) => [test, tallies[index]]));
  for (const test of running) {
    test.tally = (await lab.cache.remember(keyOf(test), [test.file], tallySchema, async () => fresh.get(test))) ?? null;
    if (test.tally?.failed) lab.baselineOf(harness).putAside(test, test.tally.passed > 0 ? "flaky" : "failing");
  }
}

async function measure(
  harness: Harness,
  files: readonly string[] | "all",
  lab: Lab,
  budget: Budget,
): Promise<TestResult[]> {
  const baseline = lab.baselineOf(harness);
  if (files === "all" || files.length > 0) await baseline.measure(files, await lab.openBench(budget), files === "all");
  return [...baseline.results].flatMap(([file, results]) =>
    files === "all" || files.includes(file ?? "") ? results : [],
  );
}

const isWritten = ({ analysis }: ChangedTest, unit: Unit): boolean =>
  analysis.written.some(({ line, isSubstantial }) => isSubstantial && within([unit], line));

/** The new tests by syntax alone. */
function declaredTests(tests: readonly ChangedTest[]): NewTest[] {
  return tests.flatMap((test) =>
    test.analysis.after
      .filter((unit) => unit.kind === "test" && isWritten(test, unit))
      .map((unit): NewTest => {
        const isOld = test.analysis.before.some(({ title }) => title === unit.title);
        return {
          file: test.change.path,
          name: unit.title,
          status: isOld ? "edited" : "added",
          unit,
          result: null,
          tally: null,
        };
      }),
  );
}

/** A test is new if the old file did not run it, which also finds the new rows of a table. */
function findNewTests(
  tests: readonly ChangedTest[],
  now: readonly TestResult[],
  before: readonly TestResult[],
): NewTest[] {
  return tests.flatMap((test) => {
    const { path, oldPath, status } = test.change;
    const old = before.filter(({ file }) => file === (oldPath ?? path));
    // The old file may not load beside the new code.
    const isKnown = status === "added" || old.some(({ name }) => name !== "");
    const names = new Set(old.map(({ name }) => name));
    return now
      .filter(({ file, name }) => file === path && name !== "")
      .flatMap((result): NewTest[] => {
        const unit = findUnit(test.analysis.after, result);
        const isAdded = isKnown
          ? !names.has(result.name)
          : unit !== undefined && !findUnit(test.analysis.before, result);
        // One whose body is as it was has only a new title, or a new group.
        const isRenamed =
          unit !== undefined &&
          !isWritten(test, unit) &&
          test.analysis.before.some(({ body, title }) => body === unit.body && title !== unit.title);
        if (isAdded ? isRenamed || !test.analysis.changedInSubstance : !(unit && isWritten(test, unit))) return [];
        return [
          {
            file: path,
            name: result.name,
            status: isAdded ? "added" : "edited",
            unit,
            result: result.status,
            tally: null,
          },
        ];
      });
  });
}
