import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { Origin } from "../../../src/git/fetch.js";
import { Git } from "../../../src/git/git.js";
import { checkOut } from "../../support/action.js";
import { pullRequest } from "../../support/github-events.js";
import { startGitHub, TOKEN } from "../../support/github-stand-in.js";
import { createBranch, Repo, tempFolder } from "../../support/repo.js";

async function shallowMerge() {
  const github = await startGitHub(createBranch({ a: "1" }, { b: "2" }));
  const event = pullRequest(github);
  const checkout = checkOut(event);
  const [base, head] = ["main", "feature"].map((branch) => github.origin.git("rev-parse", branch));
  const authorization = `Basic ${Buffer.from(`x-access-token:${TOKEN}`).toString("base64")}`;
  const remote = { url: `${github.url}/acme/shop`, authorization };
  return {
    github,
    checkout,
    merge: event.sha,
    base,
    head,
    history: new Origin(new Git(checkout.root, process.env), remote),
  };
}

test("the parents of a commit are known at the edge of a shallow clone", async () => {
  const { history, merge, base, head } = await shallowMerge();
  expect(await history.parentsOf(merge)).toEqual([base, head]);
});

test("a commit message cannot add a parent", async () => {
  const { history, checkout, merge, base } = await shallowMerge();
  expect(await history.parentsOf(checkout.commit({}, `Subject\n\nparent ${base}`))).toEqual([merge]);
});

test("a commit that is there is not fetched", async () => {
  const { checkout, merge, base } = await shallowMerge();
  checkout.git("remote", "remove", "origin");
  const history = new Origin(new Git(checkout.root, process.env), null);
  expect([await history.obtain(merge), history.failure]).toEqual([true, null]);
  expect([await history.obtain(base), history.failure]).toEqual([false, expect.stringContaining("origin")]);
});

test("the token replaces an expired header that the checkout left behind", async () => {
  const { github, history, checkout, base } = await shallowMerge();
  checkout.git("remote", "set-url", "origin", `${github.url}/acme/shop`);
  checkout.git("config", `http.${github.url}/.extraheader`, "AUTHORIZATION: basic ZXhwaXJlZA==");
  expect(await history.obtain(base)).toBe(true);
  expect(checkout.git("cat-file", "-t", base)).toBe("commit");
});

test("a branch is found with or without `origin/`, and a name is never an option or a refspec", async () => {
  const { history, checkout, base, head } = await shallowMerge();
  expect([await history.resolve("origin/main"), await history.resolve("feature")]).toEqual([base, head]);
  expect([await history.resolve("--all"), await history.resolve("main:refs/heads/made")]).toEqual([null, null]);
  expect(checkout.git("branch", "--list", "made")).toBe("");
});

test("a partial clone gets the base without its history, and all changed files in one fetch", async () => {
  const version = (text: string) => ({ a: `a${text}`, b: `b${text}`, c: `c${text}` });
  const origin = createBranch(version("1"), version("2"));
  origin.git("config", "uploadpack.allowFilter", "true");
  origin.git("config", "uploadpack.allowAnySHA1InWant", "true");
  const [base, head] = ["main", "feature"].map((branch) => origin.git("rev-parse", branch));
  const clone = new Repo(tempFolder());
  clone.git("clone", "--quiet", "--depth=1", "--filter=blob:none", pathToFileURL(origin.root).href, ".");
  const fetches = () => readdirSync(join(clone.root, ".git/objects/pack")).filter((name) => /pack$/.test(name)).length;
  const [git, before] = [new Git(clone.root, process.env), fetches()];

  expect([await git.commit(base), fetches()]).toEqual([null, before]);
  const history = new Origin(git, null);
  await history.obtain(base);
  await history.obtainFiles(base, head);
  expect(["a", "b", "c"].map((name) => clone.git("show", `${base}:${name}`))).toEqual(["a1", "b1", "c1"]);
  expect([clone.git("rev-list", "--count", base), fetches()]).toEqual(["1", before + 2]);
});

test("`HEAD` is the checkout's own, and not the remote's", async () => {
  const { history, checkout, base, merge } = await shallowMerge();
  await history.obtain(base);
  checkout.git("update-ref", "refs/remotes/origin/HEAD", base);
  expect(await history.resolve("HEAD~0")).toBe(merge);
});
