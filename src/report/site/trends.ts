// The site's first page: a chart of each metric.
import type { Series, SeriesKey } from "../../baseline/history.js";
import { folderOf } from "../../baseline/history.js";
import { formatQuantity } from "../../model/quantity.js";
import { groupBy } from "../../util/collections.js";
import { plural, shortSha } from "../../util/text.js";
import { pageOf } from "../html/page.js";
import { escapeHtml } from "../html/text.js";

interface Point {
  value: number;
  unit: string | null;
  time: number;
}

/** The chart is stretched to its box, so its text stands outside it. */
const [WIDTH, HEIGHT] = [1000, 100];

export const titleOf = ({ branch, label }: SeriesKey): string => (label === "" ? branch : `${branch}, ${label}`);

export function renderTrends(all: readonly Series[]): string {
  return pageOf("Trends", ["<h1>Trends</h1>", ...all.map(section), "<footer>Made by testwarden.</footer>"]);
}

function section(series: Series): string {
  const { entries } = series;
  const points = entries.flatMap(({ time, metrics }) => metrics.map((metric) => ({ ...metric, time })));
  const charts = [...groupBy(points, ({ name }) => name)].map(([name, own]) => chart(name, own));
  const runs = `${plural(entries.length, "commit")}, up to <code>${shortSha(entries.at(-1)?.commit ?? "")}</code>`;
  return `<h2>${escapeHtml(titleOf(series))}</h2>
<p><a href="${folderOf(series)}/index.html">Files by coverage</a> <span class="quiet">· ${runs}</span></p>
<div class="charts">${charts.join("\n")}</div>`;
}

function chart(name: string, all: readonly Point[]): string {
  const last = all.at(-1) as Point;
  const points = all.filter(({ unit }) => unit === last.unit);
  const values = points.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const shown = (value: number): string => escapeHtml(formatQuantity(value, last.unit));
  const dayOf = ({ time }: Point): string => new Date(time * 1000).toISOString().slice(0, 10);
  const coordinates = (values.length > 1 ? values : [low, low]).map((value, index, { length }) => {
    const y = high === low ? HEIGHT / 2 : (HEIGHT * (high - value)) / (high - low);
    return `${((WIDTH * index) / (length - 1)).toFixed(1)},${y.toFixed(1)}`;
  });
  const range = high === low ? "no change" : `${shown(low)} to ${shown(high)}`;
  return `<figure><figcaption><span>${escapeHtml(name)}</span> <strong>${shown(last.value)}</strong></figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="${range}"><polyline points="${coordinates.join(" ")}"/></svg>
<p class="quiet"><span>${dayOf(points[0] ?? last)}</span> <span>${range}</span> <span>${dayOf(last)}</span></p></figure>`;
}
