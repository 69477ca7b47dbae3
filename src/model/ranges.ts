// Ranges of lines.
import { sortedIndex } from "../util/collections.js";

/** First and last line, inclusive. */
export interface LineRange {
  start: number;
  end: number;
}

/** Joins ascending line numbers into runs. `joins` may bridge a gap, or split neighbours. */
export function toRanges(
  lines: Iterable<number>,
  joins: (previous: number, line: number) => boolean = (previous, line) => line === previous + 1,
): LineRange[] {
  const ranges: LineRange[] = [];
  for (const line of lines) {
    const last = ranges.at(-1);
    if (last && joins(last.end, line)) last.end = line;
    else ranges.push({ start: line, end: line });
  }
  return ranges;
}

/** `12` or `12-15`. */
export function formatRange({ start, end }: LineRange): string {
  return start === end ? `${start}` : `${start}-${end}`;
}

export function within(ranges: readonly LineRange[], line: number): boolean {
  return ranges.some(({ start, end }) => start <= line && line <= end);
}

/** Whether any of some ascending lines lies in a range. */
export function anyWithin(lines: readonly number[], { start, end }: LineRange): boolean {
  return (lines[sortedIndex(lines, (line) => line >= start)] ?? end + 1) <= end;
}

export const ascending = (lines: Iterable<number>): number[] => [...new Set(lines)].sort((a, b) => a - b);

/** How many of some ascending lines lie in a range. */
export function countWithin(lines: readonly number[], { start, end }: LineRange): number {
  return sortedIndex(lines, (line) => line > end) - sortedIndex(lines, (line) => line >= start);
}
