// The site's pages on a snapshot: its folders and files by missed lines, and each file's lines.
import type { SeriesKey } from "../../baseline/history.js";
import type { LineMarks } from "../../baseline/line-marks.js";
import { MISSED, markAt, mergeMeasures, RAN } from "../../baseline/line-marks.js";
import type { Snapshot } from "../../baseline/snapshot.js";
import type { Count } from "../../model/percent.js";
import { formatPercent, percentOf, sumCounts } from "../../model/percent.js";
import { formatRange, toRanges } from "../../model/ranges.js";
import { groupBy } from "../../util/collections.js";
import { linesOf } from "../../util/encoding.js";
import { hashText } from "../../util/hash.js";
import { fileNameOf } from "../../util/paths.js";
import { compareText, formatCount, plural, shortSha } from "../../util/text.js";
import { legendOf, sourceRow, sourceTable } from "../html/diff.js";
import { highlighted } from "../html/highlight.js";
import { pageOf } from "../html/page.js";
import { escapeHtml } from "../html/text.js";
import { titleOf } from "./trends.js";

interface File extends LineMarks {
  path: string;
  /** Its page, if it has one. No name from the repository becomes a path. */
  page: string | null;
}

/** With more files, the folders start closed. */
const MAX_OPEN_FILES = 100;

const missed = ({ covered, total }: Count): number => total - covered;

/** By path. @param sourceOf Null for a file whose source is not to be published. */
export function renderFilePages(
  key: SeriesKey,
  { commit, suites }: Snapshot,
  sourceOf: (path: string) => string | null,
): Map<string, string> {
  const pages = new Map<string, string>();
  const files = [
    ...groupBy(
      suites.flatMap((suite) => suite.files),
      ({ path }) => path,
    ),
  ].map(([path, measures]): File => {
    const { covered, total, lines } = mergeMeasures(measures);
    const text = lines === null ? null : sourceOf(path);
    const file = { path, covered, total, lines, page: text === null ? null : `source/${hashText(path)}.html` };
    if (file.page) pages.set(file.page, sourcePage(file, text ?? ""));
    return file;
  });
  const folders = [...groupBy(files, ({ path }) => fileNameOf(path).folder)]
    .map(([path, own]) => ({ path, files: own, ...sumCounts(own) }))
    .sort(mostMissedFirst)
    .map((folder) => {
      const rows = folder.files.sort(mostMissedFirst).map((file) => {
        const name = escapeHtml(fileNameOf(file.path).name);
        return `\n<li class="row">${row(file.page ? `<a href="${file.page}">${name}</a>` : name, file)}`;
      });
      const summary = `<summary class="row">${row(`${escapeHtml(folder.path || ".")}/`, folder)}</summary>`;
      return `<details${files.length <= MAX_OPEN_FILES ? " open" : ""}>${summary}<ul class="rows">${rows.join("")}\n</ul></details>`;
    });
  const title = `Files of ${titleOf(key)}`;
  const lead = `<p><a href="../index.html">Trends</a> · ${describe(sumCounts(files))} in ${plural(files.length, "file")}, at <code>${shortSha(commit)}</code>. The most missed lines come first.</p>`;
  return pages.set("index.html", pageOf(title, [`<h1>${escapeHtml(title)}</h1>`, lead, ...folders]));
}

const mostMissedFirst = (a: Count & { path: string }, b: Count & { path: string }): number =>
  missed(b) - missed(a) || compareText(a.path, b.path);

const describe = (count: Count): string => `${formatPercent(percentOf(count))} of ${plural(count.total, "line")} ran`;

function row(name: string, count: Count): string {
  const percent = percentOf(count);
  return `<code>${name}</code><span class="quiet">${formatCount(missed(count))} missed</span><progress max="100" value="${percent ?? 0}"></progress><span>${formatPercent(percent)}</span>`;
}

function sourcePage(file: File, text: string): string {
  const rows = highlighted(file.path, linesOf(text)).map((html, index) => {
    const mark = markAt(file.lines ?? "", index + 1);
    return sourceRow({
      id: `L${index + 1}`,
      line: index + 1,
      state: mark === RAN ? "ran" : mark === MISSED ? "missed" : "plain",
      html,
    });
  });
  const lead = `<p><a href="../index.html">Files</a> · ${describe(file)}.</p>`;
  const title = `<h1><code>${escapeHtml(file.path)}</code></h1>`;
  const missedLines = linkMissedLines((file.lines ?? "").slice(0, rows.length));
  return pageOf(file.path, [title, lead, missedLines, legendOf(["ran", "missed"]), sourceTable(rows)]);
}

/** Missed lines form one range as long as no line between them ran. */
function linkMissedLines(marks: string): string {
  const lines = [...marks].flatMap((mark, index) => (mark === MISSED ? index + 1 : []));
  const ranges = toRanges(lines, (previous, line) => !marks.slice(previous, line).includes(RAN));
  const links = ranges.map((range) => `<a href="#L${range.start}">${formatRange(range)}</a>`);
  return links.length > 0 ? `<p class="ranges">Missed lines: ${links.join(", ")}</p>` : "";
}
