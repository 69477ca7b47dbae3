// What every view says about metrics.
import { describeValue, isBuiltIn } from "../../model/metrics.js";
import type { Result } from "../../model/result.js";
import { code, type Phrase, say } from "./phrase.js";

/** Those that are supplied or have moved. A gated one has its check, and the line of figures has the project's coverage. */
export function describeMetrics({ metrics = [], checks }: Result): Phrase[] {
  return metrics
    .filter(({ name }) => name !== "line-coverage" && !checks.some((check) => check.name === `metric:${name}`))
    .filter(({ name, value, baseValue }) => !isBuiltIn(name) || (baseValue ?? value) !== value)
    .map((metric) => say`${code(metric.name)}: ${describeValue(metric)}`);
}
