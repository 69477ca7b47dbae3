// Which statements a change adds, alters or takes out.
import type { Hunk } from "../git/diff.js";
import { toNewLine } from "../git/diff.js";
import { type Alignment, align, type Sides } from "../syntax/align.js";
import type { Statement } from "../syntax/statement.js";

/** An altered statement is in both lists: its old form is removed, its new form added. */
export interface Edits {
  /** In order. */
  added: Statement[];
  removed: Statement[];
}

export type Pair = [old: Statement, fresh: Statement];

export interface EditsInPlace extends Edits {
  /** The same statements, in runs of which each takes the place of the other. */
  replacements: Sides<Statement>[];
  /** For each statement that is unchanged inside an altered one, its form on the other side. */
  partners: Map<Statement, Statement>;
}

/** Whether the unchanged statements in two forms of a statement stay where they were: none moves in, out or deeper. */
export function keepsNesting({ partners }: EditsInPlace, [old, fresh]: Pair): boolean {
  const staysIn = (outer: Statement, other: Statement): boolean =>
    outer.flatten().every((inner) => {
      const partner = partners.get(inner);
      if (!partner) return true;
      const isInside = partner.start >= other.start && partner.end <= other.end;
      return isInside && partner.depth - other.depth === inner.depth - outer.depth && partner.block === inner.block;
    });
  return staysIn(old, fresh) && staysIn(fresh, old);
}

const placedShape = ({ slot, shape }: Statement): string => `${slot} ${shape}`;

/** Inside a statement that was itself altered, nested ones that were only re-indented stay as they were. */
const looseShape = ({ syntax, depth, shape }: Statement): string =>
  syntax.significantIndentation ? `${depth} ${shape}` : shape;

/** Equal text needs no closer look. Where indentation counts, it must also start in the same column. */
function placedText(statement: Statement): string {
  const { slot, node, start, line, text, syntax } = statement;
  const column = syntax.significantIndentation ? start - node.source.offsetOf(line) : 0;
  return `${slot} ${column} ${node.type} ${text}`;
}

/** The statements whose text differs, if each kept its place and shape. */
function pairsInPlace({ olds, news }: Sides<Statement>): Pair[] | undefined {
  if (olds.length !== news.length) return undefined;
  const pairs = olds
    .map((old, index): Pair => [old, news[index] as Statement])
    .filter(([old, fresh]) => placedText(old) !== placedText(fresh));
  return pairs.every(([old, fresh]) => placedShape(old) === placedShape(fresh)) ? pairs : undefined;
}

/** Compares top down, and reads no statement whose text is unchanged. */
export function editsBetween(before: Statement, after: Statement, hunks: readonly Hunk[]): EditsInPlace {
  const edits: EditsInPlace = { added: [], removed: [], replacements: [], partners: new Map() };

  /** Where several alignments are as good, as when two functions swap places, follow the diff that people see. */
  const alignUntouched = (sides: Sides<Statement>, keyOf: (statement: Statement) => string): Alignment<Statement> =>
    align(
      sides,
      (old) => `${toNewLine(hunks, old.line)} ${keyOf(old)}`,
      (fresh) => `${fresh.line} ${keyOf(fresh)}`,
    );

  function replace({ olds, news }: Sides<Statement>): void {
    const nested = (statements: readonly Statement[]): Statement[] =>
      statements.flatMap((statement) => statement.flatten().slice(1));
    const sides = { olds: olds.flatMap((old) => old.flatten()), news: nested(news) };
    const { pairs, gaps } = alignUntouched(sides, looseShape);
    const partners = new Map([...pairs, ...gaps.flatMap((gap) => align(gap, looseShape).pairs)]);
    const kept = new Set([...partners].flat());
    for (const [old, fresh] of partners) edits.partners.set(old, fresh).set(fresh, old);
    const whole = { olds: sides.olds, news: news.flatMap((fresh) => fresh.flatten()) };
    for (const run of align(whole, (item) => partners.get(item) ?? item).gaps) edits.replacements.push(run);
    for (const statement of sides.olds) if (!kept.has(statement)) edits.removed.push(statement);
    for (const statement of [...news, ...sides.news]) if (!kept.has(statement)) edits.added.push(statement);
  }

  function compare(sides: Sides<Statement>): void {
    const pairs = pairsInPlace(sides);
    if (pairs) descend(pairs);
    else realign(sides);
  }

  function realign(sides: Sides<Statement>): void {
    for (const gap of alignUntouched(sides, placedText).gaps) {
      const { pairs, gaps } = align(gap, placedShape);
      descend(pairs);
      for (const rest of gaps) replace(rest);
    }
  }

  function descend(pairs: readonly Pair[]): void {
    for (const [old, fresh] of pairs) compare({ olds: old.children, news: fresh.children });
  }

  // A file has tokens of its own only where the grammar could not place them in a statement.
  if (before.shape === after.shape) descend([[before, after]]);
  else replace({ olds: [before], news: [after] });
  edits.added.sort((a, b) => a.start - b.start);
  return edits;
}
