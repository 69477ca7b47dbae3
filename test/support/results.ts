// Results of one small shop's pull requests, for the golden files and the other tests of this folder.
import type { FileChange } from "../../src/git/diff.js";
import { shareOf } from "../../src/model/percent.js";
import type { FileResult, Gap, Mutant, Result, TestCaseResult } from "../../src/model/result.js";
import { withDerivedFindings } from "../../src/report/findings/list.js";
import type { Links } from "../../src/report/markdown/render.js";

export const links: Links = {
  lines: (path, range) =>
    `https://github.example/shop/blob/9fceb02/${encodeURI(path.toWellFormed())}${range ? `#L${range.start}-L${range.end}` : ""}`,
};

export function file(path: string, fields: Partial<FileResult> = {}): FileResult {
  return {
    path,
    oldPath: null,
    status: "modified",
    verdict: "pass",
    gate: "covered",
    reason: "All 4 changed lines ran.",
    lines: { covered: [3, 4, 5, 6], uncovered: [], partial: [] },
    estimated: false,
    gaps: [],
    untestedFunctions: [],
    threshold: 80,
    rule: null,
    coverage: null,
    tests: [],
    suggestedTest: null,
    revert: null,
    revertDetail: null,
    ai: null,
    ...fields,
  };
}

export function result(fields: Partial<Result> = {}): Result {
  const verdicts = [...(fields.files ?? []), ...(fields.checks ?? [])].map(({ verdict }) => verdict);
  const verdict = (["fail", "warning", "pass"] as const).find((worst) => verdicts.includes(worst)) ?? "skip";
  const count = (state: "covered" | "uncovered") => (fields.files ?? []).flatMap((f) => f.lines?.[state] ?? []).length;
  return withDerivedFindings({
    version: 1,
    verdict,
    passed: verdict !== "fail" || !!fields.waiver,
    waiver: null,
    label: null,
    base: "4e1243bd22c66e76c2ba9eddc1f91394e57f9f83",
    head: "9fceb02d0ae598e95dc970b74767f19372d61af8",
    patch: shareOf({ covered: count("covered"), total: count("covered") + count("uncovered") }),
    project: compared(1084, 1200, 90.75),
    baseline: { commit: "4e1243bd22c66e76c2ba9eddc1f91394e57f9f83", exact: true },
    suites: [],
    reports: [{ path: "coverage/lcov.info", format: "lcov" }],
    files: [],
    lostCoverage: [],
    checks: [],
    notices: [],
    ...fields,
  });
}

export function compared(covered: number, total: number, basePercent: number | null) {
  return { ...shareOf({ covered, total }), basePercent };
}

export function gap(start: number, end: number, name: string | null, kind: Gap["kind"] = "uncovered"): Gap {
  return { start, end, function: name, kind };
}

export function survivor(fields: Partial<Mutant> = {}): Mutant {
  const line = fields.line ?? 4;
  const edit = { operator: "boundary", original: "total >= 50", replacement: "total > 50" } as const;
  return { line, column: 10, endLine: line, endColumn: 21, function: "isFree", status: "survived", ...edit, ...fields };
}

export function testCase(name: string, fields: Partial<TestCaseResult> = {}): TestCaseResult {
  const facts = { failsWithoutChange: true, effective: true, flaky: false };
  return { path: "test/ship.test.ts", name, status: "added", ...facts, ...fields };
}

export const cartChange: FileChange = {
  path: "src/cart.ts",
  oldPath: null,
  status: "modified",
  before: `import { round } from "./money.js";

export function total(cart: Cart): number {
  return cart.items.reduce((sum, item) => sum + item.price, 0);
}
`,
  after: `import { round } from "./money.js";

export function total(cart: Cart): number {
  const sum = cart.items.reduce((sum, item) => sum + item.price, 0);
  const discount = cart.coupon ? cart.coupon.share : 0;
  if (discount > 1) {
    throw new RangeError("A coupon cannot exceed the price");
  }
  return round(sum * (1 - discount));
}

export function refund(cart: Cart, item: Item): number {
  const before = total(cart);
  cart.items = cart.items.filter((other) => other !== item);
  return before - total(cart);
}
`,
  hunks: [
    { oldStart: 4, oldCount: 1, newStart: 4, newCount: 6 },
    { oldStart: 5, oldCount: 0, newStart: 11, newCount: 6 },
  ],
};

