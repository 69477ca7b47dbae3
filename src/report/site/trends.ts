// The site's first page: a chart and a table of each metric.
import type { Series, SeriesKey } from "../../baseline/history.js";
import { folderOf } from "../../baseline/history.js";
import { describeChange } from "../../model/metrics.js";
import { formatQuantity } from "../../model/quantity.js";
import { groupBy } from "../../util/collections.js";
import { plural, shortSha } from "../../util/text.js";
import { pageOf } from "../html/page.js";
import { escapeHtml } from "../html/text.js";

interface Point {
  commit: string;
  value: number;
  unit: string | null;
  time: number;
}

/** The chart is stretched to its box, so its text stands outside it. */
const [WIDTH, HEIGHT] = [1000, 100];

/** The first page has every series, so a longer one gets a page of its own for its whole tables. */
const MAX_ROWS = 50;
const SERIES_PAGE = "trends.html";

const FOOTER = "<footer>Made by testwarden.</footer>";

export const titleOf = ({ branch, label }: SeriesKey): string => (label === "" ? branch : `${branch}, ${label}`);

/** By path. */
export function renderTrendPages(all: readonly Series[]): Map<string, string> {
  const longestFirst = all.toSorted((a, b) => b.entries.length - a.entries.length);
  const pages = new Map([["index.html", pageOf("Trends", ["<h1>Trends</h1>", ...longestFirst.map(section), FOOTER])]]);
  for (const series of all.filter(({ entries }) => entries.length > MAX_ROWS)) {
    const title = `Trends of ${titleOf(series)}`;
    const lead = `<h1>${escapeHtml(title)}</h1>\n<p><a href="../index.html">All trends</a></p>`;
    pages.set(`${folderOf(series)}/${SERIES_PAGE}`, pageOf(title, [lead, charts(series, null), FOOTER]));
  }
  return pages;
}

function section(series: Series): string {
  const { entries } = series;
  const runs = `${plural(entries.length, "commit")}, up to <code>${shortSha(entries.at(-1)?.commit ?? "")}</code>`;
  return `<h2>${escapeHtml(titleOf(series))}</h2>
<p><a href="${folderOf(series)}/index.html">Files by missed lines</a> <span class="quiet">· ${runs}</span></p>
${charts(series, `${folderOf(series)}/${SERIES_PAGE}`)}`;
}

/** @param wholeTables The page that has every row; null on that page. */
function charts({ entries }: Series, wholeTables: string | null): string {
  const points = entries.flatMap(({ commit, time, metrics }) => metrics.map((metric) => ({ ...metric, commit, time })));
  const figures = [...groupBy(points, ({ name }) => name)].map(([name, own]) => {
    const comparable = own.filter(({ unit }) => unit === own.at(-1)?.unit);
    return `<figure>${chart(name, comparable)}\n${table(comparable, wholeTables)}</figure>`;
  });
  return `<div class="charts">${figures.join("\n")}</div>`;
}

const dayOf = ({ time }: Point): string => new Date(time * 1000).toJSON()?.slice(0, 10) ?? "unknown";

const changeBetween = (before: Point, after: Point): string =>
  escapeHtml(describeChange(before.value, after.value, after.unit));

function chart(name: string, points: readonly Point[]): string {
  const [first, last] = [points[0], points.at(-1)] as [Point, Point];
  const values = points.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const shown = (value: number): string => escapeHtml(formatQuantity(value, last.unit));
  const coordinates = (values.length > 1 ? values : [low, low]).map((value, index, { length }) => {
    const y = high === low ? HEIGHT / 2 : (HEIGHT * (high - value)) / (high - low);
    return `${((WIDTH * index) / (length - 1)).toFixed(1)},${y.toFixed(1)}`;
  });
  const change =
    points.length === 1
      ? "first value"
      : `${changeBetween(first, last)}${first.value === last.value ? "" : `, from ${shown(first.value)}`}`;
  const scale = [...new Set([high, low])].map((value) => `<span>${shown(value)}</span>`).join("");
  const label = `${escapeHtml(name)}, between ${shown(low)} and ${shown(high)}`;
  return `<figcaption><span>${escapeHtml(name)}</span> <strong>${shown(last.value)}</strong> <span class="change quiet">${change}</span></figcaption>
<div class="plot"><div class="scale quiet">${scale}</div>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="${label}"><polyline points="${coordinates.join(" ")}"/></svg>
<p class="quiet"><span>${dayOf(first)}</span> <span>${dayOf(last)}</span></p></div>`;
}

/** Newest first. */
function table(points: readonly Point[], wholeTables: string | null): string {
  const rows = points.map((point, index) => {
    const previous = points[index - 1];
    const value = escapeHtml(formatQuantity(point.value, point.unit));
    const change = previous ? changeBetween(previous, point) : "";
    return `\n<tr><td><code>${shortSha(point.commit)}</code><td>${dayOf(point)}<td>${value}<td>${change}`;
  });
  const shown = rows.slice(wholeTables === null ? 0 : -MAX_ROWS).reverse();
  const rest =
    shown.length < rows.length ? `<p><a href="${wholeTables}">All ${plural(rows.length, "commit")}</a></p>` : "";
  const head = "<thead><tr><th>Commit<th>Date<th>Value<th>Change</thead>";
  return `<details class="values"><summary>Values by commit</summary><table>${head}<tbody>${shown.join("")}\n</table>${rest}</details>`;
}
