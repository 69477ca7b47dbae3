// The built Action where it cannot write, has no secrets, or has no pull request.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { runAction } from "../support/action.js";
import { mergeGroup, pullRequest, pullRequestTarget, push, workflowRun } from "../support/github-events.js";
import { Repo, tempFolder } from "../support/repo.js";
import { CART, covering, failing, hits, openShop, passing, pathsOf, titled } from "../support/shop.js";

test("a read-only token changes no verdict: one notice, the whole summary, annotations in the log", async () => {
  const github = await openShop();
  const event = pullRequest(github, { from: "visitor/shop" });
  const writable = await runAction(event, failing({ comment: "never" }));
  github.denied = ["pull-requests", "checks"];
  const step = await runAction(event, failing());
  expect([step.status, step.report]).toEqual([1, writable.report]);
  expect(step.commands).toMatchObject([
    { command: "error", file: CART, line: "11", endLine: "15" },
    { command: "notice", message: expect.stringContaining("`pull-requests: write` and `checks: write`") },
    { command: "error", title: "testwarden: fail" },
  ]);
  expect(step.summary).toContain(`${CART}#L11-L15`);
  expect((await runAction(event, passing())).status).toBe(0);
});

test("a model that refuses a run without secrets leaves the gates' verdict", async () => {
  const github = await openShop({ "test/cart.test.js": "add(0);\n" }, { "test/cart.test.js": "discount(0);\n" });
  const event = pullRequest(github, { from: "visitor/shop" });
  const inputs = { "coverage-file": "none", cache: "false" };
  const alone = await runAction(event, { inputs });
  // The stand-in answers 401 to whatever lacks its token.
  const asked = await runAction(event, {
    inputs: { ...inputs, "ai-endpoint": `${github.url}/api/v1`, "ai-model": "any", "ai-api-key": "" },
  });
  expect(alone.report.files).toMatchObject([{ gate: "tests-changed" }]);
  expect([asked.status, asked.report.files]).toEqual([alone.status, alone.report.files]);
  expect(asked.report.notices.length).toBeGreaterThan(alone.report.notices.length);
});

test("the documented recipe finds the fork's pull request and posts its report, with no checkout", async () => {
  const page = readFileSync(new URL("../../docs/forks.md", import.meta.url), "utf8");
  const [judging, posting] = [...page.matchAll(/```yaml([\s\S]*?)```/g)].map(
    ([, workflow]) =>
      Object.values(parse(workflow).jobs)[0].steps.find(({ uses }) => uses?.includes("testwarden")).with,
  );
  const github = await openShop();
  pullRequest(github, { number: 1, from: "other/shop" });
  const event = pullRequest(github, { number: 2, from: "visitor/shop" });
  github.denied = ["pull-requests", "checks"];
  const saved = (await runAction(event, failing(judging))).outputs["report-file"];
  github.denied = [];
  const temp = new Repo(tempFolder()).write({ [`testwarden/${basename(saved)}`]: readFileSync(saved) });
  const posted = await runAction(workflowRun(event), {
    checkout: new Repo(tempFolder()),
    inputs: { "publish-report": posting["publish-report"].replace("${{ runner.temp }}", temp.root) },
  });
  expect(posted).toMatchObject({ status: 0, outputs: { verdict: "fail" } });
  expect(github.comments).toMatchObject([{ issue: 2, body: expect.stringContaining(`${CART}#L11-L15`) }]);
  expect(github.checkRuns).toEqual([]);
});

test("pull_request_target does not judge the base in the pull request's place", async () => {
  const github = await openShop();
  const step = await runAction(pullRequestTarget(pullRequest(github)), covering({ [CART]: hits(10) }));
  expect(step.status).toBe(2);
  expect(titled(step, "wrong-checkout")).toHaveLength(1);
  expect(github.writes).toEqual([]);
});

test("a merge group gets a verdict under the required check's name, and no comment", async () => {
  const github = await openShop();
  const event = mergeGroup(github);
  const step = await runAction(event, failing());
  expect([step.status, pathsOf(step)]).toEqual([1, [CART]]);
  expect(github.checkRuns).toMatchObject([{ name: "testwarden", head_sha: event.sha, conclusion: "failure" }]);
  expect(github.writes).toHaveLength(1);
});

test("a push gets a verdict that cannot mask the pull request's, and no comment", async () => {
  const github = await openShop();
  const step = await runAction(push(github, { branch: "feature" }), passing());
  expect([step.status, step.outputs.verdict]).toEqual([0, "pass"]);
  expect(github.checkRuns).toMatchObject([{ name: "testwarden on push" }]);
  expect(github.writes).toHaveLength(1);
});
