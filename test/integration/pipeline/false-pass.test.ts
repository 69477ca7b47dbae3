// Ways in which untested code could pass unseen. test/corpus/false-pass has more.
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { renderTerminal } from "../../../src/report/terminal.js";
import { check } from "../../support/check.js";
import { createBranch, lcov } from "../../support/repo.js";

const TOTAL = "export function total(a, b) {\n  return a + b;\n}\n";
const REFUND = "export function refund(amount) {\n  return amount - 2;\n}\n";
const TEST = 'import { total } from "../src/cart.js";\ntest("adds", () => {\n  expect(total(1, 2)).toBe(3);\n});\n';
const BASE = { "package.json": "{}", "src/cart.js": TOTAL, "test/cart.test.js": TEST };
const ADDS_REFUND = { "src/cart.js": TOTAL + REFUND };
const cartWith = (lines = {}) => lcov({ "src/cart.js": { 2: 1, ...lines } });

const branch = (base, change, untracked = {}) => createBranch({ ...BASE, ...base }, change).write(untracked);
const judge = (base, change, untracked = {}, options = {}) =>
  check({ cwd: branch(base, change, untracked).root, ...options });
const verdicts = ({ files }) => Object.fromEntries(files.map(({ path, verdict }) => [path, verdict]));
const inTerminal = (result) => renderTerminal(result, { colour: false, sourceOf: () => null, displayPath: String });
const warnings = ({ checks }) => checks.filter(({ verdict }) => verdict === "warning").map(({ name }) => name);

describe("roles", () => {
  test("a source that is moved among generated files warns", async () => {
    const result = await judge({}, { "src/cart.js": null, "src/generated/cart.js": TOTAL });
    expect(warnings(result)).toEqual(["loosened-gate"]);
  });

  test("code that is set aside is named, with the reason", async () => {
    const result = await judge({}, { "scripts/release.js": REFUND, "README.md": "Hello" });
    expect(result.notJudged).toMatchObject([
      { path: "scripts/release.js", reason: expect.stringContaining("scripts") },
    ]);
    expect(inTerminal(result)).toContain("Not judged: scripts/release.js");
  });

  test("so is measured code that is taken for a test, and declares none", async () => {
    const report = { "lcov.info": lcov({ "src/cart.js": { 2: 1 }, "src/latest.js": { 2: 0 } }) };
    const change = { "src/latest.js": REFUND, "test/cart.test.js": TEST + TEST };
    const { notJudged } = await judge({}, change, report, { testPatterns: ["*test*"] });
    expect(notJudged).toMatchObject([{ path: "src/latest.js", reason: expect.stringContaining("declares no test") }]);
  });

  test("so are scripts without an extension, queries and templates", async () => {
    const change = { "bin/shop": "#!/usr/bin/env node\nrun();\n", LICENSE: "MIT", "src/a.sql": "select 1;\n" };
    expect((await judge({}, change)).notJudged.map(({ path }) => path)).toEqual(["bin/shop", "src/a.sql"]);
  });

  test.each([
    ["bin/a.sh", "bin/b.sh", "#!/bin/sh\nrun 1\n"],
    ["contracts/A.sol", "contracts/B.sol", "contract A {\n  uint a = 1;\n}\n"],
  ])("beside a measured %s, %s never ran", async (measured, unloaded, text) => {
    const report = { "lcov.info": lcov({ [measured]: { 2: 1 } }) };
    const result = await judge({ [measured]: text }, { [unloaded]: text.replaceAll("1", "22") }, report);
    expect(result.files).toMatchObject([{ path: unloaded, gate: "untested", verdict: "fail" }]);
  });
});

