import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkJson, runCli } from "../support/process.js";
import { createBranch, createRepo, lcov, type Repo } from "../support/repo.js";
import { moduleOf, testOf } from "../support/revert.js";

const rates = (large: string) => `def rate(n):\n    if n > 9:\n        return ${large}\n    return 1\n`;
const SHOP = { "shop/rates.py": rates("2"), "tests/test_checkout.py": "def test_large():\n    assert checkout(10)\n" };
const [LARGE, SMALL, TINY] = ["large", "small", "tiny"].map((name) => `tests/test_checkout.py::test_${name}`);

function contexts(byLine: Record<number, string[]>) {
  const labels = Object.fromEntries(
    Object.entries(byLine).map(([line, tests]) => [line, tests.map((id) => id && `${id}|run`)]),
  );
  const region = { executed_lines: [1, 2, 3, 4], missing_lines: [], contexts: labels };
  return {
    "coverage.json": JSON.stringify({
      meta: { show_contexts: true },
      files: { "shop/rates.py": { ...region, functions: { rate: region } } },
    }),
  };
}

const MEASURED = contexts({ 1: [""], 2: [LARGE, SMALL, TINY], 3: [LARGE], 4: [SMALL, TINY] });
const changedRates = () => createBranch(SHOP, { "shop/rates.py": rates("3") });
const insights = async ({ root }: Repo, ...flags: string[]) => {
  const { stdout, stderr } = await runCli(root, ["insights", "--json", ...flags]);
  return { ...JSON.parse(stdout || "{}"), stderr };
};

describe("in a check, the test that runs a changed line is linked", () => {
  test("by coverage.py's contexts", async () => {
    const { files } = await checkJson(changedRates().write(MEASURED).root, ["--require-test-change", "warn"]);
    expect(files[0].tests).toEqual([
      {
        path: "tests/test_checkout.py",
        changed: false,
        linked: true,
        evidence: expect.arrayContaining(["coverage"]),
        cases: [LARGE],
      },
    ]);
    expect(files[0].suggestedTest).toEqual({ path: "tests/test_checkout.py", exists: true });
  });

  test("by LCOV's test names, if there are several", async () => {
    const named = (name: string, hits: number) =>
      `TN:${name}\n${lcov({ "shop/rates.py": { 1: 1, 2: 1, 3: hits, 4: 1 } })}`;
    const linked = async (report: string) =>
      (await checkJson(changedRates().write({ "lcov.info": report }).root)).files[0].tests;
    expect(await linked(named("tests_test_checkout_py", 1) + named("other", 0))).toMatchObject([
      { path: "tests/test_checkout.py" },
    ]);
    expect(await linked(named("test_checkout", 1))).toEqual([]);
  });

  test("by PHPUnit's XML, which alone is no coverage", async () => {
    const source = (large: number) =>
      `<?php\nfunction rate($n) {\n  if ($n > 9) {\n    return ${large};\n  }\n  return 1;\n}\n`;
    const base = {
      "src/Shop/Rates.php": source(1),
      "src/Fee.php": "<?php\n",
      "tests/CheckoutTest.php": "<?php\nuse PHPUnit;\n",
    };
    const { root } = createBranch(base, { "src/Shop/Rates.php": source(2) });
    cpSync("fixtures/per-test/phpunit", join(root, "build/coverage/xml"), { recursive: true });
    const { files, checks } = await checkJson(root);
    expect(files).toMatchObject([
      { lines: null, tests: [{ path: "tests/CheckoutTest.php", cases: ["CheckoutTest::testLarge"] }] },
    ]);
    expect(checks).toMatchObject([{ name: "no-coverage" }]);
  });

  test("by a map of version 1, which makes no claim on the lines of a file that has changed", async () => {
    const map = { "map.json": readFileSync("fixtures/per-test/map-version-1.json") };
    const { files } = await checkJson(changedRates().write(map).root, ["--test-map", "map.json"]);
    expect(files[0].tests).toMatchObject([
      { path: "tests/test_checkout.py", evidence: expect.arrayContaining(["coverage"]), cases: [] },
    ]);
    expect(await insights(createRepo({ ...SHOP, ...map }), "--test-map", "map.json")).toMatchObject({
      fragile: [{ lines: [3, 4] }],
    });
  });
});

