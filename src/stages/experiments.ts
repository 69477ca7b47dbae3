// The stages that run tests: new tests, the revert check and mutation. They share one engine, and so one baseline.
import { isAbsolute, resolve } from "node:path";
import { StageBudget } from "../experiments/budget.js";
import type { OpenLab } from "../experiments/open.js";
import { withEngine } from "../experiments/open.js";
import type { JudgedFile } from "../gates/file/judge.js";
import { judgeGaps } from "../gates/setup/unanswered.js";
import type { TestVerdict } from "../gates/tests/runs.js";
import { reportNewTests } from "../gates/tests/runs.js";
import type { SourceSites } from "../instrument/instrumented.js";
import { InputError } from "../model/errors.js";
import { isPrivileged } from "../model/events.js";
import type { Notice } from "../model/result.js";
import { runsTests } from "../options/runs-tests.js";
import { describeFallbacks, describeInPlace, describeSetAside } from "../report/wording/experiments.js";
import { testKey } from "../runners/runner.js";
import { groupBy, memoize } from "../util/collections.js";
import { pathInside } from "../util/paths.js";
import { Harnesses } from "./harnesses.js";
import type { MutationPlan } from "./mutation/stage.js";
import { planMutation, runMutation } from "./mutation/stage.js";
import { Progress } from "./progress.js";
import type { ClassifyFailure } from "./revert/dismissals.js";
import { createClassifier } from "./revert/dismissals.js";
import type { RevertPlan } from "./revert/plan.js";
import { planRevert, sitesOf } from "./revert/plan.js";
import type { RevertInput } from "./revert/stage.js";
import { needsRevertCheck, runRevertCheck } from "./revert/stage.js";
import type { Stage, StageContext, StageInput, StageOutput } from "./stage.js";
import { createSubject } from "./subjects.js";
import { sortByHarness } from "./tests/changes.js";
import { probingSites } from "./tests/effect.js";
import { MAX_RUNS } from "./tests/flaky.js";
import type { HarnessChange, Inventory } from "./tests/inventory.js";
import { takeInventory } from "./tests/inventory.js";
import { findTestedElsewhere } from "./tests/platform.js";
import { judgeNewTests } from "./tests/stage.js";
import { examineWeakening } from "./tests/weakening.js";
import type { MarkedFile } from "./unreported.js";
import { findReachedLines, markMissedLines } from "./unreported.js";

interface Plan {
  harnesses: Harnesses;
  revert: RevertPlan;
  /** The files that the revert check gives a verdict on. */
  reverted: JudgedFile[];
  classify: ClassifyFailure;
  mutation: MutationPlan;
  testChanges: HarnessChange[];
  marked: MarkedFile[];
}

/** The checks on tests draw on the time of the revert check. */
type Budgets = Record<"revert" | "mutation", StageBudget>;

export const experimentsStage: Stage = async (context, input) => {
  const { options, deadline, git } = context;
  const refusals = whyNotAtAll(context);
  if (refusals.length > 0) return { findings: [], notices: refusals };
  const budgetOf = (seconds: number) => new StageBudget(seconds * 1000, () => performance.now(), deadline);
  const budgets = { revert: budgetOf(options.revertTimeout), mutation: budgetOf(options.mutationTimeout) };
  const plan = await makePlan(context, input, budgets);
  if (plan.reverted.length + plan.mutation.files.length + plan.testChanges.length + plan.marked.length === 0)
    return { findings: [], notices: [], mutantsLeftAlone: plan.mutation.leftAlone || undefined };

  const progress = new Progress(context.status);
  const { markdownFile, htmlFile, badgeFile, mutationReportFile, saveBaseline, testResults } = options;
  const written = [markdownFile, htmlFile, badgeFile, mutationReportFile, saveBaseline, ...testResults].flatMap(
    (path) => (path ? resolve(context.cwd, path) : []),
  );
  const { value, inPlace, notices } = await withEngine(
    context,
    {
      workspace: input.workspace,
      isTest: (path) => plan.harnesses.isTest(path),
      originals: [...input.files, ...input.changedTests].map(({ change }) => ({
        path: change.path,
        text: change.status === "deleted" ? null : change.after,
      })),
      reports: input.reports,
      outputs: [...input.reports, ...written].flatMap(
        (path) => (isAbsolute(path) ? pathInside(git.root, path) : path) || [],
      ),
      commands: plan.harnesses.all().map(({ command }) => command.fullText),
      settings: [
        pathInside(git.root, context.cwd),
        options.testCommand,
        options.testCommands,
        testResults,
        options.revertTimeout,
        options.mutationTimeout,
      ],
      holdMs: budgets.revert.totalMs + budgets.mutation.totalMs,
      onProgress: (done, left) => progress.count(done, left),
      onInPlace: (reason) => context.progress(describeInPlace(reason)),
    },
    (openLab) => runStages(context, input, plan, { openLab, budgets, progress }),
  ).finally(() => progress.end());
  const where: Notice[] = inPlace
    ? [
        {
          id: "tests-in-place",
          level: inPlace.cause === "asked" ? "info" : "warning",
          message: describeInPlace(inPlace),
        },
      ]
    : [];
  return { ...value, notices: [...where, ...notices, ...value.notices] };
};

