import { afterEach, describe, expect, test, vi } from "vitest";
import { createBranch, lcov } from "../../support/repo.js";
import {
  moduleOf,
  NEW_PRICE,
  OLD_PRICE,
  priceChange,
  revertCheck,
  scripted,
  testOf,
  treeState,
} from "../../support/revert.js";

afterEach(() => vi.unstubAllEnvs());

const covering = (hits: number) => ({ "lcov.info": lcov({ "src/price.js": { 1: 1, 2: hits } }) });
const taxChange = {
  base: { "src/tax.js": moduleOf({ rate: "return 1" }), "test/tax.test.js": testOf("tax", "ok(tax.rate())") },
  change: { "src/tax.js": moduleOf({ rate: "return 20" }) },
};

describe("outcomes", () => {
  test("a change that a test fails without is noticed, and the detail names the tests", async () => {
    const { files } = await revertCheck(priceChange());
    expect(files).toMatchObject([{ revert: "noticed", verdict: "pass", revertDetail: "Ran `test/price.test.js`." }]);
  });

  test("when the tests pass without the whole change, one run shows every file unnoticed", async () => {
    const { outcomes, runs } = await revertCheck(priceChange({ noticed: false, ...taxChange }));
    expect(outcomes).toEqual({ "src/price.js": "unnoticed", "src/tax.js": "unnoticed" });
    expect(runs).toBe(2);
  });

  test("otherwise each file is reverted by itself", async () => {
    const { outcomes } = await revertCheck(priceChange(taxChange));
    expect(outcomes).toEqual({ "src/price.js": "noticed", "src/tax.js": "unnoticed" });
  });

  test.each([
    ["already fail", "process.exit(1)", {}],
    ["ran no test", "console.log('no tests ran in 0.01s'); process.exit(5)", {}],
    ["did not finish", "setInterval(() => {}, 1000)", { "revert-timeout": 1 }],
    ["could not be started", "process.exit(127)", {}],
    ["compile or import error", "if (reverted) throw new Error('Cannot find module x')", {}],
    ["not repeatable", "if (fs.existsSync('seen')) process.exit(1); fs.writeFileSync('seen', '')", {}],
  ])("it is inconclusive, and the verdict stands, when the reason is: %s", async (reason, script, given) => {
    const { files } = await revertCheck(priceChange(), { "test-command": scripted(script), ...given });
    expect(files).toMatchObject([{ revert: "inconclusive", verdict: "pass" }]);
    expect(files[0].revertDetail).toContain(reason);
  });

  test("files that the time does not reach are inconclusive, and come back", async () => {
    const repo = priceChange(taxChange);
    const before = treeState(repo);
    const command = scripted("if (reverted) setInterval(() => {}, 1000)");
    const { files } = await revertCheck(repo, { "test-command": command, "revert-timeout": 4 });
    expect(files.map(({ revert }) => revert)).toEqual(["inconclusive", "inconclusive"]);
    expect(files[1].revertDetail).toContain("`revert-timeout`");
    expect(treeState(repo)).toEqual(before);
  });

  test("with no test to select, nothing runs", async () => {
    const { files, runs } = await revertCheck(
      createBranch({ "src/price.js": OLD_PRICE }, { "src/price.js": NEW_PRICE }),
    );
    expect(files).toMatchObject([{ revert: "inconclusive", revertDetail: "No test was found to run for this file." }]);
    expect(runs).toBe(0);
  });

  test("a covered file that no test is linked to is checked against the whole suite", async () => {
    const base = {
      "src/inner.js": moduleOf({ f: "return 1" }),
      "src/a.js": 'module.exports = require("./" + "inn" + "er.js");\n',
      "test/all.test.js": testOf("a", "ok(a.f())"),
    };
    const repo = createBranch(base, { "src/inner.js": moduleOf({ f: "return 2" }) });
    const { files } = await revertCheck(repo.write({ "lcov.info": lcov({ "src/inner.js": { 2: 1 } }) }));
    expect(files).toMatchObject([{ gate: "covered", revert: "unnoticed", revertDetail: null }]);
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
    expect(files).toMatchObject([{ gate: "no-tests", verdict: "pass", revert: "noticed", revertDetail: null }]);
  });

  test.each([true, false])("measured misses fail whether or not the change is noticed: %s", async (noticed) => {
    const { files } = await revertCheck(priceChange({ noticed }).write(covering(0)));
    expect(files).toMatchObject([{ verdict: "fail", revert: noticed ? "noticed" : "unnoticed" }]);
    expect(files[0].reason).toContain("0 of 1");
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
    expect(files).toMatchObject([{ revert, revertDetail: expect.stringMatching(/^Emptied .*`gross`/) }]);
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

  test("a new file in a language that cannot be emptied is inconclusive without a run", async () => {
    const repo = createBranch({}, { "src/Tax.kt": "fun rate(): Int {\n  return 1\n}\n" });
    const { files, runs } = await revertCheck(repo, { "test-command": "exit 0" });
    expect(files).toMatchObject([{ revert: "inconclusive", revertDetail: expect.stringContaining("is new") }]);
    expect(runs).toBe(0);
  });

  test("a deleted file that the base imports is there for the run, and gone after it", async () => {
    const base = {
      "src/price.js": moduleOf({ total: 'return require("./old/same.js").same(x)' }),
      "src/old/same.js": moduleOf({ same: "return x" }),
    };
    const repo = priceChange({ noticed: false, base, change: { "src/old/same.js": null } });
    repo.git("clean", "-fdq");
    const before = treeState(repo);
    expect((await revertCheck(repo)).outcomes).toEqual({ "src/old/same.js": null, "src/price.js": "unnoticed" });
    expect(treeState(repo)).toEqual(before);
  });
});

describe("trust", () => {
  test.each(["pull_request_target", "workflow_run"])("nothing runs under %s", async (event) => {
    vi.stubEnv("GITHUB_EVENT_NAME", event);
    const { outcomes, runs, noticeIds } = await revertCheck(priceChange());
    expect({ outcomes, runs }).toEqual({ outcomes: { "src/price.js": null }, runs: 0 });
    expect(noticeIds).toContain("revert-refused");
  });
});

test("all linked tests run, though only ten are listed", async () => {
  const smoke = Array.from({ length: 11 }, (_, index) => [`checks/price.${index + 10}.js`, ""]);
  const repo = createBranch(
    { "src/price.js": OLD_PRICE, ...Object.fromEntries(smoke), "checks/price.99.js": "" },
    { "src/price.js": NEW_PRICE },
  );
  const command = scripted('process.exit(reverted && process.argv.includes("checks/price.99.js") ? 1 : 0)');
  const { files } = await revertCheck(repo, {
    "test-command": `${command} {tests}`,
    "test-patterns": "src/*.js => checks/{name}.*.js",
  });
  expect(files).toMatchObject([{ revert: "noticed", decidedBy: "revert", tests: { length: 10 } }]);
});
