import { afterEach, describe, expect, test, vi } from "vitest";
import { countedRuns } from "../support/agents.js";
import { createBranch, lcov } from "../support/repo.js";
import {
  moduleOf,
  NEW_PRICE,
  OLD_PRICE,
  priceChange,
  revertCheck,
  revertCheckInPlace,
  scripted,
  testOf,
  treeState,
} from "../support/revert.js";
import { lacks } from "../support/runners.js";

afterEach(() => vi.unstubAllEnvs());

const covering = (hits: number) => ({ "lcov.info": lcov({ "src/price.js": { 1: 1, 2: hits } }) });
const taxChange = {
  base: { "src/tax.js": moduleOf({ rate: "return 1" }), "test/tax.test.js": testOf("tax", "ok(tax.rate())") },
  change: { "src/tax.js": moduleOf({ rate: "return 20" }) },
};

describe("outcomes", () => {
  test("a change that a test fails without is noticed, and the detail names that test", async () => {
    const { files } = await revertCheck(priceChange());
    expect(files).toMatchObject([
      { revert: "noticed", verdict: "pass", revertDetail: "The failing test is `case 1`." },
    ]);
  });

  test("when the tests pass without the whole change, every file is unnoticed", async () => {
    const { outcomes } = await revertCheck(priceChange({ noticed: false, ...taxChange }));
    expect(outcomes).toEqual({ "src/price.js": "unnoticed", "src/tax.js": "unnoticed" });
  });

  test.each([
    ["an edited function", NEW_PRICE, 2, "Unless it is a refactoring"],
    ["a new function", `${OLD_PRICE}exports.tip = function tip() {\n  return 2;\n};\n`, 7, "change. Add a test"],
  ])("the advice on %s that nothing notices fits it", async (_, source, line, advice) => {
    const repo = priceChange({ noticed: false, change: { "src/price.js": source } });
    const { files } = await revertCheck(repo.write({ "lcov.info": lcov({ "src/price.js": { 2: 1, [line]: 1 } }) }));
    expect(files).toMatchObject([{ revert: "unnoticed", reason: expect.stringContaining(advice) }]);
  });

  test("a test that the change weakens elsewhere does not spoil another's verdict", async () => {
    const taxTest = (assertion: string) => ({ "test/tax.test.js": testOf("tax", assertion) });
    const base = { ...taxChange.base, ...taxTest("equal(tax.rate(), 1)") };
    const { outcomes } = await revertCheck(priceChange({ base, change: taxTest("ok(tax.rate())") }));
    expect(outcomes).toEqual({ "src/price.js": "noticed" });
  });

  test("otherwise each file is reverted by itself", async () => {
    const { outcomes } = await revertCheck(priceChange(taxChange));
    expect(outcomes).toEqual({ "src/price.js": "noticed", "src/tax.js": "unnoticed" });
  });

  test.each([
    ["already fail", "process.exit(1)", {}],
    ["`revert-timeout`", "setInterval(() => {}, 1000)", { "revert-timeout": 1 }],
    ["could not be started", "process.exit(127)", {}],
    [
      "could not be started",
      `console.error("'jest' is not recognized as an internal or external command,"); process.exit(1)`,
      {},
    ],
    ["compile or import error", "if (reverted) throw new Error('Cannot find module x')", {}],
    ["not repeatable", "if (fs.existsSync('seen')) process.exit(1); fs.writeFileSync('seen', '')", {}],
  ])("it is inconclusive, and the verdict stands, when the reason is: %s", async (reason, script, given) => {
    const { files } = await revertCheck(priceChange(), { "test-command": scripted(script), ...given });
    expect(files).toMatchObject([{ revert: "inconclusive", verdict: "pass" }]);
    expect(files[0].revertDetail).toContain(reason);
  });

  test("files that the time does not reach are inconclusive, and warn", async () => {
    const repo = priceChange(taxChange);
    const command = scripted("if (reverted) setInterval(() => {}, 1000)");
    const { files, checks } = await revertCheck(repo, { "test-command": command, "revert-timeout": 4 });
    expect(checks).toMatchObject([
      { name: "tests-unusable", reason: expect.stringContaining("no answer for 2 of 2 files") },
    ]);
    expect(files.map(({ revert }) => revert)).toEqual(["inconclusive", "inconclusive"]);
    expect(files[1].revertDetail).toContain("`revert-timeout`");
  });

  test("with no test to select, nothing runs", async () => {
    const runs = countedRuns("");
    const repo = createBranch({ "src/price.js": OLD_PRICE }, { "src/price.js": NEW_PRICE });
    const { files } = await revertCheck(repo, { "test-command": `${runs.command} {tests}` });
    expect(files).toMatchObject([
      { revert: "inconclusive", revertDetail: "The test command ran no test for this code." },
    ]);
    expect(runs.count()).toBe(0);
  });

  test("a covered file that no test is linked to is checked against the whole suite", async () => {
    const base = {
      "src/inner.js": moduleOf({ f: "return 1" }),
      "src/a.js": 'module.exports = require("./" + "inn" + "er.js");\n',
      "test/all.test.js": testOf("a", "ok(a.f())"),
    };
    const repo = createBranch(base, { "src/inner.js": moduleOf({ f: "return 2" }) });
    const { files } = await revertCheck(repo.write({ "lcov.info": lcov({ "src/inner.js": { 2: 1 } }) }));
    expect(files).toMatchObject([{ gate: "covered", revert: "unnoticed", revertDetail: "Ran the whole suite." }]);
  });

  test("a runner is given neither the tests nor the sources of another language", async () => {
    const base = { "tool.py": "def f():\n    return 1\n" };
    const change = { "tool.py": "def f():\n    return 2\n", "test_tool.py": "def test_f():\n    assert f() == 2\n" };
    const { outcomes } = await revertCheck(priceChange({ base, change }));
    expect(outcomes).toEqual({ "src/price.js": "noticed", "tool.py": "inconclusive" });
  });

  test("paths are given from the folder that the command runs in", async () => {
    const repo = createBranch(
      { "web/src/price.js": OLD_PRICE },
      { "web/src/price.js": NEW_PRICE, "web/test/it's $a price.test.js": testOf("price", "equal(price.total(2), 4)") },
    );
    expect((await revertCheck(repo, { "working-directory": "web" })).outcomes).toEqual({
      "web/src/price.js": "noticed",
    });
  });
});

