// Baselines through files, as outside GitHub.
import { expect, test } from "vitest";
import { A_TEST, code, createSeedable, reportOf } from "../support/baseline.js";
import { checkJson, runCli } from "../support/process.js";
import { createBranch, lcov } from "../support/repo.js";

test("--save-baseline on the base, then --baseline on the branch", async () => {
  const repo = createSeedable({ "src/a.js": code("a", 8, 2), "test/a.test.js": A_TEST });
  const check = (...args: string[]) => checkJson(repo.root, ["--coverage-file", "reports/lcov.info", ...args]);
  const ratchet = ["--baseline", "reports/base.json", "--max-project-drop", "5"];

  repo.write({ "reports/lcov.info": reportOf(repo) });
  const first = await check(...ratchet, "--save-baseline", "reports/base.json");
  expect(first.status).toBe(0);
  expect(first.notices).toContainEqual(expect.objectContaining({ id: "no-baseline" }));

  repo.git("switch", "--quiet", "--create", "feature");
  repo.commit({ "test/a.test.js": null });
  repo.write({ "reports/lcov.info": reportOf(repo, { flip: /hit\("a3/ }) });
  expect(await check(...ratchet)).toMatchObject({
    status: 1,
    project: { percent: 70, basePercent: 80 },
    baseline: { commit: first.head, exact: true },
    lostCoverage: [{ path: "src/a.js", lines: [3] }],
  });
});

test("2 of 6 shards are incomplete and save no snapshot; with all six, a hit in any counts", async () => {
  const repo = createBranch({ ".gitignore": "reports/\n" }, { "src/a.js": code("a", 6) });
  const missed = { 1: 0, 2: 0, 3: 0, 4: 0, 5: 0, 6: 0 };
  const runShards = (...shards: number[]) => {
    for (const shard of shards)
      repo.write({ [`reports/${shard}.info`]: lcov({ "src/a.js": { ...missed, [shard]: 1 } }) });
  };
  const args = [
    "--coverage-file",
    "unit:reports/*.info",
    "--expected-reports",
    "unit:6",
    "--save-baseline",
    "base.json",
  ];

  runShards(1, 2);
  const incomplete = await runCli(repo.root, ["check", "--base", "main", ...args]);
  expect(incomplete).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/incomplete/i) });
  expect(repo.git("status", "--porcelain")).toBe("");

  runShards(3, 4, 5, 6);
  expect(await checkJson(repo.root, args)).toMatchObject({ status: 0, suites: [{ name: "unit", percent: 100 }] });
});
