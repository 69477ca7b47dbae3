// Lua.
import { nodeTypes } from "../syntax/node-types.js";
import { anyValue, kinds, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { unescapeQuotes } from "../syntax/styles.js";
import { TITLE } from "../syntax/test-patterns.js";
import { luaAssertions, luaSwitches } from "./frameworks/lua.js";
import type { Family, Language } from "./language.js";
import { dottedToPath, importsMatching } from "./language.js";

const REQUIRES = /^local\s+\w+\s*=\s*require\s*\(?\s*(["'])[^"']*\1\s*\)?(?:\.\w+)*$/;

const family: Family = {
  id: "lua",
  declaringKeywords: "function",
  probesPlatform: /\b_VERSION\b|\bpackage\.config\b/,
  ignoreMarkers: [
    ["luacov: disable", "start"],
    ["luacov: enable", "stop"],
  ],
  files: { manifest: /\.rockspec$/ },
  tests: { takesPrefix: true, example: { source: "src/x.lua", test: "spec/x_spec.lua" } },
  imports: { readers: [importsMatching(/\brequire[ (]{0,2}["'](?<module>[\w./-]+)/g, dottedToPath)] },
  lineComment: "--",
};

const nodes = nodeTypes({
  comment: "comment",
  verbatim: "string string_content",
  name: "identifier",
  variable: "identifier",
  arguments: "arguments",
  labelHolder: "field label_statement",
  nonAccess: "binary_expression",
  nameHolder: "variable_declaration variable_list assignment_statement function_definition",
  call: "function_call",
  parameter: "parameters",
  functionBinding: "assignment_statement field",
  bindingWrapper: "expression_list parenthesized_expression",
  functionScope: "function_declaration function_definition",
  blockScope: "block if_statement while_statement for_statement",
  statement: "*_statement",
  body: "block",
  statementList: "block",
  simpleStatement: "return_statement assignment_statement variable_declaration function_call",
  emptyStatement: "empty_statement",
  return: "return_statement",
  parenthesized: "parenthesized_expression",
  sum: "binary_expression",
});

export const lua: Language = {
  id: "lua",
  family,
  extensions: [".lua"],
  emptyBody: ({ body }) => `do return end ${body}`,
  syntax: {
    grammar: { name: "lua", package: "@tree-sitter-grammars/tree-sitter-lua" },
    nodes,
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
    mutation: {
      choices: kinds("if_statement elseif_statement"),
      loops: kinds("while_statement repeat_statement"),
      operations: kinds("binary_expression"),
      effects: kinds("function_call assignment_statement"),
      noop: "do end",
      callsLeftAlone: /^(?:print|io\.stderr:write|collectgarbage)\b/,
      minMax: /^math\.m(?:in|ax)$/,
      valueFor: anyValue,
      emptyValues: /^(?:nil|self)$/,
      throws: /^error[ (]/,
    },
    names: {
      declarationOf: declaredAt({
        binders: "parameters.name variable_declaration for_numeric_clause.name for_generic_clause",
        patterns: "variable_list.name assignment_statement",
      }),
      calledMembers: kinds("method_index_expression.method"),
      definesAtRunTime: true,
      findsMembersAtRunTime: true,
      importsAliasValues: true,
    },
    tests: {
      assertions: luaAssertions,
      switches: luaSwitches,
      declares: new RegExp(`^(?:it|test|pending)\\(${TITLE}|^function (?:\\w+[.:])?test`),
      skips: /^pending\(|^(?:lu|luaunit)\.skip\(/,
      idles: /^print[( ]/,
    },
  },
};
