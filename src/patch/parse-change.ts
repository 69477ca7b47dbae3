// Parses both sides of a change, and says when the trees cannot be trusted.
import type { FileChange } from "../git/diff.js";
import { addedLines, removedLines } from "../git/diff.js";
import { languageOf } from "../languages/registry.js";
import type { LineRange } from "../model/ranges.js";
import { anyWithin } from "../model/ranges.js";
import type { Node } from "../syntax/node.js";
import { withTrees } from "../syntax/parser.js";
import type { Syntax } from "../syntax/rules.js";
import { Statement } from "../syntax/statement.js";
import { type EditsInPlace, editsBetween } from "./edits.js";

export interface ParsedChange {
  path: string;
  syntax: Syntax;
  before: Statement;
  after: Statement;
  /** The lines that the diff adds. */
  addedLines: ReadonlySet<number>;
  /** Null if the changed region has a syntax error. */
  edits: EditsInPlace | null;
}

/** Where the parser lost its way. Around a macro it picks up again, so that what it did parse there still counts. */
function errorsIn(node: Node, syntax: Syntax): LineRange[] {
  if (!node.hasError) return [];
  const linesOf = ({ line, endLine }: Node): LineRange => ({ start: line, end: endLine });
  const inner = node.children.flatMap((child) => errorsIn(child, syntax));
  if (node.type !== "ERROR") return node.children.length === 0 ? [linesOf(node)] : inner;
  if (!syntax.preprocessed || node.children.length === 0) return [linesOf(node)];
  return [...inner, ...node.children.filter((child) => !child.isComment && child.children.length === 0).map(linesOf)];
}

function hasErrorOn(root: Node, syntax: Syntax, lines: readonly number[]): boolean {
  return errorsIn(root, syntax).some((range) => anyWithin(lines, range));
}

/** The parser gave up inside it, so that its extent is a guess. */
function isGarbled({ node, tokens, syntax }: Statement): boolean {
  return Boolean(syntax.preprocessed) && node.hasError && tokens.some((token) => token.node.parent?.type === "ERROR");
}

function without(edits: EditsInPlace | null, isUnchanged: (node: Node) => boolean, root: Node): EditsInPlace | null {
  if (!edits) return isUnchanged(root) ? { added: [], removed: [], replacements: [], partners: new Map() } : null;
  const changedOf = (statements: Statement[]): Statement[] => statements.filter(({ node }) => !isUnchanged(node));
  return { ...edits, added: changedOf(edits.added), removed: changedOf(edits.removed) };
}

/** Calls `read` with the parsed change; the nodes are freed when it returns. Gives the reason if there is none. */
export async function withParsedChange<Answer extends object>(
  change: FileChange,
  read: (parsed: ParsedChange) => Answer,
): Promise<Answer | "no-grammar" | "too-large"> {
  const syntax = languageOf(change.path)?.syntax;
  if (!syntax) return "no-grammar";
  const answer = await withTrees(syntax, [change.before, change.after], ([oldRoot, newRoot]) => {
    const [before, after] = [new Statement(syntax, oldRoot), new Statement(syntax, newRoot)];
    const added = addedLines(change.hunks);
    const isBroken = hasErrorOn(newRoot, syntax, added) || hasErrorOn(oldRoot, syntax, removedLines(change.hunks));
    const found = isBroken ? null : editsBetween(before, after, change.hunks);
    const trusted = found && [...found.added, ...found.removed].some(isGarbled) ? null : found;
    const isUnchanged = syntax.unchangedIn?.(change.before, change.after);
    const edits = isUnchanged ? without(trusted, isUnchanged, newRoot) : trusted;
    return read({ path: change.path, syntax, before, after, addedLines: new Set(added), edits });
  });
  return answer ?? "too-large";
}
