// ExUnit's assertions.
import { type AssertionRules, matchers } from "../../syntax/frameworks.js";

export const elixirAssertions: AssertionRules = {
  frameworks: [
    {
      style: "call",
      opens: /^(?:assert|(?<not>refute))(?:_(?<matcher>\w+))?$/,
      bare: "truthy",
      matchers: matchers({ close: "in_delta", throws: "raise" }),
    },
  ],
  predicates: matchers({
    null: "is_nil",
    part: "match? contains? starts_with? has_key?",
    length: "length map_size count",
    type: "is_list is_map is_binary is_integer is_atom is_struct",
  }),
  fails: /^flunk\b/,
};
