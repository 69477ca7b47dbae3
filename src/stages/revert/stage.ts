// The revert check: would a test fail without this change?
import type { Finding, RevertFinding } from "../../gates/file/conclusion.js";
import type { JudgedFile } from "../../gates/file/judge.js";
import type { Notice } from "../../model/result.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import type { TestRunner } from "../../testing/runner.js";
import { describeNotRun } from "../../testing/runner.js";
import { privilegedEvent, withTestRunner } from "../../testing/session.js";
import { codeList, plural } from "../../util/text.js";
import { FAILS_ON_CONTROL, isExpectedToLoad, outOfReach, passesWhenBroken, unusable } from "../controls.js";
import type { Stage, StageOutput } from "../stage.js";
import type { Scope } from "../suites.js";
import { Suites, usableScopes } from "../suites.js";
import { createExcuse, type Excuse } from "./excuses.js";
import { hasFormerTest, planFormerTests, runFormerTest } from "./former-tests.js";
import type { Plan, RevertTarget } from "./plan.js";
import { planEdits } from "./plan.js";
import type { Examined } from "./search.js";
import { examineFiles, examineFunctions } from "./search.js";
import { Trial } from "./trial.js";

interface Checked {
  finding: RevertFinding;
  /** Of a noticed file: goes on to its functions. */
  refine?(): Promise<RevertFinding>;
}

/** Reverting a fix can bring back an endless loop, which must not use up the time of the runs after it. */
const limitFor = (usualMs: number): number => Math.max(60_000, 5 * usualMs);

const OUT_OF_TIME = describeNotRun({ status: "not-run", cause: "out-of-time" }, "revert-timeout");

export const revertStage: Stage = async (context, input) => {
  const { options, env } = context;
  const { files, changedTests, flaws, reports } = input;
  const wanted = options.revertVerdict === "off" ? [] : files.filter((file) => needsRevertCheck(file, changedTests));
  const wantsFormerTests = options.weakenedTests !== "off" && flaws.some(hasFormerTest);
  if (wanted.length === 0 && !wantsFormerTests) return { findings: [], notices: [] };

  const event = privilegedEvent(env);
  if (event) {
    const message = `The revert check did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
    return { findings: [], notices: [{ id: "revert-refused", level: "warning", message }] };
  }

  const suites = new Suites(context, input);
  const { groups, obstacles } = suites.assign(wanted);
  const checked = [...obstacles].map(([path, why]) => inconclusive(path, why));
  if (groups.length === 0 && !wantsFormerTests) return outputOf(checked, [], []);

  const settings = { title: "Revert check", budgetMs: options.revertTimeout * 1000, limitFor };
  const { value, notices } = await withTestRunner(context, settings, async (runner, session) => {
    const plan = await planEdits(session.editor, groups.length > 0 ? files : []);
    const formerTests = wantsFormerTests ? planFormerTests(input, suites, session.editor) : [];
    session.guard(
      reports,
      [...files, ...changedTests].map(({ change }) => change.path),
    );
    const excuse = createExcuse(input, plan);
    for (const [suite, own] of groups)
      checked.push(...(await checkFiles(own, suites.scopesOf(suite, own), { plan, runner, excuse })));
    const formers: Finding[] = [];
    for (const test of formerTests) formers.push(...(await runFormerTest(test, runner)));
    // The functions get the time that is left.
    for (const each of checked) each.finding = (await each.refine?.()) ?? each.finding;
    return formers;
  });
  return outputOf(checked, value, notices);
};

/** Removed code needs no test, but a pull request that changes a test along with it claims to have one. */
function needsRevertCheck({ analysis, verdict }: JudgedFile, changedTests: readonly ChangedTest[]): boolean {
  if (analysis.kind !== "removal") return analysis.kind === "code" && verdict !== "skip";
  return [analysis.inlineTests, ...changedTests.map((test) => test.analysis)].some((test) => test?.changedInSubstance);
}

async function checkFiles(
  files: readonly JudgedFile[],
  candidates: readonly Scope[],
  { plan, runner, excuse }: { plan: Plan; runner: TestRunner; excuse: Excuse },
): Promise<Checked[]> {
  const paths = files.map(({ change }) => change.path);
  const targets = paths.flatMap((path) => plan.targets.get(path) ?? []);
  const checked = [...plan.obstacles]
    .filter(([path]) => paths.includes(path))
    .map(([path, why]) => inconclusive(path, why));
  if (targets.length === 0) return checked;
  const scopes = await usableScopes(candidates, runner);
  if (!Array.isArray(scopes)) {
    const why = describeNotRun(scopes, "revert-timeout");
    return [
      ...checked,
      ...targets.map(({ file }) => inconclusive(file.change.path, why, scopes.cause !== "out-of-time")),
    ];
  }

  const trial = new Trial(runner, scopes, excuse);
  for (const [target, examined] of await examineFiles(targets, plan.everything, trial))
    checked.push(await checkedBy(examined, target, trial, runner));
  return checked;
}

async function checkedBy(
  { answer, emptied, companions }: Examined,
  target: RevertTarget,
  trial: Trial,
  runner: TestRunner,
): Promise<Checked> {
  const { path } = target.file.change;
  if (answer.status === "none") return inconclusive(path, answer.why, answer.why === FAILS_ON_CONTROL);
  const details = [
    emptied.length > 0 && `Tried with an empty ${codeList(emptied)}.`,
    companions && `Taken back together with ${codeList(companions)}.`,
    answer.scope.ran,
  ];
  const finding = (outcome: RevertFinding["outcome"], more: string | false): RevertFinding => ({
    stage: "revert",
    path,
    outcome,
    detail: [...details, more].filter(Boolean).join(" ") || null,
  });
  if (answer.status === "passed") {
    if (isExpectedToLoad(target.file) && (await passesWhenBroken(target.file, runner, answer.scope)))
      return inconclusive(path, outOfReach(path), true);
    return { finding: finding("unnoticed", answer.isPartial && "The other tests already fail, or take too long.") };
  }
  const refine = async (): Promise<RevertFinding> => {
    const { unnoticed, unanswered } = await examineFunctions(target, trial);
    const rest = unanswered > 0 && `There is no answer for ${plural(unanswered, "function")} alone.`;
    return { ...finding("noticed", rest), unnoticedFunctions: unnoticed };
  };
  return { finding: finding("noticed", false), refine };
}

function inconclusive(path: string, why: string, isUnusable = false): Checked {
  return { finding: { stage: "revert", path, outcome: "inconclusive", detail: why, isUnusable } };
}

/** The files keep their verdicts, so a misspelt command would otherwise go unseen for good. */
function outputOf(checked: readonly Checked[], formers: readonly Finding[], notices: readonly Notice[]): StageOutput {
  const causes = new Set(checked.filter(({ finding }) => finding.isUnusable).map(({ finding }) => finding.detail));
  const messages = [...causes].map((cause) => `The revert check showed nothing. ${cause}`);
  const late = checked.filter(({ finding }) => finding.detail === OUT_OF_TIME).map(({ finding }) => finding.path);
  if (late.length > 0)
    messages.push(`The revert check had no time for ${codeList(late)}. Raise \`revert-timeout\`, or run fewer tests.`);
  return {
    findings: [...checked.map(({ finding }) => finding), ...formers],
    notices: [...notices, ...messages.map((message): Notice => ({ id: "revert-unusable", level: "warning", message }))],
    checks: messages.map((message) => unusable(message)),
  };
}
