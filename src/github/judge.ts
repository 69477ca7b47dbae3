// The Action's main work: judge the checkout, then publish.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FoundBaseline } from "../baseline/snapshot.js";
import { writeReportFiles } from "../commands/check.js";
import type { HistoryRequest } from "../commands/history/branch.js";
import { acceptancesIn, acceptFindings } from "../gates/findings/accept.js";
import { Origin } from "../git/fetch.js";
import type { Notice, Result } from "../model/result.js";
import { runsTests } from "../options/runs-tests.js";
import { withRulesFor } from "../pipeline/base-rules.js";
import type { CheckOutput } from "../pipeline/check.js";
import { runCheck } from "../pipeline/check.js";
import type { Context } from "../pipeline/context.js";
import { deferSignals } from "../process/signals.js";
import { makeTempFolder } from "../process/temp.js";
import { renderTerminal } from "../report/terminal.js";
import { linesOf } from "../util/encoding.js";
import { readAcceptances } from "./acceptances.js";
import type { Api } from "./api.js";
import { blameEarlierStep } from "./earlier-steps.js";
import type { WorkflowEvent } from "./event.js";
import { linksAt } from "./event.js";
import { renumberFor } from "./head-lines.js";
import { logLine } from "./log.js";
import { type Outputs, outputsOf } from "./outputs.js";
import { Publisher } from "./publish.js";
import { findTarget, remoteOf, type Target } from "./target.js";

const NOT_GATED: Notice = {
  id: "seeding-never-blocks",
  level: "info",
  message:
    "This run records the branch's baseline, so it never blocks. To make it block, set `cache: false` and leave `history-branch` unset.",
};

export async function judge(
  event: WorkflowEvent,
  atHead: Context,
  api: Api | null,
  setOutputs: (outputs: Outputs) => void,
): Promise<Result> {
  const target = await findTarget(event, atHead, api);
  // A push that records the baseline has been merged, and its rules are the branch's own.
  const context = target.seededBranch
    ? { ...atHead, options: { ...atHead.options, configFrom: "head" as const } }
    : await withRulesFor(atHead, target.comparison);
  const { pullNumber, shownCommit: commit } = target;
  const commentTarget = pullNumber === null ? null : { pullNumber, commit, run: event.run };
  const acceptBy = target.acceptingPull === null ? "input" : "comment";
  const publisher = new Publisher(api, event, context.options, acceptBy);
  const origin = new Origin(context.git, remoteOf(event, context.options.githubToken));
  const prepare = async () => {
    const run = await check(context, target, origin, api);
    const { result } = run;
    logReport(run);
    await writeReportFiles(context, target.comparison, run, { links: linksAt(event, result.head), acceptBy });
    const reportFile = saveReport(result, context.env);
    return { result, reportFile, shown: await renumberFor(context.git, result, commit) };
  };
  const { result, reportFile, shown } = await prepare().catch(async (thrown: unknown) => {
    // With `coverage-command`, the reports are this step's own to make.
    const error = context.options.coverageCommand === null ? await blameEarlierStep(thrown, api, event) : thrown;
    if (commentTarget) await publisher.retract(error, commentTarget);
    throw error;
  });

  publisher.begin(shown);
  setOutputs(outputsOf(result, reportFile, null));
  const commentId = commentTarget && (await publisher.comment(shown, commentTarget));
  await publisher.annotate(shown, target);
  publisher.finish();
  if (commentId) setOutputs(outputsOf(result, reportFile, commentId));
  return result;
}

/** Runs the engine, with a baseline restored before it or recorded after it. */
async function check(
  context: Context,
  { comparison, labels, baseBranch, seededBranch, acceptingPull, notices }: Target,
  origin: Origin,
  api: Api | null,
): Promise<CheckOutput> {
  const { env } = context;
  const options = seededBranch ? { ...context.options, failOn: "never" as const } : context.options;
  // A seeding run needs the last baseline too: suites that did not run are carried over from it.
  const branch = baseBranch ?? seededBranch;
  const findBaseline =
    branch && (options.cache || options.historyBranch !== null)
      ? () => restore({ options, env, origin, branch }, comparison.base)
      : undefined;
  const judgeChange = (): Promise<CheckOutput> =>
    deferSignals(runsTests(options), (signal) =>
      runCheck(
        { ...context, options, signal, notices: [...context.notices, ...notices] },
        { comparison, labels, findBaseline },
      ),
    );
  const judged =
    runsTests(options) && options.cache && !seededBranch
      ? await (await import("./outcomes.js")).withCachedOutcomes(context.git, { options, env }, judgeChange)
      : await judgeChange();
  const commented = acceptingPull === null ? null : await readAcceptances(api, acceptingPull, judged.result);
  const acceptances = new Map([...acceptancesIn(options.accept), ...(commented?.acceptances ?? [])]);
  const noted = { ...judged.result, notices: [...judged.result.notices, ...(commented?.notices ?? [])] };
  const run = { ...judged, result: acceptFindings(noted, acceptances, options, labels) };
  if (!seededBranch) return run;

  const snapshot = run.snapshot();
  const saved = snapshot
    ? await (await import("./cache.js")).saveBaseline({ options, env, branch: seededBranch, snapshot })
    : [];
  if (options.historyBranch !== null)
    saved.push(
      ...(await (
        await import("../commands/history/branch.js")
      ).recordInHistory({ origin, options, branch: seededBranch }, run)),
    );
  const waived = run.result.waiver && context.options.failOn !== "never" ? [NOT_GATED] : [];
  return { ...run, result: { ...run.result, notices: [...run.result.notices, ...waived, ...saved] } };
}

/** From the cache or, if that lacks the very commit, from the history branch. */
async function restore(request: HistoryRequest & { env: NodeJS.ProcessEnv }, commit: string): Promise<FoundBaseline> {
  const cached = await (await import("./cache.js")).restoreBaseline({ ...request, commit });
  if (request.options.historyBranch === null || cached.snapshot?.commit === commit) return cached;
  const kept = await (await import("../commands/history/branch.js")).baselineFromHistory(request, commit);
  return kept.snapshot || !cached.snapshot ? kept : cached;
}

function logReport({ result, changes }: CheckOutput): void {
  const sources = new Map(changes.map(({ path, after }) => [path, after]));
  const sourceOf = (path: string): string | null => sources.get(path) ?? null;
  linesOf(renderTerminal(result, { colour: false, isJobLog: true, sourceOf, displayPath: (path) => path })).forEach(
    logLine,
  );
}

/** In a folder of its own, so that several steps of a job keep their reports. */
function saveReport(result: Result, env: NodeJS.ProcessEnv): string {
  const file = join(makeTempFolder("report", env.RUNNER_TEMP || undefined), "report.json");
  writeFileSync(file, `${JSON.stringify(result)}\n`);
  return file;
}
