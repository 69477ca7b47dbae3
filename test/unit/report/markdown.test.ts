import fc from "fast-check";
import { marked } from "marked";
import { describe, expect, test } from "vitest";
import { acceptancesIn, acceptFindings } from "../../../src/gates/findings/accept.js";
import { shareOf } from "../../../src/model/percent.js";
import { compareFindings, tracesOf } from "../../../src/report/findings/progress.js";
import { renderMarkdown, renderOverallHeadline } from "../../../src/report/markdown/render.js";
import { cart, compared, file, gap, links, result, samples, survivor, testCase } from "../../support/results.js";

const inSight = (markdown: string) => markdown.replace(/(?<=<\/summary>).*?<\/details>/gs, "");
const count = (text: string, part: string) => text.split(part).length - 1;

test("a passing comment shows three lines, also with new tests, accepted findings and a push to tell of", () => {
  const ids = samples.findings.findings.map(({ id }) => id);
  const accepted = acceptFindings(samples.findings, acceptancesIn(ids), { failOn: "fail", skipLabel: null });
  const earlier = { commit: samples.failing.base, findings: tracesOf(samples.failing.findings) };
  for (const passing of [samples.passing, samples.proved, accepted]) {
    const progress = compareFindings(earlier, passing.findings);
    const lines = inSight(renderMarkdown(passing, { progress, acceptBy: "comment" }))
      .split("\n")
      .filter(Boolean);
    expect(lines).toEqual([
      expect.stringContaining("✅"),
      expect.stringContaining("Since `4e1243b`"),
      expect.any(String),
    ]);
  }
});

test.each([
  ["2 of 3 new tests fail without this change", [{}, {}, { failsWithoutChange: false }]],
  [
    "1 of 2 new or edited tests fails without this change, and 1 gave no answer",
    [{ status: "edited" }, { failsWithoutChange: null }],
  ],
  ["The new test also passes without this change", [{ failsWithoutChange: false }]],
  ["· 2 new tests\n", [{ failsWithoutChange: null }, { failsWithoutChange: null }]],
])("the new tests take one line, “%s”, and their names are folded", (line, cases) => {
  const markdown = renderMarkdown(result({ testCases: cases.map((fields) => testCase("ships free", fields)) }));
  expect(inSight(markdown)).toContain(line);
  expect([inSight(markdown), markdown].map((text) => count(text, "`ships free`"))).toEqual([0, cases.length]);
});

