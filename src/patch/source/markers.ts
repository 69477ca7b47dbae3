// Comments that exclude lines from coverage or mutation: ours, and those of the tools that people already use.
import type { Family, MarkerReach, MarkerRule } from "../../languages/language.js";
import type { LineRange } from "../../model/ranges.js";
import type { Node } from "../../syntax/node.js";
import type { SourceText } from "../../syntax/source-text.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";

/** Ours, and those of tools that work on any language. The first that matches at a place wins. */
const COMMON_MARKERS: readonly MarkerRule[] = [
  ["(?:testwarden|cov|coverage):ignore-start", "start"],
  ["(?:testwarden|cov|coverage):ignore-(?:end|stop)", "stop"],
  ["cov:ignore-line", "line"],
  ["(?:testwarden|cov):ignore(?!-)", "branch"],
  ["(?:LCOV|GCOVR|GRCOV)_EXCL_START", "start"],
  ["(?:LCOV|GCOVR|GRCOV)_EXCL_STOP", "stop"],
  ["(?:LCOV|GCOVR|GRCOV)_EXCL_LINE", "line"],
];

/**
 * Ours, then those of Stryker, mutmut, cargo-mutants, PIT, Infection, mutant, go-mutesting, Muter and Mull.
 * Each counts in every language, since its author's wish is the same.
 */
export const MUTATION_MARKERS: readonly MarkerRule[] = [
  ["testwarden:no-mutate-start", "start"],
  ["testwarden:no-mutate-end", "stop"],
  ["testwarden:no-mutate", "statement"],
  ["Stryker disable (?:next-line|once)", "statement"],
  ["Stryker disable", "start"],
  ["Stryker restore", "stop"],
  ["pragma: no mutate:? start", "start"],
  ["pragma: no mutate:? end", "stop"],
  ["pragma: no mutate:? block", "holder"],
  ["pragma: no mutate", "line"],
  ["mutants::skip|DoNotMutate|CoverageIgnore", "attribute"],
  ["@infection-ignore-all|mutant:disable|mutator-disable-(?:func|next-line)|muter:skip", "statement"],
  ["mull-off", "start"],
  ["mull-on", "stop"],
];

export const rulesFor = memoize((family: Family | null) => [...COMMON_MARKERS, ...(family?.ignoreMarkers ?? [])]);

const patternOf = memoize(
  (rules: readonly MarkerRule[]) =>
    new RegExp(`(?<!\\w)(?:${rules.map(([pattern]) => `(${pattern})`).join("|")})(?!\\w)`, "g"),
);

const COMMENT_OPENER = /(?:\/\/|\/\*|#|--|;|%|^\s*\*)[^"']*$/;
const ONLY_AN_OPENER = /^(?:\/\/+|\/\*+|#+|(?:<!)?--+|;+|%+|\*)\s*$/;
const LATER_BRANCH = /^(?:else|elif|elsif|except|catch|finally|rescue|ensure)/;

export interface Marker {
  text: string;
  reach: MarkerReach;
  /** It stands where a marker does, and not inside a sentence. */
  counts: boolean;
  offset: number;
  line: number;
}

export function markersIn(rules: readonly MarkerRule[], source: SourceText, file: Statement | undefined): Marker[] {
  return [...source.text.matchAll(patternOf(rules))].flatMap((match) => {
    const { 0: text, index: offset } = match;
    const line = source.lineAt(offset);
    const before = source.text.slice(source.offsetOf(line), offset);
    const comment = file?.node.at(offset).closest((node) => node.isComment);
    const opening = file ? comment && source.text.slice(comment.start, offset) : COMMENT_OPENER.exec(before)?.[0];
    const [, reach, after] = rules[match.slice(1).findIndex(Boolean)] ?? [];
    if (reach === "attribute")
      return file?.node.at(offset).closest((node) => node.is("attribute")) && !comment
        ? { text, reach, offset, line, counts: true }
        : [];
    if (opening === undefined || !reach) return [];
    return { text, reach, offset, line, counts: ONLY_AN_OPENER.test(opening.trim()) || Boolean(after?.test(before)) };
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
  if (reach === "attribute") {
    const holder = file.at(marker.offset);
    // Rust's `#![…]` speaks of what it stands in.
    const { line, endLine } = (holder.text.startsWith("#![") && holder.parent) || holder;
    return { start: line, end: endLine };
  }
  const line = targetLine(marker, file);
  if (reach === "holder") {
    const own = statementOn(file, line);
    const holder = line === marker.line ? own : own?.parent;
    return holder ? { start: marker.line, end: holder.endLine } : undefined;
  }
  if (reach === "trailing" && line !== marker.line) return undefined;
  const statement = statementOn(file, line);
  // Inside a long statement, such as a table, a marker reaches only what starts on its line.
  if (!statement || (statement.line !== line && reach !== "trailing"))
    return { start: line, end: reachFrom(line, statement?.node ?? file.node) };
  const later = statement.children.find((child) => child.line > line && LATER_BRANCH.test(child.text));
  if (reach === "else") return later && { start: later.line, end: statement.endLine };
  return { start: statement.line, end: later && reach !== "statement" ? later.line - 1 : statement.endLine };
}

/** Some tools end a region that is never closed at the end of the file. */
export const END_OF_FILE: Marker = { text: "", reach: "stop", counts: true, offset: 0, line: Number.POSITIVE_INFINITY };

/** A region that is never closed excludes nothing: a tool that honours it has already dropped the lines. */
export function ignoredRanges(
  markers: readonly Marker[],
  source: SourceText,
  file: Statement | undefined,
): LineRange[] {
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

/** The lines that are not to be mutated. Stryker's regions need no end. */
export function mutationOptOuts(file: Statement): LineRange[] {
  const { source } = file.node;
  return ignoredRanges([...markersIn(MUTATION_MARKERS, source, file), END_OF_FILE], source, file);
}
