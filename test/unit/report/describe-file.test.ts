import { expect, test } from "vitest";
import { describeMiss, describeOpinions, missesOf } from "../../../src/report/wording/file.js";
import { plainText } from "../../../src/report/wording/phrase.js";
import { file, gap } from "../../support/results.js";

const misses = (fields) => missesOf(file("a.ts", fields)).map((miss) => plainText(describeMiss("a.ts", miss)));
const opinions = (fields) => describeOpinions(file("a.ts", fields)).map((words) => plainText(words));

test("the gaps of one function share a sentence, which does not claim that the function never ran", () => {
  expect(misses({ gaps: [gap(1, 1, null), gap(4, 5, "total"), gap(9, 9, "total")] })).toEqual([
    "Line 1 never ran.",
    "Lines 4-5, 9 in `total` never ran.",
  ]);
});

test("a condition is not named beside the lines behind it that never ran", () => {
  const untaken = (line) => ({ ...gap(line, line, "total"), kind: "partial" });
  expect(misses({ gaps: [gap(4, 5, "total"), untaken(3), untaken(8)] })).toEqual([
    "Lines 4-5 in `total` never ran.",
    "Line 8 in `total` ran with a branch never taken.",
  ]);
});

test("an untested public function is named once, with the gaps of the functions inside it", () => {
  const untestedFunctions = [{ name: "refund", start: 10, end: 20 }];
  expect(misses({ untestedFunctions, gaps: [gap(11, 12, "refund"), gap(14, 14, "inner")] })).toEqual([
    "Public function `refund` (lines 11-12, 14) never ran.",
  ]);
});

test("without coverage data, a function is said to be unnamed and not to have never run", () => {
  expect(misses({ lines: null, untestedFunctions: [{ name: "refund", start: 10, end: 20 }] })).toEqual([
    "No test mentions the public function `refund` (lines 10-20).",
  ]);
});

test.each([
  ["noticed", "A test fails without this change."],
  ["unnoticed", "The tests pass without this change."],
])("the revert outcome %s is put in plain words, once", (revert, words) => {
  expect(opinions({ revert })).toEqual([words]);
  expect(opinions({ revert, decidedBy: "revert" })).toEqual([]);
});

test("a model's words are quoted as the model's, and cut when long", () => {
  const ai = { model: null, verdict: "pass", confidence: 0.9, reason: "x".repeat(900), missingTest: null };
  expect(opinions({ ai })).toEqual([`The model (pass, confidence 0.9) says: “${"x".repeat(239)}…”`]);
});

test("a function that never ran, or in which a mutant survives, is not also said to be unnoticed", () => {
  const unnoticedFunctions = ["refund", "total", "tax"].map((name, i) => ({
    name,
    start: 10 * i + 1,
    end: 10 * i + 5,
  }));
  const mutants = [{ line: 12, operator: "boundary", original: "a < b", replacement: "a <= b", status: "survived" }];
  expect(misses({ unnoticedFunctions, mutants, gaps: [gap(2, 3, "refund")] })).toEqual([
    "Lines 2-3 in `refund` never ran.",
    "The tests still pass with `a <= b` in place of `a < b` (line 12). Add a test with a value exactly on the boundary.",
    "No test notices the change to `tax` (lines 21-25).",
  ]);
});

test("a file that fails for lines that never ran is not also said to be unnoticed", () => {
  expect(opinions({ verdict: "fail", revert: "unnoticed", gaps: [gap(2, 3, "refund")] })).toEqual([]);
});
