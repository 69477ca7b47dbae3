// The functions and inline tests of one file.
import type { LineRange, NamedRange } from "../model/result.js";
import { declaredName } from "./names.js";
import type { Node } from "./node.js";
import { type FunctionParts, kinds, type Syntax } from "./rules.js";

export interface OutlinedFunction extends NamedRange {
  isPublic: boolean;
  /** Offsets of the body in the text, with its braces if it has any. */
  body: { start: number; end: number };
}

/** What gives an anonymous function its name, and what may stand between the two. */
const BINDINGS = kinds(`variable_declarator pair field_definition public_field_definition assignment_expression
  assignment_statement field var_spec`);
const ANONYMOUS = /lambda|literal|arrow|anonymous|_expression$/;
const WRAPPERS = kinds("expression_list parenthesized_expression as_expression satisfies_expression");

function usualParts(node: Node): FunctionParts {
  const body = node.field("body") ?? node.child("function_body");
  const owner = node.parent?.closest(({ type }) => !WRAPPERS.has(type));
  if (owner && BINDINGS.has(owner.type)) return { name: declaredName(owner), head: owner, body };
  return { name: ANONYMOUS.test(node.type) ? node.field("name")?.text : declaredName(node), head: node, body };
}

export function isInFunction(syntax: Syntax, node: Node): boolean {
  const isFunction = (outer: Node): boolean =>
    syntax.functions.has(outer.type) && (!syntax.partsOf || syntax.partsOf(outer) !== undefined);
  return node.parent?.closest(isFunction) !== undefined;
}

/** The functions of a file, or only those that reach into some lines. */
export function functionsIn(syntax: Syntax, root: Node, lines?: LineRange): OutlinedFunction[] {
  return root.descendants(syntax.functions, lines).flatMap((node) => {
    const { name, head, body } = (syntax.partsOf ?? usualParts)(node) ?? {};
    if (!name || !head || !body) return [];
    const isPublic = syntax.isPublic(head, name) && !isInFunction(syntax, node);
    return { name, start: head.line, end: node.endLine, isPublic, body: { start: body.start, end: body.end } };
  });
}

export function inlineTestsIn({ inlineTests }: Syntax, root: Node): LineRange[] {
  if (!inlineTests) return [];
  const ranges: LineRange[] = [];
  for (const { index } of root.source.text.matchAll(inlineTests.marks)) {
    if (root.source.lineAt(index) <= (ranges.at(-1)?.end ?? 0)) continue;
    const extent = inlineTests.extent(root.at(index));
    if (extent) ranges.push({ start: extent[0].line, end: extent[1].endLine });
  }
  return ranges;
}
