import { expect, test } from "vitest";
import { runCli } from "../support/process.js";
import { createRepo } from "../support/repo.js";

test("`tests` shows roles and links, as a table and as JSON", async () => {
  const { root } = createRepo({
    "src/cart.js": "export const total = () => 0;\n",
    "src/tax.js": "export const rate = 20;\n",
    "test/cart.test.js": Buffer.from('\ufeffimport "../src/cart.js";\r\n', "utf16le"),
    "vite.config.js": "",
  });
  const { status, stdout } = await runCli(root, ["tests", "src", "vite.config.js"]);
  expect(status).toBe(0);
  expect(stdout.split("\n")).toEqual([
    "src/cart.js  source",
    "  linked  test/cart.test.js  name, import",
    "src/tax.js  source",
    "  No test is linked. Add test/tax.test.js",
    "vite.config.js  other: it is configuration",
    "",
  ]);

  expect(JSON.parse((await runCli(root, ["tests", "src/cart.js", "--json"])).stdout)).toMatchObject({
    version: 1,
    files: [{ path: "src/cart.js", role: "source", tests: [{ path: "test/cart.test.js", linked: true }] }],
  });
});
