// The commands that `init` writes, given to the real test runners.
import { spawnSync } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import yaml from "yaml";
import { workspace } from "../support/init-projects.js";
import { runCli } from "../support/process.js";
import { createRepo, type Files, type Repo } from "../support/repo.js";

/** A project that has our own runners installed, with the workflow that `init` writes for it. */
async function initialised(files: Files) {
  const repo = createRepo({ ...files, ".gitignore": "node_modules" });
  symlinkSync(resolve("node_modules"), join(repo.root, "node_modules"));
  const { stdout } = await runCli(repo.root, ["init"]);
  const [tests, judge] = yaml.parse(repo.read(".github/workflows/testwarden.yml")).jobs.tested.steps.slice(-2);
  return { repo, printed: stdout, step: tests.run, testCommand: judge.with["test-command"] };
}

function runScript({ root }: Repo, script: string) {
  const env = { PATH: process.env.PATH, HOME: root, CI: "true", npm_config_offline: "true" };
  const { status, stdout, stderr } = spawnSync("bash", ["-ec", script], { cwd: root, env, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

const manifest = (script: string) => ({ "package.json": JSON.stringify({ scripts: { test: script } }) });
const PASSES = 'test("a", () => {});';
const FAILS = 'test("b", () => { throw new Error("the other test ran"); });';
const NODE_TEST = 'const { test } = require("node:test");';

describe.skipIf(process.platform === "win32")("the command that init writes", () => {
  test.each([
    ["jest --testPathIgnorePatterns e2e", "app/(shop)/[id]/a.test.js", ""],
    ["vitest --globals --silent", "test/a.test.js", ""],
    ["mocha --ui tdd test/", "test/a.test.js", ""],
    ["node --test --frozen-intrinsics", "test/a.test.js", NODE_TEST],
  ])("for `%s` runs the chosen test alone, and all without one", async (script, path, header) => {
    const files = { ...manifest(script), [path]: header + PASSES, "test/b.test.js": header + FAILS };
    const { repo, testCommand } = await initialised(files);
    expect(runScript(repo, testCommand.replace("{tests}", `'${path}'`))).toMatchObject({ status: 0 });
    expect(runScript(repo, testCommand.replace("{tests}", ""))).toMatchObject({ status: 1 });
  });

  test("runs each package under its own config, and stops at one that fails", async () => {
    const own = (name: string) => ({
      [`packages/${name}/vite.config.js`]: `export default { test: { globals: true, env: { NAME: "${name}" } } };`,
      [`packages/${name}/a.test.js`]: `test("a", () => expect(process.env.NAME).toBe("${name}"));`,
    });
    const scripts = { a: "vitest", "b c": "vitest", d: "vitest --retry 1" };
    const top = workspace("turbo test", scripts, { "@vitest/coverage-v8": "4" });
    const { repo, step, testCommand } = await initialised({ ...top, ...own("a"), ...own("b c"), ...own("d") });
    const withoutInstall = step.replace("npm install\n", "");
    expect(runScript(repo, withoutInstall)).toMatchObject({ status: 0 });
    for (const name of Object.keys(scripts))
      expect(existsSync(join(repo.root, "packages", name, "coverage/lcov.info"))).toBe(true);
    const filled = testCommand.replace("{package}", "'packages/b c'").replace("{tests}", "a.test.js");
    expect(runScript(repo, filled)).toMatchObject({ status: 0 });
    expect(runScript(repo.write({ "packages/a/a.test.js": FAILS }), withoutInstall)).toMatchObject({ status: 1 });
  });

  test("for a developer's machine judges a change, as it is printed", async () => {
    const { repo, printed } = await initialised({
      ...manifest("jest"),
      "src/a.js": "exports.one = () => 1;\n",
      "a.test.js": 'test("one", () => expect(require("./src/a.js").one()).toBe(1));',
    });
    repo.write({ "src/a.js": "exports.one = () => 1;\nexports.two = () => {\n  return 2;\n};\n" });
    const command = printed
      .slice(printed.indexOf("  testwarden \\"))
      .replace("testwarden", `node '${resolve("dist/cli.js")}'`);
    expect(runScript(repo, command)).toEqual({ status: 1, output: expect.stringMatching(/FAIL +src\/a\.js/) });
  });
});
