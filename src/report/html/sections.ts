// The page's section for each file: a changed source, a file with a check's finding, or one that lost coverage.
import { isFileFinding, openFindings } from "../../model/findings.js";
import { toRanges } from "../../model/ranges.js";
import type { FileResult, Finding, Result, Verdict } from "../../model/result.js";
import { groupBy } from "../../util/collections.js";
import { groupByFunction } from "../findings/blocks.js";
import {
  describeContext,
  describeMiss,
  describeNextStep,
  describeOpinions,
  describeTest,
  linesAt,
  minorMissesOf,
} from "../wording/file.js";
import { describeFinding, describeId, describeInFile, describeShortfall } from "../wording/finding.js";
import { worstFirst } from "../wording/headline.js";
import { code, joined, type Phrase, prose, say } from "../wording/phrase.js";
import { type DiffRow, diffRowsOf, diffTable, type PageFile } from "./diff.js";
import { list, paragraph, tag } from "./elements.js";
import type { Anchors } from "./text.js";

export interface Section {
  path: string;
  /** Counted, so that no name from the pull request becomes an id. */
  id: string;
  /** Unset for a file that is no changed source. */
  judged: FileResult | undefined;
  text: PageFile | undefined;
  /** Those at its path, accepted or not. */
  findings: Finding[];
  lost: readonly number[];
  rows: DiffRow[];
}

export type Html = (phrase: Phrase) => string;

/** The files with open findings come first, in the order of those. */
export function sectionsOf(result: Result, texts: readonly PageFile[]): Section[] {
  const textAt = new Map(texts.map((text) => [text.path, text]));
  const judgedAt = new Map(worstFirst(result.files).map((file) => [file.path, file]));
  const lostAt = new Map(result.lostCoverage.map(({ path, lines }) => [path, lines]));
  const findingsAt = groupBy(result.findings ?? [], ({ path }) => path);
  const pathsOf = (findings: readonly Finding[] = []): string[] => findings.flatMap(({ path }) => path ?? []);
  const paths = [...pathsOf(openFindings(result)), ...judgedAt.keys(), ...lostAt.keys(), ...pathsOf(result.findings)];
  return [...new Set(paths)]
    .filter((path) => judgedAt.has(path) || textAt.has(path))
    .map((path, index): Section => {
      const [judged, findings, lost] = [judgedAt.get(path), findingsAt.get(path) ?? [], lostAt.get(path) ?? []];
      const text = judged?.status === "deleted" ? undefined : textAt.get(path);
      const named = [
        ...findings.flatMap(({ line }) => line ?? []),
        ...(judged?.untestedFunctions ?? []).map(({ start }) => start),
      ];
      const rows = text ? diffRowsOf(text, [...lost, ...named]) : [];
      return { path, id: `file-${index + 1}`, judged, text, findings, lost, rows };
    });
}

/** A line's row, or a file's section. A line that the page lacks has no link, which could only mislead. */
export function anchorsOf(sections: readonly Section[]): Anchors {
  const targets = new Map(
    sections.map(({ path, id, rows }) => {
      return [path, { id, lines: new Set(rows.flatMap((row) => ("line" in row ? [row.line] : []))) }];
    }),
  );
  return ({ path, range }) => {
    const target = targets.get(path);
    if (!target || !range) return target?.id ?? null;
    if (target.lines.has(range.start)) return lineAnchor(target.id, range.start);
    // A deleted file has only removed lines.
    return target.lines.size === 0 ? target.id : null;
  };
}

const lineAnchor = (id: string, line: number): string => `${id}-line-${line}`;

function verdictOf({ judged, findings }: Section): Verdict | null {
  return openFindings({ findings })[0]?.verdict ?? judged?.verdict ?? null;
}

export function renderSection(section: Section, result: Result, html: Html): string {
  const { path, id, judged, text, findings, lost, rows } = section;
  const open = openFindings({ findings });
  const verdict = verdictOf(section);
  const status = judged && judged.oldPath === null ? say`${judged.status}` : null;
  const context = judged ? joined([status, describeContext(judged, result)], " · ") : say`${statusOf(text)}`;
  const points = [
    ...groupByFunction(open)
      .flat()
      .map((each) => say`${isFileFinding(each) ? describeInFile(each) : describeFinding(each)} ${describeId(each)}`),
    ...describeLossesByFunction(section),
  ].map(html);
  return [
    `<details${open.length > 0 || lost.length > 0 ? " open" : ""}>`,
    `<summary>${verdict ? tag(verdict) : ""} ${html(code(path))} <span class="quiet">${html(context)}</span></summary>`,
    // A browser opens a fold for a link to something inside it, but not for a link to the fold itself.
    `<div class="findings" id="${id}">`,
    judged ? renderJudgement(judged, findings.filter(isFileFinding), points, html) : list(points),
    "</div>",
    text && rows.length > 0 ? diffTable(rows, text, { judged, lost, anchorOf: (line) => lineAnchor(id, line) }) : "",
    "</details>",
  ].join("");
}

const statusOf = (text: PageFile | undefined): string =>
  text?.before === text?.after ? "unchanged" : (text?.status ?? "");

function renderJudgement(file: FileResult, findings: Finding[], points: readonly string[], html: Html): string {
  const open = openFindings({ findings });
  const reason = open.length > 0 ? describeShortfall(file, open) : prose(file.reason);
  const minor = minorMissesOf(file, findings).map((miss) => describeMiss(file.path, miss));
  const nextStep = describeNextStep(file);
  const evidence = joined([say`Gate ${code(file.gate)}`, ...file.tests.map(describeTest)], " · ");
  return [
    paragraph(html(reason ?? [])),
    list([
      ...points,
      ...[...minor, ...describeOpinions(file, findings)].map(html),
      ...(nextStep ? [`<strong>${html(nextStep)}</strong>`] : []),
    ]),
    `<details class="evidence quiet"><summary>Evidence</summary>${html(evidence)}</details>`,
  ].join("");
}

function describeLossesByFunction({ path, text, lost }: Section): Phrase[] {
  const holderOf = (line: number) => text?.functions?.findLast(({ start, end }) => start <= line && line <= end);
  return [...groupBy(lost, holderOf)].map(([holder, lines]) => {
    const subject = joined([linesAt(path, toRanges(lines), "Line"), holder ? code(holder.name) : null], " in ");
    return say`${subject} ran before this change, and no longer ${lines.length === 1 ? "does" : "do"}.`;
  });
}
