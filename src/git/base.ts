// What the command line compares: the working tree against its merge base with the target branch.
import { distance } from "fastest-levenshtein";
import { InputError } from "../model/errors.js";
import { nearest } from "../util/text.js";
import type { Comparison } from "./diff.js";
import { Origin, remoteName } from "./fetch.js";
import type { Git } from "./git.js";

/** Where CI systems name the target of a merge request. The first that is set counts. */
export const TARGET_VARIABLES = [
  // GitLab sets the first only where it tests the merged result.
  "CI_MERGE_REQUEST_TARGET_BRANCH_SHA",
  "CI_MERGE_REQUEST_DIFF_BASE_SHA",
  "CI_MERGE_REQUEST_TARGET_BRANCH_NAME",
  "SYSTEM_PULLREQUEST_TARGETBRANCH",
  "BITBUCKET_PR_DESTINATION_BRANCH",
  "BUILDKITE_PULL_REQUEST_BASE_BRANCH",
  "CHANGE_TARGET",
  "GITHUB_BASE_REF",
];

export interface BaseHints {
  /** From a flag. */
  given: string | null;
  /** From the config file. A merge request can edit that, so the CI system's word comes first. */
  configured: string | null;
  env: NodeJS.ProcessEnv;
}

export async function compareWorktree(git: Git, hints: BaseHints): Promise<Comparison> {
  const head = await headOf(git);
  const { name, mergeBase: base } = await findTarget(git, hints);
  if (base) return { base, head, against: "worktree", target: name };
  throw new InputError(
    "no-merge-base",
    `HEAD shares no history with \`${name}\` in this clone.`,
    "If the clone is shallow, run `git fetch --unshallow`. Otherwise name another base with `--base`.",
  );
}

export async function headOf(git: Git): Promise<string> {
  const head = await git.commit("HEAD");
  if (head) return head;
  throw new InputError("no-base", "This repository has no commit yet.", "Commit once, then judge the next change.");
}

interface Target {
  name: string;
  /** Null if it shares no history with HEAD. */
  mergeBase: string | null;
}

async function findTarget(git: Git, { given, configured, env }: BaseHints): Promise<Target> {
  const fromCi = TARGET_VARIABLES.map((name) => env[name]?.replace(/^refs\/heads\//, "")).find(Boolean);
  const named = given ?? fromCi ?? configured;
  if (named === null) return defaultBranch(git, env);
  const isFromCi = given === null && Boolean(fromCi);
  // In CI, local branches may be stale, so the remote's come first. A developer means their local branch.
  const local = isFromCi ? null : await firstThatExists(git, [named]);
  if (local) return local;
  const remote = (await remoteName(git)) ?? "origin";
  // Buildkite reuses checkouts, and fetches only the pull request. Others' commits would then count as its own.
  if (isFromCi && fromCi === env.BUILDKITE_PULL_REQUEST_BASE_BRANCH)
    await new Origin(git, null).fetch([], [`+refs/heads/${fromCi}:refs/remotes/${remote}/${fromCi}`]);
  const target = await firstThatExists(git, [`${remote}/${named}`, named]);
  if (target) return target;
  const branch = named.startsWith(`${remote}/`) ? named.slice(remote.length + 1) : named;
  const refspec = /^[0-9a-f]{40,}$/.test(named) ? named : `${branch}:refs/remotes/${remote}/${branch}`;
  const meant = await similarBranch(git, named);
  const lead = meant ? `Did you mean \`${meant}\`? Otherwise fetch` : "Fetch";
  throw new InputError(
    "no-base",
    `The base \`${named}\` is not in this clone.`,
    `${lead} it with \`git fetch ${remote} ${refspec}\`, or name another with \`--base\`.`,
  );
}

/** The branch that a mistyped name probably means. */
async function similarBranch(git: Git, typed: string): Promise<string | undefined> {
  const listed = await git.answer(["for-each-ref", "--format=%(refname:short)", "refs/heads", "refs/remotes"]);
  const branches = listed?.split("\n") ?? [];
  const names = [...branches, ...branches.map((name) => name.replace(/^origin\//, ""))];
  return nearest(
    typed,
    names.filter((name) => distance(typed, name) <= Math.max(2, typed.length / 4)),
  );
}

async function defaultBranch(git: Git, env: NodeJS.ProcessEnv): Promise<Target> {
  const remote = await remoteName(git);
  const branches = [env.CI_DEFAULT_BRANCH ?? [], "main", "master"].flat();
  const target = await firstThatExists(git, [
    ...(remote ? ["HEAD", ...branches].map((branch) => `refs/remotes/${remote}/${branch}`) : []),
    ...branches.map((branch) => `refs/heads/${branch}`),
  ]);
  if (target) return target;
  throw new InputError(
    "no-base",
    "No base was found: this clone knows no default branch of a remote, and has no `main` or `master`.",
    "Name the branch that this change will merge into with `--base`, after fetching it if need be.",
  );
}

async function firstThatExists(git: Git, names: readonly string[]): Promise<Target | null> {
  for (const name of names) {
    // Exit code 1 means unrelated histories; a name that is no commit gives 128.
    const { exitCode, stdout } = await git.attempt(["merge-base", "--end-of-options", name, "HEAD"]);
    if (exitCode <= 1) return { name: name.replace(/^refs\/\w+\//, ""), mergeBase: stdout.toString().trim() || null };
  }
  return null;
}

/** The branch that a name stands for, here or on a remote; undefined for a commit or a tag. */
export async function branchNamed(git: Git, name: string): Promise<string | undefined> {
  const ref = name.startsWith("-")
    ? null
    : await git.answer(["rev-parse", "--verify", "--quiet", "--symbolic-full-name", name]);
  return /^refs\/(?:heads|remotes\/[^/]+)\/(.+)/.exec(ref ?? "")?.[1];
}
