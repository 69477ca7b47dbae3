// The helpers with which a language says which spellings mean the same.
import type { Node } from "./node.js";
import { kinds, type Part, spelled } from "./rules.js";

/** One spelling for a number's case and padding: `0XFF` and `0xff`, `.50` and `0.5`, `1E+05` and `1e5`. A float stays one. */
export function normalNumber(written: string): string {
  const text = written.toLowerCase().replaceAll("_", "");
  const [, whole, fraction = "", sign = "", power = "", suffix = ""] =
    /^(\d*)(?=[.e])(?:\.(\d*?)0*)?(?:e\+?(-?)0*(\d*))?([a-z]*)$/.exec(text) ?? [];
  return whole === undefined ? text : `${whole || "0"}.${fraction}${power && `e${sign}${power}`}${suffix}`;
}

/** A string's content without the escapes that only its choice of quotes called for. */
export function unescapeQuotes(content: string): string {
  return content.replace(/\\(.)/gs, (escaped, character) => (`'"`.includes(character) ? character : escaped));
}

/** A single-quoted string of PHP or Ruby, where only `\'` and `\\` are escapes, as it would stand in double quotes. */
export function asDoubleQuoted(content: string): string {
  return content.replace(/\\(['\\])/g, "$1").replaceAll("\\", "\\\\");
}

export const withoutBrackets = (node: Node): Node[] => node.children.slice(1, -1);

/** @param owners The node types whose body needs no braces if it is one statement. */
export function soleStatementUnder(block: string, owners: string): (node: Node) => Node | undefined {
  const ownerTypes = kinds(owners);
  return ({ type, parent, operands }) =>
    type === block && ownerTypes.has(parent?.type ?? "") && operands.length === 1 ? operands[0] : undefined;
}

const holdsOneAttribute = (text: string): boolean => !/\)\s*,\s*\w/.test(text.replace(/"(?:\\.|[^"\\])*"/g, ""));

/**
 * Gives a test for the attributes that only a linter reads.
 * @param opening What stands before the name, such as `@`.
 * @param names Their names, without a namespace.
 */
export function lintAttributes(opening: RegExp, names: RegExp): (node: Node) => boolean {
  const pattern = new RegExp(`^${opening.source}(?:\\w+\\.)*(?:${names.source})(?:\\(.*\\)| ?=.*)?\\]{0,2}$`, "s");
  return (node) =>
    node.is("attribute") && pattern.test(node.text) && (!node.is("attributeList") || holdsOneAttribute(node.text));
}

/** For a node of modifiers, whose order means nothing. */
export function sortedModifiers(modifiers: readonly Node[]): Part[] {
  const isKeyword = ({ text }: Node): boolean => /^[a-z-]+$/.test(text);
  const keywords = modifiers.filter(isKeyword).toSorted((a, b) => (a.text < b.text ? -1 : 1));
  return [...modifiers.filter((node) => !isKeyword(node)), ...keywords];
}

/** Text, or a value that is turned into text. */
export type Piece = string | Node;

/** Text and values in turn, as a formatted string has them. Neighbouring texts are joined. */
export function formattedString(node: Node, pieces: readonly Piece[]): Part[] {
  const parts: Part[] = [];
  let text = "";
  for (const piece of pieces) {
    if (typeof piece === "string") text += piece;
    else {
      parts.push(spelled(node, `"${text}`), piece);
      text = "";
    }
  }
  return [...parts, spelled(node, `"${text}`)];
}

/**
 * The text and values of a string, or of a sum in which one takes part. Undefined for anything else.
 * @param literalOf Gives those of a string literal.
 */
export function piecesOfSum(node: Node, literalOf: (node: Node) => Piece[] | undefined): Piece[] | undefined {
  const [left, right] = node.operands;
  if (node.is("parenthesized")) return left && piecesOfSum(left, literalOf);
  if (!node.is("sum")) return literalOf(node);
  if (node.field("operator")?.type !== "+" || !left || !right) return undefined;
  const [first, second] = [piecesOfSum(left, literalOf), piecesOfSum(right, literalOf)];
  return first || second ? [...(first ?? [left]), ...(second ?? [right])] : undefined;
}
