// What a change did to each file's measured lines, ignoring lines that only moved. A line's mark says whether it ran.
import { addedLines, removedLines, toNewLine, toOldLine } from "../git/diff.js";
import type { ChangedSource } from "../patch/model.js";
import type { Counterpart } from "../patch/refactoring/model.js";
import { groupBy, memoize } from "../util/collections.js";
import { linesOf } from "../util/encoding.js";
import { MISSED, markAt, RAN, UNMEASURED } from "./line-marks.js";
import type { FilePair } from "./pairs.js";

/** The mark of a removed line whose coverage the baseline does not have. */
export const UNKNOWN = "?";

/** An unchanged line that ran at the base and no longer does, or the other way round. */
export interface Flip {
  line: number;
  ranBefore: boolean;
}

export interface Edit {
  /** Marks: in the baseline for removed lines, and now for added ones. */
  removed: string[];
  added: string[];
  flips: Flip[];
}

interface Line {
  /**
   * Equal for a line and the one that it became: the refactoring that links them, or else the text. Syntax alone is
   * not enough, since a diff may pair a line with any other of the same text, and lines also move between functions.
   */
  identity: Counterpart | string;
  mark: string;
  moved: boolean;
}

interface Draft {
  removed: Line[];
  added: Line[];
  /**
   * The diff may pair one `return;` with an unrelated one, which looks like a flip. `sides` lets each be matched as a
   * move.
   */
  flips: (Flip & { sides: { gone: Line; came: Line } | null })[];
}

/** By path. A source without a pair takes part too: code can move out of a file and leave nothing to measure. */
export function editsOf(files: readonly ChangedSource[], pairs: ReadonlyMap<string, FilePair>): Map<string, Edit> {
  const counterparts = files.flatMap(({ analysis }) => analysis.refactoring?.counterparts ?? []);
  const departures = groupBy(counterparts, ({ oldPath }) => oldPath);
  const drafts = new Map(
    files.map((file) => {
      const { path } = file.change;
      return [path, draftOf(file, pairs.get(path), departures.get(path) ?? [])];
    }),
  );
  // Match moves within each file first, since those are likelier than moves between files.
  for (const draft of drafts.values()) markMoves([draft]);
  markMoves([...drafts.values()]);
  return new Map([...drafts].map(([path, draft]) => [path, withoutMoves(draft)]));
}

export function flipsOf({ now, before, match }: FilePair, file?: ChangedSource): Flip[] {
  const hunks = file?.change.hunks ?? [];
  if (match === "other-text" || !before?.lines || !now.lines) return [];
  if (hunks.length === 0 && before.lines === now.lines) return [];
  const marksNow = now.lines;
  return [...before.lines].flatMap((was, index) => {
    const line = was === UNMEASURED ? null : toNewLine(hunks, index + 1);
    if (line === null || [was, UNMEASURED].includes(markAt(marksNow, line))) return [];
    return { line, ranBefore: was === RAN };
  });
}

function linesIn(text: string, side: "oldLines" | "newLines", counterparts: readonly Counterpart[]) {
  const lines = linesOf(text);
  const byLine = new Map(counterparts.flatMap((each) => each[side].map((line) => [line, each] as const)));
  return (line: number, mark: string): Line => {
    const own = lines[line - 1]?.trim() ?? "";
    return { identity: (own && byLine.get(line)) || own, mark, moved: false };
  };
}

/** @param departures The refactorings that start from this file. */
function draftOf(file: ChangedSource, pair: FilePair | undefined, departures: readonly Counterpart[]): Draft {
  const { change, analysis } = file;
  const oldLine = linesIn(change.before, "oldLines", departures);
  const newLine = linesIn(change.after, "newLines", analysis.refactoring?.counterparts ?? []);
  const marksBefore = pair?.match === "other-text" ? null : (pair?.before?.lines ?? null);
  const removed = removedLines(change.hunks)
    .map((line) => oldLine(line, marksBefore === null ? UNKNOWN : markAt(marksBefore, line)))
    .filter(({ identity, mark }) => (mark === UNKNOWN ? identity !== "" : mark !== UNMEASURED));
  const added = addedLines(change.hunks)
    .map((line) => newLine(line, markAt(pair?.now.lines ?? "", line)))
    .filter(({ mark }) => mark !== UNMEASURED);
  const flips = (pair ? flipsOf(pair, file) : []).map((flip) => {
    const [was, is] = flip.ranBefore ? [RAN, MISSED] : [MISSED, RAN];
    const sides = { gone: oldLine(toOldLine(change.hunks, flip.line) ?? 0, was), came: newLine(flip.line, is) };
    return { ...flip, sides: pair?.match === "exact" ? sides : null };
  });
  // Reformatting can split one missed line into three, and an import can add one. Neither needs a test.
  if (analysis.kind === "inert") return { removed: [], added: [], flips };
  return { removed, added: analysis.kind === "no-code" ? [] : added, flips };
}

/** A line counts as moved only if its mark is the same. Otherwise it gained or lost its test. */
function markMoves(drafts: readonly Draft[]): void {
  const sides = drafts.flatMap(({ flips }) => flips.flatMap((flip) => flip.sides ?? []));
  const gone = [...sides.map((side) => side.gone), ...drafts.flatMap(({ removed }) => removed)];
  const came = [...drafts.flatMap(({ added }) => added), ...sides.map((side) => side.came)];
  const alike = groupBy(
    gone.filter(({ moved }) => !moved),
    ({ identity }) => identity,
  );
  const waiting = memoize((identity: Line["identity"]) => groupBy(alike.get(identity) ?? [], ({ mark }) => mark));
  for (const line of came.filter(({ moved }) => !moved)) {
    const origin = waiting(line.identity).get(line.mark)?.pop() ?? waiting(line.identity).get(UNKNOWN)?.pop();
    if (!origin) continue;
    origin.moved = true;
    line.moved = true;
  }
}

/**
 * If one side of a flip moved, the diff paired two unrelated lines. The other side is then a plain removal or addition.
 */
function withoutMoves({ removed, added, flips }: Draft): Edit {
  const isSplit = ({ sides }: Draft["flips"][number]): boolean => Boolean(sides?.gone.moved || sides?.came.moved);
  const split = flips.filter(isSplit).flatMap(({ sides }) => sides ?? []);
  const marksOf = (lines: Line[]): string[] => lines.filter(({ moved }) => !moved).map(({ mark }) => mark);
  return {
    removed: marksOf([...removed, ...split.map(({ gone }) => gone)]),
    added: marksOf([...added, ...split.map(({ came }) => came)]),
    flips: flips.filter((flip) => !isSplit(flip)),
  };
}
