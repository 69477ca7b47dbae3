// What a change to one source file amounts to, by its syntax alone.
import type { FileChange } from "../../git/diff.js";
import { addedLines } from "../../git/diff.js";
import { familyOf, languageOf } from "../../languages/registry.js";
import { ascending, within } from "../../model/ranges.js";
import { CONSTRUCTOR, declaredName, functionsIn, inlineTestsIn, isInFunction } from "../../syntax/outline.js";
import { SourceText } from "../../syntax/source-text.js";
import type { Statement } from "../../syntax/statement.js";
import type { Edits } from "../edits.js";
import type { ChangedCode, ChangeKind, ParsedSource } from "../model.js";
import { type ParsedChange, withParsedChange } from "../parse-change.js";
import { cluesIn } from "../refactoring/clues.js";
import type { Clues, EditIds, Refactoring } from "../refactoring/model.js";
import { analyseTestEdits, analyseTestLines } from "../tests/analyse.js";
import { type ChangedStatement, changedStatements, linesOfStatement } from "./changed-lines.js";
import { landmarksOf } from "./landmarks.js";
import { lintEdits } from "./lints.js";
import { exclusionsOf } from "./markers.js";
import { holdersByLine } from "./measure.js";

const NOTHING: Omit<ParsedSource, "kind"> = {
  fallback: null,
  inlineTests: null,
  formerTests: null,
  addedMarkers: [],
  clues: null,
  refactoring: null,
  code: null,
};

/** @param refactoring What an earlier reading's clues have shown to be no change. */
export async function parseSource(change: FileChange, refactoring: Refactoring | null = null): Promise<ParsedSource> {
  if (change.status === "deleted")
    return { ...NOTHING, kind: "deleted", refactoring, clues: await cluesOfDeleted(change) };
  const language = languageOf(change.path);
  if (change.before === change.after || language?.isStub?.(change.path, change.after))
    return { ...NOTHING, kind: "inert" };
  const analysis = await withParsedChange(change, (parsed) => bySyntax(change, parsed, refactoring));
  if (typeof analysis !== "string") return analysis;
  const { isIgnored, added } = exclusionsOf(change, new Set(addedLines(change.hunks)));
  const addedMarkers = added(addedLines(change.hunks));
  return { ...NOTHING, kind: "code", fallback: analysis, addedMarkers, code: asTheyAre(change, isIgnored) };
}

/** Its definitions may live on elsewhere. */
async function cluesOfDeleted(change: FileChange): Promise<Clues | null> {
  const read = await withParsedChange(change, (parsed) => ({ clues: parsed.edits && cluesIn(parsed, parsed.edits) }));
  return typeof read === "string" ? null : read.clues;
}

function without({ added, removed }: Edits, ids: EditIds | undefined, lints: ReadonlySet<Statement>): Edits {
  const rest = (statements: Statement[], aside = new Set<number>()): Statement[] =>
    statements.filter((statement, id) => !aside.has(id) && !lints.has(statement));
  return { added: rest(added, new Set(ids?.added)), removed: rest(removed, new Set(ids?.removed)) };
}

/** The tree is broken around the change, but it still shows comments, and mostly where functions are. */
function despiteErrors(change: FileChange, file: Statement, isExempt: (line: number) => boolean): ChangedCode {
  const { syntax, node: root } = file;
  const { source } = root;
  const isComment = (line: number): boolean => {
    const text = source.text.slice(source.offsetOf(line), source.offsetOf(line + 1));
    const ends = [text.search(/\S/), text.trimEnd().length - 1].map((column) =>
      root.at(source.offsetOf(line) + column),
    );
    return ends[0] === ends[1] && Boolean(ends[0]?.isComment);
  };
  const code = asTheyAre(change, (line) => isExempt(line) || isComment(line));
  const around = functionsAround(file, code.lines);
  const isHeader = familyOf(change.path)?.files.header?.test(change.path);
  const canRun = (line: number): boolean =>
    !syntax.preprocessed || (!source.line(line).startsWith("#") && (!isHeader || within(around, line)));
  const functions = innermost(around, code.lines);
  return { ...code, executable: code.lines.filter(canRun), functions, symbols: symbolsOf([], functions) };
}

function bySyntax(change: FileChange, parsed: ParsedChange, refactoring: Refactoring | null): ParsedSource {
  const { syntax, before, after, edits, addedLines } = parsed;
  const { isIgnored, mayBeUnlisted, added } = exclusionsOf(change, addedLines, parsed);
  const [oldTests, newTests] = [inlineTestsIn(syntax, before.node), inlineTestsIn(syntax, after.node)];
  const hasTests = newTests.length > 0 && syntax.inlineTests?.proof.test(change.after);
  const editsWhere = ({ added, removed }: Edits, inTests: boolean): Edits => ({
    added: added.filter(({ line }) => within(newTests, line) === inTests),
    removed: removed.filter(({ line }) => within(oldTests, line) === inTests),
  });

  if (!edits) {
    const code = despiteErrors(change, after, (line) => isIgnored(line) || within(newTests, line));
    const inlineTests = hasTests ? analyseTestLines(change, (line) => within(newTests, line)) : null;
    return {
      ...NOTHING,
      kind: "code",
      fallback: "syntax-error",
      addedMarkers: added([...addedLines]),
      inlineTests,
      code,
    };
  }

  const lints = lintEdits(edits);
  const rest = without(edits, refactoring?.edits, lints);
  const [own, inTests] = [editsWhere(rest, false), editsWhere(rest, true)];
  const tests = oldTests.length > 0 || hasTests ? analyseTestEdits(parsed, inTests, [oldTests, newTests]) : null;
  const statements = changedStatements(parsed, { ...own, added: addedCode(own) }, change.hunks);
  const addedMarkers = added(ascending(statements.flatMap(({ lines }) => lines)));
  const changed = statements.flatMap((each) => {
    const lines = each.lines.filter((line) => !isIgnored(line));
    const isExempt = each.lines.length > 0 ? lines.length === 0 : isIgnored(each.statement.line);
    return isExempt ? [] : { ...each, lines };
  });
  const kind = kindOf(own, changed.length > 0);
  const isNoCode = kind === "inert" && inTests.added.length + inTests.removed.length + lints.size > 0;
  const isExempt = (line: number): boolean => mayBeUnlisted(line) || within(newTests, line);
  const landmarks = () => landmarksOf(syntax, after.node, change.hunks, isExempt);
  const code = kind === "code" ? { ...fromStatements(after, changed), landmarks: landmarks() } : null;
  const isRefactoring = refactoring !== null && (kind === "inert" || kind === "no-code");
  return {
    kind: isRefactoring ? "refactoring" : isNoCode ? "no-code" : kind,
    fallback: null,
    addedMarkers,
    inlineTests: hasTests ? tests : null,
    formerTests: hasTests ? null : tests,
    clues: refactoring ? null : cluesIn(parsed, edits),
    refactoring,
    code,
  };
}

