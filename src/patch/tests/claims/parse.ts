// Parses an assertion to its claims, by the tables of its language's frameworks.
import type { Framework, Meaning } from "../../../syntax/frameworks.js";
import type { Statement } from "../../../syntax/statement.js";
import { memoize } from "../../../util/collections.js";
import { claimsOfMatcher, lookUp, readChain, readLink, SEPARATORS } from "./chains.js";
import { readCondition } from "./conditions.js";
import type { Claim, Dialect } from "./model.js";
import { type Operands, putSubjectFirst } from "./relations.js";
import { expectsError } from "./strength.js";
import { isOneOf, isWrittenOut, spellTerms, splitAt, type Terms, termsOf } from "./terms.js";

/** An assertion that never gets to its matcher, as `expect(a);` does not. */
export const UNFINISHED: readonly Claim[] = [{ subject: "true", relation: "truth", isNegated: false, expected: "" }];

/** After these, an expression starts. */
const LEADS = ["await", "return", "try", "try!", "with", "if", "=>", "->", ";"];
const ASSIGNS = ["=", ":="];
const TAKES_NO_VALUE = /^(?:true|false|truthy|falsy|null|empty|defined)$/;
const IS_FUNCTION = /=>|->(?!\w)|^(?:async ?)?(?:function|func|lambda|fn)\b|^\{\}$/;

/** What a statement claims. None if it is no assertion of a known framework, or has an unknown matcher. */
export const claimsOf: (statement: Statement) => readonly Claim[] = memoize(
  (statement: Statement) => findClaims(termsOf(statement), statement),
  new WeakMap(),
);

/** What is claimed by a condition under which a test fails. */
export function claimsOfGuard(guard: Statement): Claim[] {
  const [keyword, ...rest] = termsOf(guard);
  const end = rest.findLastIndex((term) => !isOneOf(term, "{", ":", "else", "then", "end", "do"));
  const parts = splitAt(rest.slice(0, end + 1), ";");
  const [names = [], values = []] = splitAt(parts.length > 1 ? (parts[0] ?? []) : [], ":=").map((side) =>
    splitAt(side, ","),
  );
  const bindings = new Map(
    names.length === values.length ? names.map((name, index) => [spellTerms(name), values[index] ?? []]) : [],
  );
  const { predicates } = guard.syntax.tests.assertions;
  return readCondition(parts.at(-1) ?? [], keyword?.text === "if", { predicates, bindings });
}

/** Looks at the outermost code first, and then inside its brackets, as for `it("adds", () => expect(…))`. */
function findClaims(terms: Terms, statement: Statement): readonly Claim[] {
  const { frameworks, predicates } = statement.syntax.tests.assertions;
  let start = 0;
  for (const [index, term] of terms.entries()) {
    const isLed = index === 0 || (isOneOf(terms[index - 1], ...LEADS, ...ASSIGNS) && !isMemberArrow(terms, index - 1));
    if (isLed) start = index;
    if (term.kind !== "word") continue;
    for (const framework of frameworks) {
      const dialect = { predicates, wildcards: framework.wildcards };
      const isPostfix = framework.style === "postfix";
      if (isPostfix === isLed) continue;
      const claims = isPostfix
        ? readPostfix(terms, start, index, framework, dialect)
        : readPrefix(terms.slice(index), framework, dialect);
      // Of assertions, only one on an error has a result.
      if (
        claims.length > 0 &&
        (!isOneOf(terms[start - 1], ...ASSIGNS) || framework.style !== "call" || claims.some(expectsError))
      )
        return claims;
    }
  }
  const callbacks = terms.filter(({ items }) => items.some((item) => isOneOf(item, "=>", "->")));
  return callbacks.map(({ items }) => findClaims(items, statement)).find(({ length }) => length > 0) ?? [];
}

/** PHP's `$a->b`, as against Java's `() -> b`. */
const isMemberArrow = (terms: Terms, index: number): boolean =>
  isOneOf(terms[index], "->") && terms[index]?.end === terms[index + 1]?.start;

function readPostfix(terms: Terms, start: number, index: number, framework: Framework, dialect: Dialect): Claim[] {
  const word = terms[index];
  const opening = word && framework.opens.exec(word.text);
  if (!word || !opening) return [];
  const subject = terms.slice(start, isOneOf(terms[index - 1], ...SEPARATORS) ? index - 1 : index);
  const chain = [{ ...word, text: opening.groups?.matcher ?? "should" }, ...terms.slice(index + 1)];
  return readChain({ subject, isNegated: Boolean(opening.groups?.not) }, chain, framework, dialect);
}

