import { expect, test } from "vitest";
import { explainSurvival } from "../../../../src/stages/mutation/causes.js";

const hit = (test: string | null, effect: string, seen = {}) => ({ file: "a.test.js", test, effect, ...seen });
const boundary = (left: string, right: string) => ({ operator: "boundary", operands: [left, right] });
const ARITHMETIC = { operator: "arithmetic" };

test("a test that gets another value, and passes, lacks an assertion", () => {
  const hits = [hit("free", "same"), hit("has a fee", "differs", { original: 12, mutated: 4 / 3 })];
  expect(explainSurvival(ARITHMETIC, hits)).toMatchObject({
    cause: "missing-assertion",
    tests: ["free", "has a fee"],
    observed: { test: "has a fee", original: "12", mutated: "1.33" },
  });
});

test("a long number is not shown, since it may be an id", () => {
  const hits = [hit("pays", "differs", { original: 4111111111111111, mutated: 1 })];
  expect(explainSurvival(ARITHMETIC, hits).observed).toMatchObject({ test: "pays", original: null, mutated: null });
});

test.each([
  ["total", "50", { below: [10, 50] }, { below: [2, 50], above: [90, 50] }, ["10", "90"]],
  ["50", "total", { below: [50, 90] }, { above: [50, 10] }, ["10", "90"]],
  ["total", "limit", { below: [10, 50] }, { above: [90, 70] }, []],
])("at the boundary of %s and %s, the nearest values that tests had are shown", (left, right, one, other, nearest) => {
  expect(explainSurvival(boundary(left, right), [hit("a", "same", one), hit("b", "same", other)])).toMatchObject({
    cause: "missing-input",
    observed: { subject: "total", nearest },
  });
});

test("without a record of every value, the cause is unknown", () => {
  expect(explainSurvival(ARITHMETIC, null)).toEqual({ cause: null });
  expect(explainSurvival(ARITHMETIC, [hit("a", "same"), hit("b", "unknown")])).toEqual({
    cause: null,
    tests: ["a", "b"],
  });
  expect(explainSurvival(ARITHMETIC, [hit(null, "differs")]).cause).toBeNull();
});
