// The order of a check: gather evidence, apply the gates, run the optional stages, and assemble the Result.
import type { Snapshot } from "../baseline/snapshot.js";
import type { Finding } from "../gates/file/conclusion.js";
import { judgeFiles } from "../gates/file/judge.js";
import { assessProject } from "../gates/project/assess.js";
import { testChecks } from "../gates/tests/checks.js";
import type { FileChange } from "../git/diff.js";
import type { Result } from "../model/result.js";
import type { Stage } from "../stages/stage.js";
import { retryIfWorktreeChanged } from "../worktree/recover.js";
import type { Context } from "./context.js";
import type { CheckRequest, Evidence } from "./evidence.js";
import { gatherEvidence } from "./evidence.js";
import { remarksOnRun } from "./notices.js";
import { resultOf } from "./result.js";

export interface Run extends Pick<Evidence, "roles" | "coverage"> {
  result: Result;
  /** The changed sources, for views that show code. */
  changes: FileChange[];
  /** This run as a baseline for later ones; null without coverage. */
  snapshot(): Snapshot | null;
}

/** In the order in which they run. Each is loaded only when an option turns it on. */
const STAGES: { isOn(context: Context): boolean; load(): Promise<Stage> }[] = [
  {
    isOn: ({ options }) => options.testCommand !== null,
    load: async () => (await import("../stages/revert/stage.js")).revertStage,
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

export async function runCheck(context: Context, request: CheckRequest): Promise<Run> {
  const { scope, options, signal } = context;
  const evidence = await retryIfWorktreeChanged(context, () => gatherEvidence(context, request));
  const { coverage, sources, changedTests, roles } = evidence;
  const { notices, checks } = await remarksOnRun(context, evidence);
  checks.unshift(...testChecks(sources, changedTests, scope));
  const files = judgeFiles({ ...evidence, scope, options });

  const findings: Finding[] = [];
  const reports = coverage?.reports.map(({ path }) => path) ?? [];
  for (const { load } of STAGES.filter(({ isOn }) => isOn(context))) {
    signal.throwIfAborted();
    const output = await (await load())(context, { files, changedTests, reports, findings });
    findings.push(...output.findings);
    notices.push(...output.notices);
    checks.push(...(output.checks ?? []));
  }

  const project = assessProject(evidence, files, options);
  const result = resultOf({ ...request, options, coverage, roles, files, findings, project, checks, notices });
  return { result, changes: sources.map(({ change }) => change), roles, coverage, snapshot: project.snapshot };
}
