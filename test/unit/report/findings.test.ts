import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { acceptancesIn, acceptFindings } from "../../../src/gates/findings/accept.js";
import { createIdentifier } from "../../../src/gates/findings/ids.js";
import { worstOf } from "../../../src/model/verdict.js";
import { withFindings } from "../../../src/report/findings/list.js";
import { compareFindings, describeProgress, tracesOf } from "../../../src/report/findings/progress.js";
import { renderMarkdown } from "../../../src/report/markdown/render.js";
import { describeMutation, describeSurvivor } from "../../../src/report/wording/mutants.js";
import { plainText } from "../../../src/report/wording/phrase.js";
import { notesOf } from "../../../src/report/wording/run.js";
import { cart, file, gap, result, samples, survivor } from "../../support/results.js";

const OPTIONS = { mutation: "warn", revertVerdict: "warn", requireTestChange: "off", failOn: "fail", skipLabel: null };
const named = (name: string, start: number, end = start + 4) => ({ name, start, end });

function judged(fields, { functions = [], ...options } = {}) {
  return withFindings(result({ files: [file("a.ts", fields)] }), {
    options: { ...OPTIONS, ...options },
    changedFunctions: new Map([["a.ts", functions]]),
    identify: createIdentifier([], [], { read: () => null }),
  });
}

const brief = (...args: Parameters<typeof judged>) =>
  judged(...args).findings.map(({ verdict, kind, function: name }) => [verdict, kind, name].filter(Boolean).join(" "));

const untested = {
  verdict: "fail",
  gate: "untested",
  decidedBy: "gate",
  lines: { covered: [11], uncovered: [2, 3], partial: [] },
  gaps: [gap(2, 3, "refund")],
};

describe("the findings of a file", () => {
  test("a function's missed lines are one, and an untaken branch is none", () => {
    expect(brief({ ...cart, gaps: [...cart.gaps, gap(9, 9, "total")] })).toEqual([
      "fail uncovered refund",
      "fail uncovered total",
    ]);
  });

  test("a file that passes has none, though it is unnoticed in whole or in part", () => {
    for (const fields of [{ revert: "unnoticed" }, { revert: "noticed", unnoticedFunctions: [named("tax", 1)] }]) {
      const passing = judged({ ...fields, gaps: [gap(9, 9, "total")] });
      expect(passing.findings).toEqual([]);
      expect(renderMarkdown(passing)).toMatch(/The tests pass without this change|No test notices the change to `tax`/);
    }
  });

  test("survivors come most telling first, with the verdict that `mutation` gives them", () => {
    const operators = ["boundary", "throw", "arithmetic", "return", "statement"];
    const mutants = operators.map((operator, index) => survivor({ line: index + 1, operator, function: operator }));
    expect(brief({ ...untested, mutants }).slice(1)).toEqual(
      ["return", "statement", "throw", "arithmetic", "boundary"].map((name) => `warning survivor ${name}`),
    );
    expect(brief({ ...untested, mutants }, { mutation: "fail" })[1]).toBe("fail survivor return");
  });

  test("lines that never ran explain why their function is unnoticed, but not why another is", () => {
    const fields = { ...untested, revert: "unnoticed" };
    expect(brief(fields, { functions: [named("refund", 1)] })).toEqual(["fail uncovered refund"]);
    expect(brief(fields, { functions: [named("refund", 1), named("tax", 10)] })).toEqual([
      "fail uncovered refund",
      "warning unnoticed tax",
    ]);
  });

  test("a survivor explains an unnoticed function, unless accepting it would lift a failure", () => {
    const fields = {
      decidedBy: "revert",
      revert: "noticed",
      unnoticedFunctions: [named("isFree", 1)],
      mutants: [survivor()],
    };
    expect(brief({ ...fields, verdict: "warning" })).toEqual(["warning survivor isFree"]);
    expect(brief({ ...fields, verdict: "fail" }, { revertVerdict: "fail" })).toEqual([
      "fail unnoticed isFree",
      "warning survivor isFree",
    ]);
  });

  test("without coverage, a run that confirms the gate's guess gives one finding", () => {
    const guessed = { verdict: "fail", gate: "no-tests", decidedBy: "gate", lines: null };
    expect(brief(guessed)).toEqual(["fail no-tests"]);
    expect(brief({ ...guessed, revert: "unnoticed" })).toEqual(["fail unnoticed"]);
  });

  test("whatever the evidence, its verdict is the worst of them, and accepting them all makes it pass", () => {
    const some = (...values) => fc.constantFrom(...values);
    const fields = fc.record({
      verdict: some("fail", "warning"),
      gate: some("covered", "untested", "no-tests", "removal"),
      decidedBy: some("gate", "revert", "mutation", "ai", undefined),
      lines: some(null, untested.lines),
      gaps: some([], untested.gaps),
      revert: some(null, "noticed", "unnoticed"),
      unnoticedFunctions: some([], [named("isFree", 1)]),
      mutants: some([], [survivor()]),
    });
    const options = fc.record({ mutation: some("warn", "fail"), revertVerdict: some("warn", "fail") });
    fc.assert(
      fc.property(fields, options, (own, settings) => {
        const found = judged(own, settings);
        expect(worstOf(found.findings.map(({ verdict }) => verdict))).toBe(own.verdict);
        const accepted = acceptFindings(found, acceptancesIn(found.findings.map(({ id }) => id)), OPTIONS);
        expect(accepted).toMatchObject({ verdict: "pass", passed: true, files: [{ verdict: "pass" }] });
      }),
      { numRuns: 500 },
    );
  });
});