export const cart = file("src/cart.ts", {
  verdict: "fail",
  gate: "untested",
  reason: "4 of 9 changed lines ran (44.44%, needs 80%), and no test changed.",
  lines: { covered: [4, 5, 6, 9], uncovered: [7, 12, 13, 14, 15], partial: [5] },
  gaps: [gap(5, 5, "total", "partial"), gap(7, 7, "total"), gap(12, 15, "refund")],
  untestedFunctions: [{ name: "refund", start: 12, end: 16 }],
  coverage: compared(41, 50, 90.24),
  tests: [{ path: "test/cart.test.ts", changed: false, linked: true, evidence: ["name", "import"] }],
  suggestedTest: { path: "test/cart.test.ts", exists: true },
});

const shipping = file("src/shipping.ts", {
  verdict: "warning",
  gate: "untested",
  reason: "3 of 4 changed lines ran (75%, needs 80%), and no test changed. Up to 1 missed line only warns.",
  lines: { covered: [20, 21, 22], uncovered: [24], partial: [] },
  gaps: [gap(24, 24, "rateFor")],
  coverage: compared(41, 44, 95),
  suggestedTest: { path: "test/shipping.test.ts", exists: false },
});

const freeShipping = file("src/ship.ts", {
  verdict: "warning",
  decidedBy: "mutation",
  reason: "The tests would not catch every mistake in this change.",
  revert: "noticed",
  mutants: [
    survivor({
      cause: "missing-input",
      observed: { test: null, subject: "total", original: "50", mutated: null, nearest: ["10", "90"] },
    }),
  ],
  suggestedTest: { path: "test/ship.test.ts", exists: true },
});

const money = file("src/money.ts", { coverage: compared(30, 30, 100) });
const types = file("src/types.ts", { verdict: "skip", gate: "inert", reason: "Only types changed.", lines: null });
const noBaseline = { id: "no-baseline", level: "info", message: "No baseline was found for `main`." } as const;

const manyFiles = Array.from({ length: 500 }, (_, index) => {
  const path = `src/catalogue/product-${String(index + 1).padStart(3, "0")}`;
  return index % 5 === 4
    ? file(`${path}.ts`)
    : { ...cart, path: `${path}.ts`, suggestedTest: { path: `${path}.test.ts`, exists: true } };
});