/** Without syntax to go by, every added line that is not blank counts. */
function asTheyAre(change: FileChange, isExempt: (line: number) => boolean): ChangedCode {
  const source = new SourceText(change.after);
  const lines = addedLines(change.hunks).filter((line) => source.line(line) !== "" && !isExempt(line));
  return { lines, executable: lines, statements: [], functions: [], symbols: [], landmarks: [] };
}

function fromStatements(file: Statement, changed: readonly ChangedStatement[]): Omit<ChangedCode, "landmarks"> {
  const lines = ascending(changed.flatMap((each) => each.lines));
  const lastLine = changed.reduce((last, { statement }) => Math.max(last, statement.endLine), 0);
  const around = functionsAround(file, [lines[0] ?? lastLine, lastLine]);
  // Producers for compiled languages list no constant or field, so that no test could make one run.
  const runs = ({ statement: { syntax, role, node }, lines: [line = 0] }: ChangedStatement): boolean =>
    role !== "directive" && (syntax.runsAtTopLevel || within(around, line) || isInFunction(syntax, node));
  const executable = ascending(changed.filter(runs).flatMap((each) => each.lines.slice(0, 1)));
  const statements = changed.filter(({ own }) => own.size > 1).map(linesOfStatement);
  const functions = innermost(around, lines);
  return { lines, executable, statements, functions, symbols: symbolsOf(changed, functions) };
}

function functionsAround({ syntax, node: root }: Statement, lines: readonly number[]): ChangedCode["functions"] {
  const [start, end] = [lines[0], lines.at(-1)];
  if (!start || !end) return [];
  return functionsIn(syntax, root, { start, end }).map(({ body, ...found }) => {
    const opening = /^(?:\{|do\b)?\s*/.exec(root.source.text.slice(body.start, body.end))?.[0] ?? "";
    return { ...found, bodyLine: root.source.lineAt(body.start + opening.length) };
  });
}

function innermost(functions: ChangedCode["functions"], lines: readonly number[]): ChangedCode["functions"] {
  const byLine = holdersByLine(functions);
  const holders = new Set(lines.map((line) => byLine.get(line)));
  return functions.filter((found) => holders.has(found));
}

/** The changed functions, constants, fields and classes. A test reaches a constructor by the name of its class. */
function symbolsOf(changed: readonly ChangedStatement[], around: ChangedCode["functions"]): string[] {
  const functions = around.map(({ name }) => name);
  const nameOf = (statement: Statement | null): string => (statement && declaredName(statement.node)) ?? "";
  const classOf = (statement: Statement | null): string =>
    statement ? (CONSTRUCTOR.test(nameOf(statement)) ? nameOf(statement.parent) : classOf(statement.parent)) : "";
  const statements = changed.map(({ statement }) => statement);
  const names = [
    ...functions,
    ...statements.filter(({ syntax, node }) => !isInFunction(syntax, node)).map(nameOf),
    ...(functions.some((name) => CONSTRUCTOR.test(name)) ? statements.map(classOf) : []),
  ];
  return [...new Set(names)].filter((name) => name !== "" && !CONSTRUCTOR.test(name));
}

const identityOf = ({ node }: Statement): string | undefined => {
  const name = declaredName(node);
  return name && `${node.type} ${name}`;
};

/** The added statements that are code. That includes a declaration that lost its value or attribute. */
export function addedCode({ added, removed }: Edits): Statement[] {
  if (added.every(({ role }) => role !== "declaration")) return added;
  const wasCode = new Set(removed.filter(({ role }) => role === "code").map(identityOf));
  wasCode.delete(undefined);
  return added.filter((statement) => statement.role !== "declaration" || wasCode.has(identityOf(statement)));
}

/** @param needsTest Whether any added code is left once ignored lines are taken away. */
export function kindOf({ added, removed }: Edits, needsTest: boolean): ChangeKind {
  if (needsTest || removed.some(({ role }) => role === "directive")) return "code";
  if (added.length === 0) return removed.length === 0 ? "inert" : "removal";
  const addsOnlyDeclarations = added.every(({ role }) => role === "declaration");
  return addsOnlyDeclarations && removed.some(({ role }) => role === "code") ? "removal" : "no-code";
}
