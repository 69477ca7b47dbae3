// What `testwarden insights` found, as sections of text, and as a page.
import type { Insights } from "../model/queries.js";
import { formatRange, toRanges } from "../model/ranges.js";
import { listOf, plural } from "../util/text.js";
import { pageOf } from "./html/page.js";
import { escapeHtml } from "./html/text.js";

export interface InsightSection {
  title: string;
  explanation: string;
  rows: string[];
}

const MAX_SHOWN = { ranges: 12, tests: 4 };

export const headlineOf = ({ tests }: Insights): string => `What ${plural(tests.length, "test")} run`;

/** The sections that have something to say. */
export function sectionsOf(
  insights: Insights,
  { verbose, displayPath }: { verbose: boolean; displayPath(path: string): string },
): InsightSection[] {
  const { soleTests, hot, sameLines, similar, contained, uncalled } = insights;
  const some = (items: readonly string[], max: number): string =>
    verbose || items.length <= max ? listOf(items, items.length) : `${listOf(items, max)} (--verbose shows all)`;
  const at = ({ path, lines }: { path: string; lines: number[] }): string =>
    `${displayPath(path)}: ${some(toRanges(lines).map(formatRange), MAX_SHOWN.ranges)}`;
  const sections = [
    {
      title: "Uncalled functions",
      explanation: "No test calls these functions.",
      rows: uncalled.map(({ path, name, line }) => `${displayPath(path)}${line === null ? "" : `:${line}`} ${name}`),
    },
    {
      title: "Lines that only one test runs",
      explanation: "If that test is removed or skipped, nothing runs them.",
      rows: soleTests.toSorted((a, b) => b.lines.length - a.lines.length).map((each) => `${at(each)}, by ${each.test}`),
    },
    {
      title: "Lines that very many tests run",
      explanation: "A mistake there fails many tests at once.",
      rows: hot.map((file) => `${at(file)} (up to ${plural(file.tests, "test")})`),
    },
    {
      title: "Tests that run the same lines",
      explanation:
        "Equal lines do not make a test redundant: boundary cases run the same lines and assert different things.",
      rows: sameLines.toSorted((a, b) => b.length - a.length).map((ids) => some(ids, MAX_SHOWN.tests)),
    },
    {
      title: "Tests that run nearly the same lines",
      explanation: "They share at least 90% of their lines, but may still assert different things.",
      rows: similar.map(({ tests, percent }) => `${listOf(tests)} (${percent}%)`),
    },
    {
      title: "Tests within another",
      explanation: "Another test runs all of their lines, but it may not assert the same things.",
      rows: contained.map(({ test, within }) => `${test}, within ${within}`),
    },
  ];
  return sections.filter(({ rows }) => rows.length > 0);
}

export function renderInsightsPage(insights: Insights): string {
  const sections = sectionsOf(insights, { verbose: true, displayPath: String }).map(
    ({ title, explanation, rows }, index) => {
      const items = rows.map((row) => `\n<li><code>${escapeHtml(row)}</code>`);
      const summary = `<summary><strong>${title}</strong> <span class="quiet">${rows.length}</span></summary>`;
      return `<details${index === 0 ? " open" : ""}>${summary}<div class="findings"><p>${explanation}</p><ul>${items.join("")}\n</ul></div></details>`;
    },
  );
  const notes = insights.notices.map(({ message }) => `<p class="warning">${escapeHtml(message)}</p>`);
  const title = headlineOf(insights);
  return pageOf(title, [`<h1>${title}</h1>`, ...notes, ...sections, "<footer>Made by testwarden.</footer>"]);
}
