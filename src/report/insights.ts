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

const MAX_ROWS_IN_PAGE = 2000;

export const headlineOf = ({ tests }: Insights): string => `What ${plural(tests.length, "test")} run`;

/** The sections that have something to say. */
export function sectionsOf(insights: Insights, displayPath: (path: string) => string = String): InsightSection[] {
  const { fragile, hot, sameLines, similar, contained, uncalled } = insights;
  const at = ({ path, lines }: { path: string; lines: number[] }): string =>
    `${displayPath(path)}: ${listOf(toRanges(lines).map(formatRange), 12)}`;
  const sections = [
    {
      title: "Uncalled functions",
      explanation: "No test enters them.",
      rows: uncalled.map(({ path, name, line }) => `${displayPath(path)}${line === null ? "" : `:${line}`} ${name}`),
    },
    {
      title: "Lines that rest on one test",
      explanation: "If that test is removed or skipped, nothing runs them.",
      rows: fragile.toSorted((a, b) => b.lines.length - a.lines.length).map(at),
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
      rows: sameLines.toSorted((a, b) => b.length - a.length).map((ids) => listOf(ids, 4)),
    },
    {
      title: "Tests that run nearly the same lines",
      explanation: "They share nine lines in ten or more, and may still assert different things.",
      rows: similar.map(({ tests, percent }) => `${listOf(tests)} (${percent}%)`),
    },
    {
      title: "Tests within another",
      explanation: "The other runs all their lines, which does not mean that it checks what they check.",
      rows: contained.map(({ test, within }) => `${test}, within ${within}`),
    },
  ];
  return sections.filter(({ rows }) => rows.length > 0);
}

export function renderInsightsPage(insights: Insights): string {
  const sections = sectionsOf(insights).map(({ title, explanation, rows }, index) => {
    const items = rows.slice(0, MAX_ROWS_IN_PAGE).map((row) => `\n<li><code>${escapeHtml(row)}</code>`);
    const rest =
      rows.length > items.length
        ? `<p class="quiet">${plural(rows.length - items.length, "more is", "more are")} in the JSON.</p>`
        : "";
    const summary = `<summary><strong>${title}</strong> <span class="quiet">${rows.length}</span></summary>`;
    return `<details${index === 0 ? " open" : ""}>${summary}<div class="findings"><p>${explanation}</p><ul>${items.join("")}\n</ul>${rest}</div></details>`;
  });
  const notes = insights.notices.map(({ message }) => `<p class="warning">${escapeHtml(message)}</p>`);
  const title = headlineOf(insights);
  return pageOf(title, [`<h1>${title}</h1>`, ...notes, ...sections, "<footer>Made by testwarden.</footer>"]);
}
