import { expect, test } from "vitest";
import { parseRankFlags, scoreOf } from "../../../src/commands/rank/score.js";

const { weights } = parseRankFlags({});
const none = { covered: 0, total: 0 };
const lines = { covered: 66, total: 99 };

test("the score is the weighted gap times the logarithm of the size", () => {
  const totals = { lines, branches: { covered: 1, total: 4 }, functions: { covered: 1, total: 2 } };
  expect(scoreOf(totals, weights)).toBeCloseTo((0.5 * 75 + 0.3 * 50 + (0.2 * 100) / 3) * 2);
});

test("a measure that is lacking hands its weight to the others", () => {
  expect(scoreOf({ lines, branches: none, functions: none }, weights)).toBeCloseTo((100 / 3) * 2);
  expect(scoreOf({ lines, branches: none, functions: { covered: 0, total: 1 } }, weights)).toBeCloseTo(
    (0.6 * 100 + (0.4 * 100) / 3) * 2,
  );
});

test("a file with no measure that has a weight scores 0", () => {
  expect(scoreOf({ lines, branches: none, functions: none }, { branches: 1, functions: 0, lines: 0 })).toBe(0);
});

test("flags are read from text", () => {
  expect(parseRankFlags({ weights: "2, .5,0", top: "3", minLines: "0" })).toEqual({
    weights: { branches: 2, functions: 0.5, lines: 0 },
    top: 3,
    minLines: 0,
  });
});

test.each([
  [{ weights: "1,2" }, "--weights"],
  [{ weights: "0,0,0" }, "--weights"],
  [{ weights: "1,-1,1" }, "--weights"],
  [{ weights: "1,,1" }, "--weights"],
  [{ top: "0" }, "--top"],
  [{ top: "ten" }, "--top"],
  [{ minLines: "1.5" }, "--min-lines"],
])("%j is refused by name", (flags, name) => {
  expect(() => parseRankFlags(flags)).toThrow(name);
});
