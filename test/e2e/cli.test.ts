import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kebabCase, keysOn } from "../../src/options/schema.js";
import { checkJson, runCli } from "../support/process.js";
import { createBranch, lcov, Repo, tempFolder } from "../support/repo.js";

const source = (sign) => `export function total(a, b) {\n  return a ${sign} b;\n}\n`;
const branch = (hits = 0) =>
  createBranch({ "src/cart.js": source("+") }, { "src/cart.js": source("-") }).write({
    "coverage/lcov.info": lcov({ "src/cart.js": { 2: hits } }),
  });

test("with no arguments it finds the base and the report, shows the missed line and exits 1", async () => {
  const { status, stdout, stderr } = await runCli(branch().root, []);
  expect([status, stderr]).toEqual([1, ""]);
  expect(stdout).toMatch(/src\/cart\.js:2 .*\n +2 \| return a - b;/);
  expect(stdout).not.toContain("\x1b");
});

test("from a subfolder it judges the whole change, with paths that open from there", async () => {
  const { status, stdout } = await runCli(join(branch().write({ "docs/a.md": "" }).root, "docs"), []);
  expect(status).toBe(1);
  expect(stdout).toContain("../src/cart.js:2");
});

test("a covered change exits 0, and standard output holds the JSON alone", async () => {
  const { status, stdout, stderr } = await runCli(branch(1).root, ["--json", "--verbose"]);
  expect([status, JSON.parse(stdout).verdict]).toEqual([0, "pass"]);
  expect(stderr).toMatch(/src\/cart\.js +modified +source/);
});

test("colour follows FORCE_COLOR and NO_COLOR", async () => {
  const { root } = branch();
  expect((await runCli(root, [], { env: { FORCE_COLOR: "1" } })).stdout).toContain("\x1b[31m");
  expect((await runCli(root, [], { env: { FORCE_COLOR: "1", NO_COLOR: "1" } })).stdout).not.toContain("\x1b");
});

test("a list flag may be repeated, and a switch needs no value", async () => {
  const flags = ["--exclude-patterns", "src/**", "--exclude-patterns", "other/**", "--fail-on-decrease"];
  expect(await checkJson(branch().root, flags)).toMatchObject({ status: 0, files: [] });
});

test("a diff may come from standard input", async () => {
  const repo = branch();
  const { status, stdout } = await runCli(repo.root, ["--diff", "-", "--json"], { input: repo.git("diff", "main") });
  expect([status, JSON.parse(stdout).files[0].lines.uncovered]).toEqual([1, [2]]);
});

test("a hostile file name opens no runner command, in text or in JSON", async () => {
  const { root } = branch().write({ "src/##[error]x.js": source("*") });
  expect((await runCli(root, ["--verbose"])).stdout).not.toContain("##[");
  const { stdout } = await runCli(root, ["--json"]);
  expect(stdout).not.toContain("##[");
  expect(JSON.parse(stdout).files[0].path).toBe("src/##[error]x.js");
});

test.each([
  ["a missing report", ["--coverage-file", "nope.info"], "nope.info"],
  ["an empty report", ["--coverage-file", "empty.info"], "empty"],
  ["a report that is cut off", ["--coverage-file", "cut.info"], "cut.info"],
  ["a report of no known format", ["--coverage-file", "src/cart.js"], "format"],
  ["a report on other files", ["--coverage-file", "other.info"], "path-map"],
  ["a bad value", ["--coverage-threshold", "lots"], "a percentage from 0 to 100"],
  ["an unknown flag", ["--coverage-treshold", "1"], "--coverage-threshold"],
  ["an unknown command", ["chek"], "check"],
  ["an unknown base", ["--base", "nope"], "git fetch"],
])("%s exits 2 with its cause and no stack trace", async (_, args, cause) => {
  const { root } = branch().write({
    "empty.info": "",
    "cut.info": "SF:src/cart.js\nDA:1,1\nDA:",
    "other.info": lcov({ "lib/else.js": { 1: 1 } }),
  });
  const { status, stdout, stderr } = await runCli(root, args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("outside a repository it exits 2 and says so", async () => {
  expect(await runCli(tempFolder(), [])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not in a git repository"),
  });
});

test("the help has examples, and exactly the flags of the schema", async () => {
  const { status, stdout } = await runCli(tempFolder(), ["check", "--help"]);
  const flags = [...stdout.matchAll(/^ {2}--([\w-]+)/gm)].map((match) => match[1]);
  expect(flags.sort()).toEqual([...keysOn("cli").map(kebabCase), "json", "verbose"].sort());
  expect([status, stdout]).toEqual([0, expect.stringContaining("Examples:")]);
});

test.skipIf(process.platform === "win32")("a git that is killed is an error, and no empty change", async () => {
  const { root } = createBranch({ "a.js": "a();\n" }, { "a.js": "b();\n" });
  const shims = new Repo(tempFolder()).write({
    git: `#!/bin/sh\ncase "$*" in *--raw*) kill -9 $$ ;; esac\nPATH="$REAL_PATH" exec git "$@"\n`,
  });
  chmodSync(join(shims.root, "git"), 0o755);
  const env = { PATH: `${shims.root}:${process.env.PATH}`, REAL_PATH: process.env.PATH };
  expect(await runCli(root, [], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("killed by SIGKILL"),
  });
});

test("a diff from standard input also serves to judge by the base's rules", async () => {
  const repo = branch();
  repo.commit({ ".testwarden.yml": "exclude-patterns: [src/cart.js]\n" });
  const input = `${repo.git("diff", "main", "--", "src", ".testwarden.yml")}\n`;
  const { stdout } = await runCli(repo.root, ["--base", "main", "--diff", "-", "--json"], { input });
  expect(JSON.parse(stdout).checks).toMatchObject([{ name: "loosened-gate" }]);
});

test.each([".", "./"])("the pattern `%s` is the whole repository", async (pattern) => {
  expect(await checkJson(branch().root, ["--include-patterns", pattern])).toMatchObject({ status: 1, checks: [] });
});
