// The functions that a change edits or adds, each with what it was at the base.
import { addedLines, toNewLine } from "../../git/diff.js";
import { languageOf } from "../../languages/registry.js";
import type { LineRange } from "../../model/ranges.js";
import { anyWithin, within } from "../../model/ranges.js";
import type { NamedRange } from "../../model/result.js";
import type { ChangedSource } from "../../patch/model.js";
import type { Node } from "../../syntax/node.js";
import {
  declaredName,
  findFunctions,
  functionOf,
  inlineTestsIn,
  isBroken,
  isInFunction,
} from "../../syntax/outline.js";
import { withTrees } from "../../syntax/parser.js";
import type { Syntax } from "../../syntax/rules.js";
import { Statement } from "../../syntax/statement.js";
import { countEach, sortedIndex } from "../../util/collections.js";

/** A named function. Its text is `signature + docstring + code`, and starts at `offset`. */
export interface FunctionText extends NamedRange {
  offset: number;
  signature: string;
  docstring: string;
  code: string;
  /** Equal for two that differ only in comments, layout, and the named functions inside them. */
  shape: string;
  nested: FunctionText[];
}

export interface FileOutline {
  /** The outermost ones. */
  functions: FunctionText[];
  inlineTests: LineRange[];
  /** The text outside every function. */
  topLevel: string;
  /** The statements outside functions that hold no others, such as constants and registrations. */
  statements: StatementText[];
  /** The numbers and texts, each with its line. */
  literals: { text: string; line: number }[];
}

export interface StatementText extends LineRange {
  /** What it declares. */
  name: string | undefined;
  offset: number;
  code: string;
  shape: string;
}

export interface ChangedFunction extends FunctionText {
  /** Null for one that is new. */
  former: FunctionText | null;
}

/** Null for a language without a grammar, or a file too large to parse. */
export async function outlineFile(path: string, text: string): Promise<FileOutline | null> {
  const syntax = languageOf(path)?.syntax;
  return syntax ? withTrees(syntax, [text], ([root]) => outline(syntax, root)) : null;
}

function outline(syntax: Syntax, root: Node): FileOutline {
  const { text } = root.source;
  const inlineTests = inlineTestsIn(syntax, root);
  const all = new Statement(syntax, root).flatten();
  const functions: FunctionText[] = [];
  const open: FunctionText[] = [];
  const ownerOf = new Map<number, FunctionText>();
  const tokens = all
    .flatMap(({ tokens, depth }) => tokens.map(({ start, text }) => ({ start, text: `${depth} ${text}\0` })))
    .sort((a, b) => a.start - b.start);
  let [topLevel, position] = ["", 0];

  for (const each of findFunctions(syntax, root)) {
    const { node, name, head, body } = each;
    if (head.start >= position) [topLevel, position] = [topLevel + text.slice(position, head.start), body.end];
    if (!name || within(inlineTests, head.line) || isBroken(syntax, each)) continue;
    // Where the syntax erases a docstring, the code starts after it.
    const first = body.operands.find((statement) => syntax.rewrite?.(statement)?.length !== 0);
    const codeStart = syntax.hasDocstrings && first ? first.start : body.start;
    const found: FunctionText = {
      name,
      start: head.line,
      end: node.endLine,
      offset: head.start,
      signature: text.slice(head.start, body.start),
      docstring: text.slice(body.start, codeStart),
      code: text.slice(codeStart, body.end),
      shape: "",
      nested: [],
    };
    while (open.length > 0 && endOf(open.at(-1) as FunctionText) <= head.start) open.pop();
    (open.at(-1)?.nested ?? functions).push(found);
    open.push(found);
    const from = sortedIndex(tokens, ({ start }) => start >= head.start);
    for (let index = from; (tokens[index]?.start ?? body.end) < body.end; index++) ownerOf.set(index, found);
  }
  for (const [index, owner] of ownerOf) owner.shape += tokens[index]?.text;
  const isOuter = (each: Statement): boolean =>
    each.role === "code" &&
    !isInFunction(syntax, each.node) &&
    !functionOf(each) &&
    each.children.every(({ node }) => isInFunction(syntax, node)) &&
    !within(inlineTests, each.line);
  const statements = all
    .slice(1)
    .filter(isOuter)
    .map(
      (each): StatementText => ({
        name: declaredName(each.node),
        start: each.line,
        end: each.endLine,
        offset: each.start,
        code: each.text,
        shape: each.shape,
      }),
    );
  const literals = all
    .flatMap((each) => each.tokens)
    .filter((token) => /^\.?\d/.test(token.text) || token.node.is("verbatim"))
    .map((token) => ({ text: token.text, line: root.source.lineAt(token.start) }));
  return { functions, inlineTests, topLevel: topLevel + text.slice(position), statements, literals };
}

