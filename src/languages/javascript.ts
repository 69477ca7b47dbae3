// JavaScript and JSX.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { declaredName } from "../syntax/outline.js";
import type { StatementRole, Syntax } from "../syntax/rules.js";
import { anyValue, kinds, type Part, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { normalNumber, unescapeQuotes, withoutBrackets } from "../syntax/styles.js";
import { COMPUTED_TITLE, TITLE } from "../syntax/test-patterns.js";
import { javascriptAssertions, javascriptSwitches } from "./frameworks/javascript.js";
import { javascriptFamily } from "./javascript-family.js";
import { literalSettingsIn } from "./javascript-literals.js";
import { javascriptStyles } from "./javascript-style.js";
import { jsxParts } from "./jsx.js";
import type { Language } from "./language.js";
import { startingWith } from "./language.js";

const CHAINS = kinds("member_expression subscript_expression call_expression non_null_expression");
const DIRECTIVE =
  /@jsx(?:ImportSource|Runtime|Frag)?\s|\bwebpack[A-Z]\w+\s*:|@vite-ignore|[#@]__(?:PURE|NO_SIDE_EFFECTS)__/;
const EXPORT = /^(?:export\b|module\.exports|exports\.)/;
const REQUIRES = /^(?:const|let|var)\s[^=]*=\s*require\((["'])[^"']*\1\)(?:\.\w+)*;?$/;
const EXPORTS_NAMES =
  /^(?:module\.)?exports(?:\.\w+)?\s*=\s*(?:\{[\w$\s,]*\}|require\([^()]*\)(?:\.\w+)*);?$|^(?:module\.)?exports\.(\w+) = \1;?$/;

const KEYED = kinds("pair pair_pattern method_definition field_definition public_field_definition enum_assignment");

function stringParts(node: Node): Part[] {
  const content = node.text.slice(1, -1);
  const isKey = KEYED.has(node.parent?.type ?? "") && /^(?:key|name|property)$/.test(node.fieldName ?? "");
  if (isKey && /^(?:[a-z_$][\w$]*|0|[1-9]\d{0,14})$/i.test(content)) return [spelled(node, content)];
  // A JSX attribute knows no escapes.
  return [spelled(node, `"${node.parent?.type === "jsx_attribute" ? content : unescapeQuotes(content)}"`)];
}

/** TypeScript's grammar does not rank these equally, as the language does. */
const isMisranked = (node: Node | null | undefined): boolean =>
  /^(?:in|instanceof|[<>]=?)$/.test(node?.field("operator")?.type ?? "");

/** The tree shows what parentheses group, but not that they end an optional chain or demote a directive. */
function needsParentheses(node: Node): boolean {
  const parent = node.parent?.type ?? "";
  if (parent === "expression_statement") return node.operands[0]?.type === "string";
  if (parent === "binary_expression") return isMisranked(node.parent) && isMisranked(node.operands[0]);
  return CHAINS.has(parent) && node.text.includes("?.");
}

function rewrite(node: Node): readonly Part[] | undefined {
  switch (node.type) {
    case "string":
      return stringParts(node);
    case "template_string":
      return node.children;
    case "escape_sequence":
      return [spelled(node, node.text)];
    case "number":
      return [spelled(node, normalNumber(node.text).replace(/\.$/, ""))];
    case "parenthesized_expression":
      return needsParentheses(node) ? undefined : withoutBrackets(node);
    case "formal_parameters":
      return node.parent?.type === "arrow_function" && node.operands.length === 1 ? node.operands : node.children;
    case "arguments":
      return node.parent?.type === "new_expression" && node.children.length === 2 ? [] : undefined;
    case "jsx_element":
      return jsxParts(node);
  }
  return undefined;
}

function roleOf(node: Node): StatementRole | undefined {
  switch (node.type) {
    case "hash_bang_line":
      return "directive";
    case "import_statement":
      return node.child("import_clause", "import_require_clause") ? "declaration" : undefined;
    case "export_statement":
      return node.field("declaration") || node.field("value") || node.child("=") ? undefined : "declaration";
    case "expression_statement":
      if (node.children[0]?.type === "string") return "directive";
      return EXPORTS_NAMES.test(node.text) ? "declaration" : undefined;
    case "lexical_declaration":
    case "variable_declaration":
      return REQUIRES.test(node.text) ? "declaration" : undefined;
    case "field_definition":
    case "public_field_definition":
      return node.child("=", "decorator") ? undefined : "declaration";
  }
  return undefined;
}

/** `{ a }` reads as `{ a: a }`, so that its variable can be renamed while its key stays. */
function withFixedKey(node: Node): Part[] | undefined {
  const isPair = node.type === "pair" || node.type === "pair_pattern";
  const key = node.is("shorthand") ? node : isPair ? node.child("property_identifier") : undefined;
  if (!key) return undefined;
  const value = key === node ? spelled(node, "_") : node.field("value");
  return value && [spelled(node.parent ?? node, `${key.text}:`), value];
}

/** Public if its top-level statement is exported, there or by name elsewhere in the file. */
function isPublic(head: Node, name: string): boolean {
  const isHidden = /^(?:private|protected)$/.test(head.child("accessibility_modifier")?.text ?? "");
  if (isHidden || /^[_#]|^constructor$/.test(name)) return false;
  const top = head.closest(({ parent }) => parent?.type === "program") ?? head;
  const isExport = ({ source, start }: Node): boolean => EXPORT.test(source.text.slice(start, start + 14));
  if (top.type === "export_statement" || isExport(top)) return true;
  const topName = declaredName(top) ?? name;
  return (top.parent?.children ?? []).some(
    (node) => isExport(node) && !node.field("declaration") && node.text.split(/[^\w$]+/).includes(topName),
  );
}

/** `if (import.meta.vitest) { … }` */
function vitestBlock(marked: Node): [Node, Node] | undefined {
  const block = marked.closest(({ type }) => type === "if_statement");
  const isGuard = block?.field("condition")?.text.replace(/\s/g, "") === "(import.meta.vitest)";
  const body = block?.field("consequence");
  return block && body && isGuard ? [block, body] : undefined;
}

const MODIFIERS = "(?:\\.(?:only|skip|todo|concurrent|sequential|serial|fails|failing|fixme))*";
const GROUP_OR_TEST = "(?:it|test|specify|describe|context|suite|test\\.describe|Deno\\.test)";

/** For TypeScript too, whose grammar is this one with additions. */
const nodes = nodeTypes({
  comment: "*comment",
  verbatim: "*string* regex* html_character_reference",
  patternOrSymbol: "regex*",
  name: "*identifier shorthand_property_identifier_pattern",
  variable: "identifier shorthand_property_*",
  shorthand: "shorthand_property_*",
  unrenamable: "shorthand_property_*",
  arguments: "*arguments",
  labelHolder: "labeled_statement",
  nonAccess: "arrow_function binary_expression",
  definitionName: "*identifier",
  nameHolder: "variable_declaration variable_declarator assignment_expression *_signature",
  assignment: "assignment_expression",
  call: "call_expression call_signature",
  class: "*class_declaration class_static_block",
  parameter: "*_parameter *_parameters",
  attribute: "decorator",
  modifier: "*_modifier",
  functionExpression: "function_expression arrow_function",
  functionBinding: "variable_declarator pair *field_definition assignment_expression",
  bindingWrapper: "parenthesized_expression as_expression satisfies_expression",
  functionScope: "*function_declaration function_expression generator_function arrow_function method_definition",
  blockScope: `*_block switch_case if_statement switch_statement while_statement for_*statement try_statement
    catch_clause`,
  typeScope: "class class_* module interface_* enum_*",
  statement: "*_statement",
  body: "statement_block",
  simpleStatement: "return_statement lexical_declaration variable_declaration *expression*",
  expressionStatement: "expression_statement",
  emptyStatement: "empty_statement",
  labeledStatement: "labeled_statement",
  return: "return_statement",
  import: "import_statement import_alias using_declaration",
  parenthesized: "parenthesized_expression",
  sum: "binary_expression",
});

export const ecmascript: Syntax = {
  grammar: { name: "javascript", copyright: "2014 Max Brunsfeld" },
  nodes,
  blocks: kinds("program statement_block class_body switch_body"),
  clauses: { switch_case: ":", switch_default: ":" },
  branches: kinds("else_clause catch_clause finally_clause"),
  joinsNext: ({ type }) => type === "decorator",
  roleOf,
  rewrite,
  isDirective: ({ text }) => DIRECTIVE.test(text),
  optionalSemicolons: true,
  runsAtTopLevel: true,
  listsEveryStatement: "on-its-first-line",
  functions: kinds(`function_declaration generator_function_declaration method_definition function_expression
    generator_function arrow_function`),
  isPublic,
  styles: javascriptStyles,
  mutation: {
    choices: kinds("if_statement ternary_expression"),
    loops: kinds("while_statement do_statement for_statement"),
    operations: kinds("binary_expression"),
    effects:
      kinds(`call_expression await_expression assignment_expression augmented_assignment_expression update_expression
      unary_expression throw_statement`),
    noop: ";",
    binds: /[^=!<>]=[^=>]/,
    callsLeftAlone:
      /^(?:console\.\w+|process\.emitWarning|debug|deprecate|invariant|assert(?:\.\w+)?|sleep)\(|^new Promise\(\(?(\w+)\)? => setTimeout\(\1,/,
    minMax: /^Math\.m(?:in|ax)$/,
    valueFor: anyValue,
    parenthesisContinuesLine: true,
    emptyValues: /^(?:null|undefined|this|self)$/,
    throws: /^(?:throw[ (]|error\()/,
    callsConstructor: /^super\(/,
    callPrefix: /void /,
  },
  names: {
    declarationOf: declaredAt({
      binders: `formal_parameters arrow_function.parameter lexical_declaration for_in_statement.left
        catch_clause.parameter function_declaration.name class_declaration.name`,
      assignments: "variable_declaration",
      patterns: `variable_declarator.name required_parameter.pattern optional_parameter.pattern rest_pattern array_pattern
        object_pattern pair_pattern.value assignment_pattern.left object_assignment_pattern.left`,
      hoists: true,
    }),
    withFixedKey,
    // `<Button>` is a component, and `<button>` is an element.
    dependsOnCase: ({ parent, fieldName }) => fieldName === "name" && Boolean(parent?.type.startsWith("jsx_")),
    needsReceiver: true,
    isHoisted: (node) => (node.field("declaration") ?? node).type.endsWith("function_declaration"),
    importsEverything: true,
    hidesInFile: true,
    definesAtRunTime: true,
    findsMembersAtRunTime: true,
    importsAliasValues: true,
    inherits: /\b(?:extends|implements)\b/,
    constructorName: "constructor",
    // Those of the language, of Next.js, and of Node's streams.
    specialNames:
      /^(?:constructor|then|valueOf|get\w+Props|generateMetadata|_(?:read|write|transform|flush|final|destroy))$/,
    plainAttributes: /cache/,
    readsVariablesByName: /\beval\(/,
    dependsOnFile: /__filename\b|import\.meta\.(?:url|filename)/,
    dependsOnFolder: /__dirname|import\.meta/,
    wildcardImport: /^\s*export \*/m,
  },
  tests: {
    assertions: javascriptAssertions,
    switches: javascriptSwitches,
    declares: new RegExp(
      `^(?:await )?(?:[xf]?it|x?test|specify|(?:Deno|t|tap|QUnit)\\.test)${MODIFIERS}(?:\\.(?:each|for|skipIf|runIf)(?:\\(.*?\\)|\`.*?\`))?\\(${TITLE}`,
    ),
    skips: new RegExp(
      `^(?:x(?:it|test|describe|context)\\b|${GROUP_OR_TEST}${MODIFIERS}\\.(?:skip|fixme|todo)(?:\\.|\\((?:["'\`)]|${COMPUTED_TITLE}))|(?:this|t|ctx|context)\\.skip\\((?:["'\`)])|${GROUP_OR_TEST}\\(${TITLE}, \\{[^}]*\\bskip: (?:true|["']))`,
    ),
    focuses: new RegExp(`^(?:f(?:it|describe)\\(["'\`]|${GROUP_OR_TEST}${MODIFIERS}\\.only\\b)`),
    asserts: /\b(?:get|find)(?:All)?By[A-Z]|\bcy\.|\bwaitFor|\bthis\.\w+\(|@ts-expect-error/,
    importsRunner: /["'](?:(?:node|bun):test|vitest|@jest\/globals|@playwright\/test|mocha)["']/,
    failuresAreErrors: true,
    assertsType: /^(?:expectTypeOf|assertType|expect(?:Not)?(?:Type|Assignable)|expectError)\b|^expect\b.*\)\.type\./,
    idles: /^(?:console\.\w+|(?:vi|jest)\.mock)\(/,
  },
  literalSettingsIn,
  inlineTests: { marks: /import\.meta\.vitest/g, extent: vitestBlock, proof: /\b(?:it|test)[.(]/ },
};

export const javascript: Language = {
  id: "javascript",
  family: javascriptFamily,
  extensions: [".js", ".mjs", ".cjs", ".jsx"],
  emptyBody: ({ body }) => (body.startsWith("{") ? startingWith("return;", body) : "undefined"),
  returnValues: () => ({ opposite: anyValue() }),
  syntax: ecmascript,
};
