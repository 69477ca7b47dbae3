// Swift.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { declaredName, modifiersOf } from "../syntax/outline.js";
import { kinds, type StatementRole } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { BARE_CALL } from "../syntax/test-patterns.js";
import { swiftAssertions, swiftSwitches } from "./frameworks/swift.js";
import type { Family, FunctionSource, Language } from "./language.js";
import { BARE_METHOD, PUBLIC_METHOD, returning, TYPED_FUNCTION, valueOfType } from "./language.js";

const DECLARATIONS = /^(?:import|typealias|protocol(?:_function|_property)?|associatedtype)_declaration$/;
const CONDITION = /^([ \t]*)#(?:if|elseif|else|endif)\b/gm;

const RAW_STRING = /(?<=[\s([=:,])(#+)("""|")([\s\S]*?)\2\1/g;
const AVAILABILITY = /(?<=#(?:un)?available\()[^()\n]*/g;

/** This build of the grammar reads no `#`. A condition passes as a comment, a macro as a call, a raw string as a plain one. */
function hideHashes(text: string): string {
  return text
    .replace(CONDITION, (found, indent) => `${indent}//${found.slice(indent.length + 2)}`)
    .replace(RAW_STRING, (found, _, quote) =>
      quote === '"' && found.includes("\n")
        ? found
        : quote + found.slice(quote.length, -quote.length).replace(/./g, " ") + quote,
    )
    .replace(AVAILABILITY, (platforms) => " ".repeat(platforms.length))
    .replace(/(?<![\\"#])#(?=[A-Za-z])/g, "_");
}

function roleOf(node: Node): StatementRole | undefined {
  const isStored =
    node.type === "property_declaration" && !node.child("=", "computed_property", "willset_didset_block");
  const acts = modifiersOf(node).some((modifier) => /^(?:@|weak|unowned|static)/.test(modifier));
  return (DECLARATIONS.test(node.type) || isStored) && !acts ? "declaration" : undefined;
}

const family: Family = {
  id: "swift",
  declaringKeywords: "class struct enum protocol func",
  declarations: [BARE_METHOD, PUBLIC_METHOD, TYPED_FUNCTION],
  files: {
    manifest: /^Package\.swift$/,
    generated: /\.pb(?:\.\w+)?\.swift$/,
    buildScript: /^Package(?:@.+)?\.swift$/i,
  },
  tests: {
    content: /import (?:XCTest|Testing)\b|@Test\b|class \w+ ?:.*TestCase/,
    example: { source: "Sources/X.swift", test: "Tests/XTests.swift" },
  },
};

const ZEROS = [
  [/\?$/, "nil"],
  [/^Void$/, ""],
  [/^(?:U?Int\d*|Double|Float|CGFloat)$/, "0"],
  [/^Bool$/, "false"],
  [/^String$/, '""'],
  [/^\[.*:.*\]$/, "[:]"],
  [/^\[.*\]$|^Set</, "[]"],
] as const;

function zeroOf(header: string): string | undefined {
  const type = /\)[\w\s]*->([^()]+)$|^[^(]*\bvar \w+\s*:([^()]+)$/.exec(header)?.slice(1).join("");
  return valueOfType(type ?? (/\bfunc\b.*\)[\w\s]*$/s.test(header) ? "Void" : ""), ZEROS);
}

function emptyBody({ header }: FunctionSource): string | null {
  const value = zeroOf(header);
  return value === undefined ? null : `{ ${returning(value)} }`;
}

const declaredLocally = declaredAt({
  binders: `parameter.name lambda_parameter.name property_declaration.name for_statement.item
    if_statement.bound_identifier guard_statement.bound_identifier`,
  patterns: "pattern pattern.bound_identifier",
});

const nodes = nodeTypes({
  comment: "*comment",
  verbatim: "*string* str_escaped_char regex_literal",
  patternOrSymbol: "regex_literal",
  name: "*identifier",
  variable: "simple_identifier identifier",
  arguments: "*argument*",
  labelHolder: "statement_label",
  nonAccess: "*range* lambda_* *_body",
  nameHolder: "assignment",
  nameWrapper: "pattern",
  assignment: "assignment",
  call: "call_expression macro_invocation",
  class: "class_declaration",
  parameter: "*parameter *parameters",
  attribute: "attribute",
  modifierList: "modifiers",
  functionScope: "function_declaration init_declaration operator_declaration lambda_literal",
  blockScope: "statements *_block switch_entry if_statement switch_statement while_statement for_statement",
  typeScope: "class_* enum_* protocol_body",
  statement: "*_statement",
  body: "function_body",
  statementList: "statements",
  simpleStatement: "assignment *expression*",
  ifWithBareElse: "if_statement",
  return: "control_transfer_statement",
  import: "import_declaration",
  sum: "additive_expression infix_expression",
  operator: "custom_operator",
});

export const swift: Language = {
  id: "swift",
  family,
  extensions: [".swift"],
  emptyBody,
  syntax: {
    grammar: { name: "swift", copyright: "2021 alex-pinkus" },
    prepare: hideHashes,
    nodes,
    blocks: kinds("source_file statements class_body enum_class_body protocol_body"),
    branches: kinds("switch_entry catch_block"),
    isStatement: ({ type }) => (type === "enum_entry" ? false : undefined),
    joinsNext: ({ type }) => type === "statement_label",
    roleOf,
    isDirective: ({ text }) => /^#|^\/\/\s*swift-tools-version/.test(text),
    optionalSemicolons: true,
    // The tree does not show what `#if` leaves out.
    mayBeUnlisted: ({ source }) => source.text.search(CONDITION) >= 0,
    functions: kinds("function_declaration init_declaration deinit_declaration computed_property lambda_literal"),
    closures: kinds("lambda_literal"),
    partsOf(node) {
      if (node.type === "lambda_literal") return { name: undefined, head: node, body: node };
      const head = node.type === "computed_property" ? (node.parent ?? node) : node;
      const name = /init_/.test(node.type) ? node.type.split("_")[0] : declaredName(head);
      return { name, head, body: node.field("body") ?? node };
    },
    isPublic: (head, name) =>
      !/init$/.test(name) && !modifiersOf(head).some((modifier) => /^(?:file)?private$/.test(modifier)),
    mutation: {
      choices: kinds("if_statement guard_statement ternary_expression"),
      loops: kinds("while_statement repeat_while_statement"),
      operations: kinds(`comparison_expression equality_expression conjunction_expression disjunction_expression
        additive_expression multiplicative_expression`),
      effects: kinds("call_expression try_expression await_expression assignment"),
      noop: "do {}",
      binds: /^(?:let|var|case|#)/,
      callsLeftAlone: /^(?:print|debugPrint|NSLog|os_log|assert(?:ionFailure)?|u?sleep|(?:Thread|Task)\.sleep)\(/,
      valueFor: zeroOf,
      ignoresPrecedence: true,
      emptyValues: /^(?:nil|self)$/,
      throws: /^throw[ (]/,
      callPrefix: /try[!?]? /,
    },
    names: {
      // `if let a {` names the variable that it unwraps.
      declarationOf: (name) => (/^(?:[{,]|else)$/.test(name.next?.type ?? "") ? undefined : declaredLocally(name)),
      hasNamedArguments: true,
      inherits: /\b(?:class|struct|extension) \S+ : \w/,
      plainAttributes: /inlin\w+|discardableResult|escaping|available/,
    },
    tests: {
      assertions: swiftAssertions,
      switches: swiftSwitches,
      declares: /^(?:@Test\b.*func |(?:@\w+ )*(?:public )?func (?=test\w*\(\)))(?<name>\w+)/,
      skips: /^throw XCTSkip\(|^@(?:Test|Suite)\(.*\.disabled\((?!if:)|^x(?:it|describe|context)\(/,
      focuses: /^f(?:it|describe|context)\("/,
      asserts: new RegExp(`${BARE_CALL.source}|\\btry\\b`),
      idles: /^print\(/,
    },
  },
};