export function endOf({ offset, signature, docstring, code }: FunctionText): number {
  return offset + signature.length + docstring.length + code.length;
}

/** The functions that have no equal among the others. Where only nested functions differ, it gives those. */
export function unmatched(functions: readonly FunctionText[], others: readonly FunctionText[]): FunctionText[] {
  const left = countEach(others.map(({ shape }) => shape));
  return functions.flatMap((found) => {
    const count = left.get(found.shape) ?? 0;
    if (count === 0) return found;
    left.set(found.shape, count - 1);
    if (found.nested.length === 0) return [];
    return unmatched(
      found.nested,
      others.filter(({ shape }) => shape === found.shape).flatMap(({ nested }) => nested),
    );
  });
}

/**
 * Pairs each changed function with its old form. A function that has none and is not clearly new is left out, since
 * emptying it would prove nothing.
 * @param elsewhere The functions that other files lost, which may have moved here with an edit.
 */
export function changedFunctions(
  { change, analysis }: ChangedSource,
  [before, after]: readonly [FileOutline, FileOutline],
  elsewhere: readonly FunctionText[],
): ChangedFunction[] {
  const added = new Set(addedLines(change.hunks));
  const hasNewCode = (found: FunctionText): boolean => anyWithin(analysis.executable, found);
  const formers = unmatched(before.functions, after.functions);
  const changed = unmatched(after.functions, before.functions);
  const orphans = formers.filter(({ name }) => !changed.some((found) => found.name === name));

  return changed.flatMap((found): ChangedFunction[] => {
    if (analysis.refactoring && !hasNewCode(found)) return [];
    const namesakes = (texts: readonly FunctionText[]) => texts.filter(({ name }) => name === found.name);
    const [olds, news] = [namesakes(formers), namesakes(changed)];
    const keepsLineOf = ({ start }: FunctionText): boolean => within([found], toNewLine(change.hunks, start) ?? 0);
    const former =
      (olds.length === news.length ? olds[news.indexOf(found)] : olds.find(keepsLineOf)) ??
      [...orphans, ...namesakes(elsewhere)].find((old) => sharesMostCode(old, found));
    if (former) return [{ ...found, former }];
    return added.has(found.start) && hasNewCode(found) && olds.length < news.length ? [{ ...found, former: null }] : [];
  });
}

/** A function that was renamed or moved with an edit keeps most of its words. */
function sharesMostCode(old: FunctionText, found: FunctionText): boolean {
  const pairsOf = ({ code }: FunctionText): string[] =>
    (code.match(/\w+|\S/g) ?? []).flatMap((word, index, words) => (index > 0 ? `${words[index - 1]} ${word}` : []));
  const [olds, news] = [pairsOf(old), new Set(pairsOf(found))];
  const kept = new Set(olds.filter((pair) => news.has(pair)));
  return old.name === found.name ? kept.size > news.size / 4 : kept.size > Math.max(news.size, new Set(olds).size) / 2;
}
