// How a language describes its assertion libraries.

/** What a matcher says of its subject. */
export type Meaning =
  | "equal"
  | "differs"
  /** Equal to the value that the matcher names. */
  | "null"
  | "true"
  | "false"
  | "empty"
  | "truthy"
  | "falsy"
  | "defined"
  /** Near a number: within a difference, or to some digits. `tolerance` adds a difference to another matcher. */
  | "close"
  | "digits"
  | "tolerance"
  /** It contains, starts with or matches something. */
  | "part"
  | "oneOf"
  | "above"
  | "below"
  | "length"
  | "type"
  | "throws"
  /** Its argument is the matcher, as in `assertThat(a, is(1))`. */
  | "nested";

/** By a matcher's name, as `plainName` spells it. */
export type Matchers = ReadonlyMap<string, Meaning>;

export interface Framework {
  /** `call`: `assertEqual(a, 1)`. `fluent`: `expect(a).toBe(1)`. `postfix`: `a.should.equal(1)`. */
  style: "call" | "fluent" | "postfix";
  /**
   * Tried on the callee, with a dot between its parts, or on a postfix word.
   * The group `matcher` gives the part that names a matcher, and the group `not` negates it.
   */
  opens: RegExp;
  matchers: Matchers;
  /** What an opening without a matcher's name means, as `assert(a)` does. */
  bare?: Meaning;
  /** Matchers that stand in an expected value, such as `expect.any(Number)`. */
  wildcards?: Matchers;
  /** The expected value comes before the subject. */
  expectedFirst?: true;
  /** The first argument is the running test. */
  takesContext?: true;
  /** It is a keyword, so parentheses after it do not hold arguments. */
  isKeyword?: true;
  /** A matcher does nothing until it is called. */
  needsCall?: true;
  /** A whole number after the expected value counts digits. */
  countsDigits?: true;
}

export interface AssertionRules {
  /** The first that knows an assertion reads it. */
  frameworks: readonly Framework[];
  /** The functions, methods and properties of the language that a condition may use, such as `startsWith` and `len`. */
  predicates: Matchers;
  /** A statement that fails whenever it is reached, so that the condition around it is the assertion. */
  fails?: RegExp;
  /** Tried on the text of a statement, and of those around it: it catches a failed assertion and goes on. */
  swallows?: RegExp;
  /** An assertion that gives a promise, and so fails no test unless it is awaited or returned. */
  needsAwait?: RegExp;
}

export const plainName = (name: string): string => name.replace(/[_!?]/g, "").toLowerCase();

/** @param names For each meaning, the matchers' names with blanks between them. */
export function matchers(names: Partial<Record<Meaning, string>>): Matchers {
  const entries = Object.entries(names) as [Meaning, string][];
  return new Map(entries.flatMap(([meaning, list]) => list.split(/\s+/).map((name) => [plainName(name), meaning])));
}