/** The dotted name that some terms start with, and what follows it. `s.Require().Equal` is one name. */
function readCallee(terms: Terms, stopsAt: RegExp | undefined): { callee: string; after: Terms } {
  const names: string[] = [];
  let index = 0;
  while (terms[index]?.kind === "word") {
    names.push(terms[index++]?.text ?? "");
    if (stopsAt?.test(names.join(".")) && !isOneOf(terms[index + 1], "soft", "poll")) break;
    if (isOneOf(terms[index], "(") && terms[index]?.items.length === 0 && isOneOf(terms[index + 1], ".")) index++;
    if (!isOneOf(terms[index], ...SEPARATORS)) break;
    index++;
  }
  return { callee: names.join("."), after: terms.slice(index) };
}

function readPrefix(terms: Terms, framework: Framework, dialect: Dialect): readonly Claim[] {
  const { callee, after } = readCallee(terms, framework.style === "fluent" ? framework.opens : undefined);
  const opening = framework.opens.exec(callee);
  if (!opening) return [];
  const link = readLink(callee, after);
  if (framework.style === "fluent") return readFluent(link.given, link.given ? link.rest : after, framework, dialect);

  // Without parentheses, or with more after them, the arguments reach to the end of the statement.
  const isWhole = link.given && !framework.isKeyword && !isOperand(link.rest);
  const given = isWhole ? (link.given ?? []) : splitAt(withoutEnding(after), ",");
  const found = (opening.groups?.matcher?.split(".") ?? []).map((name) => lookUp(framework.matchers, name));
  const meaning = opening.groups?.matcher ? found.at(-1)?.meaning : framework.bare;
  const isNegated = (found.filter(({ negates }) => negates).length % 2 === 1) !== Boolean(opening.groups?.not);
  const [first, ...others] = given.slice(framework.takesContext ? 1 : 0);
  if (!meaning || !first) return [];
  const call = assignOperands(meaning, first, others, framework);
  return claimsOfMatcher(
    call.meaning,
    { ...call, isNegated: isNegated !== Boolean(call.isTurned) },
    framework,
    dialect,
  );
}

interface Call extends Omit<Operands, "isNegated"> {
  meaning: Meaning;
  /** The subject stands second in a comparison, as in `assertLess(1, a)`. */
  isTurned?: boolean;
}

/** Which arguments of an assertion are its subject, its expected value and its tolerance. The rest is a message. */
function assignOperands(meaning: Meaning, first: Terms, others: readonly Terms[], framework: Framework): Call {
  const [second, ...more] = others;
  if (meaning === "throws")
    return { meaning, subject: [], values: [first, ...others].filter((value) => !IS_FUNCTION.test(spellTerms(value))) };
  if (meaning === "nested") return { meaning, subject: first, values: others };
  if (!second || TAKES_NO_VALUE.test(meaning)) {
    // JUnit 4 takes a message first.
    return {
      meaning,
      subject: second && first[0]?.kind === "string" && isWrittenOut(first) ? second : first,
      values: [],
    };
  }
  const [subject, expected] = framework.expectedFirst ? putSubjectFirst(second, first) : putSubjectFirst(first, second);
  if (meaning === "close" || meaning === "digits") return { meaning, subject, values: [expected, ...more] };
  const tolerance = more.find((value) => value.at(-1)?.kind === "number" && value.length <= 3);
  if (meaning === "equal" && tolerance) {
    const inDigits = framework.countsDigits && /^\d+$/.test(spellTerms(tolerance));
    return { meaning: inDigits ? "digits" : "close", subject, values: [expected, tolerance] };
  }
  const isTurned = (meaning === "above" || meaning === "below") && subject !== first && !framework.expectedFirst;
  return { meaning, subject, values: [expected], isTurned };
}

/** Whether what follows `assert (a)` makes it an operand, as in `assert (a) == 1`. */
const isOperand = ([next]: Terms): boolean => next?.kind === "sign" && !isOneOf(next, ";", ":", ",", "<", ".");

const withoutEnding = (terms: Terms): Terms => splitAt(terms, ";", "do")[0] ?? [];

function readFluent(given: Terms[] | undefined, rest: Terms, framework: Framework, dialect: Dialect): readonly Claim[] {
  // Ruby takes a block, or an implicit subject.
  const [subject = [], chain] = given ? [given[0], rest] : isOneOf(rest[0], "{") ? [[], rest.slice(1)] : [[], rest];
  const links = withoutEnding(chain);
  if (links.length === 0) return given?.length === 1 ? UNFINISHED : [];
  const claims = readChain({ subject, isNegated: false }, links, framework, dialect);
  return claims.length > 0 && framework.needsCall && links.at(-1)?.kind === "word" ? UNFINISHED : claims;
}
