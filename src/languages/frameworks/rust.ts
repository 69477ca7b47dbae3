// Rust's assertion macros.

import { type AssertionRules, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

export const rustAssertions: AssertionRules = {
  frameworks: [
    {
      style: "call",
      opens: /^(?:\w+\.)?(?:debug_|prop_)?assert(?:_(?<matcher>\w+))?!$/,
      bare: "truthy",
      matchers: matchers({
        equal: "eq snapshot debug_snapshot json_snapshot",
        differs: "ne",
        close: "abs_diff_eq relative_eq approx_eq",
        part: "matches",
        defined: "ok some",
      }),
    },
  ],
  predicates: matchers({
    null: "is_none",
    empty: "is_empty",
    defined: "is_some is_ok is_err",
    part: "contains contains_key starts_with ends_with matches!",
    length: "len count",
  }),
  fails: /^(?:panic|unreachable)!\(/,
  swallows: /^let _ = (?:\w+::)*catch_unwind\(/,
};

export const rustSwitches: SwitchRules = {
  words: /cfg/,
  conditionInHead: /#!?\[cfg\((?!test\))/,
  conditionOnFile: /^#!\[cfg\((?!test\))/,
  alwaysSkips: /\bcfg\((?:any\(\)|false)\)/i,
  passes: /return ?Ok\(\(\)\)/,
};
