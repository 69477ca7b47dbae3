// The report as one HTML page with the diff.
import type { FileChange } from "../../git/diff.js";
import type { FileResult, Result, Verdict } from "../../model/result.js";
import { plural } from "../../util/text.js";
import {
  describeContext,
  describeMisses,
  describeNextStep,
  describeOpinions,
  describeReason,
  describeTest,
} from "../wording/file.js";
import { byVerdict, labelledHeadline, needsAttention, toneOf, worstFirst } from "../wording/headline.js";
import { describeMetrics } from "../wording/metrics.js";
import { survivorsOf } from "../wording/mutants.js";
import { code, fileAt, joined, type Phrase, say } from "../wording/phrase.js";
import {
  describeBlocking,
  describeCheck,
  describeFigures,
  describeInputs,
  describeLosses,
  describeLossTotal,
  describeNotices,
  describeNotJudged,
  describeSuite,
  describeWeakening,
} from "../wording/run.js";
import { type DiffRow, diffRowsOf, diffTable } from "./diff.js";
import { pageOf } from "./page.js";
import { type Anchors, toHtml } from "./text.js";

interface Section {
  file: FileResult;
  /** Counted, so that no name from the pull request becomes an id. */
  id: string;
  rows: DiffRow[];
  after: string;
}

type Html = (phrase: Phrase) => string;

const TAGS: Record<Verdict, string> = { fail: "✗ Fail", warning: "! Warning", pass: "✓ Pass", skip: "– Skip" };

export function renderHtml(result: Result, changes: readonly FileChange[]): string {
  const changeOf = new Map(changes.map((change) => [change.path, change]));
  const sections = worstFirst(result.files).map((file, index): Section => {
    const change = file.status === "deleted" ? undefined : changeOf.get(file.path);
    return { file, id: `file-${index + 1}`, rows: change ? diffRowsOf(change) : [], after: change?.after ?? "" };
  });
  const anchors = anchorsOf(sections);
  const html: Html = (phrase) => toHtml(phrase, anchors);
  const tagged = result.checks
    .toSorted(byVerdict)
    .map((check) => `${tag(check.verdict)} ${html(describeCheck(check))}`);
  const notes = [...describeNotices(result, "warning"), ...describeNotices(result, "info")];
  const headline = labelledHeadline(result);

  const body = [
    `<h1>${tag(toneOf(result))} ${html(headline)}</h1>`,
    paragraph(html(describeWeakening(result) ?? [])),
    paragraph(html(describeFigures(result))),
    paragraph(html(describeBlocking(result) ?? [])),
    sections.length > 1 ? list(sections.map(indexEntry), "index") : "",
    list(tagged, "tagged"),
    titled("Changed files", sections.map((section) => fileSection(section, result, html)).join("\n")),
    titled(describeLossTotal(result), list(describeLosses(result).map(html))),
    titled("Metrics", list(describeMetrics(result).map(html))),
    titled("Coverage by suite", list(result.suites.map((suite) => html(describeSuite(suite, result))))),
    titled("Not judged", list(describeNotJudged(result).map(html))),
    titled("Notes", list(notes.map(html))),
    `<footer>Made by testwarden. ${html(describeInputs(result))}</footer>`,
  ];
  return pageOf(headline.map(({ text }) => text).join(""), body);
}

/** A line's row if the diff shows it, and else its file. */
function anchorsOf(sections: readonly Section[]): Anchors {
  const targets = new Map(
    sections.map(({ file, id, rows }) => {
      return [file.path, { id, lines: new Set(rows.flatMap((row) => ("line" in row ? [row.line] : []))) }];
    }),
  );
  return ({ path, range }) => {
    const target = targets.get(path);
    if (!target) return null;
    return range && target.lines.has(range.start) ? lineAnchor(target.id, range.start) : target.id;
  };
}

function lineAnchor(id: string, line: number): string {
  return `${id}-line-${line}`;
}

function indexEntry({ file, id }: Section): string {
  const { covered = [], uncovered = [] } = file.lines ?? {};
  const [total, survivors] = [covered.length + uncovered.length, survivorsOf(file).length];
  const figures = [
    total > 0 ? say`${covered.length} of ${plural(total, "line")} ran` : null,
    survivors > 0 ? say`${plural(survivors, "mutant")} survived` : null,
  ];
  const link = toHtml(fileAt(file.path), () => id);
  return `${tag(file.verdict)} ${link} <span class="quiet">${toHtml(joined(figures, " · "), () => null)}</span>`;
}

function fileSection({ file, id, rows, after }: Section, result: Result, html: Html): string {
  const points = [...describeMisses(file, Number.POSITIVE_INFINITY), ...describeOpinions(file)].map(html);
  const nextStep = describeNextStep(file);
  const evidence = joined([say`Gate ${code(file.gate)}`, ...file.tests.map(describeTest)], " · ");
  const context = html(
    joined([file.oldPath === null ? say`${file.status}` : null, describeContext(file, result)], " · "),
  );
  return [
    `<details id="${id}"${needsAttention(file) ? " open" : ""}>`,
    `<summary>${tag(file.verdict)} ${html(code(file.path))} <span class="quiet">${context}</span></summary>`,
    `<div class="findings">${paragraph(html(describeReason(file) ?? []))}`,
    list(nextStep ? [...points, `<strong>${html(nextStep)}</strong>`] : points),
    `<details class="evidence quiet"><summary>Evidence</summary>${html(evidence)}</details></div>`,
    rows.length > 0 ? diffTable(rows, file, after, (line) => lineAnchor(id, line)) : "",
    "</details>",
  ].join("");
}

function tag(verdict: Verdict): string {
  return `<span class="tag ${verdict}">${TAGS[verdict]}</span>`;
}

function paragraph(content: string): string {
  return content && `<p>${content}</p>`;
}

function list(items: readonly string[], style?: "tagged" | "index"): string {
  if (items.length === 0) return "";
  return `<ul${style ? ` class="${style}"` : ""}>${items.map((item) => `\n<li>${item}`).join("")}\n</ul>`;
}

function titled(title: string, content: string): string {
  return content && `<h2>${title}</h2>\n${content}`;
}