describe("verdicts", () => {
  test.each([
    ["warn", "warning", "refactoring"],
    ["fail", "fail", "`revert-verdict`"],
  ])("under revert-verdict %s, a covered but unnoticed change is a %s", async (setting, verdict, words) => {
    const repo = priceChange({ noticed: false }).write(covering(1));
    const { files } = await revertCheck(repo, { "revert-verdict": setting });
    expect(files).toMatchObject([{ gate: "covered", verdict, reason: expect.stringContaining(words) }]);
    expect(files[0].suggestedTest).toEqual({ path: "test/price.test.js", exists: true });
  });

  test("a noticed change settles a file without coverage data or a linked test", async () => {
    const repo = createBranch({ "src/price.js": OLD_PRICE }, { "src/price.js": NEW_PRICE });
    const { files } = await revertCheck(repo, { "test-command": scripted("process.exit(reverted ? 1 : 0)") });
    expect(files).toMatchObject([{ gate: "no-tests", verdict: "pass", revert: "noticed" }]);
  });

  test.each([true, false])("measured misses fail whether or not the change is noticed: %s", async (noticed) => {
    const command = scripted(`load(); process.exit(reverted && ${noticed} ? 1 : 0)`);
    const { files } = await revertCheck(priceChange().write(covering(0)), { "test-command": command });
    expect(files).toMatchObject([{ verdict: "fail", revert: noticed ? "noticed" : "unnoticed" }]);
    expect(files[0].reason).toContain("0 of 1");
  });

  test("a line that the report misses counts as run once a test is seen to reach it", async () => {
    const { files, noticeIds } = await revertCheck(priceChange().write(covering(0)));
    expect(files).toMatchObject([{ verdict: "pass", lines: { covered: [2], uncovered: [] } }]);
    expect(noticeIds).toContain("lines-reached");
  });

  test("a removal is checked only when the pull request changes a test", async () => {
    const base = { "src/price.js": NEW_PRICE.replace("  return", "  if (x < 0) return 0;\n  return") };
    const withTest = await revertCheck(priceChange({ base }));
    expect(withTest.files).toMatchObject([{ gate: "removal", verdict: "warning", revert: "unnoticed" }]);
    const alone = await revertCheck(createBranch(base, { "src/price.js": NEW_PRICE }));
    expect(alone.files).toMatchObject([{ gate: "removal", verdict: "skip", revert: null }]);
  });
});

