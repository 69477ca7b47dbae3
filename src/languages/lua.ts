// Lua.
import { kinds, spelled, TITLE, unescapeQuotes } from "../syntax/rules.js";
import type { Language } from "./language.js";

const REQUIRES = /^local\s+\w+\s*=\s*require\s*\(?\s*(["'])[^"']*\1\s*\)?(?:\.\w+)*$/;

export const lua: Language = {
  id: "lua",
  name: "Lua",
  family: "lua",
  extensions: [".lua"],
  syntax: {
    grammar: "lua",
    blocks: kinds("chunk block"),
    branches: kinds("elseif_statement else_statement"),
    roleOf: (node) => (node.type === "variable_declaration" && REQUIRES.test(node.text) ? "declaration" : undefined),
    rewrite: (node) =>
      node.type === "string" && /^["']/.test(node.text)
        ? [spelled(node, `"${unescapeQuotes(node.text.slice(1, -1))}"`)]
        : undefined,
    optionalSemicolons: true,
    runsAtTopLevel: true,
    functions: kinds("function_declaration function_definition"),
    isPublic: (head, name) =>
      !name.startsWith("_") && !head.child("local") && head.parent?.type !== "variable_declaration",
    tests: {
      declares: new RegExp(`^(?:it|test|pending)\\(${TITLE}|^function (?:\\w+[.:])?test`),
      skips: /^pending\(|^(?:lu|luaunit)\.skip\(/,
    },
  },
};
