// What each event asks to have judged, and what follows from it.
import type { Comparison } from "../git/diff.js";
import { Origin, type Remote } from "../git/fetch.js";
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { commitId } from "../model/result-schema.js";
import type { Context } from "../pipeline/context.js";
import { shortSha } from "../util/text.js";
import { type Api, currentPullRequest, getPullRequest, pullRequestsOf, requireAnswer } from "./api.js";
import { type Anchor, baseOfPullRequest, type Checkout, findAnchor, requireCommit, requireMergeBase } from "./bases.js";
import type { PullRequest, WorkflowEvent } from "./event.js";
import { branchOf } from "./event.js";

export interface Target {
  comparison: Comparison;
  /** The commit that readers see: a pull request's head, where the tests ran on its merge. */
  shownCommit: string;
  /** Where to comment. */
  pullNumber: number | null;
  /** The pull request whose comments can accept findings. A merge group has one, and gets no comment itself. */
  acceptingPull: number | null;
  labels: string[];
  /** The branch that the change is to join, whose baseline applies. Null outside pull requests and merge queues. */
  baseBranch: string | null;
  /** The branch whose baseline this run records. Such a run never blocks. */
  seededBranch: string | null;
  notices: Notice[];
}

/** The workflow job that is running. */
interface Job extends Checkout {
  event: WorkflowEvent;
  context: Context;
  /** The `base` input. One from the config file ranks below the event's, since the pull request controls that file. */
  askedBase: string | null;
}

const SEEDING_EVENTS = ["push", "workflow_dispatch", "schedule"];
const NO_COMMIT = /^0+$/;

const NOTHING_TO_COMPARE: Notice = {
  id: "nothing-to-compare",
  level: "info",
  message:
    "The checked-out commit is the same as the base, so there is no change to judge. Set `base` or `pull-request-number`.",
};

export async function findTarget(event: WorkflowEvent, context: Context, api: Api | null): Promise<Target> {
  const { git, options, given } = context;
  const head = await git.commit("HEAD");
  if (!head) throw wrongCheckout("No commit is checked out.");
  const origin = new Origin(git, remoteOf(event, options.githubToken));
  const job = { event, context, api, origin, head, askedBase: given.has("base") ? options.base : null };

  const target = await targetOf(job);
  await origin.obtainFiles(target.comparison.base, head);
  const isEmpty = target.comparison.base === head && target.notices.length === 0;
  return isEmpty ? { ...target, notices: [NOTHING_TO_COMPARE] } : target;
}

async function targetOf(job: Job): Promise<Target> {
  const pull = await findPullRequest(job);
  if (pull) return pullRequestTarget(job, pull);
  const group = job.event.payload.merge_group;
  return group ? mergeGroupTarget(job, group) : branchTarget(job);
}

export function remoteOf({ repositoryUrl }: WorkflowEvent, token: string | null): Remote | null {
  if (!token) return null;
  return { url: repositoryUrl, authorization: `Basic ${Buffer.from(`x-access-token:${token}`).toString("base64")}` };
}

async function findPullRequest({ event, context, api }: Job): Promise<PullRequest | null> {
  const { pull_request: carried, workflow_run: run } = event.payload;
  const number = context.options.pullRequestNumber;
  if (number && number !== carried?.number)
    return requireAnswer(api, `pull request #${number}`, (connected) => getPullRequest(connected, number));
  if (!run?.event.startsWith("pull_request")) return carried ?? null;
  const [pull, another] = await requireAnswer(api, "this run's pull request", (connected) =>
    pullRequestsOf(connected, run),
  );
  if (pull && !another) return pull;
  throw new InputError(
    "no-pull-request",
    `${pull ? "More than one" : "No"} open pull request has ${shortSha(run.head_sha)} as its head.`,
    "If a newer commit has replaced it, that commit's run counts. Otherwise set `pull-request-number`.",
  );
}

async function pullRequestTarget(job: Job, pull: PullRequest): Promise<Target> {
  const anchor = await requireAnchor(job, pull);
  const { head, askedBase, origin } = job;
  const base = await (askedBase ? requireMergeBase(job, askedBase) : baseOfPullRequest(job, pull, anchor));
  await origin.obtain(anchor.pullHead);
  return {
    comparison: { base, head, against: "commit" },
    shownCommit: anchor.pullHead,
    pullNumber: pull.number,
    acceptingPull: pull.number,
    labels: (await currentLabels(job, pull.number)) ?? pull.labels,
    baseBranch: askedBase && !commitId.safeParse(askedBase).success ? branchOf(askedBase) : pull.baseBranch,
    seededBranch: null,
    notices: [],
  };
}