describe("new code", () => {
  const existing = { "src/tax.js": moduleOf({ rate: "return 1" }) };
  const extended = moduleOf({ rate: "return 1", gross: "return x + 1" });

  test.each([
    ["file", {}, "equal(tax.gross(1), 2)", "noticed"],
    ["file", {}, "tax.gross(1)", "unnoticed"],
    ["function", existing, "equal(tax.gross(1), 2)", "noticed"],
    ["function", existing, "tax.gross(1)", "unnoticed"],
    ["function", existing, "equal(typeof tax.gross, 'function')", "unnoticed"],
  ])("a new %s is emptied, not removed: %#", async (_, base, statement, revert) => {
    const repo = createBranch(base, { "src/tax.js": extended, "test/tax.test.js": testOf("tax", statement) });
    const { files } = await revertCheck(repo);
    expect(files).toMatchObject([{ revert, revertDetail: expect.stringMatching(/^Tried with an empty .*`gross`/) }]);
  });

  test("extracting a helper is unnoticed, though the old tests run through it", async () => {
    const repo = createBranch(
      { "src/price.js": NEW_PRICE, "test/price.test.js": testOf("price", "equal(price.total(2), 4)") },
      { "src/price.js": moduleOf({ total: "return twice(x)", twice: "return x * 2" }) },
    );
    expect((await revertCheck(repo)).outcomes).toEqual({ "src/price.js": "unnoticed" });
  });

  test("a changed constant that stays in the emptied file is not called unnoticed", async () => {
    const repo = createBranch(
      { "src/tax.js": moduleOf({ rate: "return RATE" }, "const RATE = 1;\n") },
      {
        "src/tax.js": moduleOf({ rate: "return RATE", gross: "return x" }, "const RATE = 2;\n"),
        "test/tax.test.js": testOf("tax", "tax.gross(1); equal(tax.rate(), 2)"),
      },
    );
    expect((await revertCheck(repo)).outcomes).toEqual({ "src/tax.js": "inconclusive" });
  });

  test("a new file whose functions cannot be emptied is inconclusive without a run", async () => {
    const repo = createBranch({}, { "src/Tax.kt": "fun rate() = Rate(1)\n" });
    const runs = countedRuns("");
    const { files } = await revertCheck(repo, { "test-command": runs.command });
    expect(files).toMatchObject([{ revert: "inconclusive", revertDetail: expect.stringContaining("is new") }]);
    expect(runs.count()).toBe(0);
  });

  test("a deleted file that the base imports is there for the run, and gone after it", async () => {
    const base = {
      "src/price.js": moduleOf({ total: 'return require("./old/same.js").same(x)' }),
      "src/old/same.js": moduleOf({ same: "return x" }),
    };
    const repo = priceChange({ noticed: false, base, change: { "src/old/same.js": null } });
    repo.git("clean", "-fdq");
    const before = treeState(repo);
    expect((await revertCheckInPlace(repo)).outcomes).toEqual({ "src/old/same.js": null, "src/price.js": "unnoticed" });
    expect(treeState(repo)).toEqual(before);
  });
});

describe("trust", () => {
  test.each(["pull_request_target", "workflow_run", "issue_comment"])("nothing runs under %s", async (event) => {
    vi.stubEnv("GITHUB_EVENT_NAME", event);
    const runs = countedRuns("");
    const { outcomes, noticeIds } = await revertCheck(priceChange(), { "test-command": runs.command });
    expect({ outcomes, runs: runs.count() }).toEqual({ outcomes: { "src/price.js": null }, runs: 0 });
    expect(noticeIds).toContain("revert-refused");
  });
});

