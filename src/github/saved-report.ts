// `publish-report`: a `workflow_run` job posts the report that a fork's run could only save.
// The file is the fork's to write. It chooses what the comment says, and never where the comment goes.
import { MAX_SOURCE_BYTES, readBytes } from "../git/workspace.js";
import { InputError } from "../model/errors.js";
import type { Result } from "../model/result.js";
import { resultSchema } from "../model/result-schema.js";
import type { Options } from "../options/schema.js";
import { withDerivedFindings } from "../report/findings/list.js";
import { decodeText } from "../util/encoding.js";
import { clip, shortSha } from "../util/text.js";
import { withConfirmedNames } from "./acceptances.js";
import { type Api, pullRequestsOf, requireAnswer } from "./api.js";
import { firstProblem, type PullRequest, type WorkflowEvent, type WorkflowRun } from "./event.js";
import { logNotice } from "./log.js";
import { type Outputs, outputsOf } from "./outputs.js";
import { Publisher } from "./publish.js";

export async function publishSavedReport(
  file: string,
  event: WorkflowEvent,
  options: Options,
  api: Api | null,
): Promise<Outputs> {
  const run = event.payload.workflow_run;
  if (!run)
    throw new InputError(
      "publish-needs-workflow-run",
      `\`publish-report\` is set on a \`${event.name}\` event.`,
      "Use it in a workflow that runs on `workflow_run`, which says whose report it is.",
    );
  const saved = withDerivedFindings(readReport(file));
  const pull = await findPullRequest(api, run, saved, options.pullRequestNumber);
  if (!pull) return outputsOf(saved, file, null);

  const result = await withConfirmedNames(api, pull.number, { ...saved, label: options.label ?? saved.label });
  const publisher = new Publisher(api, event, options, "comment");
  publisher.begin(result);
  const commentId = await publisher.comment(result, {
    pullNumber: pull.number,
    commit: pull.head,
    run: { id: run.id, attempt: run.run_attempt },
  });
  publisher.finish();
  return outputsOf(result, file, commentId);
}

function readReport(file: string): Result {
  const refuse = (why: string): InputError =>
    new InputError(
      "bad-saved-report",
      `\`${file}\` is not a testwarden report: ${why}.`,
      "Upload the file that the `report-file` output names, and download it before this step.",
    );
  const bytes = readBytes(file);
  if (!bytes) throw refuse(`it is missing, not a plain file, or larger than ${MAX_SOURCE_BYTES / 2 ** 20} MiB`);
  try {
    return resultSchema.parse(JSON.parse(decodeText(bytes)));
  } catch (error) {
    throw refuse(clip(firstProblem(error), 200));
  }
}

async function findPullRequest(
  api: Api | null,
  run: WorkflowRun,
  result: Result,
  number: number | null,
): Promise<PullRequest | null> {
  const open = await requireAnswer(api, "this run's pull request", (connected) => pullRequestsOf(connected, run));
  const candidates = open.filter((pull) => number === null || pull.number === number);
  if (candidates.length > 0 && result.head !== run.head_sha) await requireMergeOf(api, run.head_sha, result.head);
  // One branch can be proposed to several bases.
  const [pull] = candidates.length > 1 ? candidates.filter(({ testMerge }) => testMerge === result.head) : candidates;
  if (pull) return pull;
  logNotice({
    id: "report-not-posted",
    level: "info",
    message: `Nothing was posted: ${shortSha(run.head_sha)} is not the head of exactly one open pull request. A newer commit may have replaced it.`,
  });
  return null;
}

async function requireMergeOf(api: Api | null, head: string, tested: string): Promise<void> {
  const { data } = await requireAnswer(api, `the report's commit ${shortSha(tested)}`, ({ octokit, repo, retry }) =>
    retry(() => octokit.rest.git.getCommit({ ...repo, commit_sha: tested })),
  );
  if (data.parents[1]?.sha === head) return;
  throw new InputError(
    "report-of-other-commit",
    `The report is about ${shortSha(tested)}, which is neither this run's commit ${shortSha(head)} nor a merge of it.`,
    "Download the artifact with `run-id` set to the id of the triggering run.",
  );
}
