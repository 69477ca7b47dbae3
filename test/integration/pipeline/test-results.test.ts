import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check } from "../../support/check.js";
import { createBranch, type Files } from "../../support/repo.js";

const fixture = (runner: string) => readFileSync(`fixtures/results/${runner}.xml`, "utf8");
const judge = (base: Files, change: Files, results: Files, testResults = "results") =>
  check({ cwd: createBranch(base, change).write(results).root, base: "main", coverageFile: "none", testResults });
const suite = (...cases: string[]) => `<testsuite name="s" tests="99">${cases.join("")}</testsuite>`;
const passing = (className: string, name = "a") => `<testcase classname="${className}" name="${name}" time="0.5"/>`;
const failing = (className: string, name = "a", message = "no") =>
  `<testcase classname="${className}" name="${name}"><failure message="${message}"/></testcase>`;

const JAVASCRIPT = ["test/cart.test.js", 'describe("cart", () => {\n  it("fails", () => expect(a).toBe(3));\n});\n'];
const JAVA = ["src/test/java/shop/CartTest.java", "class CartTest {\n  @Test public void fails() {}\n}\n"];

test.each([
  [
    "pytest",
    [1, 1, 1, 1],
    "assert (1 + 1) == 3",
    "tests/test_cart.py",
    "import pytest\ndef test_fails():\n    assert 0\n",
  ],
  ["vitest", [1, 1, 0, 1], "expected 2 to be 3", ...JAVASCRIPT],
  ["jest", [1, 1, 0, 1], "expect(received).toBe", ...JAVASCRIPT],
  ["surefire", [1, 1, 1, 1], "expected:<3> but was:<2>", ...JAVA],
  ["gradle", [1, 2, 0, 1], "expected:<3> but was:<2>", ...JAVA],
  ["gotestsum", [1, 1, 1, 1], "got 2, want 3", "cart/cart_test.go", "package cart\nfunc TestFails(t *testing.T) {}\n"],
  ["nextest", [1, 1, 1, 0], "panicked at tests/cart.rs", "tests/cart.rs", "#[test]\nfn fails() {}\n"],
])(
  "%s: the cases are counted, and a failure is placed",
  async (runner, [passed, failed, flaky, skipped], words, path, text) => {
    const result = await judge({ [path]: text }, {}, { "results/out.xml": fixture(runner) });
    expect(result).toMatchObject({ passed: false, testResults: { passed, failed, flaky, skipped } });
    expect(result.checks[0]).toMatchObject({
      name: "failed-tests",
      reason: expect.stringContaining(words),
      path,
      line: 2,
    });
    expect(result.checks.some(({ name }) => name === "flaky-tests")).toBe(flaky > 0);
  },
);

test.each([
  [
    "over Surefire's files",
    { "results/TEST-a.xml": suite(failing("A")), "results/TEST-b.xml": suite(passing("A")) },
    "flaky",
  ],
  ["in two runs", { "results/linux.xml": suite(failing("A")), "results/mac.xml": suite(passing("A")) }, "failed"],
  [
    "in Vitest",
    { "results/a.xml": `<testsuites name="vitest tests">${suite(failing("A"), passing("A"))}</testsuites>` },
    "failed",
  ],
  ["in pytest", { "results/a.xml": suite(passing("tests.test_a"), failing("tests.test_a")) }, "failed"],
])("a failure and a pass of one name %s", async (_, results, status) => {
  expect((await judge({}, {}, results)).testResults).toMatchObject({ failed: 0, flaky: 0, [status]: 1 });
});

test("a failure's words are clipped, and many failures are summed up", async () => {
  const cases = Array.from({ length: 30 }, (_, index) => failing("A", `case ${index}`, `\` ${"x".repeat(5000)}`));
  const { checks } = await judge({}, {}, { "results/a.xml": suite(...cases) });
  expect(checks).toHaveLength(11);
  expect(checks[0].reason).toMatch(/^The test `case 0` failed: `' x{100,200}…`\.$/);
});

