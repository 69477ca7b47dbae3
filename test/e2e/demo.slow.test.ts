import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { startNode } from "../support/process.js";
import { tempFolder } from "../support/repo.js";

test("the demo shows an untested function, and a mistake that no test would catch", async () => {
  const demo = fileURLToPath(new URL("../../scripts/demo.mjs", import.meta.url));
  const { status, stdout } = await startNode(demo, [], { cwd: tempFolder() }).ended;
  expect(status).toBe(0);
  for (const line of [
    "FAIL  src/cart.js",
    "WARN  src/shipping.js",
    "No test has `amount` equal to 75",
    "PASS  src/tax.js",
    "SKIP  src/format.js",
  ])
    expect(stdout).toContain(line);
});
