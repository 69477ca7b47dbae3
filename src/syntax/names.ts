// The name that a statement declares. The grammars agree closely enough for one search to serve them all.
import type { Node } from "./node.js";
import { kinds } from "./rules.js";

/** In order of precedence. */
const NAME_FIELDS = [
  "declaration",
  "definition",
  "declarator",
  "name",
  "property",
  "field",
  "method",
  "key",
  "pattern",
];
const ASSIGNMENTS = kinds("assignment assignment_expression short_var_declaration");
const CALLS = /call|invocation/;
/** Wrappers whose first child of this kind leads to the name. */
const HOLDERS =
  /declarator$|_(?:spec|spec_list|signature)$|^(?:property|const)_element$|^(?:class|struct)_specifier$|^(?:variable_(?:declaration|list|name)|assignment(?:_statement|_expression)?|function_definition|(?:initialized_identifier|static_final_declaration)(?:_list)?)$/;
const NAMES = /identifier$|^(?:name|constant|operator_name|destructor_name|setter|operator)$/;

export function declaredName(node: Node): string | undefined {
  if (CALLS.test(node.type)) return undefined;
  const inner = ASSIGNMENTS.has(node.type) ? node.field("left") : holderIn(node);
  if (inner) return declaredName(inner);
  return NAMES.test(node.type) ? node.text.replaceAll("`", "") : undefined;
}

function holderIn(node: Node): Node | undefined {
  for (const name of NAME_FIELDS) {
    const found = node.field(name);
    if (found) return found;
  }
  const { operands } = node;
  const isWrapper = HOLDERS.test(node.type) || node.type === "pattern";
  return (
    operands.find(({ type }) => HOLDERS.test(type)) ??
    (isWrapper ? operands.find(({ type }) => NAMES.test(type)) : undefined)
  );
}
