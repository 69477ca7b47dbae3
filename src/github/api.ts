// The connection to GitHub's API, and the questions that more than one stage asks it.
import type { getOctokit } from "@actions/github";
import { InputError, messageOf } from "../model/errors.js";
import { clip } from "../util/text.js";
import { type PullRequest, pullRequestSchema, type WorkflowEvent, type WorkflowRun } from "./event.js";
import { createRetry, type Pause, type Retry } from "./retry.js";

export interface Api {
  octokit: ReturnType<typeof getOctokit>;
  repo: { owner: string; repo: string };
  retry: Retry;
  pause: Pause;
  /** From now on, all requests together get this long. Later ones fail at once. */
  limitTo(milliseconds: number): void;
}

const REQUEST_TIMEOUT_MS = 20_000;

/** The client honours `https_proxy` and `no_proxy`. */
export async function connect(event: WorkflowEvent, token: string, pause: Pause): Promise<Api> {
  const { getOctokit } = await import("@actions/github");
  const octokit = getOctokit(token, { baseUrl: event.apiUrl, userAgent: "testwarden" });
  let leftMs = Number.POSITIVE_INFINITY;
  octokit.hook.wrap("request", async (request, options) => {
    if (leftMs <= 0) throw new Error("GitHub took too long to answer");
    const started = Date.now();
    try {
      options.request = { ...options.request, signal: AbortSignal.timeout(Math.min(REQUEST_TIMEOUT_MS, leftMs)) };
      return await request(options);
    } finally {
      leftMs -= Date.now() - started;
    }
  });
  const limitTo = (milliseconds: number): void => {
    leftMs = milliseconds;
  };
  const [owner = "", repo = ""] = event.repository.split("/");
  return { octokit, repo: { owner, repo }, retry: createRetry(pause), pause, limitTo };
}

/** For what cannot be done without the API: its absence or failure is an error with a remedy. */
export async function requireAnswer<Value>(
  api: Api | null,
  purpose: string,
  ask: (api: Api) => Promise<Value>,
): Promise<Value> {
  const failed = (why: string): InputError =>
    new InputError(
      "github-unanswered",
      `GitHub could not be asked for ${purpose}: ${why}.`,
      "Check that it exists and that `github-token` has `contents: read` and `pull-requests: read`, then run the job again.",
    );
  if (!api) throw failed("`github-token` is empty");
  return ask(api).catch((error: unknown) => {
    throw failed(messageOf(error));
  });
}

/** Why a request failed, in a few words. A proxy may answer with a whole page. */
export const causeOf = (error: unknown): string => clip(messageOf(error).replace(/ - https:\S+$/, ""), 200);

/** Oldest first. */
export function listComments({ octokit, repo }: Api, pullNumber: number) {
  return octokit.paginate(octokit.rest.issues.listComments, { ...repo, issue_number: pullNumber, per_page: 100 });
}

export async function getPullRequest({ octokit, repo, retry }: Api, number: number): Promise<PullRequest> {
  const { data } = await retry(() => octokit.rest.pulls.get({ ...repo, pull_number: number }));
  return pullRequestSchema.parse(data);
}

/** The pull request as it is now, which a payload is not on a re-run. Null if GitHub does not say. */
export async function currentPullRequest(api: Api | null, number: number): Promise<PullRequest | null> {
  return api && getPullRequest(api, number).catch(() => null);
}

/**
 * The open pull requests whose head is what a workflow run tested. For forks the event names none,
 * and a look-up by commit finds none, so they are listed by branch.
 */
export async function pullRequestsOf({ octokit, repo, retry }: Api, run: WorkflowRun): Promise<PullRequest[]> {
  const source = run.head_repository?.full_name;
  if (!source || !run.head_branch) return [];
  const head = `${source.split("/")[0]}:${run.head_branch}`;
  const listed = await retry(() =>
    octokit.paginate(octokit.rest.pulls.list, { ...repo, state: "open", head, per_page: 100 }),
  );
  return listed
    .filter((pull) => pull.head.sha === run.head_sha && pull.head.repo?.full_name === source)
    .map((pull) => pullRequestSchema.parse(pull));
}
