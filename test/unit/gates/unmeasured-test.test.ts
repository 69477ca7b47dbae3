// In a monorepo, the test of a change may lie in another package, whose coverage report does not measure the source.
import { expect, test } from "vitest";
import { TestMap } from "../../../src/coverage/per-test/map.js";
import { judgeFiles } from "../../../src/gates/file/judge.js";
import { createMatcher } from "../../../src/matching/matcher.js";
import { createTestLocator } from "../../../src/matching/test-names.js";
import { parseFile } from "../../../src/patch/parse-file.js";
import { measureSource } from "../../../src/patch/source/measure.js";
import { createRoles } from "../../../src/roles/classify.js";
import { diffed, optionsWith, workspaceOf } from "../../support/model.js";

const SOURCE = "packages/core/src/price.js";
const OWN_TEST = "packages/core/test/fee.test.js";
const OTHER_TEST = "packages/web/test/fee.test.js";
const OWN_REPORT = "packages/core/coverage/lcov.info";
const OTHER_REPORT = "packages/web/coverage/lcov.info";

const BEFORE = "export function id(n) {\n  return n;\n}\n";
const AFTER = `${BEFORE}export function shippingFee(n) {\n  return n * 3;\n}\n`;
const CALLS_FEE = 'import { shippingFee } from "core";\ntest("fee", () => expect(shippingFee(3)).toBe(9));\n';

/**
 * Judges a change that adds `shippingFee` and one test file. By every report that lists the source, the function never ran.
 * @param reports For each report, whether it lists the source.
 */
async function judge({
  testPath = OTHER_TEST,
  testText = CALLS_FEE,
  reports = { [OWN_REPORT]: true, [OTHER_REPORT]: false } as Record<string, boolean>,
  ...given
}) {
  const options = optionsWith(given);
  const workspace = workspaceOf({
    "package.json": '{ "workspaces": ["packages/*"] }',
    "packages/core/package.json": '{ "name": "core", "main": "src/price.js" }',
    "packages/web/package.json": '{ "name": "web", "dependencies": { "core": "*" } }',
    [SOURCE]: AFTER,
    [testPath]: testText,
  });
  const [sourceChange, testChange] = await diffed([
    { path: SOURCE, oldPath: null, status: "modified", before: BEFORE, after: AFTER },
    { path: testPath, oldPath: null, status: "added", before: "", after: testText },
  ]);
  const measured = {
    lines: () => ({ covered: [2], uncovered: [5], partial: [] }),
    functions: () => [],
    branches: () => new Map(),
    missedSpans: () => [],
  };
  const listing = Object.keys(reports).filter((path) => reports[path]);
  const { source } = await parseFile({ file: sourceChange, role: "source" });
  const { test: testAnalysis } = await parseFile({ file: testChange, role: "test" });
  const { classify } = createRoles(workspace, options);
  const [file] = judgeFiles({
    options,
    scope: "",
    workspace,
    classify,
    changedPaths: [sourceChange, testChange],
    sources: [{ change: sourceChange, analysis: measureSource(sourceChange, source, measured, () => false) }],
    changedTests: [{ change: testChange, analysis: testAnalysis }],
    matcher: createMatcher(workspace, classify, options),
    locator: createTestLocator(workspace, classify),
    testMap: new TestMap(),
    exclusions: new Map(),
    coverage: {
      files: new Map([[SOURCE, measured]]),
      reports: Object.keys(reports).map((path) => ({ path })),
      byReport: () => listing.map((path) => ({ report: { path } })),
    },
  });
  return file;
}

test("a test that no report on the source can have measured turns the failure into a warning", async () => {
  const { verdict, reason, suggestedTest } = await judge({});
  expect(verdict).toBe("warning");
  expect(reason).toContain(`\`${OTHER_TEST}\` uses the change, but its package's report does not measure this file`);
  expect(suggestedTest).toEqual({ path: OTHER_TEST, exists: true });
});

test.each([
  ["the test is in the source's own package", { testPath: OWN_TEST }],
  ["the other package's report lists the source", { reports: { [OWN_REPORT]: true, [OTHER_REPORT]: true } }],
  ["a report at the root may hold every package's tests", { reports: { "coverage/lcov.info": true } }],
  ["the test does not use the changed function", { testText: CALLS_FEE.replaceAll("shippingFee", "id") }],
  ["a test command can show whether the test reaches the change", { testCommand: "npx vitest run {tests}" }],
])("the uncovered change still fails if %s", async (_, situation) => {
  const { verdict, reason } = await judge(situation);
  expect(verdict).toBe("fail");
  expect(reason).not.toContain("does not measure this file");
});
