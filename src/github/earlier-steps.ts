// A step that runs after a failed one finds no report. The failed step is then the cause, and no input is at fault.
import { InputError } from "../model/errors.js";
import { clip } from "../util/text.js";
import type { Api } from "./api.js";
import type { WorkflowEvent } from "./event.js";

/** The errors for a file that a failed step would not have written, or not to its end. */
const UNWRITTEN = [
  "report-missing",
  "report-empty",
  "report-cut-off",
  "incomplete",
  "results-missing",
  "results-empty",
];

const DEADLINE_MS = 10_000;
const MAX_NAME_CHARACTERS = 100;

/** The error, with an earlier step's failure as its cause where that is known or likely. Its id stays. */
export async function blameEarlierStep(error: unknown, api: Api | null, event: WorkflowEvent): Promise<unknown> {
  if (!(error instanceof InputError) || !UNWRITTEN.includes(error.id)) return error;
  const { id, problem, remedy, output } = error;
  const step = api && (await findFailedStep(api, event));
  if (step) {
    const cause = `An earlier step of this job failed: \`${clip(step, MAX_NAME_CHARACTERS)}\`.`;
    return new InputError(id, `${cause} ${problem}`, "Fix that step first; its log says why it failed.", output);
  }
  const hint = "If an earlier step of this job failed, that is the cause, so fix it first. If none did:";
  return new InputError(id, problem, `${hint} ${remedy}`, output);
}

/** The runner tells an action nothing of earlier steps. The API does, given `actions: read`. */
async function findFailedStep(api: Api, { run, runnerName }: WorkflowEvent): Promise<string | undefined> {
  const { octokit, repo } = api;
  api.limitTo(DEADLINE_MS);
  const query = { ...repo, run_id: run.id, attempt_number: run.attempt, per_page: 100 };
  const jobs = await octokit.paginate(octokit.rest.actions.listJobsForWorkflowRunAttempt, query).catch(() => []);
  const [own, namesake] = jobs.filter((job) => job.status === "in_progress" && job.runner_name === runnerName);
  return namesake ? undefined : own?.steps?.find(({ conclusion }) => conclusion === "failure")?.name;
}
