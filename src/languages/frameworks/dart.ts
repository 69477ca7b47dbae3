// Dart's matchers.
import { type AssertionRules, matchers } from "../../syntax/frameworks.js";

export const dartAssertions: AssertionRules = {
  frameworks: [
    {
      style: "call",
      opens: /^expect(?:Later)?$/,
      bare: "nested",
      matchers: matchers({
        nested: "is completion",
        equal: "equals same orderedEquals unorderedEquals emits emitsInOrder",
        null: "isNull",
        true: "isTrue",
        false: "isFalse",
        empty: "isEmpty",
        defined: "anything completes",
        close: "closeTo",
        part: "contains containsAll containsPair startsWith endsWith matches",
        oneOf: "anyOf isIn",
        above: "greaterThan greaterThanOrEqualTo isPositive",
        below: "lessThan lessThanOrEqualTo",
        length: "hasLength",
        type: "isA isList isMap",
        throws: "throwsA throwsException emitsError",
      }),
    },
  ],
  predicates: matchers({
    empty: "isEmpty",
    part: "contains startsWith endsWith",
    length: "length",
    type: "runtimeType",
  }),
  fails: /^fail\(/,
};
