// Finds the commit to compare with, on a checkout that may hold a single commit.
import type { Origin } from "../git/fetch.js";
import { InputError } from "../model/errors.js";
import { commitId } from "../model/result-schema.js";
import { shortSha } from "../util/text.js";
import type { Api } from "./api.js";
import type { PullRequest } from "./event.js";

export interface Checkout {
  origin: Origin;
  api: Api | null;
  /** What is checked out, whatever `GITHUB_SHA` says. */
  head: string;
}

/** How a checkout holds a pull request. */
export interface Anchor {
  /** The pull request's own last commit. */
  pullHead: string;
  /** The base side of the test merge; null if the head itself is checked out. */
  mergedInto: string | null;
}

/** An earlier step may have committed on top of the checkout, a formatter say. */
const MAX_LOCAL_COMMITS = 10;

/**
 * Null if the checkout is neither the pull request's head nor a merge of it.
 * @param testMerge The runner's own test merge, which counts even if it lags behind the payload's head.
 */
export async function findAnchor(
  { origin, head }: Checkout,
  pullHead: string,
  testMerge: string | null,
): Promise<Anchor | null> {
  let commit: string | undefined = head;
  for (let depth = 0; commit && depth <= MAX_LOCAL_COMMITS; depth++) {
    if (commit === pullHead) return { pullHead, mergedInto: null };
    const [first, second]: (string | undefined)[] = await origin.parentsOf(commit);
    // Further down, a merge of this head is the pull request having landed, under other people's work.
    const isOurMerge = commit === testMerge || (depth === 0 && second === pullHead);
    if (first && second && isOurMerge) return { pullHead: second, mergedInto: first };
    commit = first;
  }
  return null;
}

/** Never the payload's `base.sha` alone: it lags, and would blame the pull request for what the base has gained. */
export async function baseOfPullRequest(checkout: Checkout, pull: PullRequest, anchor: Anchor): Promise<string> {
  const { origin } = checkout;
  if (anchor.mergedInto) {
    // The head is needed later, to number lines; asking now saves a round trip.
    await origin.obtain(anchor.mergedInto, anchor.pullHead);
    return requireCommit(checkout, anchor.mergedInto);
  }
  // Once the pull request has landed, the branch holds its head, and only `base.sha` tells where it began.
  for (const targets of [[pull.baseBranch, pull.base], [pull.base]]) {
    const base = await mergeBase(checkout, targets, anchor.pullHead);
    if (base && base !== anchor.pullHead && base !== checkout.head) return base;
  }
  throw noBase(checkout, `the commit where this pull request left \`${pull.baseBranch}\``);
}

export async function requireCommit(checkout: Checkout, commit: string): Promise<string> {
  if (await checkout.origin.obtain(commit)) return commit;
  throw noBase(checkout, `the base commit ${shortSha(commit)}`);
}

/** Where the checkout parted from a branch, tag or commit. */
export async function requireMergeBase(checkout: Checkout, revision: string): Promise<string> {
  const base = await mergeBase(checkout, [revision], checkout.head);
  if (base) return base;
  throw noBase(checkout, `a commit that \`${revision}\` and the checkout have in common`);
}

/**
 * A shallow clone asks GitHub and fetches that one commit, which is far less than the history that git would need.
 * @param pushed The last commit of the checkout that GitHub has.
 */
async function mergeBase({ origin, api, head }: Checkout, targets: string[], pushed: string): Promise<string | null> {
  const [target = ""] = targets;
  if (api && (await origin.isShallow())) {
    const answer = await askMergeBase(api, target, pushed);
    if (answer && (await origin.obtain(answer))) return answer;
  }
  const tips: string[] = [];
  for (const name of targets) {
    const tip = await origin.resolve(name);
    if (tip) tips.push(tip);
  }
  return tips.length > 0 ? origin.mergeBase(head, tips) : null;
}

async function askMergeBase({ octokit, repo, retry }: Api, target: string, head: string): Promise<string | null> {
  // To GitHub, HEAD is the default branch and not the checkout.
  if (/^(HEAD|@)([~^]|$)/.test(target)) return null;
  const basehead = `${target.replace(/^origin\//, "")}...${head}`;
  return retry(() => octokit.rest.repos.compareCommitsWithBasehead({ ...repo, basehead, per_page: 1 }))
    .then(({ data }) => commitId.parse(data.merge_base_commit.sha))
    .catch(() => null);
}

function noBase({ origin }: Checkout, sought: string): InputError {
  return new InputError(
    "base-unavailable",
    `Could not get ${sought}${origin.failure ? ` (git fetch: ${origin.failure})` : ""}.`,
    "Give the job `contents: read`, or check out with `fetch-depth: 0`. If you set `base`, check that it exists.",
  );
}