function whyNotAtAll({ options, given, env: { GITHUB_EVENT_NAME: event = "" } }: StageContext): Notice[] {
  const refusal = (stage: string): string =>
    `${stage} did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
  if (isPrivileged(event)) {
    const revert: Notice = { id: "revert-refused", level: "warning", message: refusal("The revert check") };
    const mutation: Notice = { id: "mutation-refused", level: "warning", message: refusal("Mutation") };
    return [...(runsTests(options) ? [revert] : []), ...(options.mutation === "off" ? [] : [mutation])];
  }
  if (runsTests(options)) return [];
  const [problem, remedy] = ["`mutation` needs a command that runs the tests.", "Give it as `test-command`."];
  // A config file also serves runs that have no command, as on a laptop.
  if (given.has("mutation")) throw new InputError("mutation-no-command", problem, remedy);
  return [{ id: "mutation-no-command", level: "warning", message: `${problem} ${remedy}` }];
}

async function makePlan(context: StageContext, input: StageInput, budgets: Budgets): Promise<Plan> {
  const { options } = context;
  const { files, changedTests } = input;
  const harnesses = new Harnesses(context, input);
  const subjectOf = memoize((file: JudgedFile) => createSubject(file, harnesses));
  const isRevertOn = options.revertVerdict !== "off";
  // In a matrix of shards, the job with the revert check is the one that examines the tests.
  const examinesTests = isRevertOn || options.mutationShard === null;
  const revert = await budgets.revert.spendOn(() => planRevert(examinesTests ? files : [], subjectOf));
  const mutated = options.mutation === "off" ? [] : files;
  const marked: MarkedFile[] = [];
  for (const file of input.isCorrected ? [] : files) {
    const marks = await markMissedLines(file);
    const subject = marks.length > 0 && (await subjectOf(file));
    if (subject && "scopes" in subject) marked.push({ file, subject, marks });
  }
  return {
    marked,
    harnesses,
    revert,
    reverted: isRevertOn ? files.filter((file) => needsRevertCheck(file, revert, changedTests)) : [],
    classify: createClassifier(input, revert.targets),
    mutation: await budgets.mutation.spendOn(() =>
      planMutation(mutated, subjectOf, options.mutationShard, budgets.mutation),
    ),
    testChanges: examinesTests ? await sortByHarness(input, harnesses) : [],
  };
}

function sitesIn({ revert, mutation, marked }: Plan): SourceSites[] {
  const files = [
    ...marked.map(({ file, marks }) => ({ file, sites: marks.map(({ site }) => site) })),
    ...revert.targets.map((target) => ({ file: target.file, sites: [...sitesOf(target), ...probingSites(target)] })),
    ...mutation.files.map(({ file, lines }) => ({ file, sites: lines.flat().map(({ site }) => site) })),
  ];
  return [...groupBy(files, ({ file }) => file.change)].map(([{ path, after }, own]) => ({
    path,
    text: after,
    sites: [...new Set(own.flatMap(({ sites }) => sites))],
  }));
}

async function runStages(
  { options }: StageContext,
  input: StageInput,
  plan: Plan,
  { openLab, budgets, progress }: { openLab: OpenLab; budgets: Budgets; progress: Progress },
): Promise<StageOutput> {
  const { flaws, changedTests } = input;
  const { classify, mutation: mutationPlan } = plan;
  const weakeningVerdict = ({ off: null, warn: "warning", fail: "fail" } as const)[options.weakenedTests];
  const during = <Value>(
    title: string,
    stage: keyof Budgets,
    work: (budget: StageBudget) => Promise<Value>,
  ): Promise<Value> => {
    progress.begin(title, budgets[stage]);
    return budgets[stage].spendOn(() => work(budgets[stage]));
  };
  const lab = await openLab(sitesIn(plan));
  const reached = await during("Lines that the report missed", "revert", (budget) =>
    findReachedLines(plan.marked, lab, budget),
  );
  if (reached.size > 0) return { findings: [], notices: [], reached };

  // First, since a flaky test's failures must count for nothing later.
  const inventories: Inventory[] = [];
  for (const change of plan.testChanges)
    inventories.push(
      await during("New tests", "revert", (budget) =>
        takeInventory(change, weakeningVerdict ? flaws : [], lab, budget),
      ),
    );
  const newTests = inventories.flatMap((inventory) => inventory.newTests);
  const stable = new Set(newTests.filter(({ tally }) => tally?.passed === MAX_RUNS).map(testKey));
  const testedElsewhere = findTestedElsewhere(input.files, newTests, changedTests);
  const revertInput: RevertInput = {
    files: plan.reverted,
    plan: plan.revert,
    classify,
    changedTests,
    testedElsewhere,
    isStable: (test) => stable.has(testKey(test)),
  };
  const { revert, mutation } = await lab.confirming(async () => ({
    revert: await during("Revert check", "revert", (budget) => runRevertCheck(revertInput, lab, budget)),
    mutation: await during("Mutation", "mutation", (budget) => runMutation(mutationPlan, testedElsewhere, lab, budget)),
  }));

  const verdicts: TestVerdict[] = [];
  const code = { targets: plan.revert.targets, classify, mutants: mutationPlan.queues.flat() };
  for (const inventory of inventories)
    verdicts.push(...(await during("New tests", "revert", (budget) => judgeNewTests(inventory, code, lab, budget))));
  const reported = reportNewTests(verdicts, flaws, weakeningVerdict);
  const baselines = lab.allBaselines();
  const isNew = new Set(newTests.map(testKey));
  const setAside = baselines
    .flatMap((baseline) => [...baseline.setAside.values()])
    .filter((test) => !isNew.has(testKey(test)));

  const weakening = await during("Old tests", "mutation", (budget) =>
    examineWeakening(
      {
        input,
        harnesses: plan.harnesses,
        changes: plan.testChanges,
        inventories,
        verdict: weakeningVerdict,
        mutates: options.mutation !== "off",
      },
      lab,
      openLab,
      budget,
    ),
  );
  const unanswered = judgeGaps([...inventories.flatMap(({ gaps }) => gaps), ...revert.gaps, ...mutation.gaps], {
    files: plan.reverted.length,
    mutants: mutation.findings.reduce((sum, { mutants }) => sum + mutants.length, 0),
  });
  return {
    findings: [...revert.findings, ...mutation.findings, ...weakening.findings],
    checks: [...unanswered.checks, ...reported.checks, ...weakening.checks],
    notices: [
      ...unanswered.notices,
      ...describeSetAside(setAside),
      ...mutation.notices,
      ...reported.notices,
      ...baselines.flatMap(describeFallbacks),
    ],
    testCases: verdicts.map(({ test, failsWithoutChange, effective, flaky }) => ({
      path: test.file,
      name: test.name,
      status: test.status,
      failsWithoutChange,
      effective,
      flaky,
    })),
    mutantsLeftAlone: options.mutation === "off" ? undefined : mutation.leftAlone,
  };
}
