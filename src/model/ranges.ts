// Ranges of lines.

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