test("a check's id goes by the tests that it names, and not by what a run added to its words", () => {
  const idOf = (reason: string) =>
    result({ checks: [{ name: "removed-test", verdict: "warning", reason, path: "t.js", line: 4 }] }).findings[0].id;
  const removed = "The test `adds` is removed.";
  expect(idOf(`${removed} The old version of the test still passes on the new code.`)).toBe(idOf(removed));
  expect(idOf("The test `rounds` is removed.")).not.toBe(idOf(removed));
  expect(idOf("`adds` and 2 more are removed.")).not.toBe(idOf("`adds` and 3 more are removed."));
});

describe("accepting", () => {
  const failures = samples.failing.findings.filter(({ verdict }) => verdict === "fail").map(({ id }) => id);
  const accept = (ids: string[], options = {}, from = samples.failing) =>
    acceptFindings(from, acceptancesIn(ids), { ...OPTIONS, ...options });

  test("the other findings still count, and the accepted go last", () => {
    const rest = accept(failures.slice(0, 1));
    expect([rest.verdict, rest.findings.at(-1).id]).toEqual(["fail", failures[0]]);
    expect(accept(failures)).toMatchObject({ verdict: "warning", passed: true });
    expect(accept(failures, { failOn: "warning" })).toMatchObject({ verdict: "warning", passed: false });
  });

  test("a `fail-on: never` that was overruled does not come back into force", () => {
    expect(accept(failures.slice(0, 1), { failOn: "never" }).passed).toBe(false);
  });

  test("only the one check is lifted, also of two in one place", () => {
    const check = (name: string) => ({ name: "failed-tests", verdict: "fail", reason: `The test ${name} failed.` });
    const two = result({ checks: [check("adds"), check("rounds")] });
    expect(accept([two.findings[1].id], {}, two).checks.map(({ verdict }) => verdict)).toEqual(["fail", "pass"]);
  });
});

