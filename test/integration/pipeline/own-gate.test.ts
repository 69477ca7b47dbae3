// A change that weakens the tests, or eases what judges it.
import { describe, expect, test } from "vitest";
import { annotationsOf } from "../../../src/report/annotations.js";
import { renderMarkdown } from "../../../src/report/markdown/render.js";
import { check } from "../../support/check.js";
import { createBranch, lcov } from "../../support/repo.js";

const fee = (limit) => `exports.fee = (total) => {\n  return total > ${limit} ? 0 : 5;\n};\n`;
const HEAD =
  'const { test } = require("node:test");\nconst assert = require("node:assert");\nconst { fee } = require("../src/fee.js");\n';
const SMALL = 'test("small", () => {\n  assert.equal(fee(1), 5);\n});\n';
const LARGE = 'test("large", () => {\n  assert.equal(fee(150), 0);\n});\n';
const BASE = { "src/fee.js": fee(100), "test/fee.test.js": HEAD + SMALL + LARGE };
const UNTESTED = { "src/refund.js": "exports.refund = (a) => {\n  return a - 1;\n};\n" };
const REPORT = { "lcov.info": lcov({ "src/fee.js": { 1: 1, 2: 1 } }) };

const judge = (base, change, options = {}) =>
  check({ cwd: createBranch({ ...BASE, ...base }, change).write(REPORT).root, ...options });
const named = ({ checks }, name) => checks.filter((each) => each.name === name);
const config = (text) => ({ ".testwarden.yml": text });

describe("weakened tests", () => {
  const DELETES = { "test/fee.test.js": HEAD + SMALL };

  test("the comment says so at its top, and the place is annotated", async () => {
    const result = await judge({}, DELETES);
    expect(renderMarkdown(result).split("\n\n")[1]).toBe("**This change removes 1 test.**");
    expect(annotationsOf(result)).toMatchObject([{ path: "test/fee.test.js", start: 6, title: "removed-test" }]);
  });

  test("under `weakened-tests: off` there is nothing to judge", async () => {
    expect((await judge({}, DELETES, { weakenedTests: "off" })).verdict).toBe("skip");
  });

  test("a change cannot lower that for itself, nor waive it", async () => {
    const result = await judge(config("weakened-tests: fail"), {
      ...DELETES,
      ...config("weakened-tests: off\nfail-on: never"),
    });
    expect(result).toMatchObject({ verdict: "fail", passed: false });
  });

  test("a test file under a name that no runner collects is removed", async () => {
    const result = await judge({}, { "test/fee.test.js": null, "test/fee.test.js.off": BASE["test/fee.test.js"] });
    expect(result.weakening.removedTests).toBe(2);
  });

  test.each([
    [200, "The old version of the test fails on the new code."],
    [120, "The old version of the test still passes on the new code."],
  ])("with a test command and the limit at %i: %s", async (limit, words) => {
    const result = await judge({}, { ...DELETES, "src/fee.js": fee(limit) }, { testCommand: "node --test {tests}" });
    expect(named(result, "removed-test")).toMatchObject([{ reason: expect.stringContaining(words) }]);
  });

  test("a loosened test does not notice the change", async () => {
    const loosened = HEAD + SMALL + LARGE.replace("equal(fee(150), 0)", "ok(fee(150) > 0)");
    const result = await judge(
      {},
      { "src/fee.js": fee(200), "test/fee.test.js": loosened },
      { testCommand: "node --test {tests}" },
    );
    expect(result.files).toMatchObject([{ revert: "inconclusive" }]);
  });
});