test("a built-in metric that merely moved stays out", () => {
  const moved = (name: string, more = {}) => ({ name, value: 2, baseValue: 1, unit: null, ...more });
  const metrics = [moved("source-lines"), moved("test-ratio", { requested: true }), moved("bundle-size")];
  expect(renderMarkdown(result({ metrics })).match(/(?<=^- `)[\w-]+/gm)).toEqual(["test-ratio", "bundle-size"]);
});

test("only a comment that blocks says how to accept a finding", () => {
  const says = (shown) => count(renderMarkdown(shown, { acceptBy: "comment" }), "/testwarden accept ID reason");
  expect([samples.failing, samples.warning, samples.waived].map(says)).toEqual([1, 0, 0]);
});

test("the findings of one function stand together", () => {
  const mutants = [
    survivor({ line: 1, operator: "return" }),
    survivor({ line: 9, function: "fee", operator: "throw" }),
    survivor({ line: 2 }),
  ];
  const markdown = renderMarkdown(
    result({ files: [file("a.ts", { verdict: "warning", decidedBy: "mutation", mutants })] }),
  );
  expect(markdown.match(/^ *- [^:]+/gm)).toEqual(["- In `isFree`", "  - Line 1", "  - Line 2", "- Line 9 in `fee`"]);
});

test("what needs something is in sight, and what is fine is folded", () => {
  const whole = renderMarkdown(samples.everything);
  for (const needed of ["src/cart.ts", "src/tax.ts", "focused-test", "stale-report", "src/invoice.ts", "c0ffee1"]) {
    expect(inSight(whole)).toContain(needed);
  }
  for (const fine of ["src/money.ts", "src/legacy.ts", "project-threshold", "no-syntax", "`web`"]) {
    expect(whole).toContain(fine);
    expect(inSight(whole)).not.toContain(fine);
  }
});

test("failures come before warnings, a disarmed test before missed lines, and an unrun public function before other gaps", () => {
  const order = ["focused-test", "src/cart.ts", "src/gift-card.ts", "src/tax.ts", "stale-report"];
  const markdown = renderMarkdown(samples.everything);
  expect(order.toSorted((a, b) => markdown.indexOf(a) - markdown.indexOf(b))).toEqual(order);
});

test("only files that exist are linked, and nothing is without links", () => {
  const markdown = renderMarkdown(samples.everything, { links });
  expect(markdown).toContain("[Lines 12-15](https://github.example/shop/blob/9fceb02/src/cart.ts#L12-L15)");
  expect(markdown).not.toMatch(/9fceb02\/(src\/legacy|src\/vat|test\/gift-card)/);
  expect(renderMarkdown(samples.everything, { links: { lines: () => null } })).not.toContain("](");
});

test("11,999 of 12,000 lines is not shown as 100%", () => {
  const markdown = renderMarkdown(result({ patch: shareOf({ covered: 11_999, total: 12_000 }) }));
  expect(markdown).toContain("**99.99%** of changed lines ran (11,999 of 12,000)");
});

test.each([
  [{ waiver: { by: "skip-label", label: "hotfix" } }, "**Waived** by the label `hotfix`"],
  [{ waiver: { by: "fail-on" } }, "**Waived** by `fail-on: never`"],
] as const)("a waived failure says so and still shows what failed: %j", (fields, note) => {
  const markdown = inSight(renderMarkdown(result({ files: [cart], ...fields })));
  expect(markdown).toContain("### ⚠️ 5 changed lines never ran (waived)");
  expect(markdown).toContain(note);
  expect(markdown).toContain("Lines 12-15: Public function `refund` never ran");
});

test("a warning that blocks looks like a failure and says why", () => {
  const markdown = renderMarkdown({ ...samples.warning, passed: false });
  expect(markdown).toContain("### ❌ 1 changed line never ran");
  expect(markdown).toContain("`fail-on: warning`");
});

test("a note that repeats within a file is said once", () => {
  const notice = (path: string, line: number) => ({ id: "n", level: "warning" as const, message: "Odd.", path, line });
  const notices = [notice("a.py", 29), notice("b.py", 1), notice("a.py", 32), notice("a.py", 60)];
  expect(renderMarkdown(result({ notices })).match(/^ℹ️.*(?= <sub>)/gm)).toEqual([
    "ℹ️ `a.py:29`: Odd. Also on lines 32, 60.",
    "ℹ️ `b.py:1`: Odd.",
  ]);
});

test("of a file with hundreds of gaps ten findings are in sight, and what is cut links to the full report", () => {
  const gaps = Array.from({ length: 300 }, (_, index) => gap(20 + 2 * index, 20 + 2 * index, `f${index % 30}`));
  const gappy = result({ files: [{ ...cart, gaps, untestedFunctions: [] }] });
  const markdown = renderMarkdown(gappy, { fullReportUrl: "https://github.example/run" });
  expect([count(inSight(markdown), "(id&nbsp;"), count(markdown, "(id&nbsp;")]).toEqual([10, 30]);
  expect(markdown).toContain("260, 320 and [4 more ranges](https://github.example/run): Changed code in `f0`");
  expect(renderMarkdown(gappy)).toContain("260, 320, 380, 440, 500, 560: Changed code in `f0`");
});

describe("within a byte budget", () => {
  const many = <Item>(length: number, make: (index: number) => Item) => Array.from({ length }, (_, i) => make(i));
  const crowded = result({
    label: "größe",
    files: [
      ...many(40, (i) => ({ ...cart, gaps: cart.gaps.slice(2), path: `src/字${i}.ts` })),
      ...many(20, (i) => file(`src/fine${i}.ts`)),
    ],
    checks: many(8, (i) => ({ name: "file-threshold", verdict: "fail" as const, reason: `Check ${i}.` })),
    notices: many(16, (i) => ({
      id: "n",
      level: i % 2 ? ("info" as const) : ("warning" as const),
      message: `Note ${i}.`,
    })),
    lostCoverage: many(8, (i) => ({ path: `src/lost${i}.ts`, lines: [1] })),
    suites: [{ name: "api", carried: false, ...compared(1, 2, null) }],
  });
  const ROW = /`src\/(字|fine|lost)\d+\.ts`|Check \d+\.|Note \d+\.|`api`/g;
  const rowsOf = (markdown: string) => markdown.match(ROW) ?? [];
  const linked = { links, fullReportUrl: "https://github.example/run" };
  const whole = renderMarkdown(crowded, linked);
  const budgets = (min: number) => fc.integer({ min, max: Buffer.byteLength(whole) + 10 });

  test("the text never exceeds it, and its folds all close", () => {
    fc.assert(
      fc.property(fc.oneof(budgets(0), fc.nat(700)), (maxBytes) => {
        const markdown = renderMarkdown(crowded, { ...linked, maxBytes });
        expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(maxBytes);
        const html = marked.parse(markdown, { async: false });
        expect(count(html, "<details>")).toBe(count(html, "</details>"));
        expect(html).not.toMatch(/\||\]\(/);
      }),
    );
  });

  test("the verdict and the most important rows stay, and the others are counted", () => {
    fc.assert(
      fc.property(fc.oneof(budgets(200), fc.integer({ min: 200, max: 700 })), (maxBytes) => {
        const markdown = renderMarkdown(crowded, { ...linked, maxBytes });
        const kept = rowsOf(markdown);
        const counts = markdown.match(/^.*left out.*$/im)?.[0].match(/\d+/g) ?? [];
        expect(markdown).toContain("160 changed lines never ran and files");
        expect(kept).toEqual(rowsOf(whole).slice(0, kept.length));
        expect(counts.reduce((sum, dropped) => sum + Number(dropped), kept.length)).toBe(93);
      }),
    );
  });

  test("a text that fits exactly is left whole", () => {
    expect(renderMarkdown(crowded, { ...linked, maxBytes: Buffer.byteLength(whole) })).toBe(whole);
  });

  test("with no fuller report to point to, the links go before any row does", () => {
    const markdown = renderMarkdown(crowded, { links, maxBytes: Buffer.byteLength(whole) - 1 });
    expect([rowsOf(markdown).length, markdown.includes("](")]).toEqual([93, false]);
  });

  test("2,000 failing files fill a comment without pushing out a warning", () => {
    const files = many(2000, (i) => ({ ...cart, path: `src/${i}.ts` }));
    const options = { links, maxBytes: 65_000, fullReportUrl: "https://github.example/run" };
    const markdown = renderMarkdown(result({ files, notices: samples.everything.notices }), options);
    expect(Buffer.byteLength(markdown)).toBeGreaterThan(64_000);
    expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(65_000);
    expect(inSight(markdown)).toContain("stale-report");
    expect(markdown).toMatch(/Left out to fit: 3,\d{3} findings.*\(https:\/\/github\.example\/run\)/);
  });
});

describe("the headline over several sections", () => {
  const section = (label: string | null, verdict, more = {}) => ({
    label,
    verdict,
    passed: verdict !== "fail",
    ...more,
  });

  test.each([
    [[section("a", "pass"), section("b", "fail"), section("c", "warning")], "❌ 1 of 3 reports failed: `b`"],
    [[section("a", "pass"), section("b", "fail", { passed: true })], "⚠️ 1 of 2 reports needs a look: `b`"],
    [
      [section(null, "warning", { passed: false }), section("b", "skip")],
      "❌ 1 of 2 reports failed: the unlabelled one",
    ],
    [[..."abcde"].map((label) => section(label, "fail")), "❌ 5 of 5 reports failed: `a`, `b`, `c`, …"],
    [[section("a", "pass"), section("b", "skip")], "✅ Both reports passed"],
    [[..."abc"].map((label) => section(label, "pass")), "✅ All 3 reports passed"],
    [[section("a", "skip"), section("b", "skip")], "➖ No report has anything to judge"],
    [
      [section("a", "pass"), section("b", "pass", { outdated: true })],
      "✅ Both reports passed\n\n⏳ From an older commit: `b`",
    ],
  ])("is that of the worst: %#", (sections, headline) => {
    expect(renderOverallHeadline(sections)).toBe(`## ${headline}`);
  });
});
