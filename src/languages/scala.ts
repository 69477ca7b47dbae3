// Scala.
import type { Node } from "../syntax/node.js";
import { BARE_CALL, kinds, modifiersOf, type StatementRole, TITLE } from "../syntax/rules.js";
import { declaredAt } from "../syntax/scopes.js";
import { jvmAssertions } from "./frameworks/jvm.js";
import { jvm } from "./java.js";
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

export const scala: Language = {
  id: "scala",
  family: jvm,
  extensions: [".scala", ".sc"],
  emptyBody: ({ header }) => zeroOf(header) ?? null,
  syntax: {
    grammar: { name: "scala", package: "tree-sitter-scala" },
    blocks: kinds("compilation_unit block indented_block template_body with_template_body case_block indented_cases"),
    clauses: { case_clause: "=>" },
    branches: kinds("catch_clause finally_clause"),
    roleOf,
    isDirective: ({ text }) => text.startsWith("//>"),
    optionalSemicolons: true,
    functions: kinds("function_definition lambda_expression"),
    isPublic: (head, name) => name !== "this" && !modifiersOf(head).some((modifier) => /^pr/.test(modifier)),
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
    },
    names: {
      declarationOf: (name) => (/^[\p{Lu}`]/u.test(name.text) ? undefined : declaredInPattern(name)),
      hasNamedArguments: true,
    },
    tests: {
      assertions: jvmAssertions,
      declares: new RegExp(
        `^@Test\\b.*def |^(?:(?:test|it|ignore)\\(|(?:(?:it|"[^"]*") (?:should|must) )?(?="[^"]*" (?:in|ignore) ))${TITLE}`,
      ),
      skips: /^ignore\("|" ignore \{|^test\("[^"]*"\.ignore\)|@Ignore\b|^(?:pending|cancel\(.*)$/,
      focuses: /^test\("[^"]*"\.only\)/,
      asserts: new RegExp(`${BARE_CALL.source}|[=!]==|<->`),
    },
  },
};
