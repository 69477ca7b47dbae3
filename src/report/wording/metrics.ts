// What every view says about metrics.
import { describeValue, isBuiltIn } from "../../model/metrics.js";
import type { Metric, Result } from "../../model/result.js";
import { code, type Phrase, say } from "./phrase.js";

/**
 * A gated one has its check, and the line of figures has the project's coverage.
 * @param which `asked` are those that are supplied, or named in the config. `moved` adds the others that have moved.
 */
export function describeMetrics({ metrics = [], checks }: Result, which: "asked" | "moved"): Phrase[] {
  const isAsked = ({ name, requested }: Metric): boolean => requested || !isBuiltIn(name);
  const hasMoved = ({ value, baseValue }: Metric): boolean => (baseValue ?? value) !== value;
  return metrics
    .filter(({ name }) => name !== "line-coverage" && !checks.some((check) => check.name === `metric:${name}`))
    .filter((metric) => isAsked(metric) || (which === "moved" && hasMoved(metric)))
    .map((metric) => say`${code(metric.name)}: ${describeValue(metric)}`);
}
