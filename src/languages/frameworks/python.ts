// Python's test frameworks and assertion libraries.

import { type AssertionRules, type Framework, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

const WILDCARDS = matchers({ close: "approx pytest.approx", defined: "ANY mock.ANY" });

/** With Django's and NumPy's additions. */
const unittest: Framework = {
  style: "call",
  opens: /^(?:self|cls|(?:np|numpy)\.testing)\.assert(?<matcher>\w+)$/,
  wildcards: WILDCARDS,
  matchers: matchers({
    equal:
      "Equal Equals Is ListEqual DictEqual SetEqual TupleEqual SequenceEqual MultiLineEqual CountEqual array_equal",
    null: "IsNone",
    truthy: "True _",
    falsy: "False",
    close: "allclose",
    digits: "AlmostEqual AlmostEquals array_almost_equal",
    part: "In Regex RegexpMatches Contains StartsWith EndsWith DictContainsSubset",
    above: "Greater GreaterEqual",
    below: "Less LessEqual",
    type: "IsInstance",
    throws: "Raises RaisesRegex RaisesRegexp RaisesMessage Warns WarnsRegex",
  }),
};

const mock: Framework = {
  style: "postfix",
  opens: /^assert_(?<matcher>\w+)$/,
  wildcards: WILDCARDS,
  matchers: matchers({
    equal: "called_with called_once_with awaited_with awaited_once_with",
    part: "any_call has_calls",
    length: "called_once awaited_once",
    defined: "called awaited",
  }),
};

export const pythonAssertions: AssertionRules = {
  frameworks: [
    { style: "call", opens: /^assert$/, matchers: new Map(), bare: "truthy", isKeyword: true, wildcards: WILDCARDS },
    { style: "call", opens: /^(?:pytest\.)?(?<matcher>raises|warns)$/, matchers: matchers({ throws: "raises warns" }) },
    unittest,
    mock,
  ],
  predicates: matchers({
    close: "isclose allclose",
    part: "startswith endswith search match issubset hasattr",
    length: "len",
    type: "isinstance issubclass type callable",
  }),
  fails: /^(?:\w+\.)?fail\(|^raise AssertionError\b/,
  swallows: /^with .*\bsuppress\(.*(?:Assertion|Exception)/,
};

export const pythonSwitches: SwitchRules = {
  expectsFailure: /\bxfail\b(?!\((?!\)|reason|strict|raises|run))|expectedFailure/,
  conditionInHead: /(?<![a-z])xfail/,
  conditionOnFile: /^pytestmark = .*(?:skip|xfail)/,
  skipsOnCondition: /^(?:pytest\.)?(?:(?:importor)?skip|assume)\(/,
  alwaysSkips: /\bxfail[( ]+(?:True|1)\b|\bassume\((?:False|0)\b/,
  passes: /return None/,
};