describe("our config", () => {
  test.each([
    [
      "coverage-threshold: 0\ncomment: never",
      "`coverage-threshold`. By the base's settings, `src/refund.js` would block.",
    ],
    ["exclude-patterns: [src/refund.js]", "`exclude-patterns`"],
    ["fail-on: never", "`fail-on`"],
  ])("%j is named, with what it hides", async (text, words) => {
    const result = await judge({}, { ...UNTESTED, ...config(text) });
    expect(named(result, "loosened-gate")).toMatchObject([
      { path: ".testwarden.yml", reason: expect.stringContaining(words) },
    ]);
  });

  test("an edit that hides nothing is only a note", async () => {
    const { checks, notices } = await judge({}, config("coverage-threshold: 0"));
    expect([checks, notices.map(({ id }) => id)]).toEqual([[], ["config-edited"]]);
  });

  test.each(["HEAD", "feature"])("`base: %s` does not hide the change", async (base) => {
    expect((await judge({}, { ...UNTESTED, ...config(`base: ${base}`) })).verdict).toBe("fail");
  });

  test.each([
    [config("fail-on: never")],
    [{ ".gitattributes": "src/refund.js linguist-generated\n" }],
    [{ ".nycrc": '{ "exclude": ["src/refund.js"] }' }],
  ])("under `config-from: base`, %j has no effect", async (edit) => {
    expect(await judge({}, { ...UNTESTED, ...edit }, { configFrom: "base" })).toMatchObject({
      passed: false,
      files: [{ verdict: "fail" }],
    });
  });

  test("under `config-from: base`, a config that the change deletes still holds", async () => {
    const result = await judge(
      config("fail-on: never"),
      { ...UNTESTED, ".testwarden.yml": null },
      { configFrom: "base" },
    );
    expect(result.passed).toBe(true);
  });

  test("a broken config at the base does not block its repair", async () => {
    const { notices } = await judge(config("no-such: 1"), config("fail-on: fail"), { configFrom: "base" });
    expect(notices.map(({ id }) => id)).toContain("base-config-unusable");
  });
});

describe("other settings", () => {
  test.each([
    ["if total > 100", 1],
    ["if TYPE_CHECKING", 0],
  ])("a new exclusion of `%s`, which the change adds, is named %i times", async (line, count) => {
    const change = { "fee.py": `a = 1\n${line}:\n    b()\n`, ".coveragerc": `[report]\nexclude_also =\n    ${line}\n` };
    expect(named(await judge({ "fee.py": "a = 1\n" }, change), "loosened-gate")).toHaveLength(count);
  });

  const WORKFLOW = ".github/workflows/test.yml";
  const steps = (step, job = "") => `jobs:\n  test:\n${job}    steps:\n      - ${step}\n`;

  test.each([
    ["blocks/.nycrc", '{ "lines": 90 }', '{ "lines": 10 }', "lowers `lines`"],
    [".nycrc", '{ "lines": 90 }', "{}", "removes the floor `lines`"],
    [".nycrc", "{}", '{ "exclude": ["src/fee.js"] }', "leaves `src/fee.js` out of coverage"],
    [WORKFLOW, steps("run: npm test"), steps("run: npm test || true"), "can no longer fail"],
    [
      WORKFLOW,
      steps("run: pytest"),
      steps("run: pytest", "    continue-on-error: true\n"),
      "`pytest` can no longer fail",
    ],
    [
      "package.json",
      '{ "scripts": { "test": "jest" } }',
      '{ "scripts": { "test": "jest || exit 0" } }',
      "can no longer fail",
    ],
    ["Jenkinsfile", "node {\n  sh 'mvn verify'\n}\n", "node {\n  sh 'mvn verify || true'\n}\n", "can no longer fail"],
    ["justfile", "test:\n  pytest\n", "test:\n  pytest || true\n", "can no longer fail"],
    ["composer.json", '{"scripts":{"test":"phpunit"}}', '{"scripts":{"test":"phpunit || true"}}', "can no longer fail"],
  ])("%s from %j to %j", async (path, before, after, words) => {
    const result = await judge({ [path]: before }, { [path]: after });
    expect(named(result, "loosened-gate")).toMatchObject([{ path, reason: expect.stringContaining(words) }]);
  });

  test.each([
    [".nycrc", '{ "lines": 80 }', '{ "lines": 90, "exclude": ["test/**", "dist"] }'],
    [WORKFLOW, steps("run: npm test"), `${steps("run: npm test")}      - run: npm test -- --next || true\n`],
    [WORKFLOW, steps("run: npm run lint"), steps("run: npm run lint || true")],
  ])("%s from %j to %j eases nothing", async (path, before, after) => {
    expect((await judge({ [path]: before }, { [path]: after })).checks).toEqual([]);
  });
});

test.each([
  ["off", 0, 0],
  ["warn", 1, 0],
  ["fail", 1, 1],
])("under `mutation: %s`, a new opt-out gives %i notes and %i checks", async (mutation, notes, checks) => {
  const change = { "src/fee.js": `// testwarden:no-mutate\n${fee(120)}` };
  const report = { "lcov.info": lcov({ "src/fee.js": { 2: 1, 3: 1 } }) };
  const cwd = createBranch(BASE, change).write(report).root;
  const result = await check({ cwd, mutation, testCommand: "node --test {tests}", revertVerdict: "off" });
  expect(result.notices.filter(({ id }) => id === "marker-added")).toHaveLength(notes);
  expect(named(result, "loosened-gate")).toHaveLength(checks);
});
