// The test frameworks and assertion libraries of .NET.

import { type AssertionRules, type Framework, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

/** xUnit.net, MSTest and NUnit, with NUnit's constraints. */
const assert: Framework = {
  style: "call",
  opens: /^(?:Classic|Collection|String)?Assert\.(?<matcher>\w+?)(?:Async)?$/,
  expectedFirst: true,
  countsDigits: true,
  matchers: matchers({
    nested: "That",
    equal: "Equal AreEqual Same AreSame StrictEqual Equivalent AreEquivalent EqualTo SameAs EquivalentTo",
    null: "Null IsNull",
    true: "True IsTrue",
    false: "False IsFalse",
    empty: "Empty IsEmpty",
    tolerance: "Within",
    part: "Contains Contain StartsWith StartWith EndsWith EndWith Matches Match InRange Subset",
    oneOf: "AnyOf",
    above: "GreaterThan GreaterThanOrEqualTo",
    below: "LessThan LessThanOrEqualTo",
    length: "Single HasCount",
    type: "IsType IsAssignableFrom IsInstanceOf IsInstanceOfType InstanceOf TypeOf",
    throws: "Throws Throw ThrowsAny ThrowsException ThrowsExactly",
  }),
};

/** FluentAssertions and Shouldly. */
const should: Framework = {
  style: "postfix",
  opens: /^Should(?<matcher>[A-Z]\w*)?$/,
  matchers: matchers({
    equal: "Be Equal BeSameAs BeEquivalentTo",
    null: "BeNull",
    true: "BeTrue",
    false: "BeFalse",
    empty: "BeEmpty BeNullOrEmpty",
    close: "BeApproximately BeCloseTo",
    part: "Contain ContainKey StartWith EndWith Match MatchRegex BeInRange",
    oneOf: "BeOneOf",
    above: "BeGreaterThan BeGreaterThanOrEqualTo BePositive",
    below: "BeLessThan BeLessThanOrEqualTo",
    length: "HaveCount HaveLength ContainSingle",
    type: "BeOfType BeAssignableTo",
    throws: "Throw ThrowAsync ThrowExactly",
  }),
};

export const csharpAssertions: AssertionRules = {
  frameworks: [assert, should],
  predicates: matchers({
    equal: "Equals SequenceEqual",
    part: "Contains ContainsKey StartsWith EndsWith IsMatch",
    length: "Count Length",
    type: "GetType",
  }),
  fails: /^Assert\.Fail\(/,
};

export const csharpSwitches: SwitchRules = {
  conditionInHead: /Explicit/,
  skipsOnCondition: /^(?:Assert\.Skip(?:Unless|When)?|Skip\.If(?:Not)?)\(/,
};
