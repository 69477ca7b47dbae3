// Java.
import type { Node } from "../syntax/node.js";
import { BARE_CALL, kinds, modifiersOf, type StatementRole } from "../syntax/rules.js";
import type { Language } from "./language.js";

const HEADERS = kinds("package_declaration import_declaration interface_declaration annotation_type_declaration");

function roleOf(node: Node): StatementRole | undefined {
  const isBodiless =
    HEADERS.has(node.type) ||
    (node.type === "method_declaration" && !node.field("body")) ||
    (node.type === "annotation_type_element_declaration" && !node.field("value")) ||
    (node.type === "field_declaration" && !node.operands.some((declarator) => declarator.child("=")));
  const acts = (modifier: string): boolean =>
    /^(?:@(?!Override$|Deprecated|FunctionalInterface$)|static|transient|volatile)/.test(modifier);
  return isBodiless && !node.child("annotation", "marker_annotation") && !modifiersOf(node).some(acts)
    ? "declaration"
    : undefined;
}

export const java: Language = {
  id: "java",
  name: "Java",
  family: "jvm",
  extensions: [".java"],
  syntax: {
    grammar: "java",
    blocks: kinds(`program block class_body interface_body annotation_type_body constructor_body enum_body_declarations
      switch_block`),
    clauses: { switch_block_statement_group: ":" },
    branches: kinds("catch_clause finally_clause"),
    roleOf,
    functions: kinds("method_declaration constructor_declaration compact_constructor_declaration"),
    isPublic: (head) => modifiersOf(head).includes("public") || head.parent?.type === "interface_body",
    tests: {
      declares: /^(?!.*\bclass )(?:.* )?@(?:\w+\.)*(?:Parameterized|Repeated)?Test\b/,
      skips: /@(?:Disabled|Ignore)\b|@Test\([^)]*enabled ?= ?false/,
      asserts: BARE_CALL,
    },
  },
};
