import { describe, expect, test } from "vitest";
import { decide } from "../../../src/gates/file/gates.js";
import { lineEvidence } from "../../../src/gates/file/line-evidence.js";
import { outcomeOf, worstOf } from "../../../src/model/verdict.js";
import { measuredRoots } from "../../../src/roles/packages.js";
import { optionsWith } from "../../support/model.js";

const ran = (covered, uncovered, partial = []) => ({
  covered: Array.from({ length: covered }, (_, index) => index + 1),
  uncovered: Array.from({ length: uncovered }, (_, index) => covered + index + 1),
  partial,
});
const testFile = (linked, changed) => ({
  tests: [{ path: "a.test.js", linked, changed, evidence: [] }],
  anyTestChanged: changed,
});
const [LINKED, OTHER, EXISTING] = [testFile(true, true), testFile(false, true), testFile(true, false)];

function judge({
  kind = "code",
  measured = null,
  executable = [1, 2],
  listing,
  tests = [],
  anyTestChanged = false,
  ...given
}) {
  const options = optionsWith(given);
  const evidence = lineEvidence({ measured, executable }, listing ?? (measured ? "listed" : "no-reports"), options);
  return decide({
    ...options,
    ...evidence,
    executable,
    reworded: [],
    doubts: [],
    kind,
    tests,
    anyTestChanged,
    onlyDefined: [],
    definitionLines: 0,
    uncalled: [],
    unlisted: [],
  });
}

test.each([
  ["deleted", "skip", { kind: "deleted" }],
  ["inert", "skip", { kind: "inert" }],
  ["removal", "skip", { kind: "removal" }],
  ["no-code", "skip", { kind: "no-code" }],
  ["covered", "pass", { measured: ran(8, 2) }],
  ["covered", "pass", { measured: ran(29, 71), coverageThreshold: 29 }],
  ["untested", "fail", { measured: ran(11_999, 1), coverageThreshold: 100 }],
  ["untested", "fail", { measured: ran(7, 3), ...EXISTING }],
  ["under-tested", "fail", { measured: ran(7, 3), ...LINKED }],
  ["unlinked-low", "fail", { measured: ran(7, 3), ...OTHER }],
  ["tests-changed", "pass", LINKED],
  ["tests-unlinked", "warning", OTHER],
  ["tests-unchanged", "warning", EXISTING],
  ["no-tests", "fail", {}],
  // The allowance.
  ["untested", "warning", { measured: ran(0, 1), allowedUncoveredLines: 1 }],
  ["untested", "fail", { measured: ran(0, 2), allowedUncoveredLines: 1 }],
  // Partly taken branches.
  ["covered", "pass", { measured: ran(2, 0, [1]) }],
  ["untested", "fail", { measured: ran(2, 0, [1]), partialLines: "uncovered" }],
  // require-test-change.
  ["covered", "warning", { measured: ran(1, 0), requireTestChange: "warn", ...EXISTING }],
  ["covered", "fail", { measured: ran(1, 0), requireTestChange: "fail" }],
  ["covered", "pass", { measured: ran(1, 0), requireTestChange: "fail", ...OTHER }],
  // In a report, but none of the changed code is measured.
  ["no-tests", "warning", { measured: ran(0, 0) }],
  ["tests-changed", "pass", { measured: ran(0, 0), ...LINKED }],
  // Absent from the reports.
  ["under-tested", "fail", { listing: "omitted", ...LINKED }],
  ["no-tests", "warning", { listing: "omitted", executable: [] }],
  ["tests-changed", "pass", { listing: "out-of-reach", ...LINKED }],
  ["tests-changed", "pass", { listing: "ambiguous", missingCoverage: "fail", ...LINKED }],
  ["under-tested", "fail", { listing: "out-of-reach", missingCoverage: "fail", allowedUncoveredLines: 9, ...LINKED }],
  ["untested", "warning", { listing: "omitted", missingCoverage: "warn" }],
  ["no-tests", "skip", { listing: "omitted", missingCoverage: "skip" }],
  ["no-tests", "fail", { missingCoverage: "skip" }],
])("case %#: gate %s gives %s", (gate, verdict, evidence) => {
  expect(judge(evidence)).toMatchObject({ gate, verdict });
});

test.each([
  [{ measured: ran(3, 5) }, "3 of 8 changed lines ran (37.5%, needs 80%), and no test changed."],
  [{ measured: ran(1, 1), ...LINKED }, "1 of 2 changed lines ran (50%, needs 80%), though `a.test.js` changed."],
  [{ measured: ran(4, 0) }, "All 4 changed lines ran."],
  [{ listing: "omitted" }, "No report lists this file, so its 2 changed lines never ran, and no test changed."],
])("the reason gives the evidence: %#", (evidence, reason) => {
  expect(judge(evidence).reason).toBe(reason);
});

test.each([
  ["src/new/deep.ts", true],
  ["src/view.jsx", true],
  ["src/tool.py", false],
  ["server/a.ts", false],
  ["top.ts", false],
  ["packages/a/lib/x/y.js", true],
  ["packages/b/lib/y.js", false],
  ["web/shop/cart.py", true],
  ["web/admin/cart.py", false],
  ["services/one/b.go", true],
  ["services/two/b.go", false],
])("the reports reach %s: %s", (path, expected) => {
  const measured = ["src/a.ts", "packages/a/lib/a.js", "web/shop/a.py", "services/one/x/a.go"];
  expect(measuredRoots(["package.json", "web/pyproject.toml"], () => measured)(path)).toBe(expected);
});

test.each(["package.json", "CMakeLists.txt", "meson.build", "b.csproj", "b.rockspec"])(
  "a sibling package with a %s is out of the reports' reach",
  (manifest) => {
    const reaches = measuredRoots([`parts/a/${manifest}`, `parts/b/${manifest}`], () => ["parts/a/a.c"]);
    expect(["parts/a/new.c", "parts/b/b.c"].map(reaches)).toEqual([true, false]);
  },
);

test("a CMakeLists.txt inside a source folder starts no package", () => {
  expect(measuredRoots(["src/net/CMakeLists.txt"], () => ["src/a.c"])("src/net/b.c")).toBe(true);
});

describe("the outcome", () => {
  test("is the worst verdict, and skip if there is none", () => {
    expect([[], ["skip", "pass"], ["pass", "fail", "warning"]].map(worstOf)).toEqual(["skip", "pass", "fail"]);
  });

  test.each([
    ["fail", {}, false, null],
    ["warning", {}, true, null],
    ["warning", { failOn: "warning" }, false, null],
    ["fail", { failOn: "never" }, true, { by: "fail-on" }],
    ["fail", { skipLabel: "no-tests" }, true, { by: "skip-label", label: "No-Tests" }],
    ["fail", { skipLabel: "other" }, false, null],
    ["pass", { skipLabel: "no-tests" }, true, null],
  ])("of %s under %j is passed: %s", (verdict, options, passed, waiver) => {
    expect(outcomeOf(verdict, optionsWith(options), ["No-Tests"])).toEqual({ passed, waiver });
  });
});
