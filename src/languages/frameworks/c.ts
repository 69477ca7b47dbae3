// The assertion libraries of C and C++.
import { type AssertionRules, type Framework, matchers } from "../../syntax/frameworks.js";

/** GoogleTest with gMock's matchers. Catch2, doctest, Boost and libuv name their macros alike. */
const macros: Framework = {
  style: "call",
  opens: /^(?:assert|(?:BOOST_)?(?:EXPECT|ASSERT|REQUIRE|CHECK)(?:_(?<matcher>\w+))?|BOOST_TEST)$/,
  bare: "truthy",
  matchers: matchers({
    nested: "THAT",
    equal: "EQ EQUAL STREQ STRCASEEQ FLOAT_EQ DOUBLE_EQ PTR_EQ MEM_EQ ElementsAre UnorderedElementsAre Equals",
    differs: "NE STRNE PTR_NE",
    null: "NULL IsNull",
    true: "TRUE",
    false: "FALSE",
    empty: "IsEmpty",
    close: "NEAR CLOSE DoubleNear",
    part: "HasSubstr StartsWith EndsWith Contains ContainsRegex MatchesRegex ContainsSubstring",
    oneOf: "AnyOf",
    above: "GT GE",
    below: "LT LE",
    length: "SizeIs",
    throws: "THROW ANY_THROW THROW_MSG THROWS THROWS_AS THROWS_WITH",
  }),
};

/** Unity, cmocka and Check put the type into the name. */
const typed: Framework = {
  style: "call",
  opens:
    /^(?:TEST_ASSERT|(?:ck_)?assert)(?:_(?:int|uint|ptr|str|string|memory))?(?:_(?<matcher>(?:not_)?[a-z]+)\w*)?$/i,
  bare: "truthy",
  matchers: matchers({ equal: "equal eq", differs: "ne", null: "null", defined: "non", true: "true", false: "false" }),
};

export const cAssertions: AssertionRules = {
  frameworks: [macros, typed],
  predicates: matchers({ empty: "empty", part: "strstr contains starts_with", length: "size length strlen" }),
  fails: /^(?:ADD_FAILURE|FAIL|TEST_FAIL\w*)\(/,
};
