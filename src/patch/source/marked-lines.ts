// Which lines of a changed file its markers exclude, and which markers the change adds or widens.
import type { FileChange } from "../../git/diff.js";
import { removedLines, toNewLine, toOldLine } from "../../git/diff.js";
import { familyOf } from "../../languages/registry.js";
import { anyWithin, within } from "../../model/ranges.js";
import { SourceText } from "../../syntax/source-text.js";
import type { Statement } from "../../syntax/statement.js";
import { once } from "../../util/collections.js";
import { linesOf } from "../../util/encoding.js";
import type { AddedMarker } from "../model.js";

import { END_OF_FILE, ignoredRanges, type Marker, MUTATION_MARKERS, markersIn, rulesFor } from "./markers.js";

export interface MarkedLines {
  isIgnored(line: number): boolean;
  /** Also true where a marker stands in a sentence, since some tools honour even that and drop the lines. */
  mayBeUnlisted(line: number): boolean;
  /** The markers that the change adds or widens, given the lines of code that it changes. */
  added(changedLines: readonly number[]): AddedMarker[];
}

type Trees = { before: Statement; after: Statement };

export function findMarkedLines(change: FileChange, addedLines: ReadonlySet<number>, trees?: Trees): MarkedLines {
  const coverage = findLinesMarkedFor("coverage", change, addedLines, trees);
  const mutation = findLinesMarkedFor("mutation", change, addedLines, trees);
  return { ...coverage, added: (lines) => [...coverage.added(lines), ...mutation.added(lines)] };
}

/** Without a tree, a marker counts if something that opens a comment stands before it, and reaches one line. */
function findLinesMarkedFor(
  from: AddedMarker["from"],
  change: FileChange,
  addedLines: ReadonlySet<number>,
  trees: Trees | undefined,
): MarkedLines {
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
