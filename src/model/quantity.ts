// Numbers with units, as people write them and as we print them.
export type Dimension = "bytes" | "seconds" | "percent";

export interface Quantity {
  /** In the dimension's own unit. */
  amount: number;
  dimension: Dimension | null;
}

const units = (dimension: Dimension, factors: Record<string, number>) =>
  Object.entries(factors).flatMap(([names, amount]) =>
    names.split(" ").map((name) => [name, { amount, dimension }] as const),
  );

/** By name in lower case. A kB is 1,000 bytes, as size-limit has it. */
const UNITS = new Map<string, Quantity>([
  ...units("bytes", {
    "b byte bytes": 1,
    kb: 1e3,
    mb: 1e6,
    gb: 1e9,
    tb: 1e12,
    kib: 2 ** 10,
    mib: 2 ** 20,
    gib: 2 ** 30,
  }),
  ...units("seconds", {
    ns: 1e-9,
    "us µs": 1e-6,
    ms: 1e-3,
    "s sec second seconds duration": 1,
    "m min minute minutes": 60,
    "h hour hours": 3600,
  }),
  ...units("percent", { "% percent": 1 }),
]);

export const unitNamed = (name: string): Quantity | undefined => UNITS.get(name.trim().toLowerCase());

const PART = /\s*(\d[\d,_ ]*(?:\.\d+)?(?:e[-+]?\d+)?|\.\d+)\s*([a-zµ%]*)/giy;

/** A quantity, or why the text is none, as a clause. */
export function parseQuantity(written: string | number): Quantity | { fault: string } {
  const noNumber = { fault: "it is no number" };
  if (typeof written === "number") return Number.isFinite(written) ? { amount: written, dimension: null } : noNumber;
  // octocov writes a ratio as `1:1.2`.
  const [, sign, text = ""] = /^([-+]?)(?:1:(?=\d\.|\d$))?(.*)$/s.exec(written.trim()) ?? [];
  const parts = [...text.matchAll(PART)];
  if (parts.length === 0 || parts.map(([whole]) => whole).join("") !== text) return noNumber;
  const sum: Quantity = { amount: 0, dimension: null };
  for (const [, digits = "", name = ""] of parts) {
    if (/^[1-9]\d{0,2},\d{3}$/.test(digits.trim())) return { fault: "its comma could mark thousands or decimals" };
    const unit = name === "M" ? undefined : name === "" ? { amount: 1, dimension: null } : unitNamed(name);
    if (!unit) return { fault: `\`${name}\` is no unit of size, time or percentage` };
    if (parts.length > 1 && unit.dimension !== "seconds") return noNumber;
    sum.amount += numberOf(digits.trim()) * unit.amount;
    sum.dimension = unit.dimension;
  }
  return Number.isFinite(sum.amount) ? { ...sum, amount: rounded(sign === "-" ? -sum.amount : sum.amount) } : noNumber;
}

function numberOf(digits: string): number {
  const isGrouped = /^[1-9]\d{0,2}(?:[,_ ]\d{3})+(?:\.\d+)?$/.test(digits);
  return Number(isGrouped ? digits.replace(/[,_ ]/g, "") : digits.replace(",", "."));
}

/** Takes off the error by which 1.1 * 1000 exceeds 1100. */
export const rounded = (amount: number): number => Number(amount.toPrecision(15));

const SCALES: Record<"bytes" | "seconds", [name: string, amount: number][]> = {
  bytes: [
    ["GB", 1e9],
    ["MB", 1e6],
    ["kB", 1e3],
    ["B", 1],
  ],
  seconds: [
    ["min", 60],
    ["s", 1],
    ["ms", 1e-3],
  ],
};

export function formatQuantity(value: number, unit: string | null): string {
  const scales = unit === "bytes" || unit === "seconds" ? SCALES[unit] : undefined;
  const [name, amount] = scales?.find(([, least]) => Math.abs(value) >= least) ?? scales?.at(-1) ?? [unit, 1];
  const scaled = value / amount;
  const digits = scaled.toLocaleString(
    "en-US",
    Math.abs(scaled) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 },
  );
  return name === "percent" ? `${digits}%` : name ? `${digits} ${name}` : digits;
}
