// Comments that exclude lines from coverage: ours, and those of the tools that people already use.
import type { FileChange } from "../../git/diff.js";
import { removedLines } from "../../git/diff.js";
import type { LineRange } from "../../model/ranges.js";
import { within } from "../../model/ranges.js";
import type { Node } from "../../syntax/node.js";
import { SourceText } from "../../syntax/source-text.js";
import type { Statement } from "../../syntax/statement.js";

/**
 * `statement`: the one on the marker's line or, if the marker stands alone, the next. `branch`: the same, up to its
 * first `else` or `catch`. `trailing`: a branch, marked on any of its own lines. `else`: only the later parts.
 * `toggle`: starts a region, or ends the open one.
 */
type Reach =
  "line" | "next-lines" | "statement" | "branch" | "trailing" | "else" | "start" | "stop" | "toggle" | "file";

const TOOL = "(?:istanbul|c8|v8|node:coverage) ignore";

/** The first that matches at a place wins. */
const MARKERS: readonly (readonly [pattern: string, reach: Reach])[] = [
  ["(?:testwarden|cov|coverage):ignore-start", "start"],
  ["(?:testwarden|cov|coverage):ignore-(?:end|stop)", "stop"],
  ["coverage:ignore-file", "file"],
  ["(?:cov|coverage):ignore-line", "line"],
  ["(?:testwarden|cov):ignore(?!-)", "branch"],
  ["(?:pragma|PRAGMA)[: ] ?(?:no|NO) ?(?:cover|COVER)", "trailing"],
  [`${TOOL} start|node:coverage disable`, "start"],
  [`${TOOL} (?:stop|end)|node:coverage enable`, "stop"],
  [`${TOOL} file`, "file"],
  [`${TOOL} if`, "branch"],
  [`${TOOL} else`, "else"],
  [`${TOOL} next \\d+`, "next-lines"],
  [`${TOOL} next`, "statement"],
  ["(?:LCOV|GCOVR|GRCOV)_EXCL_START|@codeCoverageIgnoreStart|coveralls-ignore-start|luacov: disable", "start"],
  ["(?:LCOV|GCOVR|GRCOV)_EXCL_STOP|@codeCoverageIgnoreEnd|coveralls-ignore-stop|luacov: enable", "stop"],
  ["(?:LCOV|GCOVR|GRCOV)_EXCL_LINE", "line"],
  ["@codeCoverageIgnore|coveralls-ignore-next-line", "statement"],
  ["\\$COVERAGE-OFF\\$", "start"],
  ["\\$COVERAGE-ON\\$", "stop"],
  [":nocov:", "toggle"],
];
const ANY_MARKER = new RegExp(`(?<![\\w\`])(?:${MARKERS.map(([pattern]) => `(${pattern})`).join("|")})(?!\\w)`, "g");
const COMMENT_OPENER = /(?:\/\/|\/\*|#|--|;|%|^\s*\*)[^"']*$/;
const LATER_BRANCH = /^(?:else|elif|elsif|except|catch|finally|rescue|ensure)/;

interface Marker {
  text: string;
  reach: Reach;
  offset: number;
  line: number;
}

export interface Exclusions {
  isIgnored(line: number): boolean;
  added: { line: number; marker: string }[];
}

function markersIn(source: SourceText, file: Statement | undefined): Marker[] {
  return [...source.text.matchAll(ANY_MARKER)].flatMap((match) => {
    const { 0: text, index: offset } = match;
    const line = source.lineAt(offset);
    const isInComment = file
      ? file.node.at(offset).closest((node) => node.isComment) !== undefined
      : COMMENT_OPENER.test(source.text.slice(source.offsetOf(line), offset));
    const reach = MARKERS[match.slice(1).findIndex(Boolean)]?.[1];
    return isInComment && reach ? { text, reach, offset, line } : [];
  });
}

/** The outermost statement that starts on a line, or else the innermost that has code there. */
function statementOn(outer: Statement, line: number): Statement | undefined {
  const inner = outer.children.findLast((child) => child.line <= line && line <= child.endLine);
  if (inner) return inner.line === line ? inner : statementOn(inner, line);
  return outer.parent ? outer : undefined;
}

/** The line of code that a marker speaks of: its own or, if only comments stand there, the next. */
function targetLine({ offset, line }: Marker, { node: root }: Statement): number {
  const { source } = root;
  const nonBlank = /\S/g;
  const commentStart = root.at(offset).closest((node) => node.isComment)?.start ?? offset;
  nonBlank.lastIndex = Math.min(commentStart, source.offsetOf(line));
  for (let found = nonBlank.exec(source.text); found; found = nonBlank.exec(source.text)) {
    const comment = root.at(found.index).closest((node) => node.isComment);
    if (!comment) return source.lineAt(found.index);
    nonBlank.lastIndex = comment.end;
  }
  return line;
}

/** The last line of whatever starts on a line. */
function reachFrom(line: number, node: Node): number {
  if (node.line === line && node.parent) return node.endLine;
  const onLine = node.children.filter((child) => child.line <= line && line <= child.endLine);
  return onLine.reduce((end, child) => Math.max(end, reachFrom(line, child)), line);
}

function statementRange(marker: Marker, file: Statement): LineRange | undefined {
  const { reach } = marker;
  const line = targetLine(marker, file);
  if (reach === "trailing" && line !== marker.line) return undefined;
  const statement = statementOn(file, line);
  // Inside a long statement, such as a table, a marker reaches only what starts on its line.
  if (!statement || (statement.line !== line && reach !== "trailing"))
    return { start: line, end: reachFrom(line, statement?.node ?? file.node) };
  const later = statement.children.find((child) => child.line > line && LATER_BRANCH.test(child.text));
  if (reach === "else") return later && { start: later.line, end: statement.endLine };
  return { start: statement.line, end: later && reach !== "statement" ? later.line - 1 : statement.endLine };
}

/** A region that is never closed excludes nothing: a tool that honours it has already dropped the lines. */
function ignoredRanges(markers: readonly Marker[], source: SourceText, file: Statement | undefined): LineRange[] {
  const ranges: (LineRange | undefined)[] = [];
  let open: number | undefined;
  for (const marker of markers) {
    const { reach, line, text } = marker;
    if (reach === "start" || (reach === "toggle" && open === undefined)) open ??= line;
    else if (reach === "stop" || reach === "toggle") {
      if (open !== undefined) ranges.push({ start: open, end: line });
      open = undefined;
    } else if (reach === "file") ranges.push({ start: 1, end: Number.POSITIVE_INFINITY });
    else if (reach === "line") ranges.push({ start: line, end: line });
    else if (reach === "next-lines") ranges.push({ start: line, end: line + Number(text.split(" ").at(-1)) });
    else if (file) ranges.push(statementRange(marker, file));
    else if (reach !== "else") ranges.push({ start: line, end: /^\W/.test(source.line(line)) ? line + 1 : line });
  }
  return ranges.filter((range) => range !== undefined);
}

/** Without a tree, a marker counts if something that opens a comment stands before it, and reaches one line. */
export function exclusionsOf(
  change: FileChange,
  addedLines: ReadonlySet<number>,
  trees?: { before: Statement; after: Statement },
): Exclusions {
  const source = trees?.after.node.source ?? new SourceText(change.after);
  const markers = markersIn(source, trees?.after);
  const ranges = ignoredRanges(markers, source, trees?.after);
  const fresh = markers.filter(({ line, reach }) => addedLines.has(line) && reach !== "stop");
  // A marker on a line that was merely edited is not new.
  const removed = new Set(fresh.length > 0 ? removedLines(change.hunks) : []);
  const olds = fresh.length > 0 ? markersIn(new SourceText(change.before), trees?.before) : [];
  for (const old of olds.filter(({ line }) => removed.has(line))) {
    const hunk = change.hunks.findLast(({ oldStart, oldCount }) => oldCount > 0 && oldStart <= old.line);
    const isSuccessor = ({ text, line }: Marker): boolean =>
      text === old.text && hunk !== undefined && line >= hunk.newStart && line < hunk.newStart + hunk.newCount;
    const index = fresh.findIndex(isSuccessor);
    if (index !== -1) fresh.splice(index, 1);
  }
  return {
    isIgnored: (line) => within(ranges, line),
    added: fresh.map(({ line, text }) => ({ line, marker: text })),
  };
}
