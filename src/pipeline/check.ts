// The order of a check: gather evidence, apply the gates, run the optional stages, and assemble the Result.
import type { Snapshot } from "../baseline/snapshot.js";
import type { JudgedFile } from "../gates/file/judge.js";
import { judgeFiles } from "../gates/file/judge.js";
import type { FileChange } from "../git/diff.js";
import type { Check, Result } from "../model/result.js";
import { runsTests } from "../options/runs-tests.js";
import type { ChangedSource } from "../patch/model.js";
import type { Stage, StageOutput } from "../stages/stage.js";
import { isWithin } from "../util/paths.js";
import { retryIfWorktreeChanged } from "../worktree/recover.js";
import { assess } from "./assess.js";
import type { Context } from "./context.js";
import type { CheckRequest, Evidence } from "./evidence.js";
import { gatherEvidence } from "./evidence.js";
import { guardGate } from "./guard.js";
import { remarksOnRun } from "./notices.js";
import { describeReachedLines, withReachedLines } from "./reached-lines.js";
import { resultOf } from "./result.js";

export interface Run extends Pick<Evidence, "roles" | "coverage" | "workspace"> {
  result: Result;
  /** The changed sources, for views that show code. */
  changes: FileChange[];
  /** This run as a baseline for later ones; null if nothing is measured. */
  snapshot(): Snapshot | null;
}

/** In the order in which they run. Each is loaded only when an option turns it on. */
const STAGES: { isOn(context: Context): boolean; load(): Promise<Stage> }[] = [
  {
    isOn: ({ options }) => runsTests(options) || options.mutation !== "off",
    load: async () => (await import("../stages/experiments.js")).experimentsStage,
  },
  {
    // Without a provider or an endpoint nothing is sent, but the other options earn a notice that says so.
    isOn: ({ options, given }) =>
      Boolean(options.aiProvider || options.aiEndpoint || options.aiModel.length > 0) ||
      given.has("aiEnabled") ||
      given.has("aiApiKey"),
    load: async () => (await import("../stages/ai/stage.js")).modelStage,
  },
];

/** @param asked With `paths`, only the sources in those files or folders are judged. */
export async function runCheck(given: Context, asked: CheckRequest & { paths?: readonly string[] }): Promise<Run> {
  const made =
    given.options.coverageCommand === null
      ? null
      : await (await import("./coverage-command.js")).runCoverageCommand(given, asked.comparison);
  const request = { ...asked, reportsSince: made?.startedAt };
  const evidence = await retryIfWorktreeChanged(given, () => gatherEvidence(given, request));
  const { coverage, sources, roles } = evidence;
  const { options, loosenings, notices } = await guardGate(given, evidence, (other) =>
    byGatesAlone({ ...given, options: other }, request, evidence),
  );
  const context = { ...given, options };
  const remarks = await remarksOnRun(context, evidence);
  const judge = (changed: ChangedSource[]): JudgedFile[] =>
    judgeFiles({ ...evidence, ...context, sources: changed }).filter(
      ({ change }) => asked.paths?.some((path) => isWithin(path, change.path)) ?? true,
    );
  let files = judge(sources);

  // A metric without a value is an error, which should not wait for the tests to run.
  const project = await assess(context, evidence, files);
  const found: StageOutput & { checks: Check[] } = {
    findings: [],
    notices: [...(made?.notices ?? []), ...remarks.notices, ...notices],
    checks: remarks.checks,
  };
  const reports = coverage?.reports.map(({ path }) => path) ?? [];
  for (const { load } of STAGES.filter(({ isOn }) => isOn(context))) {
    context.signal.throwIfAborted();
    const stage = await load();
    const run = (isCorrected: boolean) =>
      stage(context, { ...evidence, files, reports, findings: found.findings, isCorrected });
    let output = await run(false);
    if (output.reached) {
      files = judge(withReachedLines(sources, output.reached));
      found.notices.push(describeReachedLines(output.reached));
      output = await run(true);
    }
    found.findings.push(...output.findings);
    found.notices.push(...output.notices);
    found.checks.push(...(output.checks ?? []));
    found.testCases ??= output.testCases;
    found.mutantsLeftAlone ??= output.mutantsLeftAlone;
  }

  const result = resultOf({ ...request, ...evidence, ...found, options, files, loosenings, project });
  return {
    result,
    changes: sources.map(({ change }) => change),
    roles,
    coverage,
    workspace: evidence.workspace,
    snapshot: project.snapshot,
  };
}

/** The result under other options, without the optional stages. */
async function byGatesAlone(context: Context, request: CheckRequest, { baseline }: Evidence): Promise<Result> {
  const evidence = { ...(await gatherEvidence(context, { ...request, findBaseline: undefined })), baseline };
  const files = judgeFiles({ ...evidence, ...context });
  const project = await assess(context, evidence, files);
  const nothing = { findings: [], flaws: [], loosenings: [], checks: [], notices: [] };
  return resultOf({ ...request, ...evidence, ...nothing, options: context.options, files, project });
}