describe("reports", () => {
  test("an old report lends no line to a fresh one", async () => {
    const reports = { "coverage/lcov.info": cartWith({ 5: 0 }), "reports/lcov.info": cartWith({ 5: 1 }) };
    const { root } = branch({}, ADDS_REFUND, reports);
    utimesSync(join(root, "reports/lcov.info"), 1000, 1000);
    const { files, notices } = await check({ cwd: root });
    expect(files).toMatchObject([{ verdict: "fail", lines: { uncovered: [5] } }]);
    expect(notices.map(({ id }) => id)).toContain("report-outdated");
  });

  test("a fresh report of other files does not hide the age of this file's", async () => {
    for (const name of ["CI", "TF_BUILD", "JENKINS_URL"]) vi.stubEnv(name, "");
    const reports = { "coverage/lcov.info": cartWith({ 5: 1 }), "reports/lcov.info": lcov({ "pay.py": { 1: 1 } }) };
    const { root } = branch({ "pay.py": "a = 1\n" }, ADDS_REFUND, reports);
    utimesSync(join(root, "coverage/lcov.info"), 1000, 1000);
    expect(warnings(await check({ cwd: root }))).toEqual(["old-report"]);
  });

  const packages = {
    "web/package.json": "{}",
    "web/src/page.js": TOTAL,
    "api/package.json": "{}",
    "api/src/a.js": TOTAL,
  };
  const reportsWith = (broken) => ({
    "api/coverage/lcov.info": lcov({ "src/a.js": { 2: 1, 5: 1 } }),
    "web/coverage/lcov.info": broken,
  });

  test.each([
    ["report-cut-off", "SF:src/page.js\nDA:2"],
    ["report-empty", ""],
    ["report-empty", "SF:src/page.js\nend_of_record\n"],
  ])("%s in a changed package is an error, and in another a note", async (id, broken) => {
    const changing = (path) => judge(packages, { [path]: TOTAL + REFUND }, reportsWith(broken));
    await expect(changing("web/src/page.js")).rejects.toMatchObject({ id });
    expect(await changing("api/src/a.js")).toMatchObject({ verdict: "pass" });
  });

  test.each([
    ["coverage/index.html", "<!doctype html>\n<html>", "HTML"],
    ["target/jacoco.exec", Uint8Array.of(1, 0xc0, 0xc0, 0x10, 7), "jacoco:report"],
  ])("raw data in %s gets the command that converts it", async (path, content, command) => {
    const { checks } = await judge(
      {},
      { ...ADDS_REFUND, "test/cart.test.js": `${TEST}refund(1);\n` },
      { [path]: content },
    );
    expect(checks).toMatchObject([
      { name: "no-coverage", verdict: "warning", reason: expect.stringContaining(command) },
    ]);
  });

  test("a path behind a bundler's loader is the file itself", async () => {
    const path = "babel-loader!./src/cart.js";
    const { files } = await judge({}, ADDS_REFUND, { "lcov.info": lcov({ [path]: { 2: 1, 5: 0 } }) });
    expect(files).toMatchObject([{ lines: { uncovered: [5] } }]);
  });
});

