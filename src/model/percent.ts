// Every rule about percentages. Rounding is always down, so a figure never reaches a threshold or 100 that it misses.
import type { Share } from "./result.js";

export type Count = Pick<Share, "covered" | "total">;

/** Two decimals, and never 0 when something ran. Null for 0 of 0. */
export function percentOf({ covered, total }: Count): number | null {
  if (total === 0) return null;
  return Math.max(Math.floor((covered * 10_000) / total), covered > 0 ? 1 : 0) / 100;
}

export function shareOf({ covered, total }: Count): Share {
  return { covered, total, percent: percentOf({ covered, total }) };
}

export function sumCounts(counts: Iterable<Count>): Count {
  const sum = { covered: 0, total: 0 };
  for (const { covered, total } of counts) {
    sum.covered += covered;
    sum.total += total;
  }
  return sum;
}

/** Compares in whole numbers: in floating point, 29 of 100 falls short of 29%. */
export function reaches({ covered, total }: Count, threshold: number): boolean {
  return covered * 1_000_000 >= Math.round(threshold * 10_000) * total;
}

export function formatPercent(percent: number | null): string {
  return percent === null ? "n/a" : `${percent}%`;
}

/** The difference between two percentages, in points. */
export function pointsBetween(before: number, after: number): number {
  return Math.round((after - before) * 100) / 100;
}

export function formatPoints(points: number): string {
  return points === 0 ? "±0" : `${points > 0 ? "+" : "-"}${Math.abs(points)}`;
}