test.each([
  ["report-cut-off", { "results/a.xml": suite(passing("A")).slice(0, -5) }],
  ["results-unknown", { "results/junit.xml": "<html/>" }],
  ["results-empty", { "results/a.xml": "<testsuites/>" }],
  ["results-missing", {}],
])("%s is an error", async (id, results) => {
  await expect(judge({}, {}, results)).rejects.toMatchObject({ id, problem: expect.stringContaining("results") });
});

test("UTF-16 with CRLF reads the same", async () => {
  const saved = Buffer.from(`\ufeff${fixture("vitest").replaceAll("\n", "\r\n")}`, "utf16le");
  expect((await judge({}, {}, { "results/a.xml": saved })).testResults).toEqual({
    passed: 1,
    failed: 1,
    flaky: 0,
    skipped: 1,
  });
});

describe("test-not-run", () => {
  const testOf = (title: string) => `it("${title}", () => {\n  expect(f()).toBe(1);\n});\n`;
  const base = {
    "test/pay.test.js": testOf("pays"),
    "test/e2e/shop.test.js": testOf("shops"),
    "web/package.json": "{}",
  };
  const warned = async (path: string, ...cases: string[]) => {
    const { checks } = await judge(base, { [path]: testOf("refunds") }, { "results/a.xml": suite(...cases) });
    return checks.some(({ name }) => name === "test-not-run");
  };

  test.each([
    ["test/refund.spec.js", true],
    ["test/more/refund.test.js", true],
    ["test/e2e/refund.test.js", false],
    ["web/refund.test.js", false],
  ])("%s, which the results lack: %s", async (path, expected) => {
    expect(await warned(path, passing("test/pay.test.js"))).toBe(expected);
  });

  test("Jest's results, which give no path, go by titles", async () => {
    const titled = (title: string) => passing(` ${title}`, ` ${title}`);
    expect(await warned("test/refund.test.js", titled("pays"))).toBe(true);
    expect(await warned("test/refund.test.js", titled("pays"), titled("refunds"))).toBe(false);
  });

  test("the folded note gives counts, time and the slowest new tests", async () => {
    const results = {
      "results/a.xml": suite(passing("test/pay.test.js", "pays"), passing("test/refund.test.js", "refunds")),
    };
    const { notices } = await judge(base, { "test/refund.test.js": testOf("refunds") }, results);
    expect(notices).toContainEqual({
      id: "test-results",
      level: "info",
      message: "Tests: 2 passed. Their own times add up to 1.0 s. The slowest new ones: `refunds` (0.50 s).",
    });
  });
});

test("PHPUnit's failure is quoted from after the test's name", async () => {
  const failure = "<failure>Shop\\CartTest::testAdds with data set #1 (2)\nFailed asserting that 2 is 3.</failure>";
  const results = suite(`<testcase classname="Shop.CartTest" name="testAdds">${failure}</testcase>`);
  expect((await judge({}, {}, { "results/a.xml": results })).checks[0].reason).toContain("failed: `Failed asserting");
});

test("a red build without a report has no baseline to save", async () => {
  const { root: cwd } = createBranch({}, {}).write({ "a.xml": suite(failing("A")) });
  const saving = check({ cwd, coverageFile: "jacoco.xml", testResults: "a.xml", saveBaseline: "base.json" });
  await expect(saving).rejects.toMatchObject({ id: "nothing-to-save" });
});

test("a report that a failed test kept from being written is no error", async () => {
  const judgeWith = (testCase) =>
    check({
      cwd: createBranch({}, {}).write({ "a.xml": suite(testCase) }).root,
      coverageFile: "jacoco.xml",
      testResults: "a.xml",
    });
  expect(await judgeWith(failing("A"))).toMatchObject({ passed: false, checks: [{ name: "failed-tests" }] });
  await expect(judgeWith(passing("A"))).rejects.toMatchObject({ id: "report-missing" });
});
