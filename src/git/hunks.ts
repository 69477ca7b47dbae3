// Line arithmetic over hunks.
import type { Hunk } from "./diff.js";

const run = (start: number, count: number): number[] => Array.from({ length: count }, (_, index) => start + index);

export function addedLines(hunks: readonly Hunk[]): number[] {
  return hunks.flatMap((hunk) => run(hunk.newStart, hunk.newCount));
}

export function removedLines(hunks: readonly Hunk[]): number[] {
  return hunks.flatMap((hunk) => run(hunk.oldStart, hunk.oldCount));
}

/** Where a line of the old side stands on the new side; null if it was changed or removed. */
export function toNewLine(hunks: readonly Hunk[], oldLine: number): number | null {
  let shift = 0;
  for (const { oldStart, oldCount, newCount } of hunks) {
    const first = oldCount === 0 ? oldStart + 1 : oldStart;
    if (oldLine < first) break;
    if (oldLine < first + oldCount) return null;
    shift += newCount - oldCount;
  }
  return oldLine + shift;
}
