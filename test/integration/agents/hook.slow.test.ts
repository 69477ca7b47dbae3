import { describe, expect, test } from "vitest";
import { answerStop } from "../../../src/agents/hook/hook.js";
import { countedRuns } from "../../support/agents.js";
import { type Files, hostAt, lcov, type Repo } from "../../support/repo.js";
import { priceChange } from "../../support/revert.js";

const stop = ({ root }: Repo, flags = {}) => answerStop("{}", flags, hostAt(root), new AbortController().signal);

const CONFIG = ".testwarden.yml";
const changing = (base: Files, change: Files) =>
  priceChange({ base, change }).write({ "lcov.info": lcov({ "src/price.js": { 2: 1 } }) });

describe("a config file", () => {
  test.each([
    ["a wrong value", "coverage-threshold: none", "bad-option"],
    ["an unknown option", "treshold: 1", "unknown-option"],
    ["a command", "test-command: exit 0", "misplaced-option"],
    ["broken YAML", "rules: [", "bad-config"],
    ["a report that is not there", "coverage-file: nowhere.info", "report-missing"],
    ["a base that is not there", "base: nowhere", "no-base"],
    ["a malformed pattern", "test-patterns: ['a => b => c']", "bad-test-pattern"],
    ["a metric without a value", "metrics:\n  size: { max: 1 }", "metric-missing"],
  ])("with %s sends the agent back only if the change did that", async (_, text, id) => {
    expect((await stop(changing({ [CONFIG]: "fail-on: fail" }, { [CONFIG]: text }))).reason).toMatch(
      new RegExp(`\\(${id}\\).*Correct or undo`, "s"),
    );
    await expect(stop(changing({ [CONFIG]: text }, { [CONFIG]: `${text}\nlabel: edited` }))).rejects.toMatchObject({
      id,
    });
  });

  test("is not blamed for the hook's own flags", async () => {
    const repo = changing({}, { [CONFIG]: "coverage-file: lcov.info" });
    for (const flags of [
      { "coverage-threshold": "none" },
      { "config-file": "none.yml" },
      { "coverage-file": "nowhere" },
    ])
      await expect(stop(repo, flags)).rejects.toMatchObject({ name: "InputError" });
  });
});

describe("a coverage command", () => {
  const printing = (code: number, ...lines: string[]) =>
    countedRuns(`console.error(${JSON.stringify(lines.join("\n"))}); process.exit(${code})`).command;

  test.each([
    ["the shell", () => "no-such-program --coverage"],
    ["a script of npm's", () => "npm test"],
    ["Python", () => printing(1, "/usr/bin/python3: No module named pytest")],
    ["pnpm", () => printing(254, "undefined", ' ERR_PNPM_RECURSIVE_EXEC_FIRST_FAIL  Command "vitest" not found')],
    [
      "cmd.exe",
      () =>
        printing(1, "'jest' is not recognized as an internal or external command,", "operable program or batch file."),
    ],
    ["the kernel, by a kill", () => printing(137)],
  ])("that %s could not run lets the agent go", async (_, commandOf) => {
    const repo = changing({ "package.json": '{"scripts":{"test":"no-such-program"}}' }, {});
    await expect(stop(repo, { "coverage-command": commandOf() })).rejects.toMatchObject({
      id: "coverage-command-failed",
    });
  });

  test.each([
    ["127 failures in Mocha", 127, ["  127) cart total:", "     AssertionError"]],
    ["a test that prints a shell's complaint", 1, ["sh: 1: convert: not found", "1 failed"]],
    ["a module that the code imports", 2, ["E   ModuleNotFoundError: No module named 'shop'"]],
  ])("that fails with %s sends it back", async (_, code, lines) => {
    expect(await stop(changing({}, {}), { "coverage-command": printing(code, ...lines) })).toMatchObject({
      decision: "block",
    });
  });

  test.skipIf(process.platform === "win32")("whose program the change took away sends it back", async () => {
    const manifest = (script: string) => ({ "package.json": JSON.stringify({ scripts: { test: script } }) });
    const renamed = changing(manifest("node --test"), manifest("no-such-program"));
    expect(await stop(renamed, { "coverage-command": "npm test" })).toMatchObject({ decision: "block" });
    const deleted = changing({ "bin/cover": "" }, { "bin/cover": null });
    expect(await stop(deleted, { "coverage-command": "./bin/cover" })).toMatchObject({ decision: "block" });
  });
});
