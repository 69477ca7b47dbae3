// The revert check: would a test fail without this change?
import type { Budget } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import type { Obstacle, Rules } from "../../experiments/variant.js";
import type { RevertFinding } from "../../gates/file/conclusion.js";
import type { JudgedFile } from "../../gates/file/judge.js";
import type { Gap } from "../../gates/setup/unanswered.js";
import { bareName } from "../../matching/names.js";
import { anyWithin, within } from "../../model/ranges.js";
import type { NamedRange } from "../../model/result.js";
import { addedCodeOf } from "../../patch/tests/analyse.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import { describeInconclusive, describeRevert } from "../../report/wording/experiments.js";
import type { TestId } from "../../runners/runner.js";
import { groupBy } from "../../util/collections.js";
import { mentions } from "../../util/text.js";
import type { ClassifyFailure } from "./dismissals.js";
import type { Reversal, RevertPlan, Testable } from "./plan.js";
import { isTestable } from "./plan.js";
import type { Examined, Part } from "./search.js";
import { examineFiles, examineParts } from "./search.js";
import { needsNoTest, onlyRewords } from "./statements.js";

export interface RevertInput {
  /** The files to give a verdict on. */
  files: readonly JudgedFile[];
  plan: RevertPlan;
  classify: ClassifyFailure;
  changedTests: readonly ChangedTest[];
  /** Whether a test has passed many times on the same code. */
  isStable(test: TestId): boolean;
  /** The sources that gain a test which does not run on this platform. */
  testedElsewhere: ReadonlySet<string>;
}

/** Tests that take less can afford to fail once more before they are believed. */
const QUICK_MS = 5000;

/** Reverting a fix can bring back an endless loop, which must not use up the time of the runs after it. */
export const revertLimit = (usualMs: number): number => Math.max(60_000, 5 * usualMs);

/**
 * Removed code needs no test. But a pull request that takes code out of a function, and changes a test along with it,
 * claims to have one.
 */
export function needsRevertCheck(file: JudgedFile, plan: RevertPlan, changedTests: readonly ChangedTest[]): boolean {
  const { analysis, verdict, change } = file;
  if (needsNoTest(change) || onlyRewords(file.analysis)) return false;
  if (analysis.kind !== "removal") return analysis.kind === "code" && verdict !== "skip";
  const { functions = [], losesStatements } = plan.targets.find((target) => target.file === file)?.reversible ?? {};
  return (
    (functions.length > 0 || losesStatements === true) &&
    [analysis.inlineTests, ...changedTests.map((test) => test.analysis)].some((test) => test?.changedInSubstance)
  );
}

export async function runRevertCheck(
  input: RevertInput,
  lab: Lab,
  budget: Budget,
): Promise<{ findings: RevertFinding[]; gaps: Gap[] }> {
  const { files, plan, classify, isStable } = input;
  const dismiss: Rules["dismiss"] = (failure, variant, { output }) => classify(failure, variant as Reversal, output);
  const repeats: Rules["repeats"] = (usualMs) => (usualMs < QUICK_MS ? 3 : 2);
  const [findings, gaps]: [RevertFinding[], Gap[]] = [[], []];
  const giveUp = (
    { change: { path }, verdict }: JudgedFile,
    why: Parameters<typeof describeInconclusive>[0],
    obstacle?: Gap["obstacle"],
  ): void => {
    findings.push({ stage: "revert", path, outcome: "inconclusive", detail: describeInconclusive(why, path) });
    // The gates already speak of a file that has no test.
    if (obstacle && !(why === obstacle && obstacle.cause === "no-tests" && verdict === "fail"))
      gaps.push({ stage: "revert", path, obstacle, count: 1 });
  };

  const targets = plan.targets.filter(({ file }) => files.includes(file));
  for (const file of files) {
    const why = plan.irreversible.get(file.change.path);
    if (why) giveUp(file, { cause: why });
  }
  for (const { file, subject } of targets) if ("cause" in subject) giveUp(file, subject, subject);

  const noticed: [Testable, Examined][] = [];
  const ask = lab.createAsker({ repeats, isStable, trustsKillers: false, limitFor: revertLimit, dismiss }, budget);
  for (const group of groupBy(targets.filter(isTestable), ({ subject }) => subject.scopes[0]?.harness).values())
    for (const [target, examined] of await examineFiles(group, plan.targets, ask)) {
      const { file, subject } = target;
      const { outcome } = examined;
      if (outcome.status === "killed") noticed.push([target, examined]);
      else if (outcome.status === "unanswered") giveUp(file, outcome.obstacle, outcome.obstacle);
      else if (outcome.status === "not-loaded" && subject.isLoaded === "expected")
        giveUp(file, { cause: "not-loaded" }, { cause: "not-loaded" });
      else if (outcome.status === "dismissed") giveUp(file, outcome.why);
      else if (outcome.status === "invalid" || outcome.status === "timeout" || outcome.status === "unclear")
        giveUp(file, { cause: outcome.status });
      else if (input.testedElsewhere.has(file.change.path)) giveUp(file, { cause: "skipped-here" });
      else {
        const mayBeRewrite =
          !file.tests.some(({ linked, changed }) => linked && changed) && holdsNothingNew(target, null);
        const rewrites = mayBeRewrite ? file.analysis.functions : [];
        findings.push({
          stage: "revert",
          path: file.change.path,
          outcome: "unnoticed",
          detail: describeRevert(examined, 0),
          rewrites,
        });
      }
    }

  // The parts get the time that is left.
  const askOfPart = lab.createAsker({ repeats: () => 1, trustsKillers: true, limitFor: revertLimit, dismiss }, budget);
  const testCode = input.changedTests.map(({ analysis }) => addedCodeOf(analysis)).join("\n");
  const refine = async ([target, examined]: [Testable, Examined]): Promise<void> => {
    const { path } = target.file.change;
    const { unnoticed, open } = await examineParts(target, askOfPart);
    const shown = input.testedElsewhere.has(path)
      ? []
      : unnoticed.filter((part) => !onlyRewords(target.file.analysis, part));
    const mayBeRewrite = (part: Part): boolean =>
      part.isFunction && !mentions(testCode, bareName(part.name)) && holdsNothingNew(target, part);
    const detail = describeRevert(examined, open.length);
    findings.push({
      stage: "revert",
      path,
      outcome: "noticed",
      detail,
      unnoticedFunctions: shown.map(rangeOf),
      rewrites: shown.filter(mayBeRewrite),
    });
    const obstacles = open.flatMap(({ outcome }): Obstacle[] =>
      outcome.status === "unanswered" ? [outcome.obstacle] : [],
    );
    for (const [obstacle, ...same] of groupBy(obstacles, ({ cause }) => cause).values())
      gaps.push({ stage: "revert-parts", path, obstacle, count: 1 + same.length });
  };
  await Promise.all(noticed.map(refine));
  return { findings, gaps };
}

const rangeOf = ({ name, start, end }: NamedRange): NamedRange => ({ name, start, end });

/**
 * Killed mutants cannot vouch for code outside functions, which has none, or for a new limit: `Math.min(a + b, 1000)`
 * kills every mutant that `a + b` did.
 * @param part Null for the whole file.
 */
function holdsNothingNew({ file, reversible }: Testable, part: NamedRange | null): boolean {
  const { executable, functions } = file.analysis;
  const newLiterals = reversible.newLiterals.filter((line) => executable.includes(line));
  if (part) return !anyWithin(newLiterals, part);
  return (
    newLiterals.length === 0 &&
    reversible.statements.length === 0 &&
    functions.length > 0 &&
    executable.some((line) => within(functions, line))
  );
}
