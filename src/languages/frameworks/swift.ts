// Swift's test frameworks and assertion libraries.

import { type AssertionRules, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

const XCTEST = matchers({
  equal: "Equal Identical",
  null: "Nil",
  true: "True",
  false: "False",
  part: "Contains",
  above: "GreaterThan GreaterThanOrEqual",
  below: "LessThan LessThanOrEqual",
  throws: "ThrowsError Throw",
});

const NIMBLE = matchers({
  nested: "to toEventually",
  equal: "equal",
  null: "beNil",
  true: "beTrue",
  false: "beFalse",
  empty: "beEmpty",
  close: "beCloseTo",
  part: "contain beginWith endWith match",
  above: "beGreaterThan",
  below: "beLessThan",
  length: "haveCount",
  type: "beAKindOf beAnInstanceOf",
  throws: "throwError",
});

export const swiftAssertions: AssertionRules = {
  frameworks: [
    { style: "call", opens: /^XCTAssert(?<matcher>\w+)?$/, matchers: XCTEST, bare: "truthy" },
    { style: "call", opens: /^#(?:expect|require)$/, matchers: new Map(), bare: "truthy" },
    { style: "fluent", opens: /^expect$/, matchers: NIMBLE },
  ],
  predicates: matchers({ empty: "isEmpty", part: "contains hasPrefix hasSuffix", length: "count" }),
  fails: /^(?:XCTFail|Issue\.record)\(/,
};

export const swiftSwitches: SwitchRules = {
  words: /KnownIssue/,
  expectsFailure: /XCTExpectFailure|withKnownIssue/,
  conditionInHead: /\.enabled/,
  skipsOnCondition: /^(?:try )?XCTSkip(?:If|Unless)?\(/,
  alwaysSkips: /\bXCTSkipIf[( ]+true\b/,
};