describe("a notice", () => {
  const notice = (id: string, place = {}) => ({ id, level: "warning", message: "In the notice's words.", ...place });
  const check = (name: string, place = {}) => ({ name, verdict: "warning", reason: "In other words.", ...place });
  const shown = (fields) => notesOf(result(fields), "warning").length;

  test("is left to its finding, whatever their words", () => {
    const place = { path: "a.ts", line: 3 };
    expect(shown({ notices: [notice("marker-added", place)], checks: [check("loosened-gate", place)] })).toBe(0);
    expect(shown({ notices: [notice("old-report")], checks: [check("old-report")] })).toBe(0);
    const stale = file("a.ts", { verdict: "fail", gate: "untested" });
    expect(shown({ notices: [notice("stale-report", { path: "a.ts" })], files: [stale] })).toBe(0);
  });

  test("stays if no finding is sure to be its own", () => {
    const [here, there] = [3, 4].map((line) => ({ path: "a.ts", line }));
    expect(shown({ notices: [notice("marker-added", here)], checks: [check("loosened-gate", there)] })).toBe(1);
    const notices = [notice("report-skipped"), notice("report-skipped")];
    expect(shown({ notices, checks: [check("report-skipped")] })).toBe(2);
  });
});

describe("a survivor", () => {
  const observed = (fields) => ({ test: null, original: null, mutated: null, subject: null, nearest: [], ...fields });
  const fifty = { subject: "total", original: "50" };

  test.each([
    [
      "No test has `total` equal to 50; the nearest were 10 and 90.",
      "missing-input",
      { ...fifty, nearest: ["10", "90"] },
    ],
    ["No test has `total` equal to 50; the nearest was 10.", "missing-input", { ...fifty, nearest: ["10"] }],
    ["No test has `total` equal to 50.", "missing-input", fifty],
    ["No test has an input for which the mutant behaves differently.", "missing-input", undefined],
    [
      "`has a fee` gets 1.33 in place of 12, and still passes.",
      "missing-assertion",
      { test: "has a fee", mutated: "1.33", original: "12" },
    ],
    ["`has a fee` gets another value, and still passes.", "missing-assertion", { test: "has a fee" }],
    ["A test gets another value, and still passes.", "missing-assertion", undefined],
  ])("reads “%s”", (words, cause, seen) => {
    const mutant = survivor({ cause, observed: seen && observed(seen), tests: ["one", "two"] });
    expect(plainText(describeSurvivor(mutant))).toBe(`${words} The mutant turns \`total >= 50\` into \`total > 50\`.`);
  });

  test.each([
    ["with `total > 50` in place of `total >= 50`. Add a test with a value exactly on the boundary.", { cause: null }],
    [
      "without `items.forEach((item) => { …`.",
      { original: "items.forEach((item) => {\n  save(item);\n});", replacement: "" },
    ],
    ["with `false` in place of `a && …`.", { original: "a &&\n  b", replacement: "false" }],
    ["with `… || c` in place of `… && c`.", { original: "a\n  && c", replacement: "a\n  || c" }],
  ])("of unknown cause still passes “%s”", (words, fields) => {
    expect(plainText(describeSurvivor(survivor(fields)))).toContain(`The tests still pass ${words}`);
  });

  test("what was left alone is counted", () => {
    expect(plainText(describeMutation(samples.proved))).toBe(
      "Mutants: 11 killed, 1 timed out, 1 did not build, 2 not made (logging and the like).",
    );
  });
});

describe("after a push", () => {
  const finding = (id: string, name: string, more = {}) => ({
    ...{ id, kind: "uncovered", verdict: "fail", path: "a.ts", function: name, message: "", accepted: null },
    ...more,
  });
  const earlier = { commit: "c0ffee1234", findings: tracesOf([finding("a", "refund"), finding("b", "total")]) };

  test.each([
    ["1 finding fixed (`refund`), 1 new, 1 still open", [finding("b", "total"), finding("c", "tax")]],
    ["2 findings fixed (`refund`, `total`), none new", []],
    ["no finding fixed, none new, 2 still open", [finding("edited", "refund"), finding("b", "total")]],
    ["no finding fixed, none new, 1 still open", [finding("a", "refund", { accepted: {} }), finding("b", "total")]],
    ["2 findings no longer seen (`refund`, `total`), 1 new", [finding("c", null, { kind: "failed-tests" })]],
  ])("the line reads “%s”", (words, findings) => {
    expect(plainText(describeProgress(compareFindings(earlier, findings)))).toBe(`Since \`c0ffee1\`: ${words}`);
  });
});
