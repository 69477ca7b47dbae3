// Ruby's test frameworks and assertion libraries.

import { type AssertionRules, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

const RSPEC = matchers({
  equal: "eq eql equal be match_array contain_exactly have_http_status",
  null: "be_nil",
  true: "be_true",
  false: "be_false",
  empty: "be_empty",
  truthy: "be_truthy",
  falsy: "be_falsey be_falsy",
  defined: "be_present",
  tolerance: "be_within",
  part: "include match start_with end_with have_key have_attributes respond_to be_between",
  oneOf: "be_in",
  type: "be_a be_an be_kind_of be_a_kind_of be_instance_of be_an_instance_of",
  throws: "raise_error raise_exception",
});

const MINITEST = matchers({
  equal: "equal same be_same_as",
  null: "nil be_nil",
  empty: "empty be_empty",
  close: "in_delta in_epsilon be_close_to be_within_delta",
  part: "includes include match respond_to",
  type: "kind_of instance_of be_kind_of be_instance_of",
  throws: "raises raise",
});

export const rubyAssertions: AssertionRules = {
  frameworks: [
    { style: "postfix", opens: /^(?:must|(?<not>wont))_(?<matcher>\w+)$/, matchers: MINITEST },
    {
      style: "fluent",
      opens: /^(?:expect|is_expected)$/,
      matchers: RSPEC,
      wildcards: matchers({
        defined: "anything",
        type: "kind_of instance_of an_instance_of",
        part: "hash_including a_string_including",
      }),
    },
    {
      style: "call",
      opens: /^(?:assert|(?<not>refute|assert_not))(?:_(?<matcher>\w+))?$/,
      matchers: MINITEST,
      bare: "truthy",
      expectedFirst: true,
    },
    { style: "postfix", opens: /^should(?<not>_not)?$/, matchers: RSPEC },
  ],
  predicates: matchers({
    null: "nil?",
    empty: "empty?",
    part: "include? key? start_with? end_with? match?",
    length: "size length count",
    type: "is_a? kind_of? instance_of? class",
  }),
  fails: /^(?:flunk|fail)\b/,
  swallows: /^.* rescue \w+$/,
};

export const rubySwitches: SwitchRules = {
  words: /next|omit/,
  conditionInHead: /, (?:if|unless): /,
  skipsOnCondition: /^omit(?:_if|_unless)?[( ]/,
  passes: /next|(?:return|next) nil/,
};
