// The report as notes on lines, for any host that shows them beside the diff.
import type { LineRange } from "../model/ranges.js";
import type { FileResult, Result, Verdict } from "../model/result.js";
import { logSafe } from "../util/terminal.js";
import { clip } from "../util/text.js";
import { describeMiss, describeNextStep, describeOpinions, type MissingTest, missesOf } from "./wording/file.js";
import { needsAttention, worstFirst } from "./wording/headline.js";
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
  unnamed: "No test names this function",
  survivor: "No test would catch this mistake",
  unnoticed: "No test notices this change",
};

/**
 * Most important first, in the numbering of the tree that was tested. A host may show only the first ten of a level,
 * so every file gets its first annotation before any file gets a second.
 */
export function annotationsOf(result: Result): Annotation[] {
  const levelOf = (verdict: Verdict): Annotation["level"] => {
    if (verdict === "fail" && !result.passed) return "failure";
    return needsAttention({ verdict }) ? "warning" : "notice";
  };
  const findings = [
    ...result.checks.filter(needsAttention).map((check) => ({ ...check, id: check.name, message: check.reason })),
    ...notesOf(result, "warning").map((notice) => ({ ...notice, verdict: "skip" as const })),
  ];
  const series = [
    ...worstFirst(result.files).map((file) => annotateFile(file, levelOf(file.verdict))),
    ...findings.map(({ path, line, verdict, id, message }) =>
      path && line ? [annotation(path, { start: line, end: line }, levelOf(verdict), id, prose(message))] : [],
    ),
  ];
  return series
    .flatMap((annotations) => annotations.map((note, turn) => ({ note, turn })))
    .sort((a, b) => LEVELS.indexOf(a.note.level) - LEVELS.indexOf(b.note.level) || a.turn - b.turn)
    .map(({ note }) => note);
}

function annotateFile(file: FileResult, level: Annotation["level"]): Annotation[] {
  const nextStep = describeNextStep(file);
  const notes = missesOf(file).flatMap((miss) =>
    miss.ranges.map((range) => {
      const message = joined([describeMiss(file.path, { ...miss, ranges: [range] }), nextStep], " ");
      // Of a function without a gap only the first line is marked: the rest may be unchanged.
      const isGap = file.gaps.some((gap) => gap === range);
      const lines = isGap ? range : { start: range.start, end: range.start };
      const counts = miss.kind !== "partial" || !!file.lines?.uncovered.includes(range.start);
      return annotation(file.path, lines, counts ? level : "notice", TITLES[miss.kind], message);
    }),
  );
  if (!needsAttention(file) || notes.some((note) => note.level === level)) return notes;

  // The verdict rests on something other than missed lines, so it goes on a line known to have changed.
  const line = file.lines?.covered[0] ?? file.lines?.uncovered[0] ?? (file.status === "added" ? 1 : undefined);
  if (line === undefined) return notes;
  const message = joined([prose(file.reason), ...describeOpinions(file), nextStep], " ");
  const title = file.verdict === "fail" ? "Needs a test" : "May need a test";
  return [annotation(file.path, { start: line, end: line }, level, title, message), ...notes];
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
