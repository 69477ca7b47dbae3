import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { startNode } from "../../support/process.js";
import { tempFolder } from "../../support/repo.js";

function runAsMain(body) {
  const cwd = tempFolder();
  const contents = `import { runMain } from "./src/process/main.js"; runMain(async () => { ${body} });`;
  buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, platform: "node", outfile: join(cwd, "main.cjs") });
  return startNode("main.cjs", [], { cwd }).ended;
}

test("a program that ends keeps its exit code", async () => {
  const body = "await new Promise((resolve) => setTimeout(resolve));";
  expect(await runAsMain(body)).toMatchObject({ status: 0, stderr: "" });
  expect(await runAsMain(`${body} return 1;`)).toMatchObject({ status: 1, stderr: "" });
});

test("a program that waits for nothing, or throws, does not pass", async () => {
  expect(await runAsMain("await new Promise(() => {});")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("stopped without an answer"),
  });
  expect(await runAsMain("throw new Error('lost');")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("lost"),
  });
});
