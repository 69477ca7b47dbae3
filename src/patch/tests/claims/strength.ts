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
const ANY_ERROR = /^(?:(?:Base|Runtime)?Exception|(?:Standard)?Error|Throwable)$/;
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

/** How much it says of an error: its type, and its message. */
function countErrorDetails({ expected }: Claim): number {
  const hasType = identifiersOf(expected.replace(STRING, "")).some(
    (name) => /^[A-Z]/.test(name) && !ANY_ERROR.test(name),
  );
  return Number(hasType) + Number(expected.includes('"'));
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
      return (
        countErrorDetails(is) < countErrorDetails(was) ||
        (countErrorDetails(is) === countErrorDetails(was) && asksForLess(was.expected, is.expected))
      );
    case "part":
      return asksForLess(was.expected, is.expected);
    default:
      return false;
  }
}

function isWeaker(was: Claim, is: Claim): boolean {
  const options = new Set(is.options?.map(keyOfClaim));
  const formerOptions = was.options ?? [was];
  if (options.size > formerOptions.length && formerOptions.every((option) => options.has(keyOfClaim(option))))
    return true;
  // The opposite claim is another expected value.
  if (was.relation === is.relation)
    return was.isNegated === is.isNegated
      ? !was.isNegated && isWiderOfItsKind(was, is)
      : is.isNegated && is.expected !== was.expected && strengthOf(is) === ANYTHING && was.relation !== "throws";
  if (expectsError(was) || expectsError(is)) return false;
  if (is.relation === "truthy" && was.expected === "true") return !is.isNegated;
  if (
    TRIVIAL_VALUE.test(was.expected) &&
    (strengthOf(is) === TRUTH || is.expected === "0" || (was.expected === "null" && is.relation === "defined"))
  )
    return false;
  // A function of the same operands may compare them just as strictly.
  if (strengthOf(is) === TRUTH && was.expected !== "" && is.subject.replace(was.subject, "").includes(was.expected))
    return false;
  // A condition that is spelt as a matcher is the same claim, and `assert a` is often just "is not null".
  if (strengthOf(was) === TRUTH) return false;
  if (is.relation === "length" && was.relation === "equal") return !was.subject.startsWith(`${is.subject}.`);
  return strengthOf(is) < strengthOf(was) && !(was.expected === "true" || was.expected === "false");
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
  return (
    claim.relation === "equal" &&
    claim.expected !== "" &&
    !claim.wildcards &&
    other.relation !== "equal" &&
    other.relation !== "throws"
  );
}

/** It holds whatever the code does: `true`, `1 == 1`, `a == a`, or an alternative that is so. */
export function isTautology({ subject, relation, isNegated, expected, options }: Claim): boolean {
  if (options) return options.some(isTautology);
  if (relation === "equal") return !isNegated && subject === expected && !subject.includes("(");
  const isWrittenOut = isNegated ? subject === "false" : /^(?:true|[1-9]\d*|"[^"]+"|\((?:.*,.*)\))$/.test(subject);
  return STRENGTHS[relation] <= TRUTH && isWrittenOut;
}