test("insights come as JSON, text and a page, and a line can be asked about", async () => {
  const repo = createRepo(SHOP).write(MEASURED);
  expect(await insights(repo)).toMatchObject({
    fragile: [{ path: "shop/rates.py", lines: [3] }],
    soleTests: [{ path: "shop/rates.py", test: LARGE, lines: [3] }],
    sameLines: [[SMALL, TINY]],
    notices: [],
  });
  const { stdout } = await runCli(repo.root, ["insights", "--html-file", "out.html"]);
  for (const text of [stdout, repo.read("out.html")]) {
    expect(text).toContain("Equal lines do not make a test redundant");
    expect(text).toContain(`shop/rates.py: 3, by ${LARGE}`);
  }
  expect((await runCli(repo.root, ["tests", "shop/rates.py:4"])).stdout).toBe(
    `shop/rates.py:4  run by 2 tests\n  ${SMALL}\n  ${TINY}\n`,
  );
});

test("contexts that credit only the first test get a warning", async () => {
  const repo = createRepo(SHOP).write(contexts({ 1: [""], 2: [LARGE], 3: [LARGE], 4: [SMALL] }));
  expect((await insights(repo)).notices).toMatchObject([{ id: "first-test-only" }]);
});

test.each([
  ["no-per-test-coverage", { "lcov.info": lcov({ "shop/rates.py": { 1: 1 } }) }, []],
  ["test-map-unknown", { "map.json": '{"format":"testwarden-test-map","version":2}' }, ["--test-map", "map.json"]],
  [
    "report-cut-off",
    { "map.json": '{"format":"testwarden-test-map","version":1,"tests":["a' },
    ["--test-map", "map.json"],
  ],
])("%s is an error", async (id, files, flags) => {
  expect((await insights(createRepo(SHOP).write(files), ...flags)).stderr).toContain(`(${id})`);
});

test("any runner: each test file runs alone, a second run resumes, and the map serves a check", async () => {
  const repo = createRepo({
    ".gitignore": "lcov.info\nmap.json\n",
    "src/price.js": moduleOf({ net: "return x", gross: "return x * 2", unused: "return 0" }),
    "test/a.test.js": testOf("price", "ok(price.net(1))"),
    "test/b.test.js": testOf("price", "ok(price.net(1) + price.gross(1))"),
    "test/red.test.js": testOf("price", "ok(false)"),
  }).write({ "lcov.info": lcov({ "src/price.js": { 2: 1 } }) });
  const flags = [
    "--coverage-command",
    "node --test --experimental-test-coverage --test-reporter=lcov --test-reporter-destination=lcov.info {tests}",
  ];
  const first = await insights(repo, ...flags, "--save-map", "map.json");
  expect(first).toMatchObject({
    contained: [{ test: "test/a.test.js", within: "test/b.test.js" }],
    uncalled: [{ name: "unused" }],
    notices: [{ id: "tests-left-out" }],
  });
  expect(repo.read("lcov.info")).toBe(lcov({ "src/price.js": { 2: 1 } }));
  const { stderr, tests } = await insights(repo.write({ "lcov.info": null }), ...flags);
  expect([stderr.match(/(?<=Insights: running )\S+/g), tests, existsSync(join(repo.root, "lcov.info"))]).toEqual([
    ["test/red.test.js"],
    first.tests,
    false,
  ]);
  expect((await runCli(repo.root, ["tests", "src/price.js:6", "--test-map", "map.json"])).stdout).toContain(
    "run by 1 test\n  test/b.test.js",
  );
});
