import type { FileCoverage } from "../../coverage/model/coverage.js";
import type { Weights } from "./model.js";

const MEASURES = ["branches", "functions", "lines"] as const;

/**
 * The weighted mean of a file's gaps, in percentage points, times the logarithm of its size: a large file outranks a
 * small one, but does not bury it. A measure that the file lacks hands its weight to the others.
 */
export function scoreOf(totals: FileCoverage["totals"], weights: Weights): number {
  let [weightedGaps, weight] = [0, 0];
  for (const measure of MEASURES) {
    const { covered, total } = totals[measure];
    if (total === 0) continue;
    weightedGaps += (weights[measure] * 100 * (total - covered)) / total;
    weight += weights[measure];
  }
  return weight === 0 ? 0 : (weightedGaps / weight) * Math.log10(totals.lines.total + 1);
}
