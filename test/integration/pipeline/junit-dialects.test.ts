import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { countResults } from "../../../src/gates/tests/results.js";
import { readTestResults } from "../../../src/runners/junit.js";
import { check } from "../../support/check.js";
import { createBranch, type Files, Repo, tempFolder } from "../../support/repo.js";

function read(files: Files) {
  const { root } = new Repo(tempFolder()).write(files);
  return readTestResults(root, root, ["."]);
}
const readSuite = (content: string, attributes = "") =>
  read({ "a.xml": `<testsuite name="cart" ${attributes}>${content}</testsuite>` });

test.each([
  ["node-test", { passed: 1, failed: 1, skipped: 3 }],
  ["mocha", { passed: 1, failed: 1, skipped: 0 }],
  ["playwright", { passed: 3, failed: 1, skipped: 0 }],
  ["rspec", { passed: 1, failed: 1, skipped: 1 }],
  ["ctest", { passed: 1, failed: 4, skipped: 3 }],
])("%s's results are counted as the runner counts them", async (runner, counts) => {
  const text = readFileSync(`fixtures/results/${runner}.xml`);
  expect(countResults(await read({ "TEST-all.xml": text }))).toEqual({ ...counts, flaky: 0 });
});

test.each([
  ["skipped", 'status="notrun" result="suppressed"', ""],
  ["skipped", 'status="run" result="skipped"', ""],
  ["failed", 'status="failed"', ""],
  ["skipped", "", '<skipped message="TEST_CASE tagged with !mayfail"/><failure message="1==2"/>'],
  ["failed", "", '<skipped type="pytest.skip"/><error message="failed on teardown"/>'],
])("a case is %s with %j and %j", async (status, attributes, content) => {
  const cases = await readSuite(`<testcase classname="Cart" name="adds" ${attributes}>${content}</testcase>`);
  expect(cases).toMatchObject([{ status }]);
});

test.each([
  ["0,25", 0.25],
  ["1,200.5", 1200.5],
  ["1.200,5", 1200.5],
  ["", 0],
])("the time %j is %d s", async (time, seconds) => {
  expect(await readSuite(`<testcase name="adds" time="${time}"/>`)).toMatchObject([{ seconds }]);
});

test.each(["&#x1B;", "\u001b", "#x1B", "\\e", "&amp;amp#27;"])("colour codes that open with %j go", async (opener) => {
  const failure = `<failure>${opener}[1;31mexpected rate[5m]${opener}[0m</failure>`;
  expect(await readSuite(`<testcase name="adds">${failure}</testcase>`)).toMatchObject([
    { message: "expected rate[5m]" },
  ]);
});

test("a suite's own error fails the check", async () => {
  const results = '<testsuites><testsuite name="refund"><error message="cannot import"/></testsuite></testsuites>';
  const { root: cwd } = createBranch({}, {}).write({ "a.xml": results });
  expect((await check({ cwd, coverageFile: "none", testResults: "a.xml" })).checks).toMatchObject([
    { name: "failed-tests", reason: "The suite `refund` failed outside its tests: `cannot import`." },
  ]);
});

test("an error that a suite only counts is a failure, unless a case accounts for it", async () => {
  expect(countResults(await readSuite('<testcase name="adds"/>', 'errors="1"'))).toMatchObject({ failed: 1 });
  const retried = await readSuite('<testcase name="adds"><flakyError/></testcase>', 'errors="1"');
  expect(countResults(retried)).toMatchObject({ failed: 0, flaky: 1 });
});

test.each([
  ["TRX", { "run.trx": '<TestRun id="1"></TestRun>' }],
  ["NUnit", { "TestResult.xml": '<test-run id="0"><test-suite/></test-run>' }],
])("%s is refused by name, with the way to get JUnit", async (name, files) => {
  await expect(read(files)).rejects.toMatchObject({
    id: "results-unknown",
    problem: expect.stringContaining(name),
    remedy: expect.stringContaining("--logger junit"),
  });
});

test("TRX beside JUnit is passed over", async () => {
  const files = { "run.trx": "<TestRun></TestRun>", "a.xml": '<testsuite><testcase name="adds"/></testsuite>' };
  expect(await read(files)).toHaveLength(1);
});
