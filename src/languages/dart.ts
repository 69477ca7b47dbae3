// Dart.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { declaredName } from "../syntax/outline.js";
import type { Declaration } from "../syntax/rules.js";
import { type FunctionParts, kinds, type Part, type StatementRole, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { lintAttributes, soleStatementUnder, unescapeQuotes } from "../syntax/styles.js";
import { TITLE } from "../syntax/test-patterns.js";
import { dartAssertions } from "./frameworks/dart.js";
import type { Family, FunctionSource, Language } from "./language.js";
import { asRelative, BARE_METHOD, importsMatching, returning, TYPED_FUNCTION, valueOfType } from "./language.js";

const MEMBER_LISTS = kinds("program class_body extension_body enum_body");
const DECLARATIONS = kinds("library_name import_or_export part_directive part_of_directive type_alias");
const PLAIN_STRING = /^(?:'(?:\\.|[^'\\$\n])*'|"(?:\\.|[^"\\$\n])*")$/;
const SIMPLE_STRING = /^(?:'[^'"\n]*'|"[^'"\n]*")$/;

/** The grammar leaves a member in pieces: annotations, modifiers, type, signature, body. */
function joinsNext(node: Node): boolean {
  if (!MEMBER_LISTS.has(node.parent?.type ?? "") || node.next?.type === ";") return false;
  return (
    node.type.endsWith("_signature") ||
    node.type === "annotation" ||
    !/[;}]$/.test(node.source.text[node.end - 1] ?? "")
  );
}

function rewrite(node: Node): readonly Part[] | undefined {
  if (node.type !== "string_literal") return undefined;
  const { text } = node;
  if (PLAIN_STRING.test(text) || SIMPLE_STRING.test(text))
    return [spelled(node, `"${unescapeQuotes(text.slice(1, -1))}"`)];
  // Adjacent literals are one node, and the layout between them is no part of the string.
  return /'''|"""/.test(text) ? undefined : [spelled(node, text.replace(/(?<=['"])\n\s*(?=r?['"])/g, " "))];
}

function roleOf(node: Node): StatementRole | undefined {
  const isBodiless = node.type === "declaration" && !/=|\bthis\b|\bsuper\b|\bstatic\b/.test(node.text);
  return DECLARATIONS.has(node.type) || isBodiless ? "declaration" : undefined;
}

function partsOf(body: Node): FunctionParts {
  const head = body.type === "function_body" ? body.previous : undefined;
  return { name: head && declaredName(head), head: head ?? body, body };
}

const packageToPath = (module: string): string =>
  module.includes(":") ? module.replace(/^package:\w+/, "lib") : asRelative(module);

const declaredInBody = declaredAt({
  binders: `formal_parameter formal_parameter.name initialized_variable_definition.name initialized_identifier
    for_loop_parts.name catch_parameters`,
});

/** A function's signature stands beside its body, and not around it. */
function declarationOf(name: Node): Declaration | undefined {
  const signature = name.closest((node) => node.type === "block" || node.next?.type === "function_body");
  const body = name.parent?.type === "formal_parameter" && signature?.type !== "block" && signature?.next;
  return body ? { scope: body, from: body.start, isAssignment: false } : declaredInBody(name);
}

const family: Family = {
  id: "dart",
  declaringKeywords: "class enum type",
  declarations: [BARE_METHOD, TYPED_FUNCTION],
  probesPlatform: /\bPlatform\.is\w+|\bk(?:IsWeb|DebugMode|ReleaseMode)\b/,
  ignoreMarkers: [
    ["coverage:ignore-file", "file"],
    ["coverage:ignore-line", "line"],
  ],
  files: {
    manifest: /^pubspec\.yaml$/,
    generated: /\.(?:pb(?:\.\w+|enum|grpc|json|server)?|g|freezed|gr|mocks)\.dart$/,
  },
  tests: {
    collects: "affix",
    content: /import\b.*(?:_test|test\/test)\.dart/,
    example: { source: "lib/a/x.dart", test: "test/a/x_test.dart" },
  },
  imports: { readers: [importsMatching(/^(?:import|export) ["'](?<module>[^"'\n]+)/gm, packageToPath)] },
};

const ZEROS = [
  [/\?$|^dynamic$/, "null"],
  [/^void$|^set$/, ""],
  [/^(?:int|double|num)$/, "0"],
  [/^bool$/, "false"],
  [/^String$/, "''"],
  [/^(?:List|Iterable)\b/, "[]"],
  [/^(?:Map|Set)\b/, "{}"],
] as const;

function zeroOf(header: string): string | undefined {
  const type = /^(?:static )?(\w+(?:<[^(]*>)?\??) (?:get )?\w/.exec(header)?.[1] ?? "";
  return valueOfType(type.replace(/^Future<(.*)>$/, "$1"), ZEROS);
}

function emptyBody({ header, body }: FunctionSource): string | null {
  const modifier = /^(?:async\*?|sync\*)/.exec(body)?.[0] ?? "";
  if (modifier.endsWith("*")) return `${modifier} {}`;
  const value = zeroOf(header);
  return value === undefined ? null : `${/\bFuture</.test(header) ? "async " : ""}{ ${returning(value)}; }`;
}

/** The grammar leaves `a.b` as two nodes of the parent, which cannot be replaced as one. */
function conditionOf(node: Node): Node | undefined {
  const [first] = node.operands;
  return node.field("condition") ?? (/^[)?]$/.test(first?.next?.type ?? "") ? first : undefined);
}

const nodes = nodeTypes({
  comment: "*comment",
  verbatim: "string_literal symbol_literal",
  patternOrSymbol: "symbol_literal",
  name: "*identifier identifier_dollar_escaped",
  variable: "identifier identifier_dollar_escaped",
  arguments: "*argument*",
  labelHolder: "label",
  nonAccess: "function_body function_expression_body",
  nameHolder: "*_signature initialized_identifier* static_final_declaration* assignment_expression",
  assignment: "assignment_expression",
  call: "constructor_invocation",
  class: "class_definition",
  parameter: "*parameter*",
  attribute: "annotation",
  functionScope: "function_expression lambda_expression local_function_declaration",
  blockScope: `*block *_case if_statement switch_statement switch_expression while_statement for_statement try_statement
    catch_clause`,
  typeScope: "class_* enum_* static_final_declaration_list",
  statement: "*_statement",
  body: "block function_body function_expression_body",
  statementList: "block",
  simpleStatement: "return_statement local_variable_declaration *expression*",
  expressionStatement: "expression_statement",
  ifWithBareElse: "if_statement",
  return: "return_statement",
  import: "import_or_export",
  parenthesized: "parenthesized_expression",
  sum: "additive_expression",
  operator: "*_operator",
});

export const dart: Language = {
  id: "dart",
  family,
  extensions: [".dart"],
  emptyBody,
  syntax: {
    grammar: { name: "dart", copyright: "2020-2023 UserNobody14 and others" },
    nodes,
    blocks: kinds("program block class_body extension_body switch_block"),
    clauses: { switch_statement_case: ":", switch_statement_default: ":" },
    branches: kinds("finally_clause"),
    joinsNext,
    roleOf,
    rewrite,
    isDirective: ({ text }) => /^\/\/\s*@dart\s*=/.test(text),
    tuples: kinds("record_literal record_pattern record_type"),
    functions: kinds("function_body function_expression_body"),
    partsOf,
    closures: kinds("function_expression"),
    leaves: ({ type }) => type.startsWith("throw_expression"),
    styles: { unbrace: soleStatementUnder("block", "if_statement for_statement while_statement do_statement") },
    isPublic: (_, name) => !name.startsWith("_"),
    isLintSetting: lintAttributes(/@/, /[dD]eprecated|override/),
    mutation: {
      choices: kinds("if_statement conditional_expression"),
      loops: kinds("while_statement do_statement for_loop_parts"),
      conditionOf,
      operations: kinds(`relational_expression equality_expression logical_and_expression logical_or_expression
        additive_expression multiplicative_expression`),
      effects: kinds("identifier this unary_expression assignment_expression postfix_expression throw_expression"),
      noop: "{}",
      // Promotion to a narrower type needs its check.
      binds: /\b(?:is|case)\b|[!=]= null\b/,
      callsLeftAlone: /^(?:print|debugPrint|assert|sleep|Future(?:<\w+>)?\.delayed)\(/,
      valueFor: zeroOf,
      ignoresPrecedence: true,
      emptyValues: /^(?:null|this)$/,
      throws: /^throw[ (]/,
      comparesIdentity: /^identical\(this, \w+\)[)\s]/,
    },
    names: {
      declarationOf,
      hasNamedArguments: true,
      inherits: /\b(?:extends|implements)\b/,
      specialNames: /^(?:hashCode|then)$/,
    },
    tests: {
      assertions: dartAssertions,
      declares: new RegExp(`^test(?:Widgets)?\\(${TITLE}`),
      skips: /^(?:test(?:Widgets)?|group)\(.*\bskip: (?:true|["'])|^@Skip\(|^markTestSkipped\(/,
      focuses: /^(?:test(?:Widgets)?|group)\(.*\bsolo: true/,
      idles: /^print\(/,
    },
  },
};
