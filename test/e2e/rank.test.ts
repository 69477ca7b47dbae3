import { expect, test } from "vitest";
import { code, reportOf } from "../support/baseline.js";
import { runCli } from "../support/process.js";
import { createRepo } from "../support/repo.js";

test("rank finds the report, takes its flags, and needs no base", async () => {
  const repo = createRepo({
    "src/cart.js": `export function total() {\n${code("cart", 0, 9)}}\n`,
    "src/tax.js": code("tax", 9, 2),
    "src/tiny.js": code("tiny", 0, 1),
    "test/cart.test.js": 'import "../src/cart.js";\n',
  });
  repo.git("branch", "--move", "trunk");
  repo.write({ "coverage/lcov.info": reportOf(repo) });

  const { status, stdout } = await runCli(repo.root, ["rank", "--top", "1"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/src\/cart\.js\n +never ran: total\n +extend test\/cart\.test\.js\n/);
  expect(stdout).toContain("from 42.85% to 85.71%");

  const json = await runCli(repo.root, ["rank", "src", "--json", "--weights", "0,0,1", "--min-lines", "10"]);
  expect(JSON.parse(json.stdout)).toMatchObject({ version: 1, weights: { lines: 1 }, files: [{ path: "src/tax.js" }] });
  expect((await runCli(repo.root, ["rank", "--top", "x"])).status).toBe(2);
});
