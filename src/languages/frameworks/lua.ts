// Lua's test frameworks and assertion libraries.

import { type AssertionRules, matchers } from "../../syntax/frameworks.js";
import type { SwitchRules } from "../../syntax/rules.js";

/** luassert's and LuaUnit's. */
const MATCHERS = matchers({
  equal: "equal equals same are_equal are_same is_equal eq",
  null: "is_nil nil",
  true: "is_true true",
  false: "is_false false",
  truthy: "truthy is_truthy",
  falsy: "falsy is_falsy",
  close: "near is_near AlmostEquals",
  part: "matches match StrContains",
  type: "is_string is_number is_table is_function is_boolean",
  throws: "error errors has_error error_matches ErrorMsgContains",
});

export const luaAssertions: AssertionRules = {
  frameworks: [
    {
      style: "call",
      opens: /^(?:\w+\.)?assert\.?(?<matcher>[\w.]+)?$/,
      matchers: MATCHERS,
      bare: "truthy",
      expectedFirst: true,
    },
  ],
  predicates: matchers({ part: "find match", type: "type" }),
  swallows: /^pcall\(/,
};

export const luaSwitches: SwitchRules = {
  passes: /return nil/,
};
