// The functions and inline tests of one file, and the names that statements declare.
import type { LineRange } from "../model/ranges.js";
import type { NamedRange } from "../model/result.js";
import type { Node } from "./node.js";
import type { FunctionParts, Syntax } from "./rules.js";
import type { Statement } from "./statement.js";

export interface OutlinedFunction extends NamedRange {
  isPublic: boolean;
  /** The line of its first decorator, or else `start`. */
  top: number;
  /** Offsets of the body in the text, with its braces if it has any. */
  body: { start: number; end: number };
}

function usualParts(node: Node): FunctionParts {
  const body = node.field("body") ?? node.children.find((child) => child.is("functionBody"));
  const owner = node.parent?.closest((outer) => !outer.is("bindingWrapper"));
  if (owner?.is("functionBinding")) return { name: declaredName(owner), head: owner, body };
  return { name: node.is("functionExpression") ? node.field("name")?.text : declaredName(node), head: node, body };
}

/** Undefined for a node that is no function. */
export function partsOf(syntax: Syntax, node: Node): FunctionParts | undefined {
  return (syntax.partsOf ?? usualParts)(node);
}

export function isInFunction(syntax: Syntax, node: Node): boolean {
  const isFunction = (outer: Node): boolean =>
    syntax.functions.has(outer.type) && (!syntax.partsOf || syntax.partsOf(outer) !== undefined);
  return node.parent?.closest(isFunction) !== undefined;
}

/** The functions of a file, or only those that reach into some lines. */
export function functionsIn(syntax: Syntax, root: Node, lines?: LineRange): OutlinedFunction[] {
  return root.descendants(syntax.functions, lines).flatMap((node) => {
    const { name, head, body } = partsOf(syntax, node) ?? {};
    if (!name || !head || !body) return [];
    const isPublic = syntax.isPublic(head, name) && !isInFunction(syntax, node);
    const top = Math.min(head.line, ...attributesOf(head).map(({ line }) => line));
    return { name, top, start: head.line, end: node.endLine, isPublic, body: { start: body.start, end: body.end } };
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

const isAttribute = (node: Node): boolean => node.is("attribute");

/** The attributes, annotations or decorators on a definition, wherever the grammar keeps them. */
export function attributesOf(node: Node): Node[] {
  const own = node.children.flatMap((child) => (child.is("modifierList") ? child.children : child));
  const found = own.filter(isAttribute);
  for (let before = node.previous; before && isAttribute(before); before = before.previous) found.push(before);
  return found;
}

/** The fields in which tree-sitter grammars keep a definition's name, or a node that leads to it. The first wins. */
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

export function declaredName(node: Node): string | undefined {
  if (node.is("call")) return undefined;
  const inner = node.is("assignment") ? node.field("left") : holderIn(node);
  if (inner) return declaredName(inner);
  return node.is("definitionName") ? node.text.replaceAll("`", "") : undefined;
}

function holderIn(node: Node): Node | undefined {
  for (const name of NAME_FIELDS) {
    const found = node.field(name);
    if (found) return found;
  }
  const { operands } = node;
  const isWrapper = node.is("nameHolder") || node.is("nameWrapper");
  return (
    operands.find((inner) => inner.is("nameHolder")) ??
    (isWrapper ? operands.find((inner) => inner.is("definitionName")) : undefined)
  );
}

export const CONSTRUCTOR = /^(?:constructor|__init__|__construct|initialize|init|new)$/;

/** The function that a statement is, or that it exports, decorates or assigns. */
export function functionOf({ syntax, node, tokens }: Statement): Node | undefined {
  const isFunction = (inner: Node): boolean =>
    syntax.functions.has(inner.type) && Boolean(partsOf(syntax, inner)?.name);
  const last = tokens.findLast(({ text }) => text !== ";")?.node;
  return isFunction(node) ? node : last?.closest((inner) => inner.start >= node.start && isFunction(inner));
}
