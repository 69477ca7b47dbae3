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

export interface FunctionNode extends FunctionParts {
  node: Node;
}

export interface FunctionWithBody extends FunctionNode {
  body: Node;
}

/** The function that a node is, with or without a name or a body. Undefined for any other node. */
export function functionAt(syntax: Syntax, node: Node): FunctionNode | undefined {
  const parts = syntax.functions.has(node.type) ? (syntax.partsOf ?? usualParts)(node) : undefined;
  return parts && { ...parts, node };
}

export const hasBody = (found: FunctionNode | undefined): found is FunctionWithBody => found?.body !== undefined;

/** The functions of a file that have a body, in order, or only those that reach into some lines. */
export function findFunctions(syntax: Syntax, root: Node, lines?: LineRange): FunctionWithBody[] {
  return root
    .descendants(syntax.functions, lines)
    .map((node) => functionAt(syntax, node))
    .filter(hasBody);
}

/** The functions that are or hold a node, innermost first. */
export function enclosingFunctions(syntax: Syntax, node: Node | null | undefined): FunctionNode[] {
  const functions: FunctionNode[] = [];
  for (let outer = node; outer; outer = outer.parent) {
    const found = functionAt(syntax, outer);
    if (found) functions.push(found);
  }
  return functions;
}

export function isInFunction(syntax: Syntax, node: Node): boolean {
  // Nearly every statement is asked about, so this does not look for a name or a body unless it must.
  const isFunction = (outer: Node): boolean =>
    syntax.functions.has(outer.type) && (!syntax.partsOf || syntax.partsOf(outer) !== undefined);
  return node.parent?.closest(isFunction) !== undefined;
}

/** Whether a syntax error leaves a function's extent in doubt. Around macros, errors are too common to go by. */
export const isBroken = (syntax: Syntax, { node }: FunctionNode): boolean => node.hasError && !syntax.preprocessed;

/** The named functions of a file, or only those that reach into some lines, in a form that outlives the tree. */
export function functionsIn(syntax: Syntax, root: Node, lines?: LineRange): OutlinedFunction[] {
  return findFunctions(syntax, root, lines).flatMap(({ node, name, head, body }) => {
    if (!name) return [];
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

/** Such as `private` and `static`, and the annotations that some grammars keep among them. */
export function modifiersOf(node: Node): string[] {
  return node.children
    .flatMap((child) => (child.is("modifierList") ? child.children : child.is("modifier") ? child : []))
    .map(({ text }) => text);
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

/** In any language, programmers give these names to a function that sets up an object or a module. */
const SETS_UP = /^(?:initialize|init|new)$/;

/** Whether a function of this name is a constructor, by the language's rules or by convention. */
export const isConstructor = (syntax: Syntax | undefined, name: string): boolean =>
  name === syntax?.names.constructorName || SETS_UP.test(name);

/** The function that a statement is, or that it exports, decorates or assigns. */
export function functionOf({ syntax, node, tokens }: Statement): Node | undefined {
  const isFunction = (inner: Node): boolean => Boolean(functionAt(syntax, inner)?.name);
  const last = tokens.findLast(({ text }) => text !== ";")?.node;
  return isFunction(node) ? node : last?.closest((inner) => inner.start >= node.start && isFunction(inner));
}