describe("only a test's own verdict counts", () => {
  const counting =
    "const runs = fs.existsSync('runs') ? fs.statSync('runs').size + 1 : 1; fs.appendFileSync('runs', 'x');";

  test.each(["runs === 2", "runs % 2 === 0", "runs === 2 || runs === 3"])(
    "a test that fails when %s notices nothing",
    async (when) => {
      const repo = priceChange({ base: { ".gitignore": "runs\n" } });
      const { outcomes } = await revertCheck(repo, {
        "test-command": scripted(`load(); ${counting} process.exit(${when} ? 1 : 0)`),
      });
      expect(outcomes).toEqual({ "src/price.js": "unnoticed" });
    },
  );

  test("a checksum of the source makes the tests unusable", async () => {
    const script = `require("assert").equal(fs.readFileSync("src/price.js", "utf8"), ${JSON.stringify(NEW_PRICE)})`;
    const { outcomes, checks } = await revertCheck(priceChange(), { "test-command": scripted(script) });
    expect(outcomes).toEqual({ "src/price.js": "inconclusive" });
    expect(checks).toMatchObject([{ name: "tests-unusable", reason: expect.stringContaining("changes nothing") }]);
  });

  test.each([
    ["const [a, b] = tax.split(4)", "inconclusive"],
    ["const [a, b] = tax.split(4); equal(a, 2)", "noticed"],
  ])("a crash of the test %j on an emptied function is %s", async (statement, revert) => {
    const change = {
      "src/tax.js": moduleOf({ split: "return [x / 2, x]" }),
      "test/tax.test.js": testOf("tax", statement),
    };
    expect((await revertCheck(createBranch({}, change))).outcomes).toEqual({ "src/tax.js": revert });
  });

  test("a crash while the file loads is not noticing", async () => {
    const source = moduleOf({ rates: "return { full: 20 }", gross: "return x * FULL" }, "const FULL = rates().full;\n");
    const repo = createBranch({}, { "src/tax.js": source, "test/tax.test.js": testOf("tax", "ok(tax)") });
    const { files } = await revertCheck(repo, { "test-command": "node test/tax.test.js" });
    expect(files).toMatchObject([
      { revert: "unnoticed", revertDetail: expect.stringContaining("Tried with an empty `gross`.") },
    ]);
  });

  test("the misspelt name that a fix corrects is noticed", async () => {
    const repo = createBranch(
      { "src/tax.js": moduleOf({ code: "return x.toUpercase()" }) },
      {
        "src/tax.js": moduleOf({ code: "return x.toUpperCase()" }),
        "test/tax.test.js": testOf("tax", "ok(tax.code('a'))"),
      },
    );
    expect((await revertCheck(repo)).outcomes).toEqual({ "src/tax.js": "noticed" });
  });

  test.each([
    'equal(tax.label({}), "none", "an item needs no describe method")',
    "ok(/^none|no describe method$/.test(tax.label({})))",
  ])("the crash that a fix guards against is noticed, though %j speaks of the missing name", async (statement) => {
    const repo = createBranch(
      { "src/tax.js": moduleOf({ label: "return x.describe()" }) },
      {
        "src/tax.js": moduleOf({ label: 'return x.describe ? x.describe() : "none"' }),
        "test/tax.test.js": testOf("tax", statement),
      },
    );
    expect((await revertCheck(repo)).outcomes).toEqual({ "src/tax.js": "noticed" });
  });

  test.each(['ok(tax.rates["half"]())', 'equal(`it is ${tax.rates.half()}`, "it is 10")', "tax.rates.half()"])(
    "a new member that %j uses is only missing, though the old file has its name",
    async (statement) => {
      const source = (members: string) => `const half = () => 10;\nexports.rates = { ${members} };\n`;
      const repo = createBranch(
        { "src/tax.js": source("low: half") },
        { "src/tax.js": source("low: half, half"), "test/tax.test.js": testOf("tax", statement) },
      );
      expect((await revertCheck(repo)).files).toMatchObject([
        { revert: "inconclusive", revertDetail: expect.stringContaining("`half` does not exist") },
      ]);
    },
  );

  test.skipIf(lacks("python3 --version"))("a new parameter whose effect a test asserts is noticed", async () => {
    const statement = "self.assertEqual(cart.total(1, off=1), 0)";
    const repo = createBranch(
      { "cart.py": "def total(n):\n    return n\n" },
      {
        "cart.py": "def total(n, off=0):\n    return n - off\n",
        "test_cart.py": `import unittest, cart\nclass T(unittest.TestCase):\n    def test_a(self):\n        ${statement}\n`,
      },
    );
    const { outcomes } = await revertCheck(repo, { "test-command": "python3 -B -m unittest {tests}" });
    expect(outcomes).toEqual({ "cart.py": "noticed" });
  });

  test.skipIf(lacks("gcc --version"))(
    "old code that no longer builds is not noticed, though the compiler is silent",
    async () => {
      const repo = createBranch(
        { "a.c": "static int RATE = 1;\nint f(void) { return RATE; }\n", ".gitignore": "run\n" },
        {
          "a.c": "int f(void) { return 2; }\nint g(void) { return 0; }\n",
          "tests/test_a.c": '#include "../a.c"\nint main(void) { g(); return f() < 0; }\n',
        },
      );
      const { outcomes } = await revertCheck(repo, {
        "test-command": "gcc -o run tests/test_a.c 2>/dev/null && ./run",
      });
      expect(outcomes).toEqual({ "a.c": "inconclusive" });
    },
  );
});

