import { expect, test } from "vitest";
import { headlineOf } from "../../../src/report/wording/headline.js";
import { plainText } from "../../../src/report/wording/phrase.js";
import { describeFigures } from "../../../src/report/wording/run.js";
import { cart, compared, file, result } from "../../support/results.js";

const check = (verdict) => ({ name: "project-threshold", verdict, reason: "" });
const unmeasured = file("a.ts", { gate: "tests-changed", lines: null });
const skipped = (gate) => file("a.ts", { verdict: "skip", gate, lines: null });

test.each([
  ["2 files need tests", { files: [cart, cart, file("b.ts", { verdict: "warning" })] }],
  ["1 check failed", { files: [file("a.ts")], checks: [check("fail")] }],
  ["1 file needs tests and 2 checks failed", { files: [cart], checks: [check("fail"), check("fail")] }],
  ["1 file may need tests", { files: [file("a.ts", { verdict: "warning" })] }],
  ["1 check needs a look (waived)", { checks: [check("warning")], waiver: { by: "skip-label", label: "hotfix" } }],
  ["1 check needs a look", { checks: [check("warning")] }],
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
  ["No coverage report, so files were judged by their tests alone", { files: [unmeasured], project: null }],
  [
    "No report measures the changed lines, so files were judged by their tests alone · project coverage 50%",
    { files: [unmeasured], project: compared(1, 2, null) },
  ],
  ["No source file changed · project coverage 50% (unchanged)", { project: compared(1, 2, 50) }],
  ["No source file changed · project coverage 50% (+1 point)", { project: compared(1, 2, 49) }],
  ["No source file changed · project coverage 50% (-0.02 points)", { project: compared(1, 2, 50.02) }],
])("the figures read “%s”", (figures, fields) => {
  expect(plainText(describeFigures(result(fields)))).toBe(figures);
});
