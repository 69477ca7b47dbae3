// Kotlin.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { modifiersOf } from "../syntax/outline.js";
import { kinds, type Part, type StatementRole, spelled } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { soleStatementUnder } from "../syntax/styles.js";
import { BARE_CALL, TITLE } from "../syntax/test-patterns.js";
import { jvmAssertions, jvmSwitches } from "./frameworks/jvm.js";
import { isJvmLintSetting, javaLikeNodes, jvm, jvmNames } from "./java.js";
import type { FunctionSource, Language } from "./language.js";
import { valueOfType } from "./language.js";

const DECLARATIONS = kinds("package_header import type_alias");

const MAY_OPEN_STATEMENT = kinds("+ - [ ::");

/** A line break before these starts a new statement, unless brackets are open. The grammar reads on regardless. */
function rewrite(node: Node): readonly Part[] | undefined {
  if (!MAY_OPEN_STATEMENT.has(node.type) || (node.previous ?? node).endLine === node.line) return undefined;
  const around = node.parent?.closest(({ type }) => /block|body|lambda_literal|arguments|parenthesized/.test(type));
  return /arguments|parenthesized/.test(around?.type ?? "") ? undefined : [spelled(node, `\n${node.type}`)];
}

function roleOf(node: Node): StatementRole | undefined {
  if (node.type === "file_annotation") return "directive";
  const isBodiless =
    DECLARATIONS.has(node.type) ||
    (node.type === "class_declaration" && node.child("interface") !== undefined) ||
    (node.type === "function_declaration" && !node.child("function_body") && !node.text.includes("=")) ||
    (node.type === "property_declaration" && !node.child("=", "property_delegate", "getter", "setter"));
  return isBodiless && !modifiersOf(node).some((modifier) => modifier.startsWith("@")) ? "declaration" : undefined;
}

const ZEROS = [
  [/\?$/, "null"],
  [/^Unit$/, "Unit"],
  [/^(?:Int|Long|Short|Byte)$/, "0"],
  [/^Double$/, "0.0"],
  [/^Float$/, "0f"],
  [/^Boolean$/, "false"],
  [/^String$/, '""'],
  [/^(?:List|Collection|Iterable)</, "emptyList()"],
  [/^Set</, "emptySet()"],
  [/^Map</, "emptyMap()"],
] as const;

const returnTypeOf = (header: string): string | undefined => /\)\s*:([^()]+)$/.exec(header)?.[1];

const zeroOf = (header: string): string | undefined => valueOfType(returnTypeOf(header) ?? "", ZEROS);

function emptyBody({ header, body }: FunctionSource): string | null {
  if (!/\bfun\b/.test(header)) return null;
  if (returnTypeOf(header) === undefined) return body.startsWith("{") ? "{}" : null;
  const value = zeroOf(header);
  return value ? `= ${value}` : null;
}

const nodes = nodeTypes({
  ...javaLikeNodes,
  labelHolder: "label labeled_expression",
  nonAccess: "binary_expression range_* lambda_* when_entry function_body",
  definitionName: "*identifier setter",
  nameHolder: "variable_declaration assignment",
  assignment: "assignment",
  call: "call_expression callable_reference constructor_invocation constructor_delegation_call",
  class: "class_declaration",
  parameter: "*parameter *parameters",
  attribute: "annotation file_annotation",
  modifierList: "modifiers",
  functionExpression: "lambda_literal anonymous_initializer",
  functionBody: "function_body",
  functionScope: "function_declaration secondary_constructor anonymous_function lambda_literal",
  blockScope: "*block if_expression while_statement for_statement try_expression",
  typeScope: "class_* enum_*",
  statement: "*_statement",
  body: "block function_body",
  statementList: "block",
  simpleStatement: "assignment callable_reference *expression*",
  ifWithBareElse: "if_expression",
  return: "return_expression",
  import: "package_header import",
  parenthesized: "parenthesized_expression",
  sum: "binary_expression infix_expression",
});

export const kotlin: Language = {
  id: "kotlin",
  family: jvm,
  extensions: [".kt", ".kts"],
  emptyBody,
  syntax: {
    grammar: { name: "kotlin", package: "@tree-sitter-grammars/tree-sitter-kotlin" },
    nodes,
    blocks: kinds("source_file block class_body enum_class_body lambda_literal"),
    branches: kinds("when_entry catch_block finally_block"),
    isStatement: ({ type }) => (type === "lambda_parameters" || type === "enum_entry" ? false : undefined),
    roleOf,
    rewrite,
    optionalSemicolons: true,
    listsLinesPastEnd: true,
    functions: kinds("function_declaration secondary_constructor anonymous_initializer getter setter lambda_literal"),
    leaves: ({ type }) => type === "throw_expression" || type === "return_expression",
    styles: { unbrace: soleStatementUnder("block", "if_expression for_statement while_statement when_entry") },
    isPublic: (head) => !modifiersOf(head).some((modifier) => /^(?:private|protected|internal)$/.test(modifier)),
    isLintSetting: isJvmLintSetting,
    mutation: {
      choices: kinds("if_expression"),
      loops: kinds("while_statement do_while_statement"),
      operations: kinds("binary_expression"),
      effects: kinds("call_expression assignment throw_expression"),
      noop: "Unit",
      // A smart cast needs its check.
      binds: /\bis\b|[!=]= null\b/,
      callsLeftAlone: /^(?:print(?:ln)?|Thread\.sleep|delay|assert|\w+\.printStackTrace)\(/,
      valueFor: zeroOf,
      emptyValues: /^(?:null|this)$/,
      throws: /^(?:throw[ (]|error\()/,
    },
    names: {
      declarationOf: declaredAt({
        binders: "function_value_parameters property_declaration for_statement lambda_parameters",
        patterns: "parameter variable_declaration multi_variable_declaration",
      }),
      hasNamedArguments: true,
      inherits: /\b(?:class|object) \S+(?: \(.*\))? : \w/,
      ...jvmNames,
    },
    tests: {
      assertions: jvmAssertions,
      switches: jvmSwitches,
      declares: new RegExp(`@(?:Parameterized|Repeated)?Test\\b.* fun |^x?(?:test|it)\\(${TITLE}`),
      skips: /@(?:Disabled|Ignored?)\b|@Test\([^)]*enabled ?= ?false|^x(?:test|it|describe|context)\(/,
      asserts: BARE_CALL,
      idles: /^(?:System\.(?:out|err)\.)?print(?:ln|f)?\(/,
    },
  },
};
