import { expect, test } from "vitest";
import { Origin } from "../../../src/git/fetch.js";
import { Git } from "../../../src/git/git.js";
import { checkOut } from "../../support/action.js";
import { pullRequest } from "../../support/github-events.js";
import { startGitHub, TOKEN } from "../../support/github-stand-in.js";
import { createBranch } from "../../support/repo.js";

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
