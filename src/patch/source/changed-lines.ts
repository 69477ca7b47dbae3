// From the statements that a change adds or alters to the lines that need a test.
import type { Hunk } from "../../git/diff.js";
import type { LineRange } from "../../model/ranges.js";
import type { Node } from "../../syntax/node.js";
import { functionOf, isInFunction } from "../../syntax/outline.js";
import { kinds, type Token } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";
import { countEach, memoize } from "../../util/collections.js";
import type { Edits } from "../edits.js";
import type { StatementLines } from "../model.js";
import type { ParsedChange } from "../parse-change.js";
import { isCertainToRun } from "./landmarks.js";

/** A line with nothing but these is no code, though some producers list it. */
const FILLER = kinds("{ } ( ) [ ] ; , : else end");

/** A statement's lines of code, each with its first token. */
export type OwnLines = ReadonlyMap<number, Token>;

export interface EditedStatement {
  statement: Statement;
  own: OwnLines;
  /** Those of its own lines that changed, ascending. */
  lines: number[];
}

function ownLines({ tokens, node: { source } }: Statement): OwnLines {
  const lines = new Map<number, Token>();
  for (const token of tokens) {
    if (FILLER.has(token.node.type) && token.node.children.length === 0) continue;
    const last = source.lineAt(token.end - 1);
    for (let line = source.lineAt(token.start); line <= last; line++) if (!lines.has(line)) lines.set(line, token);
  }
  return lines;
}

/** The line to blame when the diff adds none to a statement: the one before a deletion inside it, or else its first. */
function anchorOf(own: readonly number[], { endLine }: Statement, hunks: readonly Hunk[]): number[] {
  const first = own[0];
  if (first === undefined) return [];
  const gap = hunks.find(({ newStart }) => newStart >= first && newStart < endLine)?.newStart ?? first;
  return [own.findLast((line) => line <= gap) ?? first];
}

/** Lines of an altered statement that were only re-indented need no test, unless nothing else changed. */
function withoutReindented(
  lines: number[],
  { node: { source } }: Statement,
  removed: readonly ReadonlySet<string>[],
): number[] {
  const fresh = lines.filter((line) => !removed.some((texts) => texts.has(source.line(line))));
  return fresh.length > 0 ? fresh : lines;
}

function linesTakenOut({ before }: ParsedChange, { oldStart, oldCount }: Hunk): string[] {
  return Array.from({ length: oldCount }, (_, index) => before.node.source.line(oldStart + index));
}

export function findEditedStatements(parsed: ParsedChange, edits: Edits, hunks: readonly Hunk[]): EditedStatement[] {
  const { addedLines } = parsed;
  const added = new Set(edits.added);
  const oldShapes = new Set(edits.removed.map(({ shape }) => shape));
  const takenOutBy = memoize((hunk: Hunk) => new Set(linesTakenOut(parsed, hunk)));
  const addsLineIn = ({ line, endLine }: Statement): boolean =>
    hunks.some(({ newStart, newCount }) => newCount > 0 && newStart <= endLine && newStart + newCount > line);

  return edits.added.map((statement) => {
    const own = ownLines(statement);
    const inDiff = [...own.keys()].filter((line) => addedLines.has(line));
    if (inDiff.length === 1) return { statement, own, lines: inDiff };
    if (inDiff.length > 1) {
      const near = hunks.filter((hunk) =>
        inDiff.some((line) => line >= hunk.newStart && line < hunk.newStart + hunk.newCount),
      );
      const isMoved = oldShapes.has(statement.shape);
      const takenOut = isMoved ? [] : near.map(takenOutBy);
      return { statement, own, lines: withoutReindented(inDiff, statement, takenOut) };
    }
    // A statement that kept its lines but came under a new head is charged to that head.
    const isCarriedAlong = (statement.parent !== null && added.has(statement.parent)) || addsLineIn(statement);
    const lines = oldShapes.has(statement.shape) && isCarriedAlong ? [] : anchorOf([...own.keys()], statement, hunks);
    return { statement, own, lines };
  });
}

/** What a report will be asked about the statements of several lines, in a form that outlives their trees. */
export function linesOfStatements(changed: readonly EditedStatement[]): StatementLines[] {
  const statementsOn = countEach(changed.flatMap(({ lines }) => lines));
  return changed.filter(({ own }) => own.size > 1).map((each) => linesOfStatement(each, statementsOn));
}

function linesOfStatement(
  { statement, own, lines }: EditedStatement,
  statementsOn: ReadonlyMap<number, number>,
): StatementLines {
  const { syntax, tokens } = statement;
  const enclosingOf = (line: number): number[] => {
    const starts = new Set<number>();
    for (let node: Node | null | undefined = own.get(line)?.node; node; node = node.parent) {
      if (own.has(node.line)) starts.add(node.line);
      if (node.start < statement.start) break;
    }
    return [...starts];
  };
  const itself = functionOf(statement);
  const isCallback = (node: Node): boolean =>
    node.start > statement.start &&
    node !== itself &&
    (Boolean(syntax.closures?.has(node.type)) || (syntax.functions.has(node.type) && !syntax.partsOf));
  const inCallbacks = tokens.flatMap(({ node }) => {
    const callback = node.closest(isCallback);
    return callback ? { line: node.line, callback } : [];
  });
  const callbackLines = new Set(inCallbacks.map(({ line }) => line));
  const callbackEnds = new Set(inCallbacks.map(({ callback }) => callback.line < callback.endLine && callback.endLine));
  const isExit = (node: Node): boolean =>
    node.start >= statement.start &&
    node.end - node.start < statement.text.length - 1 &&
    Boolean(syntax.leaves?.(node));
  return {
    own: [...own.keys()].filter((line) => !callbackLines.has(line)),
    changed: lines.map((line) => {
      const first = own.get(line)?.node;
      const followsCallback = callbackEnds.has(line) && !first?.closest(isCallback) && statementsOn.get(line) === 1;
      return { line, enclosing: enclosingOf(line), followsCallback, isExit: first?.closest(isExit) !== undefined };
    }),
  };
}

/** The branches of `#if` inside functions that hold some statements, each up to its `#else`. */
export function conditionalsAround(changed: readonly EditedStatement[]): LineRange[] {
  const branches = changed.flatMap(({ statement: { syntax, node } }) => {
    const branch = node.parent?.closest((outer) => outer.is("buildCondition"));
    return branch && isInFunction(syntax, branch) && isCertainToRun(node) ? branch : [];
  });
  return [...new Set(branches)].map((branch) => ({
    start: branch.line,
    end: branch.field("alternative")?.line ?? branch.endLine,
  }));
}
