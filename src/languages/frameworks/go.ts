// Go's test frameworks and assertion libraries.

import { type AssertionRules, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

const TESTIFY = matchers({
  equal: "Equal EqualValues Exactly Same DeepEqual JSONEq YAMLEq ElementsMatch",
  null: "Nil NoError NilError Zero",
  true: "True Assert Check",
  false: "False",
  empty: "Empty",
  close: "InDelta InEpsilon WithinDuration",
  part: "Contains Subset Regexp",
  above: "Greater GreaterOrEqual Positive",
  below: "Less LessOrEqual Negative",
  length: "Len",
  type: "IsType Implements",
  throws: "Error ErrorIs ErrorAs ErrorContains EqualError Panics PanicsWithValue PanicsWithError",
});

/** Gomega's matchers, and the checkers of gocheck and quicktest. */
const MATCHER_OBJECTS = matchers({
  nested: "To Should Assert Check",
  equal: "Equal BeEquivalentTo BeIdenticalTo ConsistOf MatchJSON Equals DeepEquals",
  null: "BeNil Succeed IsNil Nil",
  true: "BeTrue IsTrue",
  false: "BeFalse IsFalse",
  empty: "BeEmpty",
  part: "ContainSubstring ContainElement ContainElements HavePrefix HaveSuffix MatchRegexp HaveKey Matches",
  oneOf: "BeElementOf",
  length: "HaveLen HasLen",
  type: "BeAssignableToTypeOf FitsTypeOf",
  throws: "HaveOccurred MatchError Panic ErrorMatches",
});

export const goAssertions: AssertionRules = {
  frameworks: [
    {
      style: "call",
      opens: /^(?:assert|require)\.(?<matcher>\w+?)f?$/,
      matchers: TESTIFY,
      expectedFirst: true,
      takesContext: true,
    },
    { style: "call", opens: /^c\.(?<matcher>Assert|Check)$/, matchers: MATCHER_OBJECTS },
    // A suite has testify's assertions as its methods.
    {
      style: "call",
      opens: /^(?:s|suite|is)\.(?:(?:Require|Assert)\.)?(?<matcher>\w+?)f?$/,
      matchers: TESTIFY,
      expectedFirst: true,
    },
    { style: "fluent", opens: /^(?:\w+\.)?(?:Expect|Eventually|Consistently|Ω)$/, matchers: MATCHER_OBJECTS },
  ],
  predicates: matchers({
    equal: "DeepEqual Equal Is",
    part: "Contains HasPrefix HasSuffix MatchString",
    length: "len Len",
    type: "TypeOf As",
  }),
  fails: /^\w+\.(?:T\(\)\.)?(?:Error|Fatal|Fail)(?:f|Now)?\(/,
};

export const goSwitches: SwitchRules = {
  words: /go:build/,
  conditionInHead: /^\/\/go:build/,
  conditionOnFile: /^\/\/go:build(?! go1)/,
  alwaysSkips: /^\/\/go:build ignore/,
  passes: /return nil/,
  subtest: /^\w+\.Run\(/,
};
