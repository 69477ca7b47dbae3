import { expect, test } from "vitest";
import { runCli } from "../support/process.js";
import { createBranch, lcov } from "../support/repo.js";

const branch = () => createBranch({ "src/cart.js": "export let a = 1;\n" }, { "src/cart.js": "export let a = f();\n" });

test("`coverage --json` finds a report from another machine and lists what it states", async () => {
  const repo = branch().write({ "coverage/lcov.info": lcov({ "D:\\a\\shop\\src\\cart.js": { 1: 1, 2: 0 } }) });
  const { status, stdout } = await runCli(repo.root, ["coverage", "--json"]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    reports: [{ path: "coverage/lcov.info", format: "lcov" }],
    files: [
      {
        path: "src/cart.js",
        resolved: true,
        covered: 1,
        total: 2,
        lines: { covered: [1], uncovered: [2], partial: [] },
      },
    ],
  });
});

test("a report that matches no file stops `check` with both paths, while `coverage` lists it", async () => {
  const repo = branch().write({ "lcov.info": lcov({ "/ci/other.js": { 1: 1 } }) });
  const check = await runCli(repo.root, ["check", "--base", "main", "--coverage-file", "lcov.info"]);
  expect(check.status).toBe(2);
  expect(check.stderr).toMatch(/`\/ci\/other\.js`.*`src\/cart\.js`.*\n.*`path-map`/);
  const listing = await runCli(repo.root, ["coverage", "--coverage-file", "lcov.info"]);
  expect(listing).toMatchObject({ status: 0, stdout: expect.stringContaining("1 path not resolved\n  /ci/other.js") });
});