describe("functions", () => {
  const check = (before: Record<string, string>, after: Record<string, string>, statement: string, given = {}) =>
    revertCheck(
      createBranch(
        { "src/tax.js": moduleOf(before) },
        { "src/tax.js": moduleOf(after), "test/tax.test.js": testOf("tax", statement) },
      ),
      given,
    );

  test("two edits of which either would do are judged together", async () => {
    const { files } = await check(
      { a: "return b(x)", b: "return x" },
      { a: "return Math.abs(b(x))", b: "return Math.abs(x)" },
      "equal(tax.a(-1), 1)",
    );
    expect(files).toMatchObject([{ revert: "noticed", verdict: "pass", unnoticedFunctions: [] }]);
  });
});

test("files that can only go back together are judged together", async () => {
  const files = (name: string, rate: number) => ({
    "src/tax.js": `exports.${name} = ${rate};\n`,
    "src/price.js": `const { ${name} } = require("./tax.js");\nconst rate = ${name}.valueOf();\n${moduleOf({ total: "return x * rate" })}`,
  });
  const repo = createBranch(files("OLD", 1), {
    ...files("NEW", 2),
    "test/price.test.js": testOf("price", "equal(price.total(2), 4)"),
  });
  const [price] = (await revertCheck(repo)).files;
  expect(price).toMatchObject({
    revert: "noticed",
    revertDetail: expect.stringContaining("together with `src/tax.js`"),
  });
});

