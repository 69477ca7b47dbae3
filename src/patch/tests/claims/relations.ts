// Makes a claim from a matcher's meaning and its operands.
import { type Meaning, plainName } from "../../../syntax/frameworks.js";
import type { Claim, Dialect } from "./model.js";
import { isOneOf, isWrittenOut, leavesOf, spellTerms, splitAt, type Terms, unwrap } from "./terms.js";

export interface Operands {
  subject: Terms;
  /** The expected value first, then any tolerance or message. */
  values: readonly Terms[];
  isNegated: boolean;
}

const NAMED_EXPECTED = /^\$?(?:want|exp(?:ect)?(?![a-z])|expected|golden)|\.(?:want|expect)/i;
const DIGITS_KEYWORD = /^(?:places|decimal|precision)$/;
const TOLERANCE_KEYWORD = /^(?:abs|rel|delta|accuracy|epsilon|within|[ar]tol|(?:abs|rel)_tol|tolerance)$/;
const NO_VALUE = /^(?:null|nil|none|undefined|nullptr)$/;

/** People and frameworks disagree on which side is expected, so a literal or a name such as `want` decides. */
export function putSubjectFirst(first: Terms, second: Terms): [subject: Terms, expected: Terms] {
  const rankOf = (terms: Terms): number => (isWrittenOut(terms) ? 2 : Number(NAMED_EXPECTED.test(spellTerms(terms))));
  return rankOf(first) > rankOf(second) ? [second, first] : [first, second];
}

/** A use of a function, method or property: `len(a)`, `a.size()`, `a.length` or `typeof a`. */
export function splitCall(terms: Terms): { name: string; receiver: Terms; given: Terms[] } | undefined {
  const [first, ...rest] = terms;
  if (first?.kind === "word" && rest[0]?.kind === "word") return { name: first.text, receiver: rest, given: [] };
  const list = isOneOf(terms.at(-1), "(") ? terms.at(-1) : undefined;
  const callee = list ? terms.slice(0, -1) : terms;
  const name = callee.at(-1);
  if (name?.kind !== "word" || (!list && callee.length === 1)) return undefined;
  if (callee.length > 1 && !isOneOf(callee.at(-2), ".", "->", "::", "?.")) return undefined;
  return { name: name.text, receiver: callee.slice(0, -2), given: splitAt(list?.items ?? [], ",") };
}

/** @param inDigits Whether a number without a keyword counts digits. */
export function toleranceIn(values: readonly Terms[], inDigits: boolean): number | undefined {
  for (const value of values) {
    const keyword = isOneOf(value[1], "=", ":") ? (value[0]?.text ?? "") : "";
    const written = leavesOf(value).find(({ kind }) => kind === "number");
    const number = Number.parseFloat(written?.text.replaceAll("_", "") ?? "");
    if (Number.isNaN(number)) continue;
    if (DIGITS_KEYWORD.test(keyword) || (keyword === "" && inDigits)) return 10 ** -number / 2;
    if (keyword === "" || TOLERANCE_KEYWORD.test(keyword)) return number;
  }
  return undefined;
}

/** The dotted names in some terms, such as `expect.any`. */
const dottedNamesIn = (terms: Terms): string[] =>
  spellTerms(terms)
    .replace(/"(?:\\.|[^"\\])*"/g, "")
    .match(/[\w.]+/g) ?? [];

function claimEqual({ subject, values, isNegated }: Operands, dialect: Dialect): Claim {
  const resolve = (terms: Terms): Terms => dialect.bindings?.get(spellTerms(terms)) ?? unwrap(terms);
  const [value = [], ...more] = values.map(resolve);
  const actual = resolve(subject);
  const wildcards = [value, ...more]
    .flatMap(dottedNamesIn)
    .flatMap((name) => dialect.wildcards?.get(plainName(name)) ?? []);
  const outermost =
    more.length === 0 && value[0]?.kind === "word" && dialect.wildcards?.get(plainName(dottedNamesIn(value)[0] ?? ""));
  if (outermost)
    return makeClaim(outermost, { subject: actual, values: splitCall(value)?.given ?? [], isNegated }, dialect);

  const expected = [value, ...more].map(spellTerms).join();
  const measure = splitCall(actual);
  const measured = measure && dialect.predicates.get(plainName(measure.name));
  if (measure && (measured === "length" || measured === "type") && measure.given.length <= 1)
    return { subject: spellTerms(measure.given[0] ?? measure.receiver), relation: measured, isNegated, expected };
  if (isNegated && NO_VALUE.test(expected))
    return { subject: spellTerms(actual), relation: "defined", isNegated: false, expected: "" };
  const plain = NO_VALUE.test(expected) ? "null" : expected;
  return { subject: spellTerms(actual), relation: "equal", isNegated, expected: plain, wildcards: wildcards.length };
}

/** For every meaning but those that ask for the subject to be read as a condition. */
export function makeClaim(meaning: Meaning, operands: Operands, dialect: Dialect): Claim {
  const { values, isNegated } = operands;
  const subject = spellTerms(unwrap(operands.subject));
  const expected = spellTerms(unwrap(values[0] ?? []));
  switch (meaning) {
    case "equal":
    case "nested":
      return claimEqual(operands, dialect);
    case "differs":
      return claimEqual({ ...operands, isNegated: !isNegated }, dialect);
    case "null":
      return {
        subject,
        relation: isNegated ? "defined" : "equal",
        isNegated: false,
        expected: isNegated ? "" : "null",
      };
    case "true":
    case "false":
      return { subject, relation: "equal", isNegated: false, expected: String((meaning === "true") !== isNegated) };
    case "truthy":
    case "falsy":
      return { subject, relation: "truthy", isNegated: (meaning === "falsy") !== isNegated, expected: "" };
    case "empty":
      return { subject, relation: "length", isNegated, expected: "0" };
    case "close":
    case "digits":
      return {
        subject,
        relation: "close",
        isNegated,
        expected,
        tolerance: toleranceIn(values.slice(1), meaning === "digits"),
      };
    case "tolerance":
      return { subject, relation: "close", isNegated, expected: "", tolerance: toleranceIn(values, false) };
    case "above":
    case "below":
      return { subject, relation: (meaning === "above") === isNegated ? "below" : "above", isNegated: false, expected };
    default:
      return { subject, relation: meaning, isNegated, expected: values.map(spellTerms).join() };
  }
}
