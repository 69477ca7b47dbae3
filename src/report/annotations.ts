// The report as notes on lines, for any host that shows them beside the diff.
import { findingsByFile, isFileFinding, openFindings } from "../model/findings.js";
import type { LineRange } from "../model/ranges.js";
import type { FileResult, Finding, Result } from "../model/result.js";
import { logSafe } from "../util/terminal.js";
import { clip } from "../util/text.js";
import { blocksOf } from "./findings/blocks.js";
import { describeMiss, describeNextStep, describeOpinions, type MissingTest, minorMissesOf } from "./wording/file.js";
import { describeId } from "./wording/finding.js";
import { worstFirst } from "./wording/headline.js";
import { joined, type Phrase, plainText, prose } from "./wording/phrase.js";
import { notesOf } from "./wording/run.js";

export interface Annotation extends LineRange {
  path: string;
  level: "failure" | "warning" | "notice";
  /** Plain text on one line, like `message`. */
  title: string;
  message: string;
}

const LEVELS: Annotation["level"][] = ["failure", "warning", "notice"];

/** GitHub takes 255 characters of a title, and 4,096 of a message that is written to the log. */
const MAX_TITLE = 255;
const MAX_MESSAGE = 4000;

const TITLES: Record<MissingTest["kind"], string> = {
  uncovered: "Never ran",
  partial: "Branch never taken",
  unnamed: "No test mentions this function",
  survivor: "No test would catch this mistake",
  unnoticed: "No test notices this change",
};

/**
 * Most important first, in the numbering of the tree that was tested. A host may show only the first ten of a level,
 * so every file gets its first annotation before any file gets a second.
 */
export function annotationsOf(result: Result): Annotation[] {
  const levelOf = ({ verdict }: Finding): Annotation["level"] =>
    verdict === "fail" && !result.passed ? "failure" : "warning";
  const findingsOn = findingsByFile(result.findings);
  const series = [
    ...blocksOf(openFindings(result), result.files).map(({ file, findings }) =>
      findings.flatMap((finding) => annotateFinding(finding, file, levelOf(finding))),
    ),
    ...worstFirst(result.files).map((file) =>
      minorMissesOf(file, findingsOn(file.path)).flatMap((miss) => annotateMinorMiss(file, miss)),
    ),
    ...notesOf(result, "warning").map(({ path, line, id, message }) =>
      path && line ? [annotation(path, { start: line, end: line }, "notice", id, prose(message))] : [],
    ),
  ];
  return series
    .flatMap((annotations) => annotations.map((note, turn) => ({ note, turn })))
    .sort((a, b) => LEVELS.indexOf(a.note.level) - LEVELS.indexOf(b.note.level) || a.turn - b.turn)
    .map(({ note }) => note);
}

function annotateFinding(finding: Finding, file: FileResult | undefined, level: Annotation["level"]): Annotation[] {
  const { path, line, ranges } = finding;
  if (path === null || !line) return [];
  const opinions = file && ranges.length === 0 ? describeOpinions(file, [finding]) : [];
  const nextStep = file ? describeNextStep(file) : null;
  const message = joined([prose(finding.message), ...opinions, nextStep, describeId(finding)], " ");
  const marked = file && ranges.length > 0 ? markedLines(file, ranges) : [{ start: line, end: line }];
  return marked.map((range) => annotation(path, range, level, titleOf(finding, file), message));
}

function titleOf(finding: Finding, file: FileResult | undefined): string {
  const { kind, verdict, line, ranges } = finding;
  if (!isFileFinding(finding)) return kind;
  if (kind === "survivor" || kind === "unnoticed") return TITLES[kind];
  if (ranges.length === 0) return verdict === "fail" ? "Needs a test" : "May need a test";
  return TITLES[file?.gaps.find(({ start }) => start === line)?.kind ?? "uncovered"];
}

function annotateMinorMiss(file: FileResult, miss: MissingTest): Annotation[] {
  const message = describeMiss(file.path, { ...miss, ranges: [] });
  return markedLines(file, miss.ranges).map((range) =>
    annotation(file.path, range, "notice", TITLES[miss.kind], message),
  );
}

/** Of a range that is no gap only the first line is marked: the rest may be unchanged. */
function markedLines({ gaps }: FileResult, ranges: readonly LineRange[]): LineRange[] {
  const gapEnds = new Map(gaps.map(({ start, end }) => [start, end]));
  return ranges.map(({ start, end }) => ({ start, end: gapEnds.get(start) === end ? end : start }));
}

function annotation(
  path: string,
  { start, end }: LineRange,
  level: Annotation["level"],
  title: string,
  message: Phrase,
): Annotation {
  const line = (text: string, max: number): string => clip(logSafe(text), max);
  return { path, start, end, level, title: line(title, MAX_TITLE), message: line(plainText(message), MAX_MESSAGE) };
}