describe("commands", () => {
  test("wider tests are asked before a change is called unnoticed, whatever the runner", async () => {
    const base = {
      "src/shop.js": 'exports.price = require("./price.js").total;\n',
      "test/shop.test.js": testOf("shop", "equal(shop.price(2), 4)"),
    };
    const repo = priceChange({ noticed: false, base });
    const { files } = await revertCheck(repo, { "test-command": "for t in {tests}; do node $t || exit 1; done" });
    expect(files).toMatchObject([{ revert: "noticed", revertDetail: "Ran the whole suite." }]);
  });

  test("they are asked too when the nearest fail three times and then pass", async () => {
    const command = scripted(`load();
      if (!reverted) process.exit(0);
      if (process.argv.includes("test/shop.test.js")) process.exit(1);
      fs.appendFileSync(__filename + ".count", "x");
      process.exit(fs.statSync(__filename + ".count").size <= 3 ? 1 : 0);`);
    const repo = priceChange({ base: { "src/shop.js": "", "test/shop.test.js": testOf("shop", "ok(true)") } });
    const { files } = await revertCheck(repo, { "test-command": `${command} {tests}` });
    expect(files).toMatchObject([{ revert: "noticed", revertDetail: "Ran the whole suite." }]);
  });

  test("a filter by class is left out of the widest run, since it can miss nested tests", async () => {
    const command = scripted(`load(); process.exit(reverted && process.argv.length === 2 ? 1 : 0)`);
    const { files } = await revertCheck(priceChange(), { "test-command": `${command} -Dtest={classes}` });
    expect(files).toMatchObject([{ revert: "noticed", revertDetail: "Ran the whole suite." }]);
  });

  test("a red test elsewhere is set aside and named, and the others give the answer", async () => {
    const base = { "src/shop.js": "", "test/shop.test.js": testOf("shop", "ok(false)") };
    const { files, checks, notices } = await revertCheck(priceChange({ noticed: false, base }));
    expect(files).toMatchObject([{ revert: "unnoticed" }]);
    expect(notices.find(({ id }) => id === "tests-set-aside")?.message).toContain("already fails: `case 0`");
    expect(checks).toEqual([]);
  });

  test("neither stage blames the tests for code whose own test cannot load", async () => {
    const repo = createBranch(
      {
        "src/price.js": moduleOf({ total: "return x", unit: "return x + 1" }),
        "test/shop.test.js": testOf("price", "ok(price.unit(1) === 2)"),
      },
      {
        "src/price.js": moduleOf({ total: "return x >= 50", unit: "return x + 1" }),
        "test/price.test.js": `require("../build/missing.js");\n${testOf("price", "ok(price.total(50) === true)")}`,
      },
    );
    const { files, checks } = await revertCheck(repo, { mutation: "warn" });
    expect(files).toMatchObject([{ revert: "inconclusive", mutants: [{ status: "skipped" }] }]);
    expect(checks.find(({ name }) => name === "tests-unusable")?.reason).toContain("No passing test reaches");
  });

  test("a runner that searches the whole tree finds no test in the journal", async () => {
    const { outcomes } = await revertCheckInPlace(priceChange(), { "test-command": "node --test" });
    expect(outcomes).toEqual({ "src/price.js": "noticed" });
  });

  test("several lines stop at the first failure", async () => {
    const { outcomes } = await revertCheck(priceChange(), { "test-command": "node --test {tests}\necho done" });
    expect(outcomes).toEqual({ "src/price.js": "noticed" });
  });

  test("`test-commands` gives each part its runner, with paths from the folder that it enters", async () => {
    const part = (folder: string, source: string, statement: string) => ({
      [`${folder}/src/price.js`]: source,
      [`${folder}/test/price.test.js`]: testOf("price", statement),
    });
    const repo = createBranch(
      { ...part("a", OLD_PRICE, "ok(price)"), ...part("b", OLD_PRICE, "ok(price)"), "c/price.js": OLD_PRICE },
      {
        ...part("a", NEW_PRICE, "equal(price.total(2), 4)"),
        ...part("b", NEW_PRICE, "ok(price)"),
        "c/price.js": NEW_PRICE,
      },
    );
    const { outcomes } = await revertCheck(repo, {
      "test-command": "",
      "test-commands": "a/** => cd a && node --test {tests}\nb => node -e '[1, 2].map((n) => n)' && node {tests}",
    });
    expect(outcomes).toEqual({
      "a/src/price.js": "noticed",
      "b/src/price.js": "unnoticed",
      "c/price.js": "inconclusive",
    });
  });

  test("under `revert-verdict: off` nothing runs", async () => {
    const runs = countedRuns("");
    const repo = createBranch({ "src/price.js": OLD_PRICE }, { "src/price.js": NEW_PRICE });
    const { outcomes } = await revertCheck(repo, { "test-command": runs.command, "revert-verdict": "off" });
    expect({ outcomes, runs: runs.count() }).toEqual({ outcomes: { "src/price.js": null }, runs: 0 });
  });

  test.each([
    ["commit -qam wip", "amend"],
    ["add src/price.js", "index"],
  ])("`git %s` during the check is pointed out, and nobody is told to restore", async (action, words) => {
    const git = `git -c user.name=test -c user.email=test@example.com ${action}`;
    const command = scripted(`if (reverted) require("child_process").spawnSync("${git}", { shell: true }); load()`);
    const { notices } = await revertCheckInPlace(priceChange(), { "test-command": command });
    expect(notices.filter(({ id }) => id.startsWith("revert"))).toMatchObject([
      { id: "revert-recorded", message: expect.stringMatching(new RegExp(`(?=.*${words}).*src/price.js`)) },
    ]);
  });
});
