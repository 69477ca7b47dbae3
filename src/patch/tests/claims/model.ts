// What an assertion says: a subject, a relation and an expected value.
import type { Matchers } from "../../../syntax/frameworks.js";
import type { Terms } from "./terms.js";

/** `truth`: a condition holds, of which no more is known. `truthy`: a matcher that takes any value for one. */
export type Relation =
  | "equal"
  | "close"
  | "part"
  | "oneOf"
  | "above"
  | "below"
  | "length"
  | "type"
  | "truth"
  | "truthy"
  | "defined"
  | "throws"
  | "either";

/** Its texts are spelled so that layout and quotes make no difference. */
export interface Claim {
  subject: string;
  relation: Relation;
  isNegated: boolean;
  /** Empty if there is none. */
  expected: string;
  /** The difference that `close` allows, if it is written out. */
  tolerance?: number | undefined;
  /** How many parts of the expected value are matchers, such as `expect.any(Number)`. */
  wildcards?: number;
  /** Of `either`: one of these must hold. */
  options?: Claim[];
}

/** What reading a condition or a matcher needs to know of the language and the framework. */
export interface Dialect {
  predicates: Matchers;
  wildcards?: Matchers | undefined;
  /** The variables that the statement itself declares, as Go's `if got := f(); …` does. */
  bindings?: ReadonlyMap<string, Terms>;
}
