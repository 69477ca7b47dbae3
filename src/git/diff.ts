// What a change consists of, and line arithmetic over its hunks.
import type { FileStatus } from "../model/result.js";
import { sortedIndex } from "../util/collections.js";

/** The two sides to compare. */
export interface Comparison {
  /** Commit ids, in full. */
  base: string;
  head: string;
  /** Whether the new side is the working tree, untracked files included, or `head` as committed. */
  against: "worktree" | "commit";
  /** On the command line, the name by which the base was found. */
  target?: string;
}

/**
 * Lines replaced by other lines, without context. With a count of 0, as in `git diff -U0`,
 * the start is the line before the gap.
 */
export interface Hunk {
  oldStart: number;
  oldCount: number;
  newStart: number;
  newCount: number;
}

export interface ChangedPath {
  /** The new path, or the last one of a deleted file. */
  path: string;
  /** The path at the base, for a renamed file. */
  oldPath: string | null;
  status: FileStatus;
}

/** A changed source or test with both its texts, decoded and with LF line ends. The side that does not exist is "". */
export interface FileChange extends ChangedPath {
  before: string;
  after: string;
  hunks: Hunk[];
}

/** What differs between the two sides, whether git or a ready diff says so. */
export interface Change {
  /** Regular files only, sorted by path. */
  paths: readonly ChangedPath[];
  /** The texts of some of `paths`. What is binary or too large to read is left out. */
  read(paths: readonly ChangedPath[]): Promise<FileChange[]>;
}

const run = (start: number, count: number): number[] => Array.from({ length: count }, (_, index) => start + index);

export function addedLines(hunks: readonly Hunk[]): number[] {
  return hunks.flatMap((hunk) => run(hunk.newStart, hunk.newCount));
}

export function removedLines(hunks: readonly Hunk[]): number[] {
  return hunks.flatMap((hunk) => run(hunk.oldStart, hunk.oldCount));
}

/** Where a line of the old side stands on the new side; null if it was changed or removed. */
export function toNewLine(hunks: readonly Hunk[], oldLine: number): number | null {
  return mapLine(hunks, oldLine, "old", "new");
}

/** The same, or for a line that is gone, the place that it left. */
export function placeOfOldLine(hunks: readonly Hunk[], oldLine: number): number {
  const hunk = hunks[sortedIndex(hunks, (each) => firstLineOf(each, "old") > oldLine) - 1];
  return toNewLine(hunks, oldLine) ?? Math.max(1, hunk?.newStart ?? 1);
}

export function toOldLine(hunks: readonly Hunk[], newLine: number): number | null {
  return mapLine(hunks, newLine, "new", "old");
}

type DiffSide = "old" | "new";

function mapLine(hunks: readonly Hunk[], line: number, from: DiffSide, to: DiffSide): number | null {
  const hunk = hunks[sortedIndex(hunks, (each) => firstLineOf(each, from) > line) - 1];
  if (!hunk) return line;
  const past = line - lineAfter(hunk, from);
  return past < 0 ? null : lineAfter(hunk, to) + past;
}

/** For a side without lines, the line after the gap. */
export function firstLineOf(hunk: Hunk, side: DiffSide): number {
  const [start, count] = side === "old" ? [hunk.oldStart, hunk.oldCount] : [hunk.newStart, hunk.newCount];
  return count === 0 ? start + 1 : start;
}

function lineAfter(hunk: Hunk, side: DiffSide): number {
  return firstLineOf(hunk, side) + (side === "old" ? hunk.oldCount : hunk.newCount);
}
