// The events that start a workflow, made from the stand-in's repository.
import { type GitHubStandIn, REPOSITORY } from "./github-stand-in.js";

export interface WorkflowEvent {
  github: GitHubStandIn;
  name: string;
  payload: Record<string, unknown>;
  /** What actions/checkout takes by default. */
  sha: string;
  ref: string;
  runId: number;
}

function eventOf(github: GitHubStandIn, name: string, ref: string, payload = {}): WorkflowEvent {
  const repository = { full_name: REPOSITORY, default_branch: "main" };
  const sha = github.origin.git("rev-parse", ref);
  return { github, name, ref, sha, runId: github.nextId(), payload: structuredClone({ repository, ...payload }) };
}

/** Merges `head` into `base` at `ref`, and leaves the branches as they were. */
function merge({ origin }: GitHubStandIn, base: string, head: string, ref: string) {
  return origin.gitInTurn([
    ["switch", "--quiet", "--detach", base],
    ["merge", "--quiet", "--no-ff", "--no-edit", head],
    ["update-ref", ref, "HEAD"],
    ["switch", "--quiet", "-"],
    ["rev-parse", ref],
  ]);
}

/** Opens a pull request, or updates it to where the branches now stand. */
export function pullRequest(
  github: GitHubStandIn,
  { number = 1, head = "feature", base = "main", labels = [] as string[], from = REPOSITORY } = {},
) {
  const side = (ref: string, repository: string) => ({
    ref,
    sha: github.origin.git("rev-parse", ref),
    label: `${repository.split("/")[0]}:${ref}`,
    repo: { full_name: repository },
  });
  const pull = {
    number,
    state: "open",
    head: side(head, from),
    base: side(base, REPOSITORY),
    labels: labels.map((name) => ({ name })),
    merge_commit_sha: merge(github, base, head, `refs/pull/${number}/merge`),
  };
  github.origin.git("update-ref", `refs/pull/${number}/head`, head);
  github.pulls.set(number, pull);
  return eventOf(github, "pull_request", `refs/pull/${number}/merge`, { number, pull_request: pull });
}

/** The same pull request as `pull_request_target` sees it: from the default branch. */
export function pullRequestTarget({ github, payload }: WorkflowEvent) {
  return eventOf(github, "pull_request_target", "refs/heads/main", payload);
}

/** A push of the branch's last commit, unless `before` says otherwise. A branch with one commit is new. */
export function push(github: GitHubStandIn, { branch = "main", before = "", forced = false } = {}) {
  const ref = `refs/heads/${branch}`;
  const [after, parent = "0".repeat(40)] = github.origin.git("rev-list", "--parents", "-1", ref).split(" ");
  return eventOf(github, "push", ref, { ref, before: before || parent, after, forced });
}

export function workflowDispatch(github: GitHubStandIn, branch = "main") {
  return eventOf(github, "workflow_dispatch", `refs/heads/${branch}`, { ref: `refs/heads/${branch}` });
}

export function mergeGroup(github: GitHubStandIn, { number = 1, head = "feature", base = "main" } = {}) {
  const base_sha = github.origin.git("rev-parse", base);
  const head_ref = `refs/heads/gh-readonly-queue/${base}/pr-${number}-${base_sha}`;
  const head_sha = merge(github, base, head, head_ref);
  const merge_group = { base_sha, base_ref: `refs/heads/${base}`, head_sha, head_ref };
  return eventOf(github, "merge_group", head_ref, { merge_group });
}

/** What follows a pull request's run. As for a fork, it names no pull request. */
export function workflowRun({ github, name, payload, runId }: WorkflowEvent) {
  const { sha, ref, repo } = payload.pull_request.head;
  const run = { id: runId, run_attempt: 1, event: name, head_sha: sha, head_branch: ref, head_repository: repo };
  return eventOf(github, "workflow_run", "refs/heads/main", { workflow_run: { ...run, pull_requests: [] } });
}
