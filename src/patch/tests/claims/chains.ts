// Reads a chain of matchers, such as `.not.toBe(1)`, `.to eq 1` or `Is.EqualTo(1).Within(2)`.
import { type Framework, type Matchers, type Meaning, plainName } from "../../../syntax/frameworks.js";
import { eitherOf, isOperator, readCondition } from "./conditions.js";
import type { Claim, Dialect } from "./model.js";
import { makeClaim, type Operands } from "./relations.js";
import { isOneOf, isWrittenOut, spellTerms, splitAt, type Terms } from "./terms.js";

export const SEPARATORS = [".", "->", "::", "?.", "&."];

/** One name of a chain. */
export interface Link {
  name: string;
  /** Undefined if it is not called. Type arguments count as arguments. */
  given: Terms[] | undefined;
  /** What follows it. */
  rest: Terms;
}

/** Reads the arguments after a name: `<T>(a, b)`, `[T] { … }` or `(a)`. */
export function readLink(name: string, after: Terms): Link {
  const typesEnd = isOneOf(after[0], "<")
    ? after.findIndex((term, index) => isOneOf(term, ">") && after[index + 1]?.kind === "group")
    : -1;
  const hasBrackets = isOneOf(after[0], "[") && isOneOf(after[1], "(", "{");
  const types = typesEnd > 0 ? [after.slice(1, typesEnd)] : hasBrackets ? [after[0]?.items ?? []] : [];
  const [list, ...rest] = after.slice(hasBrackets ? 1 : typesEnd + 1);
  if (list && isOneOf(list, "(")) return { name, given: [...types, ...splitAt(list.items, ",")], rest };
  return types.length > 0 ? { name, given: types, rest } : { name, given: undefined, rest: after };
}

/** A name that is not listed may be a listed one with `not` in it, as `assertNotEqual` and `doesNotThrow` are. */
export function lookUp(matchers: Matchers, name: string): { meaning: Meaning | undefined; negates: boolean } {
  const plain = plainName(name);
  if (matchers.has(plain)) return { meaning: matchers.get(plain), negates: false };
  const positive = plain.replace(/(?:does)?not|^(?:has)?no|never/, "");
  const meaning = matchers.get(positive);
  return { meaning, negates: positive !== plain && (meaning !== undefined || /^(?:to|is|are|does)?$/.test(positive)) };
}

/** The claims of one matcher. A subject that must be true or false is read as a condition. */
export function claimsOfMatcher(meaning: Meaning, operands: Operands, framework: Framework, dialect: Dialect): Claim[] {
  const { subject, values, isNegated } = operands;
  const [value = []] = values;
  if (meaning === "nested") {
    if (values.length === 0) return readCondition(subject, isNegated, dialect);
    // Checkers follow each other as arguments, as in `c.Assert(a, Equals, 1)`.
    const claims = readChain(
      { subject, isNegated },
      value.length === 1 ? values.slice(0, 2).flat() : value,
      framework,
      dialect,
    );
    const isMatcher =
      claims.length > 0 ||
      (!isWrittenOut(value) &&
        /^(?:is|has|throws|finds|emits)[A-Z]|^[A-Z]\w*$|\($/.test(spellTerms(value).replace(/\(.*/, "(")));
    return isMatcher ? claims : claimsOfMatcher("equal", { ...operands, values: [value] }, framework, dialect);
  }
  const claim = makeClaim(meaning, operands, dialect);
  const isBoolean = claim.relation === "equal" && /^(?:true|false)$/.test(claim.expected);
  if (!isBoolean && claim.relation !== "truthy") return [claim];
  const claims = readCondition(subject, claim.isNegated !== (claim.expected === "false"), dialect);
  const isPlain = claims.length === 1 && claims[0]?.relation === "truth" && claims[0].subject === claim.subject;
  // `assertTrue(a)` is how a condition is asserted, where `expect(a).toBeTruthy()` is one matcher among stricter ones.
  return isPlain && (framework.style !== "call" || meaning === "equal") ? [claim] : claims;
}

/** The claims of a chain. None if it has no known matcher. */
export function readChain(
  start: Pick<Operands, "subject" | "isNegated">,
  chain: Terms,
  framework: Framework,
  dialect: Dialect,
): Claim[] {
  const { subject } = start;
  const claims: Claim[] = [];
  let { isNegated } = start;
  let isEither = false;
  let rest = chain;
  while (rest.length > 0) {
    const [first, ...after] = isOneOf(rest[0], ...SEPARATORS) ? rest.slice(1) : rest;
    if (first && isOperator(first) && first.kind === "sign")
      return readCondition([...subject, first, ...after], isNegated, dialect);
    if (first?.kind !== "word") break;
    const link = readLink(first.text, after);
    const { meaning, negates } = lookUp(framework.matchers, link.name);
    isNegated = isNegated !== negates;
    isEither ||= plainName(link.name) === "or";
    rest = link.rest;
    // `not(equalTo(1))` and `to(eq(1))` hold their matcher.
    if (!meaning && link.given?.length === 1 && /^(?:not|to|nott?o?|tonot)$/.test(plainName(link.name)))
      rest = link.given[0] ?? [];
    if (!meaning || (isOperator(rest[0]) && rest[0]?.kind === "sign")) continue;
    const isCommand = !link.given && rest.length > 0 && !isOneOf(rest[0], ...SEPARATORS, ";", "do");
    const values = isCommand ? splitAt(rest, ",") : (link.given ?? []);
    if (isCommand) rest = [];
    claims.push(...claimsOfMatcher(meaning, { subject, values, isNegated }, framework, dialect));
    isNegated = start.isNegated;
  }
  return isEither && claims.length > 1 ? [eitherOf(claims)] : joinClaims(claims);
}

/** Some links only complete another: what is thrown after `rejects`, or a tolerance after `EqualTo`. */
function joinClaims(claims: Claim[]): Claim[] {
  const [first, second] = claims;
  if (!first || !second) return claims;
  if (first.relation === "throws")
    return [{ ...first, expected: claims.flatMap(({ expected }) => expected || []).join() }];
  return second.relation === "close" && second.expected === "" ? [{ ...second, expected: first.expected }] : claims;
}
