// Runs the optional stages: those that run tests (the revert check and mutation), and the one that asks a model.
import type { StageFinding } from "../gates/file/conclusion.js";
import type { JudgedFile } from "../gates/file/judge.js";
import type { KnownCheck } from "../model/checks.js";
import type { Notice, Result } from "../model/result.js";
import { runsTests } from "../options/runs-tests.js";
import type { ChangedSource } from "../patch/model.js";
import type { Stage } from "../stages/stage.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";
import { describeReachedLines, withReachedLines } from "./reached-lines.js";

/** In the order in which they run. Each is loaded only when an option turns it on. */
const STAGES: { isOn(context: Context): boolean; load(): Promise<Stage> }[] = [
  {
    isOn: ({ options }) => runsTests(options) || options.mutation !== "off",
    load: async () => (await import("../stages/experiments.js")).experimentsStage,
  },
  {
    // Without a provider or an endpoint nothing is sent. If another `ai-` option is set, the stage runs to say so.
    isOn: ({ options, given }) =>
      Boolean(options.aiProvider || options.aiEndpoint || options.aiModel.length > 0) ||
      given.has("aiEnabled") ||
      given.has("aiApiKey"),
    load: async () => (await import("../stages/ai/stage.js")).modelStage,
  },
];

/** What all the stages found together. */
export interface StageResults extends Pick<Result, "testCases" | "mutantsLeftAlone"> {
  /** The judged files, judged again if a stage saw tests reach lines that the reports missed. */
  files: readonly JudgedFile[];
  findings: StageFinding[];
  checks: KnownCheck[];
  notices: Notice[];
}

export const withoutStages = (files: readonly JudgedFile[]): StageResults => ({
  files,
  findings: [],
  checks: [],
  notices: [],
});

/** @param judgeAgain Applies the gates to sources whose coverage has been corrected. */
export async function runStages(
  context: Context,
  evidence: Evidence,
  files: readonly JudgedFile[],
  judgeAgain: (sources: readonly ChangedSource[]) => JudgedFile[],
): Promise<StageResults> {
  const { change, changedPaths, sources, changedTests, flaws } = evidence.patch;
  const { workspace, classify, matcher, locator } = evidence.repository;
  const reports = evidence.measured.coverage?.reports.map(({ path }) => path) ?? [];
  const results = withoutStages(files);
  const runStage = (stage: Stage, isCorrected: boolean) =>
    stage(context, {
      files: results.files,
      findings: results.findings,
      isCorrected,
      change,
      changedPaths,
      changedTests,
      flaws,
      workspace,
      classify,
      matcher,
      locator,
      reports,
    });

  for (const { load } of STAGES.filter(({ isOn }) => isOn(context))) {
    context.signal.throwIfAborted();
    const stage = await load();
    let output = await runStage(stage, false);
    // The stage stopped early, because tests reach lines that the reports call uncovered. Correct that and start over.
    if (output.reached) {
      results.files = judgeAgain(withReachedLines(sources, output.reached));
      results.notices.push(describeReachedLines(output.reached));
      output = await runStage(stage, true);
    }
    results.findings.push(...output.findings);
    results.notices.push(...output.notices);
    results.checks.push(...(output.checks ?? []));
    results.testCases ??= output.testCases;
    results.mutantsLeftAlone ??= output.mutantsLeftAlone;
  }
  return results;
}
