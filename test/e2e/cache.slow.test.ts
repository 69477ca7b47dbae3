// The Action and the real cache client against a stand-in of the cache service.
import { expect, test } from "vitest";
import { checkOut, runAction } from "../support/action.js";
import { A_TEST, code, createSeedable, reportOf, type TestRun } from "../support/baseline.js";
import { startCacheService } from "../support/cache-service.js";
import { pullRequest, push, type WorkflowEvent, workflowDispatch } from "../support/github-events.js";
import { startGitHub } from "../support/github-stand-in.js";
import type { Files } from "../support/repo.js";

async function start() {
  const repo = createSeedable({ "src/a.js": code("a", 8, 2), "test/a.test.js": A_TEST });
  const [github, cache] = await Promise.all([startGitHub(repo), startCacheService()]);

  const branch = (name: string, from: string, files: Files) => {
    repo.git("switch", "--quiet", "--create", name, from);
    const commit = repo.commit(files);
    repo.git("switch", "--quiet", "main");
    return commit;
  };
  const run = async (event: WorkflowEvent, inputs = {}, tests: TestRun = {}) => {
    const checkout = checkOut(event);
    const step = await runAction(event, {
      checkout,
      files: { "reports/lcov.info": reportOf(checkout, tests) },
      inputs: { "coverage-file": "reports/lcov.info", "max-project-drop": "0", ...inputs },
      env: cache.env(event.ref, `refs/heads/${event.payload.pull_request?.base.ref ?? "main"}`, "refs/heads/main"),
    });
    return { ...step, notices: step.report.notices.filter(({ id }) => /baseline|cache/.test(id)) };
  };
  branch("feature", "main", { "src/b.js": code("b", 10) });
  return { repo, github, cache, branch, run };
}

test("a push saves a snapshot; a pull request compares with it, and saves none", async () => {
  const { repo, github, cache, branch, run } = await start();
  const base = repo.commit({ "src/untested.js": code("u", 0, 6) });
  expect((await run(push(github))).status).toBe(0);
  const saved = structuredClone(cache.entries.map(({ key, scope }) => ({ key, scope })));
  expect(saved).toEqual([{ key: expect.stringContaining(base), scope: "refs/heads/main" }]);

  branch("fewer-tests", "main", { "test/a.test.js": null });
  const step = await run(pullRequest(github, { head: "fewer-tests" }), {}, { flip: /hit\("a[78]/ });
  expect(step.status).toBe(1);
  expect(step.report).toMatchObject({
    baseline: { commit: base, exact: true },
    lostCoverage: [{ path: "src/a.js", lines: [7, 8] }],
  });
  expect(step.outputs).toMatchObject({
    "project-coverage": "37.5",
    "baseline-coverage": "50",
    "coverage-decreased": "true",
  });
  expect(cache.entries.map(({ key, scope }) => ({ key, scope }))).toEqual(saved);
  expect(step.checkout.git("status", "--porcelain")).toBe("");
});

test("a cold start: no baseline blocks nothing, and a run started by hand seeds one", async () => {
  const { github, run } = await start();
  const first = await run(pullRequest(github));
  expect(first).toMatchObject({ status: 0, report: { verdict: "pass", baseline: null } });
  expect(first.notices).toEqual([expect.objectContaining({ id: "no-baseline" })]);
  expect(github.comments[0].body).toContain("saves one");

  const strict = { "require-baseline": "true" };
  expect((await run(pullRequest(github), strict)).status).toBe(1);
  expect((await run(workflowDispatch(github), strict)).status).toBe(0);
  expect(await run(pullRequest(github), strict)).toMatchObject({ status: 0, report: { baseline: { exact: true } } });
});

test("when the base has moved on, the newest snapshot is named and others' merges do not block", async () => {
  const { repo, github, run } = await start();
  const seeded = workflowDispatch(github);
  await run(seeded);
  repo.commit({ "src/a.js": code("a", 8, 50) });
  const step = await run(pullRequest(github));
  expect(step).toMatchObject({ status: 0, report: { baseline: { commit: seeded.sha, exact: false } } });
  expect(github.comments[0].body).toContain(seeded.sha.slice(0, 7));
});

test("a stacked pull request takes its diff and its baseline from the branch below", async () => {
  const { github, branch, run } = await start();
  await run(workflowDispatch(github));
  branch("upper", "feature", { "src/c.js": code("c", 5) });
  const upper = () => run(pullRequest(github, { number: 2, head: "upper", base: "feature" }));
  expect((await upper()).report.baseline).toBeNull();

  const lower = push(github, { branch: "feature" });
  await run(lower);
  expect((await upper()).report).toMatchObject({
    baseline: { commit: lower.sha, exact: true },
    project: { percent: 92, basePercent: 90 },
    files: [{ path: "src/c.js" }],
  });
});

test("a corrupt entry counts as missing, with a warning", async () => {
  const { github, cache, run } = await start();
  await run(workflowDispatch(github));
  cache.entries[0].archive = Buffer.from("not an archive");
  expect(await run(pullRequest(github))).toMatchObject({
    status: 0,
    notices: [{ id: "baseline-unreadable", level: "warning" }],
  });
});

test("a read-only cache is read, and a push that cannot save says so and passes", async () => {
  const { repo, github, cache, run } = await start();
  await run(workflowDispatch(github));
  cache.state = "read-only";
  repo.commit({ "README.md": "Hello\n" });
  const step = await run(push(github));
  expect(step).toMatchObject({ status: 0, report: { baseline: { exact: true } } });
  expect(step.notices).toMatchObject([{ id: "baseline-not-saved", message: expect.stringContaining("write denied") }]);
});

test("HTTP 500 is tried twice and no more, and blocks nothing", async () => {
  const { github, cache, run } = await start();
  cache.state = "down";
  const step = await run(pullRequest(github));
  expect(step).toMatchObject({ status: 0, report: { verdict: "pass" } });
  expect(step.notices).toMatchObject([{ id: "cache-unavailable", message: expect.stringContaining("500") }]);
  expect(cache.calls).toEqual(["GetCacheEntryDownloadURL", "GetCacheEntryDownloadURL"]);
});

test("with a history branch, a push records there, and a pull request that the cache misses reads from there", async () => {
  const { repo, github, cache, run } = await start();
  const inputs = { "history-branch": "stats" };
  await run(push(github), inputs);
  const tip = repo.git("rev-parse", "stats");
  cache.entries.length = 0;
  expect((await run(pullRequest(github), inputs)).report.baseline).toEqual({
    commit: repo.git("rev-parse", "main"),
    exact: true,
  });
  expect(repo.git("rev-parse", "stats")).toBe(tip);
});