/** Refuses a checkout of anything else, above all the base branch that `pull_request_target` starts on. */
async function requireAnchor(job: Job, pull: PullRequest): Promise<Anchor> {
  const { event, api, head } = job;
  const isTestMerge = event.ref === `refs/pull/${pull.number}/merge`;
  const anchor = await findAnchor(job, pull.head, isTestMerge ? event.sha : null);
  if (anchor && (anchor.mergedInto || anchor.pullHead === head)) return anchor;
  // A checkout by branch name gets whatever has been pushed since the event.
  const current = await currentPullRequest(api, pull.number);
  const latest = (current && (await findAnchor(job, current.head, null))) ?? anchor;
  if (latest) return latest;
  throw wrongCheckout(
    `The checkout is at ${shortSha(head)}, which is neither the head of pull request #${pull.number} nor its test merge.`,
    `Run on \`pull_request\` with the default checkout, or check out \`refs/pull/${pull.number}/merge\`. To comment on forks, see \`publish-report\`.`,
  );
}

/** Asked afresh, so that adding the label and running the job again is enough. */
async function currentLabels({ context, api }: Job, number: number): Promise<string[] | undefined> {
  return context.options.skipLabel ? (await currentPullRequest(api, number))?.labels : undefined;
}

async function mergeGroupTarget(
  job: Job,
  group: NonNullable<WorkflowEvent["payload"]["merge_group"]>,
): Promise<Target> {
  const { head, askedBase } = job;
  if (!(await findAnchor(job, group.head_sha, null)))
    throw wrongCheckout(`The checkout is at ${shortSha(head)}, but the merge group is ${shortSha(group.head_sha)}.`);
  const base = await (askedBase ? requireMergeBase(job, askedBase) : requireCommit(job, group.base_sha));
  // A waiver must hold in the queue too. Only the queue's branch says which pull request this is.
  const number = Number(/\/pr-(\d+)-\w+$/.exec(group.head_ref)?.[1]);
  return {
    comparison: { base, head, against: "commit" },
    shownCommit: group.head_sha,
    pullNumber: null,
    acceptingPull: number || null,
    labels: (number ? await currentLabels(job, number) : undefined) ?? [],
    baseBranch: branchOf(group.base_ref),
    seededBranch: null,
    notices: [],
  };
}

async function branchTarget(job: Job): Promise<Target> {
  const { event, context, head } = job;
  const isOnBranch = SEEDING_EVENTS.includes(event.name) && (await findAnchor(job, event.sha, null)) !== null;
  const seededBranch =
    (context.options.cache || context.options.historyBranch !== null) && isOnBranch ? event.branch : null;
  const notices: Notice[] = [];
  const base = await baseOfBranch(job).catch((error: unknown) => {
    // The baseline is worth recording even so.
    if (!seededBranch || job.askedBase || !(error instanceof InputError)) throw error;
    notices.push({ id: "change-unknown", level: "warning", message: `No change was judged. ${error.message}` });
    return head;
  });
  return {
    comparison: { base, head, against: "commit" },
    shownCommit: head,
    pullNumber: null,
    acceptingPull: null,
    labels: [],
    baseBranch: null,
    seededBranch,
    notices,
  };
}

/** What a push added; for a new or rewritten branch, and on other events, all that the default branch lacks. */
async function baseOfBranch(job: Job): Promise<string> {
  const { event, context, origin, head, askedBase } = job;
  if (askedBase) return requireMergeBase(job, askedBase);
  const { before, forced, repository } = event.payload;
  const previous = event.name === "push" && event.branch && before && !NO_COMMIT.test(before) ? before : null;
  if (previous && !forced) return requireCommit(job, previous);

  const trunk = context.options.base ?? repository?.default_branch ?? "main";
  if (branchOf(trunk) !== event.branch || head !== event.sha) return requireMergeBase(job, trunk);
  if (!previous) return head;
  // The trunk itself was rewritten. If its old tip is gone, the last commit is all that is known to be new.
  if (await origin.obtain(previous)) return requireMergeBase(job, previous);
  const [parent = head] = await origin.parentsOf(head);
  return requireCommit(job, parent);
}

function wrongCheckout(problem: string, remedy = "Run actions/checkout before this step, without `ref`."): InputError {
  return new InputError("wrong-checkout", problem, remedy);
}
