// A statement without its names, so that two that differ only in names compare equal.
import { isName } from "../../syntax/names.js";
import { Node } from "../../syntax/node.js";
import { kinds, type Part, type Syntax, spelled } from "../../syntax/rules.js";
import type { Lens, Statement } from "../../syntax/statement.js";

export interface Skeleton {
  /** Empty for a statement that is nothing but a type hint. */
  shape: string;
  /** The names in order. `a.b.c` is one chain, so that a qualifier can come or go. */
  chains: Node[][];
}

const SEPARATORS = kinds(". :: \\");

const holdsName = (node: Node): boolean => node.children.some((child) => isName(child) || holdsName(child));

/** The names inside a string count as names, and the rest letter for letter. */
function interpolated(syntax: Syntax, node: Node): Part[] | undefined {
  if (!node.is("verbatim") || !holdsName(node)) return undefined;
  if (syntax.rewrite?.(node)?.some((part) => part instanceof Node)) return undefined;
  const between = (start: number, end: number): Part => ({
    text: node.source.text.slice(start, end),
    node,
    start,
    end,
  });
  const inner = node.children.filter((child) => isName(child) || holdsName(child));
  const parts = inner.flatMap((child, index) => [between(inner[index - 1]?.end ?? node.start, child.start), child]);
  return [...parts, between(inner.at(-1)?.end ?? node.start, node.end)];
}

/** @param hide Is asked about each node first, and may leave it out. */
export function skeletonOf(statement: Statement, hide?: Lens): Skeleton {
  const { syntax } = statement;
  const plain: Lens = (node) =>
    hide?.(node) ??
    syntax.names.withoutHints?.(node) ??
    syntax.names.withFixedKey?.(node) ??
    interpolated(syntax, node);
  const { tokens } = statement.seenThrough(plain);
  const chains: Node[][] = [];
  const qualifiers = new Set<Node>();
  for (const [index, { node }] of tokens.entries()) {
    if (!isName(node) && !node.is("shorthand")) continue;
    const [chain, owner, sign] = [chains.at(-1), tokens[index - 2], tokens[index - 1]];
    if (chain && owner && sign && chain.at(-1) === owner.node && SEPARATORS.has(sign.node.type)) {
      qualifiers.add(owner.node).add(sign.node);
      chain.push(node);
    } else chains.push([node]);
  }
  const blanked: Lens = (node) => {
    if (qualifiers.has(node)) return [];
    return isName(node) ? [spelled(node, /^[@:]*/.exec(node.text)?.[0] || "_")] : plain(node);
  };
  return { shape: statement.seenThrough(blanked).shape, chains };
}

/** Equal for two statements whose skeletons are, and much quicker to find. */
export function roughShapeOf(statement: Statement): string {
  const { withoutHints } = statement.syntax.names;
  const { tokens } = withoutHints ? statement.seenThrough(withoutHints) : statement;
  return tokens
    .map(({ text }) => text)
    .join(" ")
    .replace(/(?<!\w)[^\W\d]\w*|[.:\\\s]/g, "");
}
