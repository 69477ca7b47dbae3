// Comments that exclude lines from coverage or mutation: ours, and those of the tools that people already use.
import type { FileChange } from "../../git/diff.js";
import { removedLines, toNewLine, toOldLine } from "../../git/diff.js";
import type { Family, MarkerReach, MarkerRule } from "../../languages/language.js";
import { familyOf } from "../../languages/registry.js";
import type { LineRange } from "../../model/ranges.js";
import { anyWithin, within } from "../../model/ranges.js";
import type { Node } from "../../syntax/node.js";
import { isAttribute } from "../../syntax/outline.js";
import { SourceText } from "../../syntax/source-text.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize, once } from "../../util/collections.js";
import { linesOf } from "../../util/encoding.js";
import type { AddedMarker } from "../model.js";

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

/** Ours, then those of Stryker, mutmut, cargo-mutants, PIT, Infection, mutant, go-mutesting, Muter and Mull. */
const MUTATION_MARKERS: readonly MarkerRule[] = [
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

const rulesFor = memoize((family: Family | null) => [...COMMON_MARKERS, ...(family?.ignoreMarkers ?? [])]);

const patternOf = memoize(
  (rules: readonly MarkerRule[]) =>
    new RegExp(`(?<!\\w)(?:${rules.map(([pattern]) => `(${pattern})`).join("|")})(?!\\w)`, "g"),
);

const COMMENT_OPENER = /(?:\/\/|\/\*|#|--|;|%|^\s*\*)[^"']*$/;
const ONLY_AN_OPENER = /^(?:\/\/+|\/\*+|#+|(?:<!)?--+|;+|%+|\*)\s*$/;
const LATER_BRANCH = /^(?:else|elif|elsif|except|catch|finally|rescue|ensure)/;

interface Marker {
  text: string;
  reach: MarkerReach;
  /** It stands where a marker does, and not inside a sentence. */
  counts: boolean;
  offset: number;
  line: number;
}

export interface Exclusions {
  isIgnored(line: number): boolean;
  /** Also true where a marker stands in a sentence, since some tools honour even that and drop the lines. */
  mayBeUnlisted(line: number): boolean;
  /** The markers that the change adds or widens, given the lines of code that it changes. */
  added(changedLines: readonly number[]): AddedMarker[];
}

function markersIn(rules: readonly MarkerRule[], source: SourceText, file: Statement | undefined): Marker[] {
  return [...source.text.matchAll(patternOf(rules))].flatMap((match) => {
    const { 0: text, index: offset } = match;
    const line = source.lineAt(offset);
    const before = source.text.slice(source.offsetOf(line), offset);
    const comment = file?.node.at(offset).closest((node) => node.isComment);
    const opening = file ? comment && source.text.slice(comment.start, offset) : COMMENT_OPENER.exec(before)?.[0];
    const [, reach, after] = rules[match.slice(1).findIndex(Boolean)] ?? [];
    if (reach === "attribute")
      return file?.node.at(offset).closest(isAttribute) && !comment ? { text, reach, offset, line, counts: true } : [];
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
const END_OF_FILE: Marker = { text: "", reach: "stop", counts: true, offset: 0, line: Number.POSITIVE_INFINITY };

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

/** The lines that are not to be mutated. Stryker's regions need no end. */
export function mutationOptOuts(file: Statement): LineRange[] {
  const { source } = file.node;
  return ignoredRanges([...markersIn(MUTATION_MARKERS, source, file), END_OF_FILE], source, file);
}

type Trees = { before: Statement; after: Statement };

export function exclusionsOf(change: FileChange, addedLines: ReadonlySet<number>, trees?: Trees): Exclusions {
  const coverage = exclusionsBy("coverage", change, addedLines, trees);
  const mutation = exclusionsBy("mutation", change, addedLines, trees);
  return { ...coverage, added: (lines) => [...coverage.added(lines), ...mutation.added(lines)] };
}

/** Without a tree, a marker counts if something that opens a comment stands before it, and reaches one line. */
function exclusionsBy(
  from: AddedMarker["from"],
  change: FileChange,
  addedLines: ReadonlySet<number>,
  trees: Trees | undefined,
): Exclusions {
  const rules = from === "coverage" ? rulesFor(familyOf(change.path)) : MUTATION_MARKERS;
  const source = trees?.after.node.source ?? new SourceText(change.after);
  const mentions = markersIn(rules, source, trees?.after);
  const markers = mentions.filter(({ counts }) => counts);
  const mentioned = ignoredRanges([...mentions, END_OF_FILE], source, trees?.after);
  const ranges = ignoredRanges(markers, source, trees?.after);
  const olds = once(() =>
    markersIn(rules, new SourceText(change.before), trees?.before).filter(({ counts }) => counts),
  );
  const fresh = newAmong(
    markers.filter(({ line, reach }) => addedLines.has(line) && reach !== "stop"),
    olds,
    change,
  );
  const oldRanges = once(() => ignoredRanges(olds(), new SourceText(change.before), trees?.before));
  /** A line that was measured at the base now lies before the region's end. */
  const takesInMore = (oldStop: Marker, stop: Marker): boolean =>
    toNewLine(change.hunks, oldStop.line) !== stop.line &&
    linesOf(change.before).some((text, index) => {
      const line = index + 1;
      const now = line > oldStop.line && text.trim() && !within(oldRanges(), line) && toNewLine(change.hunks, line);
      return now && now < stop.line;
    });
  const widened = markers.filter((marker) => {
    const old = marker.reach === "start" && olds().find(({ line }) => line === toOldLine(change.hunks, marker.line));
    return old && takesInMore(stopOf(old, olds()), stopOf(marker, markers));
  });
  return {
    isIgnored: (line) => within(ranges, line),
    mayBeUnlisted: (line) => within(mentioned, line),
    added: (changedLines) =>
      [...fresh, ...widened].map((marker) => {
        const own = ignoredRanges([marker, stopOf(marker, markers)], source, trees?.after);
        return {
          line: marker.line,
          marker: marker.text,
          from,
          isWidened: widened.includes(marker),
          hidesChange: own.some((range) => anyWithin(changedLines, range)),
        };
      }),
  };
}

function stopOf(start: Marker, markers: readonly Marker[]): Marker {
  return (
    markers.find(({ line, reach }) => line > start.line && (reach === "stop" || reach === "toggle")) ?? END_OF_FILE
  );
}

/** A marker on a line that was merely edited is not new. One on a line that took another's place is. */
function newAmong(added: readonly Marker[], olds: () => Marker[], { hunks, before, after }: FileChange): Marker[] {
  if (added.length === 0) return [];
  const [fresh, removed] = [[...added], new Set(removedLines(hunks))];
  const [oldText, newText] = [new SourceText(before), new SourceText(after)];
  for (const old of olds().filter(({ line }) => removed.has(line))) {
    const hunk = hunks.findLast(({ oldStart, oldCount }) => oldCount > 0 && oldStart <= old.line);
    const isInHunk = (line: number): boolean =>
      Boolean(hunk && line >= hunk.newStart && line < hunk.newStart + hunk.newCount);
    const isSuccessor = ({ text, line }: Marker): boolean =>
      text === old.text &&
      isInHunk(line) &&
      (definesTheSame(oldText.line(old.line), newText.line(line)) || toOldLine(hunks, line + 1) === old.line + 1);
    const index = fresh.findIndex(isSuccessor);
    if (index !== -1) fresh.splice(index, 1);
  }
  return fresh;
}

const DEFINES = /\b(?:def|class|function|func|fn) (\w+)/;

const definesTheSame = (old: string, fresh: string): boolean => DEFINES.exec(old)?.[1] === DEFINES.exec(fresh)?.[1];
