// Reads the condition of `assert a == 1` or `if got != want { t.Fail() }`.
import { type Meaning, plainName } from "../../../syntax/frameworks.js";
import type { Claim, Dialect } from "./model.js";
import { makeClaim, putSubjectFirst, splitCall } from "./relations.js";
import { isOneOf, isWrittenOut, spellTerms, splitAt, type Term, type Terms, unwrap } from "./terms.js";

/** A single `=` is Elixir's match. */
const OPERATORS: ReadonlyMap<string, Meaning> = new Map([
  ...["==", "===", "is"].map((sign) => [sign, "equal"] as const),
  ...["!=", "!=="].map((sign) => [sign, "differs"] as const),
  ...["in", "=~", "="].map((sign) => [sign, "part"] as const),
  ...[">", ">="].map((sign) => [sign, "above"] as const),
  ...["<", "<="].map((sign) => [sign, "below"] as const),
  ["instanceof", "type"],
]);

export const isOperator = (term: Term | undefined): boolean =>
  term !== undefined && term.kind !== "string" && OPERATORS.has(term.text);

/** The claims that must all hold if a condition does. */
export function readCondition(written: Terms, isNegated: boolean, dialect: Dialect): Claim[] {
  const terms = unwrap(written);
  for (const [signs, isEither] of [
    [["||", "or"], !isNegated],
    [["&&", "and"], isNegated],
  ] as const) {
    const parts = splitAt(terms, ...signs);
    if (parts.length < 2) continue;
    const claims = parts.flatMap((part) => readCondition(part, isNegated, dialect));
    return isEither ? [eitherOf(claims)] : claims;
  }
  if (isOneOf(terms[0], "not")) return readCondition(terms.slice(1), !isNegated, dialect);
  if (isOneOf(terms[0], "await", "try")) return readCondition(terms.slice(1), isNegated, dialect);
  const comparison = readComparison(terms, isNegated, dialect);
  if (comparison) return [comparison];
  if (isOneOf(terms[0], "!")) return readCondition(terms.slice(1), !isNegated, dialect);
  return [
    readPredicate(terms, isNegated, dialect) ?? {
      subject: spellTerms(terms),
      relation: "truth",
      isNegated,
      expected: "",
    },
  ];
}

export function eitherOf(claims: readonly Claim[]): Claim {
  const options = claims.flatMap((claim) => claim.options ?? claim);
  return { subject: options[0]?.subject ?? "", relation: "either", isNegated: false, expected: "", options };
}

function readComparison(terms: Terms, isNegated: boolean, dialect: Dialect): Claim | undefined {
  // `<` may open a type's arguments, so any other operator comes first.
  const signs = terms.filter((term, index) => index > 0 && isOperator(term) && !isOneOf(terms[index - 1], "."));
  const sign = signs.find((term) => !isOneOf(term, "<", ">")) ?? (signs.length === 1 ? signs[0] : undefined);
  if (!sign) return undefined;
  const index = terms.indexOf(sign);
  const [hasNotBefore, hasNotAfter] = [isOneOf(terms[index - 1], "not"), isOneOf(terms[index + 1], "not")];
  const [left, right] = [terms.slice(0, index - Number(hasNotBefore)), terms.slice(index + 1 + Number(hasNotAfter))];
  const negated = isNegated !== (hasNotBefore || hasNotAfter);
  const meaning = OPERATORS.get(sign.text) ?? "equal";
  if (sign.text === "in" && isWrittenOut(right) && right[0]?.kind === "group")
    return makeClaim("oneOf", { subject: left, values: splitAt(right[0].items, ","), isNegated: negated }, dialect);
  const [subject, expected] = sign.text === "in" || sign.text === "=" ? [right, left] : putSubjectFirst(left, right);
  // `1 < a` is `a > 1`.
  const isTurned = subject !== left && (meaning === "above" || meaning === "below");
  return makeClaim(meaning, { subject, values: [expected], isNegated: negated !== isTurned }, dialect);
}

function readPredicate(terms: Terms, isNegated: boolean, dialect: Dialect): Claim | undefined {
  const call = splitCall(terms);
  const meaning = call && dialect.predicates.get(plainName(call.name));
  if (!call || !meaning || meaning === "length") return undefined;
  // In `strings.Contains(a, b)`, what stands before the dot is a module.
  const [first = [], second, ...more] =
    call.given.length > 1 || call.receiver.length === 0 ? call.given : [call.receiver, ...call.given];
  const [subject, expected] = second ? putSubjectFirst(first, second) : [first];
  const values = expected ? [expected, ...more] : [];
  return makeClaim(
    meaning === "part" && expected === first && isOneOf(first[0], "[") ? "oneOf" : meaning,
    { subject, values, isNegated },
    dialect,
  );
}
