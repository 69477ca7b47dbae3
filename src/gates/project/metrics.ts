// Checks each metric against its limits: a minimum, a maximum, and how much worse than the baseline it may get.
import { badMetric, type Supplied } from "../../baseline/metrics/supplied.js";
import type { StoredMetric } from "../../baseline/snapshot.js";
import type { KnownCheck } from "../../model/checks.js";
import { InputError } from "../../model/errors.js";
import { BUILT_IN_METRICS, describeValue, isBuiltIn } from "../../model/metrics.js";
import type { Quantity } from "../../model/quantity.js";
import { formatQuantity, parseQuantity, rounded, unitNamed } from "../../model/quantity.js";
import type { Metric } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import { nearest } from "../../util/text.js";

type MetricLimits = NonNullable<NonNullable<Options["metrics"]>[string]>;

/** @param values Null for a metric that has nothing to count in this change. */
export function judgeMetrics(
  values: ReadonlyMap<string, Supplied | null>,
  stored: readonly StoredMetric[],
  config: Options["metrics"],
): { metrics: Metric[]; checks: KnownCheck[] } {
  const limitsByName = new Map(Object.entries(config ?? {}).map(([name, limits]) => [name, limits ?? {}]));
  const metrics = [...values].flatMap(([name, value]) =>
    value ? metricOf(name, value, limitsByName.get(name) ?? {}, stored) : [],
  );
  const checks = [...limitsByName]
    .filter(([, limits]) => [limits.min, limits.max, limits["max-regression"]].some((limit) => limit !== undefined))
    .map(([name, limits]): KnownCheck => {
      if (!values.has(name)) throw missingError(name, [...values.keys()]);
      const metric = metrics.find((each) => each.name === name);
      return {
        name: `metric:${name}`,
        ...(metric
          ? judge(metric, limits)
          : { verdict: "skip", reason: `This change has nothing to count for \`${name}\`.` }),
      };
    });
  return { metrics, checks };
}

/** Limits were validated with the other options, so this cannot fail. */
const limitOf = (written: string | number): Quantity => parseQuantity(written) as Quantity;

function metricOf(name: string, supplied: Supplied, limits: MetricLimits, stored: readonly StoredMetric[]): Metric {
  const bounds = [limits.min, limits.max].flatMap((limit) => (limit === undefined ? [] : limitOf(limit)));
  const own = limits.unit === "%" ? "percent" : limits.unit;
  const unit = own ?? [supplied, ...bounds].find(({ dimension }) => dimension)?.dimension ?? supplied.label ?? null;
  const base = stored.find((each) => each.name === name);
  const baseUnit = unitNamed(base?.unit ?? "") ?? { amount: 1, dimension: null };
  const baseValue = base && inUnit({ ...baseUnit, amount: base.value * baseUnit.amount }, unit ?? base.unit);
  return { name, value: requireUnit(supplied, name, unit), baseValue: baseValue ?? null, unit };
}

/**
 * Converts to the named unit. A bare number is taken as it is. Undefined if the units do not fit, as bytes and seconds.
 */
function inUnit({ amount, dimension }: Quantity, name: string | null): number | undefined {
  const unit = unitNamed(name ?? "");
  return dimension === null ? amount : unit?.dimension === dimension ? rounded(amount / unit.amount) : undefined;
}

function requireUnit(quantity: Quantity, name: string, unit: string | null): number {
  const value = inUnit(quantity, unit ?? quantity.dimension);
  if (value !== undefined) return value;
  throw badMetric(
    `\`${name}\` is given both in ${quantity.dimension} and in ${unit}.`,
    "Give its value and its limits in units of one kind.",
  );
}

function judge({ name, value, baseValue, unit }: Metric, limits: MetricLimits): Pick<KnownCheck, "verdict" | "reason"> {
  const shown = (amount: number): string => formatQuantity(amount, unit);
  const amountOf = (limit: string | number | undefined): number | undefined =>
    limit === undefined ? undefined : requireUnit(limitOf(limit), name, unit);
  const [min, max] = [amountOf(limits.min), amountOf(limits.max)];
  const regression = limits["max-regression"];
  const faults = [
    min !== undefined && value < min && `under the minimum of ${shown(min)}`,
    max !== undefined && value > max && `over the maximum of ${shown(max)}`,
  ];
  if (regression !== undefined) {
    const worse = (directionOf(name, limits, unit) === "lower" ? 1 : -1) * (value - (baseValue ?? value));
    const { amount, dimension } = limitOf(regression);
    const allowed = dimension === "percent" ? (Math.abs(baseValue ?? 0) * amount) / 100 : (amountOf(regression) ?? 0);
    const limit = dimension === "percent" ? `${amount}% of the base` : shown(allowed);
    // The tolerance allows for floating-point error, so that a value exactly at the limit passes.
    faults.push(worse > allowed + 1e-12 * Math.abs(value) && `worse by more than ${limit}`);
  }
  const stands = `\`${name}\` is ${describeValue({ name, value, baseValue, unit })}`;
  if (faults.some(Boolean))
    return {
      verdict: limits.verdict === "warn" ? "warning" : "fail",
      reason: `${stands}: ${faults.filter(Boolean).join(", and ")}.`,
    };
  if (regression === undefined || baseValue !== null)
    return { verdict: "pass", reason: `${stands}, within its limits.` };
  return {
    verdict: (min ?? max) === undefined ? "skip" : "pass",
    reason: `${stands}. No baseline has it, so \`max-regression\` was not checked.`,
  };
}

function directionOf(name: string, { better, min, max }: MetricLimits, unit: string | null): "higher" | "lower" {
  if (better) return better;
  if (isBuiltIn(name)) return BUILT_IN_METRICS[name].better;
  if ((min === undefined) !== (max === undefined)) return min === undefined ? "lower" : "higher";
  if (/^(?:bytes|seconds)$/.test(unitNamed(unit ?? "")?.dimension ?? "")) return "lower";
  throw badMetric(
    `\`${name}\` has a \`max-regression\`, but the config file does not say which way is worse.`,
    "Add `better: higher` or `better: lower`.",
  );
}

function missingError(name: string, known: readonly string[]): InputError {
  const similar = nearest(
    name,
    known.filter((other) => !isBuiltIn(other)),
  );
  return new InputError(
    "metric-missing",
    `The metric \`${name}\` has limits in the config file, but no value.`,
    isBuiltIn(name)
      ? `It needs ${BUILT_IN_METRICS[name].needs}.`
      : `Supply it as \`${name}=VALUE\` in \`metric\` or in a \`metrics-file\`.${similar ? ` The nearest supplied name is \`${similar}\`.` : ""}`,
  );
}
