// PHP.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { modifiersOf } from "../syntax/outline.js";
import { anyValue, kinds, type Part, type StatementRole, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import {
  asDoubleQuoted,
  lintAttributes,
  soleStatementUnder,
  sortedModifiers,
  withoutBrackets,
} from "../syntax/styles.js";
import { phpAssertions, phpSwitches } from "./frameworks/php.js";
import type { Family, FunctionSource, Language } from "./language.js";
import {
  dottedToPath,
  importsMatching,
  isInConfigFolder,
  PUBLIC_METHOD,
  returning,
  startingWith,
  valueOfType,
} from "./language.js";

const DECLARATIONS = kinds("namespace_definition namespace_use_declaration interface_declaration");
const LOADS = /^(?:require|include)(?:_once)?_expression$/;
/** Doctrine and Symfony read annotations such as `@Route("/")` and `@ORM\Id` at run time. */
const ANNOTATION = /^[\s/*]*@[A-Z]\w*(?:\\\w+|\((?!PHPMD))/m;
const OPENING_TAG = /^<\?php$/i;

function rewrite(node: Node): readonly Part[] | undefined {
  if (node.type === "string" && node.text.startsWith("'"))
    return [spelled(node, `"${asDoubleQuoted(node.text.slice(1, -1)).replace(/["$]/g, "\\$&")}"`)];
  if (node.type === "encapsed_string" && !node.text.includes("$")) {
    // A backslash that starts no escape stands for itself.
    const doubled = (sequence: string, next: string): string =>
      /[nrtvef\\"0-7xu]/.test(next) ? sequence : `\\${sequence}`;
    return [spelled(node, node.text.replace(/\\(.)/gs, doubled))];
  }
  // Text outside the tags is printed with its blanks, which the grammar trims.
  if (node.type === "text_interpolation") return [spelled(node, node.text)];
  return node.type === "php_tag" && node.start === 0 && OPENING_TAG.test(node.text) ? [] : undefined;
}

/** What PHP-CS-Fixer and PHP_CodeSniffer rewrite. */
function restyle(node: Node): readonly Part[] | undefined {
  switch (node.type) {
    case "array_creation_expression":
    case "list_literal":
      return [spelled(node, "["), ...node.children.filter(({ type }) => !/^(?:array|list|[()[\]])$/.test(type))];
    case "boolean":
    case "null":
      return [spelled(node, node.text.toLowerCase())];
    case "parenthesized_expression":
      return withoutBrackets(node);
    case "arguments":
      return node.parent?.type === "object_creation_expression" && node.operands.length === 0 ? [] : undefined;
    case "method_declaration":
    case "const_declaration": {
      const modifiers = node.children.filter(({ type }) => type.endsWith("_modifier"));
      const rest = node.children.filter((child) => !modifiers.includes(child));
      return [...sortedModifiers(modifiers.filter(({ text }) => text !== "public")), ...rest];
    }
  }
  return undefined;
}

function roleOf(node: Node): StatementRole | undefined {
  if (node.type === "declare_statement") return "directive";
  const isDeclaration =
    DECLARATIONS.has(node.type) ||
    (node.type === "expression_statement" && LOADS.test(node.children[0]?.type ?? "") && /_once/.test(node.text)) ||
    (node.type === "method_declaration" && !node.field("body") && !node.text.includes("=")) ||
    (node.type === "property_declaration" && !node.operands.some((element) => element.child("=")));
  return isDeclaration && !node.field("attributes") ? "declaration" : undefined;
}

/** Composer maps the first parts of a namespace to a folder. */
function endings(module: string): string[] {
  const parts = module.split("/");
  const tails = [1, 2, 3].filter((count) => count < parts.length).map((count) => parts.slice(count).join("/"));
  return [module, ...tails.flatMap((tail) => [`src/${tail}`, `lib/${tail}`])];
}

const family: Family = {
  id: "php",
  declaringKeywords: "class interface trait enum function",
  declarations: [PUBLIC_METHOD],
  probesPlatform: /\bPHP_(?:OS|OS_FAMILY|VERSION(?:_ID)?|INT_SIZE|SAPI)\b|\b(?:function_exists|extension_loaded)\(/,
  ignoreMarkers: [
    ["@codeCoverageIgnoreStart", "start"],
    ["@codeCoverageIgnoreEnd", "stop"],
    ["@codeCoverageIgnore", "statement", /^\s*\/?\*+\s*$/],
  ],
  files: { manifest: /^composer\.json$/, topBuildScript: /^(?:rector|ecs)\.php$/, isConfiguration: isInConfigFolder },
  tests: { content: /use\b.*PHPUnit/, example: { source: "src/a/X.php", test: "tests/a/XTest.php" } },
  imports: { readers: [importsMatching(/^use (?<module>[\w\\]+)/gm, dottedToPath)], endings },
};

const ZEROS = [
  [/^$|^void$|^\\?Generator$/, ""],
  [/^\?|\b(?:null|mixed)\b/, "null"],
  [/^(?:int|float)\b/, "0"],
  [/^bool\b/, "false"],
  [/^string\b/, "''"],
  [/^(?:array|iterable)\b/, "[]"],
] as const;

const zeroOf = (header: string): string | undefined => valueOfType(/\)\s*:([^()]+)$/.exec(header)?.[1] ?? "", ZEROS);

function emptyBody({ header, body }: FunctionSource): string | null {
  const value = zeroOf(header);
  return value === undefined || !body.startsWith("{") ? null : startingWith(`${returning(value)};`, body);
}

const nodes = nodeTypes({
  comment: "comment",
  verbatim: "*string* heredoc* nowdoc* text shell_command_expression",
  name: "name",
  variableWrapper: "variable_name",
  unrenamable: "global_declaration by_ref",
  arguments: "arguments argument",
  labelHolder: "named_label_statement",
  nonAccess: "arrow_function binary_expression",
  nameHolder: "property_element const_element variable_name assignment_expression function_definition",
  assignment: "assignment_expression",
  call: "*_call_expression",
  class: "class_declaration",
  parameter: "*_parameter formal_parameters",
  attribute: "attribute_list",
  attributeList: "attribute_list",
  modifier: "*_modifier",
  functionExpression: "anonymous_function arrow_function",
  functionBinding: "pair assignment_expression",
  bindingWrapper: "parenthesized_expression",
  functionScope: "function_definition method_declaration anonymous_function arrow_function",
  blockScope: `compound_statement *_block if_statement switch_statement while_statement for_statement foreach_statement
    try_statement catch_clause`,
  typeScope: "class_declaration interface_declaration enum_declaration *declaration_list",
  statement: "*_statement",
  body: "compound_statement",
  simpleStatement: "return_statement *expression*",
  expressionStatement: "expression_statement",
  emptyStatement: "empty_statement",
  return: "return_statement",
  import: "namespace_use_declaration use_declaration",
  parenthesized: "parenthesized_expression",
  sum: "binary_expression",
});

export const php: Language = {
  id: "php",
  family,
  extensions: [".php"],
  emptyBody,
  syntax: {
    grammar: {
      name: "php",
      copyright: "2017 Josh Vera, GitHub; 2019 Max Brunsfeld, Amaan Qureshi, Christian Frøystad, Caleb White",
    },
    // Blank lines after the closing tag are printed, but the grammar skips them.
    prepare: (text) => text.replace(/(?<=\?>\n)\s+$/, (blanks) => "x".repeat(blanks.length)),
    nodes,
    blocks: kinds("program compound_statement colon_block declaration_list enum_declaration_list switch_block"),
    clauses: { case_statement: ":", default_statement: ":" },
    branches: kinds("else_clause else_if_clause catch_clause finally_clause"),
    isStatement: ({ type }) => (type === "enum_case" ? false : undefined),
    roleOf,
    rewrite,
    isDirective: ({ text }) => text.startsWith("/**") && ANNOTATION.test(text),
    listsEveryStatement: true,
    functions: kinds("function_definition method_declaration anonymous_function arrow_function"),
    leaves: ({ type, text }) =>
      type === "throw_expression" || (type === "function_call_expression" && /^(?:die|exit)\b/.test(text)),
    styles: {
      restyle,
      unbrace: soleStatementUnder(
        "compound_statement",
        "if_statement else_clause else_if_clause for_statement foreach_statement while_statement do_statement",
      ),
    },
    isPublic: (head, name) => !name.startsWith("_") && !modifiersOf(head).some((word) => /^pr/.test(word)),
    isLintSetting: lintAttributes(/#\[\\?/, /Deprecated|Override/),
    mutation: {
      choices: kinds("if_statement else_if_clause conditional_expression"),
      loops: kinds("while_statement do_statement for_statement"),
      operations: kinds("binary_expression"),
      effects: kinds(`function_call_expression member_call_expression scoped_call_expression assignment_expression
        augmented_assignment_expression update_expression throw_expression`),
      noop: ";",
      binds: /[^=!<>]=[^=>]/,
      callsLeftAlone: /^[@\\]*(?:error_log|trigger_deprecation|u?sleep|assert)\(/,
      minMax: /^m(?:in|ax)$/,
      valueFor: (header) => (zeroOf(header) === "" ? anyValue() : zeroOf(header)),
      assignmentsDeclare: true,
      emptyValues: /^(?:null|NULL|\$this)$/,
      throws: /^throw[ (]/,
      callsConstructor: /^parent::__construct\(/,
    },
    names: {
      declarationOf: declaredAt({
        binders: "simple_parameter.name variadic_parameter.name",
        assignments: "assignment_expression.left foreach_statement catch_clause.name static_variable_declaration.name",
        patterns: "variable_name list_literal pair",
        hoists: true,
      }),
      hasNamedArguments: true,
      needsReceiver: true,
      inherits: /\b(?:extends|implements)\b/,
      mixesIn: /^use [A-Z\\]/,
      constructorName: "__construct",
      specialNames: /^then$/,
      readsVariablesByName:
        /\b(?:include|require)(?:_once)? ['"$_]|\b(?:eval|compact|extract|get_defined_vars)\(|\$\$\w/,
      dependsOnFile: /__FILE__\b/i,
      dependsOnFolder: /__DIR__\b/i,
    },
    tests: {
      assertions: phpAssertions,
      switches: phpSwitches,
      declares:
        /^(?:(?:#\[.*\] )?(?:\w+ )*function (?=test)|.*#\[Test\].* function |(?:it|test)\(["'])(?<name>[^"'(]+)/,
      skips: /^(?:\$this->|self::|static::)markTest(?:Skipped|Incomplete)\(|^(?:it|test)\(.*\)->skip\((?:["')])/,
      focuses: /^(?:it|test)\(.*\)->only\(\)/,
      assertsType: /^[\w\\]*\bassert(?:Native)?Type\(/,
      asserts: /\$this->\w+\(|\b(?:self|static|parent)::\w+\(/,
      idles: /^printf?[( ]/,
    },
  },
};
