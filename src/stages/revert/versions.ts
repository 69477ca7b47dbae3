// The ways to take a change out of a file: all of it at once, or some of its functions.
import type { FileChange } from "../../git/diff.js";
import { addedLines, removedLines } from "../../git/diff.js";
import type { Site, Span } from "../../instrument/site.js";
import type { FunctionSource } from "../../languages/language.js";
import { familyOf, languageOf } from "../../languages/registry.js";
import { within } from "../../model/ranges.js";
import type { ChangedSource } from "../../patch/model.js";
import { isConstructor } from "../../syntax/outline.js";
import { identifiersOf } from "../../util/text.js";
import type { ChangedFunction, FileOutline, FunctionText } from "./functions.js";
import { changedFunctions, endOf, outlineFile, unmatched } from "./functions.js";
import { renamesIn, sharesMove, withNewNames } from "./refactorings.js";
import type { ChangedStatement } from "./statements.js";
import { changedStatements, findNewLiterals, losesStatements } from "./statements.js";

/** A changed file, as far as it can be taken back. */
export interface Reversible extends ChangedSource {
  /** The file as at the base, with today's inline tests. Null for a new file: removing it only breaks an import. */
  base: string | null;
  functions: ChangedFunction[];
  /** The functions that run while the file loads. */
  runAtLoad: ReadonlySet<string>;
  /** The changed statements outside functions. */
  statements: ChangedStatement[];
  /** The base has a statement outside functions that today's file lacks, and that does more than declare a name. */
  losesStatements: boolean;
  /** Giving the changed functions their old bodies makes it the base again. */
  differsOnlyInBodies: boolean;
  /** The change brings a number or a text that the file did not have, by the lines that hold one. */
  newLiterals: number[];
}

/** Today's file with some old functions as at the base and some new ones emptied, so that every name still resolves. */
export interface FunctionRevert {
  text: string;
  /** The parts of today's file that differ. Each has a site if a switch can stand in for it. */
  parts: (Span & { text: string; site: Site | null })[];
  /** Today's file with the same code beside today's, where it is compiled and never runs. */
  control: string;
  /** The names of the emptied functions. */
  emptied: string[];
  /** Whether one of those runs while the file loads. */
  emptiesLoader: boolean;
  changesSignature: boolean;
  /** False if changed code outside the functions, such as a constant, is still in place. */
  isComplete: boolean;
}

export async function reversiblesOf(files: readonly ChangedSource[]): Promise<Reversible[]> {
  const renames = renamesIn(files);
  const outlined = [];
  for (const file of files) {
    const { path, after } = file.change;
    const before = withNewNames(file.change.before, renames);
    const [old, now] = [await outlineFile(path, before), await outlineFile(path, after)];
    const lost = old && now ? unmatched(old.functions, now.functions) : [];
    outlined.push({ file, before, outlines: old && now && ([old, now] as const), lost });
  }
  const lost = outlined.flatMap((each) => each.lost);

  return outlined.map(({ file, before, outlines, lost: own }) => {
    const { change, analysis } = file;
    const isNew = change.status === "added";
    if (!outlines)
      return {
        ...file,
        base: isNew || analysis.inlineTests ? null : before,
        functions: [],
        runAtLoad: new Set(),
        statements: [],
        losesStatements: false,
        differsOnlyInBodies: false,
        newLiterals: [],
      };
    const functions = changedFunctions(
      file,
      outlines,
      lost.filter((found) => !own.includes(found)),
    );
    const base = isNew || sharesMove(file) ? null : withInlineTests({ ...change, before }, outlines);
    const reversible = {
      ...file,
      base,
      functions,
      runAtLoad: runAtLoad(outlines[1]),
      statements: changedStatements(file, outlines),
      losesStatements: losesStatements(outlines),
      differsOnlyInBodies: differsOnlyInBodies(functions, own, outlines),
      newLiterals: findNewLiterals(outlines),
    };
    // The base would bring back the old doctests, where a stub keeps today's.
    return changesDoctests(change) && stubsOf(reversible)[0]?.isComplete ? { ...reversible, base: null } : reversible;
  });
}

/** @param lost The functions of the base that today's file does not have as they were. */
function differsOnlyInBodies(
  functions: readonly ChangedFunction[],
  lost: readonly FunctionText[],
  [before, after]: readonly [FileOutline, FileOutline],
): boolean {
  // An old body may need an import that is gone. One that is new does it no harm.
  const kept = new Set(after.topLevel.split("\n").map((line) => line.trim()));
  return (
    functions.length === lost.length &&
    functions.every(({ name, former }) => former?.name === name && lost.includes(former)) &&
    before.topLevel.split("\n").every((line) => line.trim() === "" || kept.has(line.trim()))
  );
}

function withInlineTests(change: FileChange, [before, after]: readonly [FileOutline, FileOutline]): string {
  if (before.inlineTests.length + after.inlineTests.length === 0) return change.before;
  const linesIn = (text: string, { inlineTests }: FileOutline, inTests: boolean): string[] =>
    text.split("\n").filter((_, index) => within(inlineTests, index + 1) === inTests);
  return [...linesIn(change.before, before, false), ...linesIn(change.after, after, true), ""].join("\n");
}

/** An example's expected value follows it, so a change to the line after one counts too. */
export function changesDoctests({ path, before, after, hunks }: FileChange): boolean {
  const doctest = familyOf(path)?.tests.doctest;
  const touches = (text: string, changed: number[]): boolean => {
    const lines = text.split("\n");
    return changed.some((line) => lines.slice(Math.max(0, line - 2), line).some((each) => doctest?.test(each)));
  };
  return doctest !== undefined && (touches(after, addedLines(hunks)) || touches(before, removedLines(hunks)));
}

