// The test frameworks and assertion libraries of Java, Kotlin and Scala.

import { type AssertionRules, type Framework, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

/** Also TestNG's, kotlin.test's and MUnit's. */
const junit: Framework = {
  style: "call",
  opens: /^(?:Assert(?:ions)?\.)?assert(?<matcher>\w+)?$/,
  bare: "truthy",
  expectedFirst: true,
  matchers: matchers({
    equal: "Equals Same ArrayEquals IterableEquals ContentEquals Result",
    null: "Null",
    true: "True",
    false: "False",
    part: "Contains",
    type: "InstanceOf Is",
    throws: "Throws Throw ThrowsExactly Fails FailsWith",
  }),
};

const hamcrest: Framework = {
  style: "call",
  opens: /^(?:\w+\.)?assertThat$/,
  bare: "nested",
  matchers: matchers({
    nested: "is",
    equal: "equalTo sameInstance contains containsInAnyOrder",
    null: "nullValue",
    empty: "empty",
    defined: "anything",
    close: "closeTo",
    part: "containsString startsWith endsWith hasItem hasItems hasKey hasEntry matchesPattern",
    oneOf: "anyOf oneOf isIn",
    above: "greaterThan greaterThanOrEqualTo",
    below: "lessThan lessThanOrEqualTo",
    length: "hasSize",
    type: "instanceOf isA",
  }),
};

/** Also Truth's. */
const assertJ: Framework = {
  style: "fluent",
  opens: /^(?:\w+\.)?assertThat(?:ThrownBy|Code)?$/,
  needsCall: true,
  matchers: matchers({
    equal: `isEqualTo isSameAs isSameInstanceAs containsExactly containsExactlyInAnyOrder containsExactlyElementsIn
      containsExactlyElementsOf containsOnly hasValue hasMessage hasToString`,
    null: "isNull",
    true: "isTrue",
    false: "isFalse",
    empty: "isEmpty",
    defined: "isPresent",
    close: "isCloseTo",
    tolerance: "isWithin",
    part: "contains contain containsKey containsEntry containsAtLeast startsWith endsWith matches hasMessageContaining isBetween",
    oneOf: "isIn isAnyOf containsAnyOf",
    above: "isGreaterThan isGreaterThanOrEqualTo isAtLeast isPositive",
    below: "isLessThan isLessThanOrEqualTo isAtMost isNegative",
    length: "hasSize hasLength",
    type: "isInstanceOf isExactlyInstanceOf",
  }),
};

/** Kotest's and ScalaTest's. */
const should: Framework = {
  style: "postfix",
  opens: /^(?:should|must)(?<not>Not)?(?<matcher>[A-Z]\w*)?$/,
  matchers: matchers({
    equal: "Be Equal ContainExactly theSameElementsAs",
    null: "BeNull",
    true: "BeTrue",
    false: "BeFalse",
    empty: "BeEmpty",
    part: "Contain include StartWith EndWith Match ContainKey",
    oneOf: "BeIn BeOneOf",
    above: "BeGreaterThan",
    below: "BeLessThan",
    length: "HaveSize HaveLength size length",
    type: "BeInstanceOf BeTypeOf",
  }),
  wildcards: matchers({ type: "a an", defined: "defined" }),
};

const throwing: Framework = {
  style: "call",
  opens: /^(?:intercept|shouldThrow\w*)$/,
  bare: "throws",
  matchers: new Map(),
};

export const jvmAssertions: AssertionRules = {
  frameworks: [assertJ, hamcrest, junit, throwing, should],
  predicates: matchers({
    equal: "equals contentEquals",
    empty: "isEmpty",
    defined: "isPresent isDefined nonEmpty",
    part: "contains containsKey startsWith endsWith matches",
    length: "size length",
    type: "getClass isInstanceOf",
  }),
  fails: /^(?:\w+\.)?fail\(/,
  swallows: /^(?:runCatching|Try) ?[{(][\s\S]*[})]$/,
};

export const jvmSwitches: SwitchRules = {
  conditionInHead: /[.@]enabled|@Enabled|@Requires?/,
  skipsOnCondition: /^(?:Assum\w+\.)?assume(?:True|False|That|NotNull)?[( ]/,
  alwaysSkips: /\bassume(?:True)?\(false\b/,
};
