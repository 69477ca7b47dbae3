import { expect, test } from "vitest";
import { headlineOf } from "../../../src/report/wording/headline.js";
import { plainText } from "../../../src/report/wording/phrase.js";
import { describeFigures } from "../../../src/report/wording/run.js";
import { cart, compared, file, result, survivor } from "../../support/results.js";

const check = (verdict, name = "project-threshold") => ({ name, verdict, reason: "" });
const mutants = (killed, survived, skipped = 0) => ({ killed, survived, skipped, timeout: 0, invalid: 2 });
const noticed = file("a.ts", { revert: "noticed" });
const unnoticed = file("a.ts", { verdict: "warning", decidedBy: "revert", revert: "unnoticed" });
const sloppy = file("s.ts", {
  verdict: "warning",
  decidedBy: "mutation",
  mutants: Array.from({ length: 13 }, (_, index) => survivor({ line: index + 1 })),
});
const unmeasured = file("a.ts", { gate: "tests-changed", lines: null });
const skipped = (gate) => file("a.ts", { verdict: "skip", gate, lines: null });

test.each([
  ["10 changed lines never ran", { files: [cart, { ...cart, path: "b.ts" }] }],
  ["Project coverage misses its floor", { files: [file("a.ts")], checks: [check("fail")] }],
  [
    "5 changed lines never ran and 2 checks failed",
    { files: [cart], checks: [check("fail", "a"), check("fail", "b")] },
  ],
  ["1 check needs a look (waived)", { checks: [check("warning", "a")], waiver: { by: "skip-label", label: "hotfix" } }],
  ["A metric is out of bounds", { checks: [check("fail", "metric:size")] }],
  ["A new test passes whatever the code does", { checks: [check("warning", "ineffective-test")] }],
  ["1 file changed without its tests", { files: [{ ...unmeasured, verdict: "warning", gate: "tests-unchanged" }] }],
  ["No test was found for 1 changed file", { files: [{ ...unmeasured, verdict: "fail", gate: "no-tests" }] }],
  ["No test notices the change to 1 file", { files: [unnoticed] }],
  ["13 of 23 mutants survived", { files: [sloppy], mutation: mutants(10, 13) }],
  [
    "A test failed, 5 changed lines never ran and 13 of 23 mutants survived, with 1 more finding",
    { files: [unnoticed, cart, sloppy], mutation: mutants(10, 13), checks: [check("fail", "failed-tests")] },
  ],
  [
    "Tests ran the changed code, fail without it and caught all 9 mutants",
    { files: [noticed], mutation: mutants(9, 0) },
  ],
  ["Tests ran the changed code and caught 9 of 12 mutants", { files: [file("a.ts")], mutation: mutants(9, 0, 3) }],
  ["Tests ran the changed code and notice the change in 1 of 2 files", { files: [noticed, file("b.ts")] }],
  ["Tests ran the changed code", { files: [file("a.ts", { revert: "unnoticed" })] }],
  ["Tests ran the changed code", { files: [{ ...noticed, unnoticedFunctions: [{ name: "f", start: 1, end: 2 }] }] }],
  ["Tests fail without this change", { files: [{ ...unmeasured, revert: "noticed" }] }],
  ["Tests ran the changed code", { files: [file("a.ts"), skipped("inert")] }],
  ["Tests ran enough of the changed code", { files: [{ ...cart, verdict: "pass", gate: "covered" }] }],
  ["This change comes with tests", { files: [file("b.ts"), unmeasured] }],
  ["Nothing in this change needs a test", { files: [skipped("inert")], checks: [check("pass")] }],
  ["Nothing in this change needs a test", {}],
  ["No changed code was measured", { files: [skipped("no-tests")] }],
])("the headline is “%s”", (headline, fields) => {
  expect(headlineOf(result(fields))).toBe(headline);
});

test.each([
  ["No source file changed", { project: null }],
  ["No changed lines to measure", { files: [skipped("inert")], project: compared(0, 0, null) }],
  ["No coverage report, so files were judged only by whether they have tests", { files: [unmeasured], project: null }],
  [
    "No report measures the changed lines, so files were judged only by whether they have tests · project coverage 50%",
    { files: [unmeasured], project: compared(1, 2, null) },
  ],
  ["No source file changed · project coverage 50% (unchanged)", { project: compared(1, 2, 50) }],
  ["No source file changed · project coverage 50% (+1 point)", { project: compared(1, 2, 49) }],
  ["No source file changed · project coverage 50% (-0.02 points)", { project: compared(1, 2, 50.02) }],
])("the figures read “%s”", (figures, fields) => {
  expect(plainText(describeFigures(result(fields)))).toBe(figures);
});