export const samples = {
  passing: result({ files: [money, types], project: compared(1092, 1200, 90.75) }),
  failing: result({ files: [cart, money, shipping, types] }),
  // The README's picture.
  findings: result({
    files: [{ ...cart, gaps: cart.gaps.slice(1), coverage: null }, freeShipping, money],
    weakening: { removedTests: 0, removedAssertions: 0, skippedTests: 0, loosenedAssertions: 1 },
    mutation: { killed: 6, survived: 1, timeout: 0, invalid: 0, skipped: 0 },
    checks: [
      {
        name: "weakened-assertion",
        verdict: "warning",
        reason:
          "The test `rounds tax` has a weaker assertion: `expect(tax).toBe(1.9)` became `expect(tax).toBeDefined()`.",
        path: "test/tax.test.ts",
        line: 12,
      },
    ],
  }),
  proved: result({
    files: [{ ...money, revert: "noticed" }],
    mutation: { killed: 11, survived: 0, timeout: 1, invalid: 1, skipped: 0 },
    mutantsLeftAlone: 2,
    testCases: [testCase("rounds up"), testCase("rounds down"), testCase("keeps 0", { failsWithoutChange: false })],
  }),
  warning: result({ files: [money, shipping] }),
  waived: result({ files: [cart], waiver: { by: "skip-label", label: "hotfix" } }),
  "nothing-to-judge": result(),
  "no-coverage": result({
    project: null,
    baseline: null,
    reports: [],
    notices: [{ id: "no-coverage", level: "info", message: "No coverage report was found. Set `coverage-file`." }],
    files: [
      file("shop/__init__.py", {
        status: "added",
        verdict: "fail",
        gate: "no-tests",
        reason: "No test changed, and none is linked to this file.",
        lines: null,
        untestedFunctions: [{ name: "create_app", start: 4, end: 19 }],
        suggestedTest: { path: "tests/test_shop.py", exists: false },
      }),
      file("shop/tax.py", { gate: "tests-changed", reason: "`tests/test_tax.py` changed with it.", lines: null }),
    ],
  }),
  everything: result({
    label: "backend",
    baseline: { commit: "c0ffee1d22c66e76c2ba9eddc1f91394e57f9f83", exact: false },
    suites: [
      { name: "api", carried: false, ...compared(684, 760, 90.66) },
      { name: "web", carried: true, ...compared(400, 440, 90.9) },
    ],
    files: [
      {
        ...cart,
        gate: "unlinked-low",
        reason:
          "4 of 9 changed lines ran (44.44%, needs 95%), and none of the changed tests seems to belong to this file.",
        rule: "payments",
        threshold: 95,
        ai: {
          model: "small-1",
          verdict: "fail",
          confidence: 0.85,
          reason: "The changed test covers checkout and never calls `refund`.",
          missingTest: "Refund one of two discounted items.",
        },
      },
      file("src/gift-card.ts", {
        status: "added",
        verdict: "fail",
        gate: "untested",
        reason: "No report lists this file, so its 6 changed lines never ran, and no test changed.",
        estimated: true,
        lines: { covered: [], uncovered: [1, 2, 3, 4, 8, 9], partial: [] },
        gaps: [gap(1, 4, null), gap(8, 9, null)],
        suggestedTest: { path: "test/gift-card.test.ts", exists: false },
      }),
      file("src/legacy.ts", { status: "deleted", verdict: "skip", gate: "deleted", reason: "Deleted.", lines: null }),
      { ...money, revert: "noticed", revertDetail: "Ran `test/money.test.ts`." },
      file("src/stock.ts", { revert: "inconclusive", revertDetail: "The tests took too long." }),
      file("src/tax.ts", {
        status: "renamed",
        oldPath: "src/vat.ts",
        verdict: "warning",
        decidedBy: "revert",
        reason: "The tests pass without this change. Add a test that fails without it.",
        revert: "unnoticed",
        revertDetail: "Ran `test/tax.test.ts`.",
        suggestedTest: { path: "test/tax.test.ts", exists: true },
      }),
    ],
    lostCoverage: [{ path: "src/invoice.ts", lines: [31, 32, 33, 40] }],
    checks: [
      { name: "project-threshold", verdict: "pass", reason: "Project coverage is 90.33% (needs 85%)." },
      {
        name: "focused-test",
        verdict: "fail",
        reason: "The test `pays by card` is focused, so other tests do not run.",
        path: "test/checkout.test.ts",
        line: 18,
      },
    ],
    notices: [
      {
        id: "stale-report",
        level: "warning",
        message: "The report names lines past the end of `src/stock.ts`.",
        path: "src/stock.ts",
      },
      { id: "no-syntax", level: "info", message: "`src/stock.ts` was judged by lines and not by syntax." },
    ],
  }),
  "500-files": result({
    files: manyFiles,
    project: compared(9000, 12_000, null),
    baseline: null,
    notices: [noBaseline],
  }),
} satisfies Record<string, Result>;

/** A Result in which every text that comes from outside is `text`. */
export function resultSaying(text: string): Result {
  const everywhere = file(text, {
    ...cart,
    path: text,
    oldPath: text,
    reason: text,
    rule: text,
    gaps: [gap(7, 7, text), gap(12, 15, text)],
    untestedFunctions: [{ name: text, start: 12, end: 16 }],
    tests: [{ path: text, changed: true, linked: true, evidence: [text] }],
    suggestedTest: { path: text, exists: true },
    revert: "inconclusive",
    revertDetail: text,
    mutants: [
      survivor({ function: text, original: text, replacement: text }),
      ...(["missing-input", "missing-assertion"] as const).map((cause) =>
        survivor({
          function: text,
          cause,
          observed: { test: text, original: text, mutated: text, subject: text, nearest: [text] },
        }),
      ),
    ],
    ai: { model: text, verdict: "fail", confidence: 1, reason: text, missingTest: text },
  });
  const saying = result({
    testCases: [testCase(text, { path: text })],
    label: text,
    base: text,
    head: text,
    baseline: { commit: text, exact: false },
    waiver: { by: "skip-label", label: text },
    suites: [{ name: text, carried: false, ...compared(1, 2, 50) }],
    reports: [{ path: text, format: text }],
    files: [everywhere, { ...everywhere, path: `${text}.fine`, verdict: "pass" }],
    lostCoverage: [{ path: text, lines: [1] }],
    checks: [{ name: text, verdict: "fail", reason: text, path: text, line: 1 }],
    notices: [
      { id: text, level: "warning", message: text },
      { id: text, level: "info", message: text },
    ],
  });
  const accepted = { ...saying.findings[0], id: text, accepted: { by: text, reason: text } };
  return { ...saying, findings: [...saying.findings, accepted] };
}
