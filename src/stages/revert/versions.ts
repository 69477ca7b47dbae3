// The two ways to take a change out of a file.
import type { FileChange } from "../../git/diff.js";
import { toNewLine } from "../../git/diff.js";
import { languageOf, type Outline, outlineOf } from "../../languages/registry.js";
import type { LineRange } from "../../model/result.js";
import type { JudgedFile } from "../../patch/judged.js";
import type { OutlinedFunction } from "../../syntax/outline.js";
import { canEmpty, emptiedBody } from "./emptying.js";

export interface Versions {
  /** The file as at the base, with today's inline tests. Null for a new file: removing it only breaks an import. */
  base: string | null;
  stub: Stub | null;
}

/** Today's file with its old functions as at the base and its new ones emptied, so that every name still resolves. */
export interface Stub {
  text: string;
  /** The names of the emptied functions. */
  emptied: string[];
  /** False if changed code outside them, such as a constant, is still in place. */
  isComplete: boolean;
}

/** An outermost function, with its text from the start of its first line to the end of its body. */
interface Piece extends OutlinedFunction {
  offset: number;
  text: string;
}

export async function versionsOf({ change, analysis }: JudgedFile): Promise<Versions> {
  const isNew = change.status === "added";
  const after = await outlineOf(change.path, change.after);
  const before = await outlineOf(change.path, change.before);
  if (!after || !before) return { base: isNew || analysis.inlineTests ? null : change.before, stub: null };
  return {
    base: isNew ? null : withInlineTests(change, before, after),
    stub: stubOf(change, analysis.executable, before, after),
  };
}

const holds = ({ start, end }: LineRange, line: number): boolean => start <= line && line <= end;

function withInlineTests(change: FileChange, before: Outline, after: Outline): string {
  if (before.inlineTests.length + after.inlineTests.length === 0) return change.before;
  const linesIn = (text: string, { inlineTests }: Outline, inTests: boolean): string[] =>
    text.split("\n").filter((_, index) => inlineTests.some((range) => holds(range, index + 1)) === inTests);
  return [...linesIn(change.before, before, false), ...linesIn(change.after, after, true), ""].join("\n");
}

function stubOf(change: FileChange, executable: readonly number[], before: Outline, after: Outline): Stub | null {
  const languageId = languageOf(change.path)?.id ?? "";
  const [olds, news] = [piecesOf(change.before, before), piecesOf(change.after, after)];
  const [oldTexts, newTexts] = [new Set(olds.map(({ text }) => text)), new Set(news.map(({ text }) => text))];
  const formers = olds.filter(({ text }) => !newTexts.has(text));
  const changed = news.filter(({ text }) => !oldTexts.has(text));

  const emptied: string[] = [];
  const replaced: Piece[] = [];
  let [text, position] = ["", 0];
  for (const piece of changed) {
    const former = formerOf(piece, changed, formers, change);
    if (!former && !canEmpty(languageId)) return null;
    const replacement = former?.text ?? emptiedText(piece, languageId);
    // Functions that share a line cannot be swapped one by one.
    if (replacement === null || (former && piece.offset < position)) continue;
    const start = Math.max(piece.offset, position);
    text += change.after.slice(position, start) + replacement.slice(start - piece.offset);
    position = piece.body.end;
    replaced.push(piece);
    if (!former) emptied.push(ownName(piece));
  }
  if (replaced.length === 0) return null;

  const lines = change.after.split("\n");
  const isTakenOut = (line: number): boolean =>
    replaced.some((piece) => holds(piece, line)) || onlyDeclares(lines[line - 1] ?? "", emptied);
  return { text: text + change.after.slice(position), emptied, isComplete: executable.every(isTakenOut) };
}

function piecesOf(text: string, { functions, inlineTests }: Outline): Piece[] {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const pieces: Piece[] = [];
  for (const found of functions) {
    const isNested = found.body.start < (pieces.at(-1)?.body.end ?? 0);
    if (isNested || inlineTests.some((range) => holds(range, found.start))) continue;
    const offset = lineStarts[found.start - 1] ?? 0;
    pieces.push({ ...found, offset, text: text.slice(offset, found.body.end) });
  }
  return pieces;
}

/** The function at the base that this one is an edit of. Among namesakes, the diff says which. */
function formerOf(piece: Piece, changed: Piece[], formers: Piece[], { hunks }: FileChange): Piece | undefined {
  const namesakes = (pieces: Piece[]): Piece[] => pieces.filter(({ name }) => name === piece.name);
  const [olds, news] = [namesakes(formers), namesakes(changed)];
  if (olds.length === news.length) return olds[news.indexOf(piece)];
  return olds.find(({ start }) => holds(piece, toNewLine(hunks, start) ?? 0));
}

function emptiedText(piece: Piece, languageId: string): string | null {
  const split = piece.body.start - piece.offset;
  const header = piece.text.slice(0, split);
  const body = emptiedBody(languageId, { name: ownName(piece), header, body: piece.text.slice(split) });
  return body === null ? null : header + body;
}

function ownName({ name }: Piece): string {
  return name.split(/[.:]/).at(-1) ?? name;
}

/** A class header, or a line such as `module.exports = { total }`, does nothing that its emptied functions do not. */
function onlyDeclares(line: string, emptied: readonly string[]): boolean {
  return /^\s*(\w+ )*class /.test(line) || line.split(/[^\w$]+/).some((word) => emptied.includes(word));
}
