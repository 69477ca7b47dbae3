// Whether one assertion accepts more than another.
import { highest } from "../../../util/collections.js";
import { identifiersOf } from "../../../util/text.js";
import type { Claim, Relation } from "./model.js";

const ANYTHING = 1;
const TRUTH = 2;
const TYPE = 3;
const PART = 4;
const EXACT = 5;

const STRENGTHS: Record<Relation, number> = {
  equal: EXACT,
  throws: EXACT,
  close: PART,
  part: PART,
  oneOf: PART,
  either: PART,
  above: PART,
  below: PART,
  length: PART,
  type: TYPE,
  truth: TRUTH,
  truthy: TRUTH,
  defined: ANYTHING,
};

/** Comparing with one of these says no more than asking whether a value holds. */
const TRIVIAL_VALUE = /^(?:true|false|null|0|\[\]|\{\}|"")$/;
const ANY_ERROR = /^(?:(?:Base|Runtime)?Exception|(?:Standard)?Error|Throwable|class|java|new)$/;
/** A default tolerance is at most this, in Jest. */
const WIDEST_DEFAULT = 0.005;
const STRING = /"(?:\\.|[^"\\])*"/g;

function strengthOf({ relation, isNegated, options }: Claim): number {
  if (options) return Math.min(PART, ...options.map(strengthOf));
  // "Is not 5" and "does not throw" leave nearly everything open.
  return isNegated && /^(?:equal|throws|length)$/.test(relation) ? ANYTHING : STRENGTHS[relation];
}

export const keyOfClaim = ({ subject, relation, isNegated, expected, options = [] }: Claim): string =>
  `${subject} ${isNegated} ${relation} ${expected} ${options.map(keyOfClaim)}`;

export const expectsError = ({ relation, isNegated }: Claim): boolean => relation === "throws" && !isNegated;

