// The whole pipeline in this process, on real repositories.
import { existsSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { InputError } from "../../../src/model/errors.js";
import { check } from "../../support/check.js";
import { createBranch, lcov } from "../../support/repo.js";

const TOTAL = "export function total(a, b) {\n  return a + b;\n}\n";
const REFUND = "export function refund(amount) {\n  const fee = 2;\n  return amount - fee;\n}\n";
const testOf = (name, extra = "") =>
  `import { total } from "../src/${name}.js";\ntest("adds", () => {\n  expect(total(1, 2)).toBe(3);\n${extra}});\n`;
const BASE = { ".gitignore": "lcov.info\n", "src/cart.js": TOTAL, "test/cart.test.js": testOf("cart") };
const UNRUN = { "src/cart.js": { 2: 1, 5: 0, 6: 0 } };
const RUN = { "src/cart.js": { 2: 1, 5: 1, 6: 1 } };
const ADDS_REFUND = { "src/cart.js": TOTAL + REFUND };
const CHANGED_TEST = { "test/cart.test.js": testOf("cart", "  expect(total(2, 2)).toBe(4);\n") };

function branch(change, report, base = {}) {
  const repo = createBranch({ ...BASE, ...base }, change);
  return report ? repo.write({ "lcov.info": typeof report === "string" ? report : lcov(report) }) : repo;
}
const judge = (change, report, options = {}, base = {}) =>
  check({ cwd: branch(change, report, base).root, ...options });
const gates = ({ files }) => files.map(({ path, gate, verdict }) => [path, gate, verdict]);
const ids = ({ notices }) => notices.map(({ id }) => id);

afterEach(() => vi.unstubAllEnvs());

test("a covered file lists the tests named after it, and one that is not covered all that are linked", async () => {
  const testsWith = async (report) => {
    const { files } = await judge(ADDS_REFUND, report, {}, { "test/flow.test.js": testOf("cart") });
    return files[0].tests.map(({ path }) => path);
  };
  expect(await testsWith(RUN)).toEqual(["test/cart.test.js"]);
  expect(await testsWith(UNRUN)).toEqual(["test/cart.test.js", "test/flow.test.js"]);
});

test("a change that is parsed on threads gives each file the result that it gets alone", async () => {
  const paths = Array.from({ length: 410 }, (_, index) => `src/part${index}.js`);
  const each = (make) => Object.fromEntries(paths.map((path, index) => [path, make(index)]));
  const edited = each((index) => (index % 3 === 0 ? `// note\n${TOTAL}` : TOTAL + REFUND));
  const { files } = await judge(
    edited,
    each((index) => ({ 2: 1, 5: index % 2, 6: index % 2 })),
    {},
    each(() => TOTAL),
  );
  expect(Object.fromEntries(files.map(({ path, gate }) => [path, gate]))).toEqual(
    each((index) => (index % 3 === 0 ? "inert" : index % 2 ? "covered" : "untested")),
  );
});

test.each([
  [0, "warning"],
  [1, "pass"],
])("a one-line function that is defined and called %i times gets a %s", async (calls, verdict) => {
  const report = `SF:src/cart.js\nFN:4,half\nFNDA:${calls},half\nDA:2,1\nDA:4,1\nend_of_record\n`;
  const { files } = await judge({ "src/cart.js": `${TOTAL}export const half = (a) => a / 2;\n` }, report);
  expect(files).toMatchObject([{ gate: "covered", verdict, lines: { covered: [4], uncovered: [] } }]);
});

test("a report that is passed over because git tracks it is named", async () => {
  const { notices } = await judge(ADDS_REFUND, null, {}, { "coverage/lcov.dat": "", "cover.lcov": lcov(UNRUN) });
  expect(notices).toMatchObject([{ id: "no-coverage", message: expect.stringContaining("Git tracks `cover.lcov`,") }]);
});

test("a threshold that looks like a fraction is pointed out", async () => {
  expect(ids(await judge(ADDS_REFUND, RUN, { coverageThreshold: 0.8 }))).toEqual(["tiny-threshold"]);
});

test("a test command that cannot start is pointed out, though every file passes", async () => {
  const result = await judge(ADDS_REFUND, RUN, { testCommand: "no-such-runner {tests}" });
  expect([result.verdict, ids(result)]).toEqual(["warning", ["revert-unusable"]]);
  expect(result.checks).toMatchObject([{ name: "tests-unusable", verdict: "warning" }]);
});

test("a config file whose lines end in CR alone is read", async () => {
  const config = { ".testwarden.yml": "# Ours\rfail-on: never\r" };
  expect(await judge(ADDS_REFUND, UNRUN, {}, config)).toMatchObject({ verdict: "fail", passed: true });
});

test("code that never ran fails, with its function and the test to extend", async () => {
  const result = await judge(ADDS_REFUND, UNRUN);
  expect(result).toMatchObject({
    version: 1,
    verdict: "fail",
    passed: false,
    patch: { covered: 0, total: 2, percent: 0 },
    project: { covered: 1, total: 3, percent: 33.33, basePercent: null },
    reports: [{ path: "lcov.info", format: "lcov" }],
    notices: [],
  });
  expect(result.files).toMatchObject([
    {
      gate: "untested",
      lines: { covered: [], uncovered: [5, 6], partial: [] },
      gaps: [{ kind: "uncovered", function: "refund", start: 5, end: 6 }],
      untestedFunctions: [{ name: "refund" }],
      suggestedTest: { path: "test/cart.test.js", exists: true },
    },
  ]);
});

test("covered lines need no namesake test", async () => {
  const result = await judge({ ...ADDS_REFUND, "test/cart.test.js": null }, RUN);
  expect(gates(result)).toEqual([["src/cart.js", "covered", "pass"]]);
});

test("a change of docs alone has nothing to judge", async () => {
  const result = await judge({ "README.md": "# Shop\n" }, { "src/cart.js": { 2: 0 } });
  expect(result).toMatchObject({ verdict: "skip", passed: true, files: [], patch: { total: 0, percent: null } });
});

test("a new source that no test loads is held against the gate", async () => {
  const { files } = await judge({ "src/refund.js": REFUND, ...CHANGED_TEST }, { "src/cart.js": { 2: 1 } });
  expect(files).toMatchObject([
    { verdict: "fail", estimated: true, lines: { covered: [] }, untestedFunctions: [{ name: "refund" }] },
  ]);
});

test("a source that the reports could not have measured is judged by its tests", async () => {
  const change = {
    "api/pay.py": "def pay(a):\n    return a\n",
    "api/test_pay.py": "from pay import pay\ndef test_pay():\n    assert pay(1)\n",
  };
  const result = await judge(change, { "src/cart.js": { 2: 1 } });
  expect(result.files).toMatchObject([{ gate: "tests-changed", verdict: "pass", lines: null }]);
});

test("a renamed file owes only its edited lines, under its new path", async () => {
  const long = TOTAL + REFUND + REFUND.replace("refund", "credit");
  const change = {
    "src/cart.js": null,
    "src/basket.js": long.replace("fee = 2;\n  return amount -", "fee = 3;\n  return amount +"),
  };
  const { files } = await judge(
    change,
    { "src/basket.js": { 2: 0, 5: 1, 6: 1, 9: 0, 10: 0 } },
    {},
    { "src/cart.js": long },
  );
  expect(files).toMatchObject([
    { path: "src/basket.js", oldPath: "src/cart.js", verdict: "pass", lines: { covered: [5, 6], uncovered: [] } },
  ]);
});

test("a small allowance lets one missed line through, and still lists it", async () => {
  const result = await judge(
    { "src/cart.js": TOTAL.replace("+", "-") },
    { "src/cart.js": { 2: 0 } },
    { allowedUncoveredLines: 1 },
  );
  expect(result).toMatchObject({ verdict: "warning", passed: true, files: [{ lines: { uncovered: [2] } }] });
});

test("a partly taken branch is shown, and is a miss on request", async () => {
  const report = "SF:src/cart.js\nDA:2,1\nBRDA:2,0,0,1\nBRDA:2,0,1,0\nend_of_record\n";
  const { root: cwd } = branch({ "src/cart.js": TOTAL.replace("a + b", "a || b") }, report);
  const gaps = [{ kind: "partial", start: 2, function: "total" }];
  expect((await check({ cwd })).files).toMatchObject([{ verdict: "pass", gaps }]);
  expect((await check({ cwd, partialLines: "uncovered" })).files).toMatchObject([{ verdict: "fail", gaps }]);
});

test("a rule sets the threshold of its paths, and is named", async () => {
  const config = { ".testwarden.yml": "rules:\n  - name: legacy\n    paths: src/cart.js\n    coverage-threshold: 0\n" };
  expect((await judge(ADDS_REFUND, UNRUN, {}, config)).files).toMatchObject([
    { verdict: "pass", rule: "legacy", threshold: 0 },
  ]);
});

test("a language without a grammar is judged by its coverage", async () => {
  const result = await judge({ "src/pay.sh": "echo a\necho b\n" }, { "src/pay.sh": { 1: 1, 2: 0 } });
  expect([gates(result), ids(result)]).toEqual([[["src/pay.sh", "untested", "fail"]], ["no-syntax"]]);
});

test("`working-directory` judges its own folder alone", async () => {
  const change = {
    "a/src/x.js": REFUND,
    "b/src/y.js": REFUND,
    "b/test/y.test.js": 'test.only("y", () => { expect(y()).toBe(1); });\n',
  };
  const result = await judge(change, null, { workingDirectory: "a", coverageFile: "none" });
  expect([gates(result), result.checks]).toEqual([[["a/src/x.js", "no-tests", "fail"]], []]);
});

test("the test to extend is the changed one that names the changed function", async () => {
  const change = { ...ADDS_REFUND, "test/flow.test.js": testOf("cart", "  expect(refund).toBeDefined();\n") };
  expect((await judge(change, UNRUN)).files).toMatchObject([{ suggestedTest: { path: "test/flow.test.js" } }]);
});

describe("without coverage", () => {
  test("files are judged by their tests, and a notice says so", async () => {
    const result = await judge({ ...ADDS_REFUND, ...CHANGED_TEST });
    expect(result).toMatchObject({
      verdict: "warning",
      project: null,
      files: [{ gate: "tests-changed", untestedFunctions: [{ name: "refund" }] }],
    });
    expect(ids(result)).toEqual(["no-coverage"]);
  });

  test("a reformatted test is no changed test", async () => {
    const change = { ...ADDS_REFUND, "test/cart.test.js": testOf("cart").replaceAll('"', "'") };
    const result = await judge(change, null, { coverageFile: "none" });
    expect([gates(result), ids(result)]).toEqual([[["src/cart.js", "tests-unchanged", "warning"]], []]);
  });

  test("a test inside the source is its linked test", async () => {
    const source = "pub fn two() -> u8 {\n    1 + 1\n}\n\n#[test]\nfn is_two() {\n    assert_eq!(two(), 2);\n}\n";
    const { files } = await judge({ "src/two.rs": source });
    expect(files).toMatchObject([{ gate: "tests-changed", tests: [{ path: "src/two.rs", evidence: ["inline"] }] }]);
  });
});

describe("a reviewer sees the gate being loosened", () => {
  test("by the config file", async () => {
    const result = await judge({ ...ADDS_REFUND, ".testwarden.yml": "fail-on: never\n" }, UNRUN);
    expect(result).toMatchObject({
      verdict: "fail",
      passed: true,
      waiver: { by: "fail-on" },
      notices: [{ id: "config-edited" }],
    });
  });

  test("by a marker", async () => {
    const source = `${TOTAL}// testwarden:ignore-start\n${REFUND}// testwarden:ignore-end\n`;
    const result = await judge({ "src/cart.js": source }, { "src/cart.js": { 2: 1, 6: 0, 7: 0 } });
    expect(gates(result)).toEqual([["src/cart.js", "no-code", "skip"]]);
    expect(result.notices[0]).toMatchObject({ id: "marker-added", path: "src/cart.js", line: 4 });
  });

  test("by `.gitattributes`", async () => {
    const result = await judge({ ...ADDS_REFUND, ".gitattributes": "src/** linguist-generated\n" }, UNRUN);
    expect([result.files, ids(result)]).toEqual([[], ["attributes-edited"]]);
  });

  test("by a header, which exempts a new file but no existing one", async () => {
    const result = await judge({
      "src/cart.js": `${"// @generated\n"}${TOTAL}${REFUND}`,
      "src/api.js": `// @generated\n${REFUND}`,
    });
    expect(result.files.map(({ path }) => path)).toEqual(["src/cart.js"]);
    expect(ids(result)).toContain("new-generated");
  });

  test("by a focused test", async () => {
    const result = await judge({ "test/cart.test.js": testOf("cart").replace("test(", "test.only(") });
    expect(result).toMatchObject({
      verdict: "warning",
      checks: [{ name: "focused-test", path: "test/cart.test.js", line: 2 }],
    });
  });
});

test("an empty change and a binary source are pointed out", async () => {
  expect(ids(await judge({}, RUN))).toEqual(["no-change"]);
  expect(ids(await judge({ "src/clip.ts": Buffer.from([71, 64, 0, 255]) }, RUN))).toEqual(["unreadable-source"]);
});

test("a report older than a changed source is pointed out, except in CI", async () => {
  const { root: cwd } = branch(ADDS_REFUND, RUN);
  utimesSync(join(cwd, "lcov.info"), 1, 1);
  for (const name of ["CI", "TF_BUILD", "JENKINS_URL"]) vi.stubEnv(name, "");
  expect(ids(await check({ cwd }))).toEqual(["old-report"]);
  vi.stubEnv("CI", "true");
  expect(ids(await check({ cwd }))).toEqual([]);
});

test("a ready diff gives the files that git gives", async () => {
  const repo = branch({ ...ADDS_REFUND, ...CHANGED_TEST }, UNRUN);
  const { files } = await check({ cwd: repo.root });
  repo.write({ "change.diff": Buffer.from(`\ufeff${repo.git("diff", "main")}\n`.replaceAll("\n", "\r\n"), "utf16le") });
  expect(await check({ cwd: repo.root, diff: "change.diff" })).toMatchObject({ files, base: "0".repeat(40) });
  await expect(check({ cwd: repo.root, diff: "nope.diff" })).rejects.toMatchObject({ id: "bad-diff" });
});

test("report files and the baseline are written where they are asked for", async () => {
  const { root: cwd } = branch(ADDS_REFUND, RUN);
  const files = {
    markdownFile: "out/r.md",
    htmlFile: "out/r.html",
    badgeFile: "out/r.svg",
    saveBaseline: "out/base.json",
  };
  await check({ cwd, ...files });
  expect(Object.values(files).filter((path) => !existsSync(join(cwd, path)))).toEqual([]);
  await expect(check({ cwd, htmlFile: "src" })).rejects.toMatchObject({ id: "unwritable-file" });
  await expect(check({ cwd, coverageFile: "none", saveBaseline: "b.json" })).rejects.toMatchObject({
    id: "nothing-to-save",
  });
});

test("misuse rejects with an InputError", async () => {
  await expect(check({ coverageTreshold: 1 })).rejects.toThrow(InputError);
});
