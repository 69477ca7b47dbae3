// A file's change as numbered lines for a model to read.
import type { FileChange, Hunk } from "../../git/diff.js";
import { firstLineOf } from "../../git/diff.js";
import type { LineRange } from "../../model/ranges.js";
import { linesOf } from "../../util/encoding.js";
import { clip } from "../../util/text.js";

export interface Excerpt {
  text: string;
  /** Every changed line is there, in full. */
  isWhole: boolean;
}

interface Row {
  sign: "+" | "-" | " ";
  /** In the new text. A removed line takes that of the line that follows it there. */
  line: number;
  code: string;
}

const CONTEXT_LINES = 6;
const MAX_LINE_CHARACTERS = 500;
const GAP = "...";
const CUT = "... (the rest is left out)";

/** The change with the whole of `functions` if that fits in `maxBytes`, else with less around it, else cut off. */
export function excerptOf(change: FileChange, functions: readonly LineRange[], maxBytes: number): Excerpt {
  const rows = rowsOf(change);
  const around = (lines: number): LineRange[] => change.hunks.map((hunk) => surroundings(hunk, lines));
  const signatures = functions.map(({ start }) => ({ start, end: start }));
  for (const shown of [functions, signatures]) {
    const { excerpt, fits } = print(rows, [...around(CONTEXT_LINES), ...shown], maxBytes);
    if (fits) return excerpt;
  }
  return print(rows, signatures, maxBytes).excerpt;
}

const firstNewLine = (hunk: Hunk): number => firstLineOf(hunk, "new");

function surroundings(hunk: Hunk, lines: number): LineRange {
  return { start: firstNewLine(hunk) - lines, end: firstNewLine(hunk) + hunk.newCount - 1 + lines };
}

/** The whole new text, with the removed lines where they stood. */
function rowsOf({ before, after, hunks }: FileChange): Row[] {
  const [oldLines, newLines] = [linesOf(before), linesOf(after)];
  const rows: Row[] = [];
  let line = 1;
  const advance = (sign: Row["sign"], end: number): void => {
    for (; line < end; line++) rows.push({ sign, line, code: newLines[line - 1] ?? "" });
  };
  for (const hunk of hunks) {
    advance(" ", firstNewLine(hunk));
    const removed = oldLines.slice(hunk.oldStart - 1, hunk.oldStart - 1 + hunk.oldCount);
    for (const code of removed) rows.push({ sign: "-", line, code });
    advance("+", line + hunk.newCount);
  }
  advance(" ", newLines.length + 1);
  return rows;
}

function print(
  rows: readonly Row[],
  shown: readonly LineRange[],
  maxBytes: number,
): { excerpt: Excerpt; fits: boolean } {
  const isShown = new Uint8Array(rows.length + 1);
  for (const { start, end } of shown) isShown.fill(1, Math.max(0, start), end + 1);
  const lines: string[] = [];
  let bytes = 0;
  let isWhole = true;
  for (const row of rows) {
    const text = row.sign !== " " || isShown[row.line] ? withGutter(row) : GAP;
    if (text === GAP && lines.at(-1) === GAP) continue;
    bytes += Buffer.byteLength(text) + 1;
    if (bytes > maxBytes) return { excerpt: cutOff(lines, maxBytes), fits: false };
    if (row.sign !== " " && row.code.length > MAX_LINE_CHARACTERS) isWhole = false;
    lines.push(text);
  }
  return { excerpt: { text: lines.join("\n"), isWhole }, fits: true };
}

function cutOff(lines: readonly string[], maxBytes: number): Excerpt {
  let room = maxBytes - CUT.length;
  const kept = lines.filter((line) => {
    room -= Buffer.byteLength(line) + 1;
    return room >= 0;
  });
  return { text: [...kept, CUT].join("\n"), isWhole: false };
}

/** Behind a gutter and with no line break of any kind, code cannot pass for a heading of the prompt. */
function withGutter({ sign, line, code }: Row): string {
  const flat = clip(code, MAX_LINE_CHARACTERS).replace(/(?!\t)[\p{Cc}\u2028\u2029]/gu, " ");
  return `${sign}${sign === "-" ? "" : line}| ${flat}`;
}
