import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { runCli } from "../support/process.js";
import { createBranch, lcov } from "../support/repo.js";
import { lacks } from "../support/runners.js";

const SOURCE = "export function fee(n) {\n  if (n) {\n    return 1;\n  }\n  stop(); // testwarden:ignore\n}\n";

async function exported(...flags: string[]) {
  const lines = lcov({
    "/builds/shop/src/a&b.js": { 1: 1, 2: 1, 3: 0, 4: 0, 5: 0, 6: 1 },
    "/builds/shop/test/a.test.js": { 1: 1 },
  });
  const repo = createBranch({ "test/a.test.js": "run();\n" }, { "src/a&b.js": SOURCE });
  repo.write({ "lcov.info": lines.replace("DA:1", "FN:1,fee\nFNDA:1,fee\nBRDA:2,0,0,0\nBRDA:2,0,1,4\nDA:1") });
  const { stdout } = await runCli(repo.root, ["coverage", "--format", ...flags]);
  return repo.write({ [flags[0] === "lcov" ? "out.info" : "out.xml"]: stdout });
}

test.each([
  ["lcov", "out.info"],
  ["cobertura", "out.xml"],
])("%s reads back as the same coverage", async (format, file) => {
  const { root } = await exported(format);
  const read = async (report: string) =>
    JSON.parse((await runCli(root, ["coverage", "--json", "--coverage-file", report])).stdout).files.map(
      ({ path, lines, branches }) => [path, lines, branches],
    );
  expect(await read(file)).toEqual(await read("lcov.info"));
});

test("corrected, it has no tests, braces or ignored lines", async () => {
  expect((await exported("lcov", "--corrected")).read("out.info").match(/^(?:SF|DA):.*/gm)).toEqual([
    "SF:src/a&b.js",
    "DA:1,1",
    "DA:2,1",
    "DA:3,0",
  ]);
});

test.skipIf(lacks("genhtml --version"))("genhtml reads the LCOV", async () => {
  const { stdout } = spawnSync("genhtml", ["--branch-coverage", "-o", "html", "out.info"], {
    cwd: (await exported("lcov")).root,
    encoding: "utf8",
  });
  expect(stdout).toMatch(/4 of 7 lines[\s\S]*1 of 1 function[\s\S]*1 of 2 branches/);
});

test.skipIf(lacks("diff-cover --version"))("diff-cover reads the Cobertura", async () => {
  const { stdout } = spawnSync("diff-cover", ["out.xml", "--compare-branch", "main"], {
    cwd: (await exported("cobertura")).root,
    encoding: "utf8",
  });
  expect(stdout).toContain("src/a&b.js (50.0%): Missing lines 3-5");
});

test("a mistyped path is an error, and no empty report", async () => {
  const { status, stderr } = await runCli((await exported("lcov")).root, ["coverage", "--format", "lcov", "typo.js"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("no file at `typo.js`")]);
});
