// Code as words, literals, signs and bracketed groups. Grammars disagree on what a call is, and a macro's arguments have
// no tree at all, so assertions and tables are read from this form.
import type { Node } from "../../../syntax/node.js";
import type { Statement } from "../../../syntax/statement.js";
import { normalNumber, unescapeQuotes } from "../../../syntax/styles.js";
import { memoize, splitBefore } from "../../../util/collections.js";

export interface Term {
  kind: "word" | "string" | "number" | "sign" | "group";
  /** A string's content, or a group's opening bracket. */
  text: string;
  /** What a group holds. */
  items: Term[];
  /** Offsets in the file. */
  start: number;
  end: number;
}

export type Terms = readonly Term[];

const LEXEME =
  /(?<word>[$#@]?[\p{L}_][\p{L}\p{N}_$]*(?:[?!](?![=.\w]))?)|(?<number>\.?\d(?:[eE][-+]\d|\w|\.(?![.\p{L}]))*)|[=!]==?|[<>:]=|=[~>]|\??->|::|&&|\|\||[?&]\.|\S/gu;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const QUOTED = /^[\w@$#]{0,3}("""|'''|["'`])([\s\S]*)\1#*$/;

/** The literals, comments and nested statements in a node, none of which is read as code. */
function opaqueIn(node: Node, nested: ReadonlySet<Node>): Node[] {
  const isLiteral = node.is("verbatim") && !node.is("adjacentStrings");
  if (isLiteral || node.isComment || nested.has(node)) return [node];
  return node.children.flatMap((child) => opaqueIn(child, nested));
}

/** A statement's own code, without the statements in it. */
export const termsOf: (statement: Statement) => Terms = memoize((statement: Statement) => {
  const { text } = statement.node.source;
  const nested = new Set(statement.children.flatMap(({ nodes }) => nodes));
  const outermost: Term = { kind: "group", text: "", items: [], start: statement.start, end: statement.end };
  const open = [outermost];
  const add = (kind: Term["kind"], content: string, start: number, end: number): void => {
    const group = open.at(-1) ?? outermost;
    const last = group.items.at(-1);
    if (kind === "sign" && content === CLOSERS[group.text]) Object.assign(open.pop() ?? {}, { end });
    else if (kind === "string" && last?.kind === "string") Object.assign(last, { text: last.text + content, end });
    else {
      const term: Term = {
        kind: kind === "sign" && CLOSERS[content] ? "group" : kind,
        text: content,
        items: [],
        start,
        end,
      };
      group.items.push(term);
      if (term.kind === "group") open.push(term);
    }
  };
  let position = statement.start;
  const readUpTo = (end: number): void => {
    for (const { 0: lexeme, index, groups } of text.slice(position, end).matchAll(LEXEME))
      add(
        groups?.word ? "word" : groups?.number ? "number" : "sign",
        lexeme,
        position + index,
        position + index + lexeme.length,
      );
  };
  for (const node of statement.nodes.flatMap((each) => opaqueIn(each, nested))) {
    readUpTo(node.start);
    if (!node.isComment && !nested.has(node))
      add("string", unescapeQuotes(QUOTED.exec(node.text)?.[2] ?? node.text), node.start, node.end);
    position = node.end;
  }
  readUpTo(statement.end);
  return outermost.items;
}, new WeakMap());

/** Whether a term is one of some words or signs, or a group with one of some brackets. */
export const isOneOf = (term: Term | undefined, ...texts: string[]): boolean =>
  term !== undefined && term.kind !== "string" && texts.includes(term.text);

/** The parts between some words or signs, but for empty ones. */
export function splitAt(terms: Terms, ...separators: string[]): Terms[] {
  return splitBefore(terms, (term) => isOneOf(term, ...separators))
    .map((part, index) => (index > 0 ? part.slice(1) : part))
    .filter(({ length }) => length > 0);
}

/** Without the parentheses around all of them. A tuple keeps its own. */
export function unwrap(terms: Terms): Terms {
  const [only, second] = terms;
  return only && !second && isOneOf(only, "(") && !only.items.some((item) => isOneOf(item, ","))
    ? unwrap(only.items)
    : terms;
}

/** Every term but the groups themselves, in order. */
export const leavesOf = (terms: Terms): Term[] =>
  terms.flatMap((term) => (term.kind === "group" ? leavesOf(term.items) : term));

const CONSTANT = /^(?:true|false|null|nil|none|undefined|nullptr)$/i;

/** The strings, numbers and constants, as `spellTerms` spells them. */
export function literalsIn(terms: Terms): string[] {
  const isLiteral = ({ kind, text }: Term): boolean => kind === "string" || kind === "number" || CONSTANT.test(text);
  return leavesOf(terms).flatMap((term) => (isLiteral(term) ? spellTerms([term]) : []));
}

/** Whether it is written out: a literal, or a list or object. */
export function isWrittenOut(terms: Terms): boolean {
  const [first, second] = isOneOf(terms[0], "-") ? terms.slice(1) : terms;
  return first !== undefined && !second && (first.kind === "word" ? CONSTANT.test(first.text) : first.kind !== "sign");
}

/** One spelling, whatever the layout, quotes and trailing commas. */
export function spellTerms(terms: Terms): string {
  return terms
    .map((term, index) => {
      const { kind, text, items } = term;
      if (kind === "group") return `${text}${splitAt(items, ",").map(spellTerms).join(",")}${CLOSERS[text]}`;
      if (kind === "string") return isOneOf(terms[index + 1], ":") ? text : JSON.stringify(text);
      if (kind === "number") return normalNumber(text);
      const spelled = CONSTANT.test(text) ? text.toLowerCase() : text;
      return kind === "word" && terms[index - 1]?.kind === "word" ? ` ${spelled}` : spelled;
    })
    .join("");
}

/** As the file has them, on one line. */
export function quoteTerms(terms: Terms, { node }: Statement): string {
  return node.source.text.slice(terms[0]?.start ?? 0, terms.at(-1)?.end ?? 0).replace(/\s*\n\s*/g, " ");
}
