// PHP's test frameworks and assertion libraries.

import { type AssertionRules, type Framework, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

const phpUnit: Framework = {
  style: "call",
  opens: /^(?:\$this\.|self\.|static\.|Assert\.)?(?:assert|expect(?=Exception))(?<matcher>\w+)$/,
  expectedFirst: true,
  matchers: matchers({
    equal: "Same Equals EqualsCanonicalizing JsonStringEqualsJsonString StringEqualsFile",
    null: "Null",
    true: "True",
    false: "False",
    empty: "Empty",
    close: "EqualsWithDelta",
    part: `Contains StringContainsString StringStartsWith StringEndsWith MatchesRegularExpression RegExp ArrayHasKey
      StringMatchesFormat`,
    above: "GreaterThan GreaterThanOrEqual",
    below: "LessThan LessThanOrEqual",
    length: "Count",
    type: "InstanceOf IsArray IsString IsInt IsFloat IsBool IsNumeric IsObject IsCallable InternalType",
    throws: "Exception ExceptionMessage ExceptionMessageMatches",
  }),
};

const pest: Framework = {
  style: "fluent",
  opens: /^expect$/,
  needsCall: true,
  matchers: matchers({
    equal: "toBe toEqual toMatchSnapshot",
    null: "toBeNull",
    true: "toBeTrue",
    false: "toBeFalse",
    empty: "toBeEmpty",
    truthy: "toBeTruthy",
    falsy: "toBeFalsy",
    close: "toEqualWithDelta",
    part: "toContain toMatch toMatchArray toHaveKey toStartWith toEndWith",
    oneOf: "toBeIn",
    above: "toBeGreaterThan toBeGreaterThanOrEqual",
    below: "toBeLessThan toBeLessThanOrEqual",
    length: "toHaveCount toHaveLength",
    type: "toBeInstanceOf toBeArray toBeString toBeInt toBeFloat toBeBool",
    throws: "toThrow",
  }),
};

export const phpAssertions: AssertionRules = {
  frameworks: [phpUnit, pest],
  predicates: matchers({
    null: "is_null",
    defined: "isset",
    part: "in_array str_contains str_starts_with preg_match",
    length: "count strlen",
    type: "is_array is_string is_int gettype get_class",
  }),
  fails: /^(?:\$this->|self::|static::)fail\(/,
};

export const phpSwitches: SwitchRules = {
  conditionInHead: /#\[Requires/,
};
