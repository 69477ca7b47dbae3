// Scala.

import type { Node } from "../syntax/node.js";
import { nodeTypes } from "../syntax/node-types.js";
import { modifiersOf } from "../syntax/outline.js";
import { kinds, type StatementRole } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { BARE_CALL, TITLE } from "../syntax/test-patterns.js";
import { jvmAssertions, jvmSwitches } from "./frameworks/jvm.js";
import { isJvmLintSetting, jvm, jvmNames } from "./java.js";
import type { Language } from "./language.js";

const DECLARATIONS = kinds(`package_clause import_declaration export_declaration function_declaration val_declaration
  var_declaration type_definition`);

function roleOf(node: Node): StatementRole | undefined {
  const isBareTrait = node.type === "trait_definition" && !node.field("extend") && !node.field("class_parameters");
  const hasDefault = node.type === "function_declaration" && /=(?!>)/.test(node.text);
  return (DECLARATIONS.has(node.type) || isBareTrait) && !hasDefault && !node.child("annotation")
    ? "declaration"
    : undefined;
}

/** A name in a pattern that is capitalised or in backticks is a value to compare with. */
const declaredInPattern = declaredAt({
  binders: `parameter.name val_definition.pattern var_definition.pattern case_clause.pattern enumerator
    lambda_expression.parameters`,
  patterns: "tuple_pattern case_class_pattern.pattern typed_pattern.pattern capture_pattern.name binding.name bindings",
});

/** Callers may rely on a type that is inferred from the body. */
function zeroOf(header: string): string | undefined {
  const type = /^[^=]*\bdef\b.*[\w)\]]\s*:([^():]+)=\s*$/s.exec(header)?.[1]?.trim();
  return type && `null.asInstanceOf[${type}]`;
}

const nodes = nodeTypes({
  comment: "*comment",
  verbatim: "*string* character_literal",
  name: "*identifier",
  variable: "identifier",
  arguments: "*argument*",
  nonAccess: "lambda_expression *template_body macro_body",
  nameHolder: "function_definition assignment_expression",
  assignment: "assignment_expression",
  call: "call_expression",
  class: "class_definition",
  parameter: "*parameter *parameters",
  attribute: "annotation",
  modifierList: "modifiers",
  functionExpression: "lambda_expression",
  functionBinding: "assignment_expression",
  bindingWrapper: "parenthesized_expression",
  functionScope: "function_definition function_declaration lambda_expression",
  blockScope: `*block *_enum_case case_clause if_expression while_expression for_expression try_expression
    catch_clause`,
  typeScope: "class_* enum_* template_body",
  body: "*block macro_body",
  statementList: "block",
  simpleStatement: "*expression*",
  ifWithBareElse: "if_expression",
  return: "return_expression",
  import: "package_clause package_object import_declaration",
  parenthesized: "parenthesized_expression",
  sum: "infix_expression",
  operator: "operator_identifier",
});

export const scala: Language = {
  id: "scala",
  family: jvm,
  extensions: [".scala", ".sc"],
  emptyBody: ({ header }) => zeroOf(header) ?? null,
  syntax: {
    grammar: { name: "scala", package: "tree-sitter-scala" },
    nodes,
    blocks: kinds("compilation_unit block indented_block template_body with_template_body case_block indented_cases"),
    clauses: { case_clause: "=>" },
    branches: kinds("catch_clause finally_clause"),
    roleOf,
    isDirective: ({ text }) => text.startsWith("//>"),
    optionalSemicolons: true,
    functions: kinds("function_definition lambda_expression"),
    isPublic: (head, name) => name !== "this" && !modifiersOf(head).some((modifier) => /^pr/.test(modifier)),
    isLintSetting: isJvmLintSetting,
    mutation: {
      choices: kinds("if_expression"),
      loops: kinds("while_expression do_while_expression"),
      operations: kinds("infix_expression"),
      effects: kinds("call_expression assignment_expression throw_expression"),
      noop: "()",
      callsLeftAlone: /^(?:print(?:ln)?|Thread\.sleep|assert)\(/,
      valueFor: zeroOf,
      returnsLast: true,
      ignoresPrecedence: true,
      emptyValues: /^(?:null|None|this|self)$/,
      throws: /^throw[ (]/,
      callsConstructor: /^this\(/,
      comparesIdentity: /^(?:this eq \w+|\w+ eq this)[)\s]/,
    },
    names: {
      declarationOf: (name) => (/^[\p{Lu}`]/u.test(name.text) ? undefined : declaredInPattern(name)),
      hasNamedArguments: true,
      inherits: /\bextends\b/,
      ...jvmNames,
    },
    tests: {
      assertions: jvmAssertions,
      switches: jvmSwitches,
      declares: new RegExp(
        `^@Test\\b.*def |^(?:(?:test|it|ignore)\\(|(?:(?:it|"[^"]*") (?:should|must) )?(?="[^"]*" (?:in|ignore) ))${TITLE}`,
      ),
      skips: /^ignore\("|" ignore \{|^test\("[^"]*"\.ignore\)|@Ignore\b|^(?:pending|cancel\(.*)$/,
      focuses: /^test\("[^"]*"\.only\)/,
      asserts: new RegExp(`${BARE_CALL.source}|[=!]==|<->`),
      idles: /^(?:System\.(?:out|err)\.)?print(?:ln|f)?\(/,
    },
  },
};
