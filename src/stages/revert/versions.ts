// The two ways to take a change out of a file.
import type { JudgedFile } from "../../gates/file/judge.js";
import type { FileChange } from "../../git/diff.js";
import { toNewLine } from "../../git/diff.js";
import type { Language } from "../../languages/language.js";
import { languageOf, type Outline, outlineOf } from "../../languages/registry.js";
import type { LineRange } from "../../model/ranges.js";
import { anyWithin } from "../../model/ranges.js";
import type { SourceAnalysis } from "../../patch/model.js";
import type { OutlinedFunction } from "../../syntax/outline.js";
import type { Renames } from "./refactorings.js";
import { sharesMove, withNewNames } from "./refactorings.js";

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
interface FunctionText extends OutlinedFunction {
  offset: number;
  text: string;
}

export async function versionsOf(file: JudgedFile, renames: Renames = new Map()): Promise<Versions> {
  const { analysis } = file;
  const change = { ...file.change, before: withNewNames(file.change.before, renames) };
  const isNew = change.status === "added";
  const after = await outlineOf(change.path, change.after);
  const before = await outlineOf(change.path, change.before);
  if (!after || !before) return { base: isNew || analysis.inlineTests ? null : change.before, stub: null };
  return {
    base: isNew || sharesMove(file) ? null : withInlineTests(change, before, after),
    stub: stubOf(change, analysis, before, after),
  };
}

const holds = ({ start, end }: LineRange, line: number): boolean => start <= line && line <= end;

function withInlineTests(change: FileChange, before: Outline, after: Outline): string {
  if (before.inlineTests.length + after.inlineTests.length === 0) return change.before;
  const linesIn = (text: string, { inlineTests }: Outline, inTests: boolean): string[] =>
    text.split("\n").filter((_, index) => inlineTests.some((range) => holds(range, index + 1)) === inTests);
  return [...linesIn(change.before, before, false), ...linesIn(change.after, after, true), ""].join("\n");
}

function stubOf(change: FileChange, analysis: SourceAnalysis, before: Outline, after: Outline): Stub | null {
  const { executable, refactoring } = analysis;
  const emptyBody = languageOf(change.path)?.emptyBody;
  const [olds, news] = [functionTextsOf(change.before, before), functionTextsOf(change.after, after)];
  const [oldTexts, newTexts] = [new Set(olds.map(({ text }) => text)), new Set(news.map(({ text }) => text))];
  const formers = olds.filter(({ text }) => !newTexts.has(text));
  const changed = news.filter((found) => !oldTexts.has(found.text) && (!refactoring || anyWithin(executable, found)));

  const emptied: string[] = [];
  const replaced: FunctionText[] = [];
  let [text, position] = ["", 0];
  for (const found of changed) {
    const former = formerOf(found, changed, formers, change);
    if (!former && !emptyBody) return null;
    const replacement = former?.text ?? emptiedText(found, emptyBody);
    // Functions that share a line cannot be swapped one by one.
    if (replacement === null || (former && found.offset < position)) continue;
    const start = Math.max(found.offset, position);
    text += change.after.slice(position, start) + replacement.slice(start - found.offset);
    position = found.body.end;
    replaced.push(found);
    if (!former) emptied.push(ownName(found));
  }
  if (replaced.length === 0) return null;

  const lines = change.after.split("\n");
  const isTakenOut = (line: number): boolean =>
    replaced.some((found) => holds(found, line)) || onlyDeclares(lines[line - 1] ?? "", emptied);
  return { text: text + change.after.slice(position), emptied, isComplete: executable.every(isTakenOut) };
}

function functionTextsOf(text: string, { functions, inlineTests }: Outline): FunctionText[] {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const texts: FunctionText[] = [];
  for (const found of functions) {
    const isNested = found.body.start < (texts.at(-1)?.body.end ?? 0);
    if (isNested || inlineTests.some((range) => holds(range, found.start))) continue;
    const offset = lineStarts[found.start - 1] ?? 0;
    texts.push({ ...found, offset, text: text.slice(offset, found.body.end) });
  }
  return texts;
}

/** The function at the base that this one is an edit of. Among namesakes, the diff says which. */
function formerOf(
  found: FunctionText,
  changed: FunctionText[],
  formers: FunctionText[],
  { hunks }: FileChange,
): FunctionText | undefined {
  const namesakes = (texts: FunctionText[]): FunctionText[] => texts.filter(({ name }) => name === found.name);
  const [olds, news] = [namesakes(formers), namesakes(changed)];
  if (olds.length === news.length) return olds[news.indexOf(found)];
  return olds.find(({ start }) => holds(found, toNewLine(hunks, start) ?? 0));
}

function emptiedText(found: FunctionText, emptyBody: Language["emptyBody"]): string | null {
  const split = found.body.start - found.offset;
  const header = found.text.slice(0, split);
  const body = emptyBody?.({ name: ownName(found), header, body: found.text.slice(split) });
  return body ? header + body : null;
}

function ownName({ name }: FunctionText): string {
  return name.split(/[.:]/).at(-1) ?? name;
}

/** A class header, or a line such as `module.exports = { total }`, does nothing that its emptied functions do not. */
function onlyDeclares(line: string, emptied: readonly string[]): boolean {
  return /^\s*(\w+ )*class /.test(line) || line.split(/[^\w$]+/).some((word) => emptied.includes(word));
}
