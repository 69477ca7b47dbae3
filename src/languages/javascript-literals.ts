// The literal values in a JavaScript or TypeScript configuration file.
import type { Node } from "../syntax/node.js";
import { kinds } from "../syntax/rules.js";

export function literalSettingsIn(root: Node): Record<string, unknown> {
  return Object.fromEntries(root.descendants(kinds("pair")).map(entryOf).toReversed());
}

function entryOf(pair: Node): [string, unknown] {
  return [pair.field("key")?.text.replace(/["']/g, "") ?? "", literalOf(pair.field("value"))];
}

function literalOf(node: Node | undefined): unknown {
  switch (node?.type) {
    case "object":
      return Object.fromEntries(node.operands.filter(({ type }) => type === "pair").map(entryOf));
    case "array":
      return node.operands.map(literalOf);
    case "number":
      return Number(node.text);
    case "string":
    case "template_string":
      return node.child("template_substitution") ? undefined : node.text.slice(1, -1).replace(/\\(.)/g, "$1");
    case "as_expression":
    case "satisfies_expression":
      return literalOf(node.operands[0]);
  }
  return undefined;
}
