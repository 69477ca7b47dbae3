import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { compareWorktree } from "../../../src/git/base.js";
import { Git } from "../../../src/git/git.js";
import { createBranch, createRepo, Repo, tempFolder } from "../../support/repo.js";

const baseOf = async (repo, hints = {}) =>
  (await compareWorktree(new Git(repo.root, process.env), { given: null, configured: null, env: {}, ...hints })).base;

/** `trunk` is the default branch; `release` stands on it, and `feature` on that. */
function clonedProject(...cloneFlags) {
  const origin = createRepo();
  origin.git("branch", "--move", "trunk");
  const trunk = origin.git("rev-parse", "HEAD");
  origin.git("switch", "--create", "release");
  const release = origin.commit({ a: "1" });
  origin.git("switch", "--create", "feature");
  origin.commit({ a: "2" });
  origin.git("switch", "trunk");
  origin.commit({ b: "later" });
  const clone = new Repo(tempFolder());
  clone.git("clone", "--quiet", "--branch", "feature", ...cloneFlags, pathToFileURL(origin.root).href, ".");
  return { clone, trunk, release };
}

test("the base is the merge base with the remote's default branch", async () => {
  const { clone, trunk } = clonedProject();
  expect(await baseOf(clone)).toBe(trunk);
});

test("without a remote it is main, or else master", async () => {
  const repo = createBranch({}, { a: "1" });
  const base = repo.git("rev-parse", "main");
  expect(await baseOf(repo)).toBe(base);
  repo.git("branch", "--move", "main", "master");
  expect(await baseOf(repo)).toBe(base);
  repo.git("branch", "--move", "master", "other");
  await expect(baseOf(repo)).rejects.toThrow("`--base`");
});

test("a CI system's target beats the config file, and a flag beats both", async () => {
  const { clone, trunk, release } = clonedProject();
  const targets = [
    { CI_MERGE_REQUEST_DIFF_BASE_SHA: release, CI_MERGE_REQUEST_TARGET_BRANCH_SHA: "" },
    { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: "release" },
    { SYSTEM_PULLREQUEST_TARGETBRANCH: "refs/heads/release" },
  ];
  for (const env of targets) expect(await baseOf(clone, { env, configured: "HEAD" })).toBe(release);
  expect(await baseOf(clone, { env: targets[1], given: "trunk" })).toBe(trunk);
  expect(await baseOf(clone, { configured: "release" })).toBe(release);
});

test("a target that was not fetched is an error with the command, never another base", async () => {
  const { clone } = clonedProject("--depth=1");
  await expect(baseOf(clone, { env: { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: "release" } })).rejects.toThrow(
    "git fetch origin release:refs/remotes/origin/release",
  );
});

test("a shallow clone without the merge base is an error, never an empty diff", async () => {
  await expect(baseOf(clonedProject("--depth=1", "--no-single-branch").clone)).rejects.toThrow("git fetch --unshallow");
});

test.each(["--independent", "--all", "HEAD^{tree}", "main..HEAD"])("`%s` names no base", async (given) => {
  await expect(baseOf(createBranch({}, { a: "1" }), { given })).rejects.toThrow("is not in this clone");
});

test("a repository without commits says so", async () => {
  const repo = new Repo(tempFolder());
  repo.git("init", "--quiet");
  await expect(baseOf(repo)).rejects.toThrow("no commit yet");
});

test("a mistyped base gets the nearest branch", async () => {
  await expect(baseOf(clonedProject().clone, { given: "relaese" })).rejects.toThrow("Did you mean `release`?");
});

test("on Buildkite, a reused checkout's stale target is brought up to date", async () => {
  const { clone, trunk, release } = clonedProject();
  clone.git("update-ref", "refs/remotes/origin/release", trunk);
  expect(await baseOf(clone, { env: { BUILDKITE_PULL_REQUEST_BASE_BRANCH: "release" } })).toBe(release);
});

test("a short branch name does not hide the one that was meant", async () => {
  const { clone } = clonedProject();
  clone.git("branch", "rel");
  await expect(baseOf(clone, { given: "relaese" })).rejects.toThrow("Did you mean `release`?");
});

test("a target is found on a remote of another name", async () => {
  const { clone, release } = clonedProject("--origin", "upstream");
  expect(await baseOf(clone, { env: { CHANGE_TARGET: "release" } })).toBe(release);
});