/** Whether a subject is a field, an element or a method's result of another. */
const isPartOf = (part: string, whole: string): boolean =>
  whole !== "" && part.startsWith(whole) && /^(?:!?[.[]|->)/.test(part.slice(whole.length));

/** An error loses its type or its message, and no variable takes their place. */
function saysLessOfError(was: string, is: string): boolean {
  const namesIn = (value: string): string[] =>
    identifiersOf(value.replace(STRING, "")).filter((name) => !ANY_ERROR.test(name));
  const hasType = (value: string): boolean => namesIn(value).some((name) => /^[A-Z]/.test(name));
  const known = new Set(namesIn(was));
  if (namesIn(is).some((name) => !known.has(name))) return false;
  return (hasType(was) && !hasType(is)) || (was.includes('"') && !is.includes('"')) || asksForLess(was, is);
}

/** A shorter text to look for, fewer keys, or a pattern with one more alternative. */
function asksForLess(was: string, is: string): boolean {
  const [olds, news] = [was, is].map((value) => value.replace(/"\/|\/\w*"|["^$]/g, "")) as [string, string];
  if (olds === news || news === "") return false;
  if (is.includes("|") && news.replace(/[()]/g, "").split("|").includes(olds)) return true;
  const keys = new Set(was.slice(1, -1).split(","));
  const hasFewerKeys =
    /^[[{]/.test(is) &&
    is
      .slice(1, -1)
      .split(",")
      .every((key) => keys.has(key)) &&
    is.length < was.length;
  return hasFewerKeys || (is.includes('"') && olds.includes(news));
}

function isWiderOfItsKind(was: Claim, is: Claim): boolean {
  const [old, fresh] = [Number.parseFloat(was.expected), Number.parseFloat(is.expected)];
  switch (was.relation) {
    case "equal":
      if ((is.wildcards ?? 0) > (was.wildcards ?? 0)) return true;
      // One field of a value that was compared whole.
      return (
        isPartOf(is.subject, was.subject) &&
        /^[[{]/.test(was.expected) &&
        was.expected.includes(",") &&
        was.expected.slice(1).includes(is.expected)
      );
    case "close":
      return (is.tolerance ?? 0) > (was.tolerance ?? WIDEST_DEFAULT);
    case "above":
      return was.subject === is.subject && fresh < old;
    case "below":
      return was.subject === is.subject && fresh > old;
    case "oneOf":
      return is.expected.split(",").length > was.expected.split(",").length;
    case "throws":
      return saysLessOfError(was.expected, is.expected);
    case "part":
      return asksForLess(was.expected, is.expected);
    default:
      return false;
  }
}

function addsAlternative(was: Claim, is: Claim): boolean {
  const [olds, news] = [was.options ?? [was], new Set(is.options?.map(keyOfClaim))];
  return news.size > olds.length && olds.every((option) => news.has(keyOfClaim(option)));
}

/** It only says that some condition holds, of which no more is known. */
const isBareCondition = (claim: Claim): boolean =>
  strengthOf(claim) === TRUTH || /^(?:true|false)$/.test(claim.expected);

/** Whether a matcher of a weaker kind says the same in this case. */
function isRestated(was: Claim, is: Claim): boolean {
  // As `not a` does for `len(a) == 0`.
  if (
    TRIVIAL_VALUE.test(was.expected) &&
    (strengthOf(is) === TRUTH || (is.relation === "length" && is.expected === "0"))
  )
    return true;
  // As `same(a, 1)` may for `a == 1`.
  if (strengthOf(is) === TRUTH)
    return was.expected !== "" && is.subject.replace(was.subject, "").includes(was.expected);
  // As `toMatchObject({ b: 1 })` on `a` does for `a.b == 1`.
  return isPartOf(was.subject, is.subject) && is.expected !== was.expected && is.expected.includes(was.expected);
}

function isWeaker(was: Claim, is: Claim): boolean {
  if (addsAlternative(was, is)) return true;
  if (was.relation === is.relation && was.isNegated === is.isNegated)
    return !was.isNegated && isWiderOfItsKind(was, is);
  // An error, or the opposite claim, is another expected value.
  const isOpposite =
    was.relation === is.relation ? was.expected === is.expected : was.expected === "null" && is.relation === "defined";
  if (isOpposite || expectsError(was) || expectsError(is)) return false;
  if (isBareCondition(was)) {
    const isOfSameValue = was.subject === is.subject;
    if (is.relation === "truthy") return isOfSameValue && was.expected === "true" && !is.isNegated;
    // `assert a` often means "is not null". `assert isMissing(a)` says more.
    return is.relation === "defined" && (isOfSameValue ? was.expected !== "" : was.subject.endsWith(`(${is.subject})`));
  }
  return strengthOf(is) < strengthOf(was) && !isRestated(was, is);
}

/** Whether some of what was claimed is now claimed more weakly, or not at all. */
export function acceptsMore(olds: readonly Claim[], news: readonly Claim[]): boolean {
  if (olds.length === 0 || news.length === 0) return false;
  const [oldKeys, newKeys] = [new Set(olds.map(keyOfClaim)), new Set(news.map(keyOfClaim))];
  const lost = olds.filter((was) => !newKeys.has(keyOfClaim(was)) || was.relation === "close");
  const gained = news.filter((is) => !oldKeys.has(keyOfClaim(is)) || is.relation === "close");
  if (gained.length === 0) return lost.some((was) => !news.some((is) => implies(is, was)));
  return lost.some((was) =>
    highest(gained, (is) => Number(is.subject === was.subject)).every((is) => isWeaker(was, is)),
  );
}

/** Whether one claim cannot hold without another, so that the other adds nothing. */
export function implies(claim: Claim, other: Claim): boolean {
  if (claim.isNegated || other.isNegated || claim.options) return false;
  const onlyExists = other.relation === "defined" || strengthOf(other) === TRUTH;
  // Reading a field of nothing throws.
  if (onlyExists && isPartOf(claim.subject, other.subject)) return true;
  if (claim.subject !== other.subject || claim.subject === "") return false;
  if (onlyExists) return strengthOf(claim) > strengthOf(other) && !/^(?:null|false)$/.test(claim.expected);
  if (claim.relation !== "equal" || claim.expected === "" || claim.wildcards) return false;
  // What a mock was called with does not say how often.
  return other.relation === "length" ? claim.expected.startsWith("[") : strengthOf(other) < EXACT;
}

/** It holds whatever the code does: `true`, `1 == 1`, `a == a`, or an alternative that is so. */
export function isTautology({ subject, relation, isNegated, expected, options }: Claim): boolean {
  if (options) return options.some(isTautology);
  if (relation === "equal") return !isNegated && subject === expected && /^[^(]+$/.test(subject);
  const isWrittenOut = isNegated ? subject === "false" : /^(?:true|[1-9]\d*|"[^"]+"|\((?:.*,.*)\))$/.test(subject);
  return STRENGTHS[relation] <= TRUTH && isWrittenOut;
}
