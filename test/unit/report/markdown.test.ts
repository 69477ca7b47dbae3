import fc from "fast-check";
import { marked } from "marked";
import { describe, expect, test } from "vitest";
import { shareOf } from "../../../src/model/percent.js";
import { renderMarkdown, renderOverallHeadline } from "../../../src/report/markdown/render.js";
import { cart, compared, file, gap, links, result, samples } from "../../support/results.js";

const inSight = (markdown: string) => markdown.replace(/(?<=<\/summary>).*?<\/details>/gs, "");
const count = (text: string, part: string) => text.split(part).length - 1;

test("a passing comment shows three lines", () => {
  expect(inSight(renderMarkdown(samples.passing)).split("\n").filter(Boolean)).toHaveLength(3);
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

test("failures come before warnings, and the file with the most missed lines first", () => {
  const order = ["src/gift-card.ts", "src/cart.ts", "focused-test", "src/tax.ts", "stale-report"];
  const markdown = renderMarkdown(samples.everything);
  expect(order.toSorted((a, b) => markdown.indexOf(a) - markdown.indexOf(b))).toEqual(order);
});

test("only files that exist are linked, and nothing is without links", () => {
  const markdown = renderMarkdown(samples.everything, { links });
  expect(markdown).toContain("[lines 12-15](https://github.example/shop/blob/9fceb02/src/cart.ts#L12-L15)");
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
  expect(markdown).toContain("### ⚠️ 1 file needs tests (waived)");
  expect(markdown).toContain(note);
  expect(markdown).toContain("`refund` (lines 12-15) never ran");
});

test("a warning that blocks looks like a failure and says why", () => {
  const markdown = renderMarkdown({ ...samples.warning, passed: false });
  expect(markdown).toContain("### ❌ 1 file may need tests");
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

test("a file with hundreds of gaps takes a few lines and counts the rest", () => {
  const gaps = Array.from({ length: 300 }, (_, index) => gap(20 + 2 * index, 20 + 2 * index, `f${index % 30}`));
  const markdown = renderMarkdown(result({ files: [{ ...cart, gaps, untestedFunctions: [] }] }));
  expect(markdown).toContain("Lines 20, 80, 140, 200, 260, 320 and 4 more ranges in `f0` never ran.");
  expect(markdown).toContain("And 26 more places to test.");
});

describe("within a byte budget", () => {
  const many = <Item>(length: number, make: (index: number) => Item) => Array.from({ length }, (_, i) => make(i));
  const crowded = result({
    label: "größe",
    files: [...many(40, (i) => ({ ...cart, path: `src/字${i}.ts` })), ...many(20, (i) => file(`src/fine${i}.ts`))],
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
  const whole = renderMarkdown(crowded, { links });
  const budgets = (min: number) => fc.integer({ min, max: Buffer.byteLength(whole) + 10 });

  test("the text never exceeds it, and its folds all close", () => {
    fc.assert(
      fc.property(fc.oneof(budgets(0), fc.nat(700)), (maxBytes) => {
        const markdown = renderMarkdown(crowded, { links, maxBytes });
        expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(maxBytes);
        const html = marked.parse(markdown, { async: false });
        expect(count(html, "<details>")).toBe(count(html, "</details>"));
        expect(html).not.toMatch(/\||\]\(/);
      }),
    );
  });

  test("the verdict and the most important rows stay, and the others are counted", () => {
    fc.assert(
      fc.property(fc.oneof(budgets(100), fc.integer({ min: 100, max: 700 })), (maxBytes) => {
        const markdown = renderMarkdown(crowded, { links, maxBytes });
        const kept = rowsOf(markdown);
        const counts = markdown.match(/^.*left out.*$/im)?.[0].match(/\d+/g) ?? [];
        expect(markdown).toContain("40 files need tests and 8 checks failed");
        expect(kept).toEqual(rowsOf(whole).slice(0, kept.length));
        expect(counts.reduce((sum, dropped) => sum + Number(dropped), kept.length)).toBe(93);
      }),
    );
  });

  test("a text that fits exactly is left whole", () => {
    expect(renderMarkdown(crowded, { links, maxBytes: Buffer.byteLength(whole) })).toBe(whole);
  });

  test("2,000 failing files fill a comment without pushing out a warning", () => {
    const files = many(2000, (i) => ({ ...cart, path: `src/${i}.ts` }));
    const options = { links, maxBytes: 65_000, fullReportUrl: "https://github.example/run" };
    const markdown = renderMarkdown({ ...samples.everything, files }, options);
    expect(Buffer.byteLength(markdown)).toBeGreaterThan(64_000);
    expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(65_000);
    expect(inSight(markdown)).toContain("stale-report");
    expect(markdown).toMatch(/Left out to fit: 1,\d{3} files to test.*\(https:\/\/github\.example\/run\)/);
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
