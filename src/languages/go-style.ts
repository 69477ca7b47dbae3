// The forms of Go that `gofmt -s` and `go fix` turn into each other.
import type { Node } from "../syntax/node.js";
import { type Part, type StyleRules, spelled } from "../syntax/rules.js";

/** `T{1}` in `[]T{T{1}}`. */
function repeatsElementType(literal: Node): boolean {
  const outer = literal.parent?.closest(({ type }) => !/^(?:literal|keyed)_element$/.test(type))?.parent?.field("type");
  const element = outer?.field(literal.parent?.fieldName === "key" ? "key" : "value") ?? outer?.field("element");
  return literal.parent?.type === "literal_element" && element?.text === literal.field("type")?.text;
}

function restyle(node: Node): readonly Part[] | undefined {
  switch (node.type) {
    case "interface_type":
      return node.operands.length === 0 ? [spelled(node, "any")] : undefined;
    case "composite_literal":
      return repeatsElementType(node) ? node.operands.slice(1) : undefined;
    case "expression_list":
      return node.parent?.type === "range_clause" && node.operands[1]?.text === "_"
        ? node.operands.slice(0, 1)
        : undefined;
    case "call_expression":
      return node.parent?.type === "slice_expression" &&
        node.fieldName === "end" &&
        node.text === `len(${node.parent.field("operand")?.text})`
        ? []
        : undefined;
    case "assignment_statement":
    case "inc_statement":
    case "dec_statement": {
      const [, sign, other] = /([+-])= 1$|([+-])\2$/.exec(node.text) ?? [];
      return (sign ?? other) ? [...node.operands.slice(0, 1), spelled(node, `${sign ?? other}= 1`)] : undefined;
    }
  }
  return undefined;
}

export const goStyles: StyleRules = { restyle };

const CONSTRAINT = /^\/\/(?:go:| ?\+)build /;

/** A file's build constraint as `//go:build` would state it, if it only has the older `// +build` lines. */
function constraintOf(text: string): string {
  const joined = (terms: readonly string[], operator: string): string =>
    terms.map((term) => (terms.length > 1 && term.includes(" ") ? `(${term})` : term)).join(operator);
  const lines = Array.from(text.matchAll(/^\/\/ ?\+build (.*)/gm), ([, options = ""]) =>
    joined(
      options
        .trim()
        .split(/\s+/)
        .map((option) => option.replaceAll(",", " && ")),
      " || ",
    ),
  );
  return /^\/\/go:build (.*)/m.exec(text)?.[1]?.trim() ?? joined(lines, " && ");
}

/** gofmt adds `//go:build` beside `// +build`, and `go fix` takes the latter away. */
export function sameConstraintIn(before: string, after: string): (node: Node) => boolean {
  return ({ isComment, text }) => isComment && CONSTRAINT.test(text) && constraintOf(before) === constraintOf(after);
}
