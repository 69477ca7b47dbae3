// The metrics that testwarden measures by itself, and how any metric's value is worded.
import { formatPoints, pointsBetween } from "./percent.js";
import { formatQuantity, rounded } from "./quantity.js";
import type { Metric } from "./result.js";

export const BUILT_IN_METRICS = {
  "line-coverage": { unit: "percent", better: "higher", needs: "a coverage report" },
  "branch-coverage": { unit: "percent", better: "higher", needs: "a coverage report with branches" },
  "function-coverage": { unit: "percent", better: "higher", needs: "a coverage report with functions" },
  "patch-branch-coverage": { unit: "percent", better: "higher", needs: "a coverage report with branches" },
  "source-lines": { unit: null, better: "lower", needs: "source files" },
  "test-ratio": { unit: null, better: "higher", needs: "source files" },
  "untested-public-functions": { unit: null, better: "lower", needs: "a coverage report" },
  "test-count": { unit: null, better: "higher", needs: "`test-results`" },
  "test-time": { unit: "seconds", better: "lower", needs: "`test-results`" },
} as const;

export type BuiltInMetric = keyof typeof BUILT_IN_METRICS;

export const isBuiltIn = (name: string): name is BuiltInMetric => Object.hasOwn(BUILT_IN_METRICS, name);

/** `1.1 kB (+100 B, from 1 kB)` */
export function describeValue({ value, baseValue, unit }: Metric): string {
  const shown = formatQuantity(value, unit);
  if (baseValue === null) return shown;
  if (baseValue === value) return `${shown} (unchanged)`;
  return `${shown} (${describeChange(baseValue, value, unit)}, from ${formatQuantity(baseValue, unit)})`;
}

/** `+100 B`, `-6.61 points` or `±0`. */
export function describeChange(before: number, after: number, unit: string | null): string {
  if (before === after) return formatPoints(0);
  if (unit === "percent") return `${formatPoints(pointsBetween(before, after))} points`;
  return `${after > before ? "+" : ""}${formatQuantity(rounded(after - before), unit)}`;
}