describe("lines that did not really run", () => {
  test("a new function that the compiler dropped, beside a line that ran", async () => {
    const text = (value) => `int a(void) {\n  return ${value};\n}\n`;
    const change = { "a.c": `${text(2)}static inline int b(void) {\n  return c();\n}\n` };
    const { files } = await judge({ "a.c": text(1) }, change, { "lcov.info": lcov({ "a.c": { 1: 1, 2: 1 } }) });
    expect(files).toMatchObject([{ verdict: "warning", reason: expect.stringContaining("no record of `b`") }]);
  });

  test.each([
    ["off", { 2: 1, 6: 1, 8: 1 }, "warning"],
    ["on", { 2: 1, 4: 1, 8: 1 }, "pass"],
  ])("code under an #ifdef that is %s, beside a line that ran", async (_, lines, verdict) => {
    const text = (n) => `int a(int b) {\n  b += ${n};\n#ifdef C\n  b *= ${n};\n#else\n  b--;\n#endif\n  return b;\n}\n`;
    const result = await judge({ "a.c": text(1) }, { "a.c": text(2) }, { "lcov.info": lcov({ "a.c": lines }) });
    expect(verdicts(result)).toEqual({ "a.c": verdict });
  });

  test.each([
    [0, "warning"],
    [1, "pass"],
  ])("a one-line callback that was called %i times", async (calls, verdict) => {
    const text = (line) => `export function total(app) {\n  app.start();\n${line}}\n`;
    const report = `SF:src/cart.js\nFN:3,(anonymous_1)\nFNDA:${calls},(anonymous_1)\nDA:2,1\nDA:3,1\nend_of_record\n`;
    const change = { "src/cart.js": text('  app.on("x", () => drop());\n') };
    const result = await judge({ "src/cart.js": text("") }, change, { "lcov.info": report });
    expect(verdicts(result)).toEqual({ "src/cart.js": verdict });
  });

  test("a decorator that is taken off a function that nothing calls", async () => {
    const text = (guard) => `@route("/")\n${guard}def admin():\n    return 1\n`;
    const report = { "lcov.info": lcov({ "pay.py": { 1: 1, 2: 1, 3: 0 } }) };
    const { files } = await judge({ "pay.py": text("@login_required\n") }, { "pay.py": text("") }, report);
    expect(files).toMatchObject([{ verdict: "warning", reason: expect.stringContaining("`admin`") }]);
  });

  test("each decorator of a function that nothing calls is only a definition", async () => {
    const change = { "pay.py": "a = 1\nb = 2\n@c\n@d\ndef e():\n    return 1\n" };
    const report = { "lcov.info": lcov({ "pay.py": { 1: 1, 2: 1, 3: 1, 4: 1, 5: 1, 6: 0 } }) };
    expect(verdicts(await judge({}, change, report, { coverageThreshold: 60 }))).toEqual({ "pay.py": "warning" });
  });

  test("a changed default of a function that nothing calls warns", async () => {
    const text = (fee) => `def refund(amount, fee=${fee}):\n    return amount - fee\n`;
    const report = { "lcov.info": lcov({ "pay.py": { 1: 1, 2: 0 } }) };
    const { files } = await judge({ "pay.py": text(1) }, { "pay.py": text(2) }, report);
    expect(files).toMatchObject([{ gate: "covered", verdict: "warning" }]);
  });
});

describe("tests that vouch for nothing", () => {
  test.each([
    ["nothing names", REFUND, "warning"],
    ["other code calls", `${REFUND}export const back = refund(1);\n`, "pass"],
    ["a framework may call", REFUND.replace("export", "export default"), "pass"],
  ])("a new test of old code, beside a new function that %s", async (_, added, verdict) => {
    const change = { "src/cart.js": TOTAL + added, "test/cart.test.js": TEST.replace("toBe(3)", "toBe(1 + 2)") };
    expect(verdicts(await judge({}, change))).toEqual({ "src/cart.js": verdict });
  });

  test("a check of types among tests that run", async () => {
    const text = `${TEST}test("types", () => {\n  expectTypeOf(refund(1)).toBeNumber();\n});\n`;
    expect(verdicts(await judge({}, { ...ADDS_REFUND, "test/cart.test.js": text }))).toEqual({
      "src/cart.js": "warning",
    });
  });
});

describe("settings that switch the gate off", () => {
  test("`test-commands` whose glob matches no file", async () => {
    const options = { testCommands: "source/** => node --test {tests}" };
    const result = await judge({}, ADDS_REFUND, { "lcov.info": cartWith({ 5: 1 }) }, options);
    expect([result.verdict, warnings(result)]).toEqual(["warning", ["tests-unusable"]]);
  });

  test.each(['rules: [{ paths: ["src"], coverage-threshold: 0.9 }]', "project-threshold: 0.9"])(
    "a fraction in `%s`",
    async (config) => {
      const result = await judge({ ".testwarden.yml": config }, ADDS_REFUND, { "lcov.info": cartWith({ 5: 1 }) });
      expect(warnings(result)).toEqual(["tiny-threshold"]);
    },
  );
});

test("the terminal says WARN only of what `fail-on: warning` blocks", async () => {
  const result = await judge({}, { ".testwarden.yml": "partial-lines: uncovered\n" }, {}, { failOn: "warning" });
  expect(result.notices).toContainEqual(expect.objectContaining({ id: "config-edited", level: "warning" }));
  expect([result.passed, /WARN/.test(inTerminal(result))]).toEqual([true, false]);
});
