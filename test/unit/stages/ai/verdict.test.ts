import fc from "fast-check";
import { expect, test } from "vitest";
import { conclude } from "../../../../src/gates/file/conclusion.js";
import { openFiles } from "../../../../src/stages/ai/stage.js";
import { related, sourceFile } from "../../../support/ai.js";
import { optionsWith } from "../../../support/model.js";

const opinion = (verdict, confidence = 0.9) => ({ model: "m", verdict, confidence, reason: "r", missingTest: null });
const after = (given, said, sawEverything = true) =>
  conclude(sourceFile("a.ts", given), [{ stage: "ai", path: "a.ts", opinion: said, sawEverything }], optionsWith());

// What each gate ends as after a pass, a warning and a fail.
test.each([
  ["unlinked-low", "sure", ["warning", "fail", "fail"]],
  ["unlinked-low", "unsure", ["fail", "fail", "fail"]],
  ["unlinked-low", "shown only a part", ["warning", "fail", "fail"]],
  ["tests-unlinked", "sure", ["pass", "warning", "fail"]],
  ["tests-unlinked", "unsure", ["warning", "warning", "warning"]],
  ["tests-unlinked", "shown only a part", ["warning", "warning", "warning"]],
  ["tests-changed", "sure", ["pass", "warning", "fail"]],
  ["tests-changed", "unsure", ["pass", "warning", "warning"]],
  ["tests-changed", "shown only a part", ["pass", "warning", "warning"]],
])("on %s, a model that is %s gives %j", (gate, state, expected) => {
  const verdicts = ["pass", "warning", "fail"].map(
    (said) => after({ gate }, opinion(said, state === "unsure" ? 0.69 : 0.7), state !== "shown only a part").verdict,
  );
  expect(verdicts).toEqual(expected);
});

test("no opinion turns a measured miss into a pass", () => {
  const said = fc.constantFrom("pass", "warning", "fail");
  fc.assert(
    fc.property(said, fc.double({ min: 0, max: 1, noNaN: true }), fc.boolean(), (verdict, confidence, isWhole) => {
      expect(after({ gate: "unlinked-low" }, opinion(verdict, confidence), isWhole).verdict).not.toBe("pass");
    }),
  );
});

test("a change that the report cannot measure at worst warns", () => {
  expect(after({ gate: "tests-changed", maxSeverity: "warning" }, opinion("fail", 1)).verdict).toBe("warning");
});

test("a moved verdict says so in our words, and names the test to extend", () => {
  expect(after({ gate: "tests-changed", tests: [related("a.test.ts", true)] }, opinion("fail"))).toMatchObject({
    gate: "tests-changed",
    reason: "The gate's reason. The model's opinion makes this a fail.",
    suggestedTest: { path: "a.test.ts", exists: true },
    ai: opinion("fail"),
  });
});

test("a file that the model passes needs no test suggested", () => {
  expect(after({ suggestedTest: { path: "t.ts", exists: false } }, opinion("pass")).suggestedTest).toBeNull();
});

test("only files that nothing else has settled are open, those that block first", () => {
  const files = [
    sourceFile("linked", { gate: "tests-changed" }),
    sourceFile("unlinked", { gate: "tests-unlinked" }),
    sourceFile("low", { gate: "unlinked-low" }),
    sourceFile("covered", { gate: "covered", verdict: "pass" }),
    sourceFile("under-tested", { gate: "under-tested", verdict: "fail" }),
    sourceFile("within the allowance", { gate: "unlinked-low", verdict: "warning" }),
    sourceFile("failed by an option", { gate: "unlinked-low", estimated: true }),
    sourceFile("skipped by an option", { gate: "tests-changed", verdict: "skip", maxSeverity: "skip" }),
    sourceFile("noticed", { gate: "tests-changed" }),
    sourceFile("unnoticed", { gate: "tests-unlinked" }),
  ];
  const outcomes = { unlinked: "inconclusive", noticed: "noticed", unnoticed: "unnoticed" };
  const findings = Object.entries(outcomes).map(([path, outcome]) => ({ stage: "revert", path, outcome }));
  const open = openFiles(files, findings, optionsWith({ missingCoverage: "fail" }));
  expect(open.map(({ change }) => change.path)).toEqual(["low", "unlinked", "linked"]);
});
