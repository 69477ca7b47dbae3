// Why a mutant survived, from what the run that recorded reach saw.
import type { Survived } from "../../experiments/variant.js";
import type { Mutant } from "../../model/result.js";
import { topOf } from "../../util/collections.js";
import type { PlannedMutant } from "./mutants.js";

type Hits = NonNullable<Survived["hits"]>;
type Cause = Pick<Mutant, "cause" | "tests" | "observed">;

const MAX_TESTS = 5;
const MAX_DIGITS = 8;
const MAX_SUBJECT = 40;
const NOTHING_SEEN = { test: null, original: null, mutated: null, subject: null, nearest: [] };

export function explainSurvival(candidate: PlannedMutant, hits: Survived["hits"]): Cause {
  if (!hits) return { cause: null };
  const tests = [...new Set(hits.flatMap(({ test }) => test || []))].slice(0, MAX_TESTS);
  const differing = hits.find(({ effect, test }) => effect === "differs" && test);
  if (differing) {
    const [original, mutated] = [differing.original, differing.mutated].map(shorten);
    const values = original && mutated && original !== mutated ? { original, mutated } : {};
    return { cause: "missing-assertion", tests, observed: { ...NOTHING_SEEN, test: differing.test, ...values } };
  }
  if (hits.some(({ effect }) => effect !== "same")) return { cause: null, tests };
  const observed = candidate.operator === "boundary" ? describeBoundary(candidate, hits) : undefined;
  return { cause: "missing-input", tests, ...(observed && { observed }) };
}

/** The subject is the side of the comparison that varies. */
function describeBoundary({ operands }: PlannedMutant, hits: Hits): Mutant["observed"] {
  if (!operands || operands.some((code) => code.length > MAX_SUBJECT || /[\n`]/.test(code))) return undefined;
  const [varying, fixed] = /^-?[\d.]/.test(operands[0]) ? ([1, 0] as const) : ([0, 1] as const);
  const pairs = (["below", "above"] as const).flatMap((side) =>
    topOf(
      hits.flatMap(({ [side]: pair }) => (pair ? [pair] : [])),
      1,
      ([left, right]) => -Math.abs(left - right),
    ),
  );
  // Where the other side varies too, the values of one side say nothing.
  const isLimit = /^-?[\d.]|(?:^|\.)[A-Z][A-Z\d_]+$/.test(operands[fixed]);
  const nearest = (isLimit ? pairs : []).map((pair) => pair[varying]).sort((a, b) => a - b);
  return {
    ...NOTHING_SEEN,
    subject: operands[varying],
    original: operands[fixed],
    nearest: nearest.flatMap((value) => shorten(value) ?? []),
  };
}

/** Null for a number too long to read, which may also be an id or a secret. */
function shorten(value: number | boolean | undefined): string | null {
  if (typeof value !== "number") return value === undefined ? null : String(value);
  const text = String(
    Number.isInteger(value) ? value : Number(Math.abs(value) < 1 ? value.toPrecision(2) : value.toFixed(2)),
  );
  return text.length > MAX_DIGITS ? null : text;
}