function runAtLoad({ topLevel, functions }: FileOutline): Set<string> {
  const callsIn = (code: string): string[] =>
    Array.from(code.matchAll(/\b(\w+) ?\(|@(\w+)|= ?(\w+)[.[]/g), (found) => found.slice(1).join(""));
  const called = new Set(callsIn(topLevel));
  // A Set's iterator also visits what is added on the way.
  for (const name of called)
    for (const found of functions.filter((each) => ownName(each) === name))
      for (const inner of callsIn(found.code)) called.add(inner);
  return called;
}

/**
 * Gives the exact stub and then, if it differs, a second one to try when the first fails to build or load. The second
 * keeps today's signatures, and leaves alone the functions that run while the file loads.
 */
export function stubsOf(file: Reversible, functions: readonly ChangedFunction[] = file.functions): FunctionRevert[] {
  const [exact, cautious] = [stubOf(file, functions, false), stubOf(file, functions, true)];
  return [exact, cautious?.text === exact?.text ? null : cautious].flatMap((stub) => stub ?? []);
}

function stubOf(
  file: Reversible,
  functions: readonly ChangedFunction[],
  keepsSignatures: boolean,
): FunctionRevert | null {
  const { change, analysis, runAtLoad } = file;
  const isLoader = (found: ChangedFunction): boolean => !found.former && runAtLoad.has(ownName(found));
  const replaced = functions.flatMap((found) => {
    const code = found.former?.code ?? (keepsSignatures && isLoader(found) ? null : emptiedCode(change.path, found));
    const signature = !keepsSignatures && found.former?.name === found.name ? found.former.signature : found.signature;
    return code === null ? [] : { found, signature, code };
  });
  if (replaced.length === 0) return null;

  let [text, control, position] = ["", "", 0];
  for (const { found, signature, code } of replaced) {
    const between = change.after.slice(position, found.offset);
    text += between + signature + found.docstring + code;
    control += between + found.signature + found.docstring + withDeadCode(found.code, code);
    position = endOf(found);
  }
  const emptied = replaced.filter(({ found }) => !found.former).map(({ found }) => ownName(found));
  const lines = change.after.split("\n");
  const isTakenOut = (line: number): boolean =>
    replaced.some(({ found }) => within([found], line)) || onlyDeclares(lines[line - 1] ?? "", emptied);
  const rest = change.after.slice(position);
  return {
    text: text + rest,
    parts: replaced.map(({ found, signature, code }) => {
      const body = { start: endOf(found) - found.code.length, end: endOf(found) };
      if (differs(signature, found.signature))
        return { start: found.offset, end: body.end, text: signature + found.docstring + code, site: null };
      return { ...body, text: code, site: siteOf(change.path, found, found.former ? "old" : "empty") };
    }),
    control: control + rest,
    emptied,
    emptiesLoader: replaced.some(({ found }) => isLoader(found)),
    changesSignature: replaced.some(({ found, signature }) => differs(signature, found.signature)),
    isComplete: analysis.executable.every(isTakenOut),
  };
}

const SITES = new WeakMap<ChangedFunction, Partial<Record<BodyChoice, Site | null>>>();

type BodyChoice = "old" | "empty" | "opposite";

/** The switch that gives a function its old body, or has it return at once. The same object for the same question. */
export function siteOf(path: string, found: ChangedFunction, replacement: BodyChoice): Site | null {
  const sites = SITES.get(found) ?? {};
  SITES.set(found, sites);
  const body = { start: endOf(found) - found.code.length, end: endOf(found) };
  const { empty, opposite } = languageOf(path)?.returnValues?.(definitionOf(found)) ?? {};
  const create = (): Site | null => {
    if (replacement === "old") return found.former && { ...body, kind: "body", code: found.former.code };
    if (emptiedCode(path, found) === null) return null;
    return replacement === "empty"
      ? { ...body, kind: "return", value: empty }
      : opposite
        ? { ...body, kind: "return", value: opposite }
        : null;
  };
  sites[replacement] ??= create();
  return sites[replacement];
}

const definitionOf = (found: FunctionText): FunctionSource => ({
  name: ownName(found),
  header: found.signature + found.docstring,
  body: found.code,
});

export const differs = (a: string, b: string): boolean => a.replace(/\s/g, "") !== b.replace(/\s/g, "");

function emptiedCode(path: string, found: FunctionText): string | null {
  const name = ownName(found);
  // An object that was never set up fails any test that touches it, whatever the test asserts.
  if (isConstructor(languageOf(path)?.syntax, name)) return null;
  return languageOf(path)?.emptyBody?.(definitionOf(found)) ?? null;
}

/** Only languages with braces have a compiler to show dead code to. */
function withDeadCode(code: string, dead: string): string {
  return code.startsWith("{") && dead.startsWith("{") ? `{ if (0 > 1) ${dead};${code.slice(1)}` : code;
}

export function ownName({ name }: FunctionText): string {
  return name.split(/[.:]/).at(-1) ?? name;
}

/** A class header, or a line such as `module.exports = { total }`, does nothing that its emptied functions do not. */
function onlyDeclares(line: string, emptied: readonly string[]): boolean {
  return /^\s*(\w+ )*class /.test(line) || identifiersOf(line).some((word) => emptied.includes(word));
}
