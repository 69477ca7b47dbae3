import { describe, expect, test } from "vitest";
import { StageBudget } from "../../../../src/experiments/budget.js";
import { analyseTest } from "../../../../src/patch/tests/analyse.js";
import { repeatTests } from "../../../../src/stages/tests/flaky.js";
import { findStopped } from "../../../../src/stages/tests/former.js";
import { findUnit } from "../../../../src/stages/tests/titles.js";
import { changeOf } from "../../../support/patch.js";
import { scriptedLab } from "../../../support/scripted-lab.js";

const result = (name: string, status = "passed") => ({ file: "a", name, status, ms: 1 });

test.each([
  ["a.test.js", '«→test("adds", () => f());\ntest("adds up", () => g());\n»', "adds up", 2],
  ["a.test.js", '«→test("a", () => f());\ntest.each([1])("fee of %i (x)", () => g());\n»', "fee of 1 (x)", 2],
  [
    "a.test.js",
    '«→describe("one", () => {\n  it("works", () => f());\n});\ndescribe("two", () => {\n  it("works", () => g());\n});\n»',
    "two > works",
    5,
  ],
  ["test_a.py", "«→def test_a():\n    f()\n\ndef test_fee(n):\n    g()\n»", "test_fee[1-x]", 4],
  ["a.test.js", '«→test("adds", () => f());\n»', "adds up", undefined],
])("in %s, %j declares `%s` on line %s", async (path, text, name, line) => {
  const { after } = await analyseTest(await changeOf(path, text));
  expect(findUnit(after, { file: path, name })?.start).toBe(line);
});

describe("a test that no longer runs", () => {
  const DECLARED = 'it("pays", f);';
  const stopped = (before: string[], now: object[], after = `${DECLARED} // edited`) =>
    findStopped(
      before.map((name) => result(name)),
      now,
      () => ({ before: DECLARED, after }),
    ).map(({ name }) => name);

  test("is found if its file still declares it", () => {
    expect(stopped(["pays"], [])).toEqual(["pays"]);
    expect(stopped(["pays"], [result("pays", "skipped")])).toEqual(["pays"]);
    expect(stopped(["pays"], [], DECLARED)).toEqual(["pays"]);
  });

  test("is left to the syntax if it was deleted or renamed", () => {
    expect(stopped(["pays"], [result("pays up")], 'it("pays up", f);')).toEqual([]);
  });

  test("is none if only its group was renamed, or its table lost a row", () => {
    expect(stopped(["old > pays"], [result("new > pays")])).toEqual([]);
    expect(stopped(["pays[1]", "pays[2]"], [result("pays[1]")])).toEqual([]);
  });
});

describe("a new test", () => {
  async function repeat(tests, budgetMs = 30_000) {
    const { lab, baseline, elapsedMs } = scriptedLab({ files: { a: tests } });
    const budget = new StageBudget(300_000, elapsedMs);
    await baseline.measure(["a"], await lab.openBench(budget));
    const share = new StageBudget(budgetMs, elapsedMs);
    const [tally] = await share.spendOn(() => repeatTests([result("added")], baseline.harness, lab, share));
    return tally;
  }

  test("runs ten times", async () => {
    expect(await repeat({ added: () => true })).toEqual({ passed: 10, failed: 0 });
  });

  test("that fails now and then gets both results", async () => {
    let runs = 0;
    const { passed, failed } = await repeat({ added: () => ++runs % 3 !== 0 });
    expect([passed > 0, failed > 0]).toEqual([true, true]);
  });

  test("that needs an earlier test of its file is not flaky", async () => {
    const tests = { first: () => true, added: ({ earlier }) => earlier.includes("first") };
    expect(await repeat(tests)).toEqual({ passed: 10, failed: 0 });
  });

  test("that is slow runs only as often as its share of the time allows", async () => {
    expect(await repeat({ added: () => 4000 }, 10_000)).toEqual({ passed: 3, failed: 0 });
  });
});
