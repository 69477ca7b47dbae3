// The changed code of one file: its lines, and the functions and names that they belong to.
import type { FileChange } from "../../git/diff.js";
import { addedLines } from "../../git/diff.js";
import { familyOf } from "../../languages/registry.js";
import { ascending, within } from "../../model/ranges.js";
import {
  attributesOf,
  declaredName,
  functionAt,
  functionOf,
  functionsIn,
  isConstructor,
  isInFunction,
  modifiersOf,
} from "../../syntax/outline.js";
import type { Syntax } from "../../syntax/rules.js";
import { SourceText } from "../../syntax/source-text.js";
import type { Statement } from "../../syntax/statement.js";
import type { ChangedCode } from "../model.js";
import { hasBase, isSpecialName } from "../refactoring/doubts.js";
import { conditionalsAround, type EditedStatement, linesOfStatements } from "./changed-lines.js";
import { holdersByLine } from "./measure.js";

/** Without syntax to go by, every added line that is not blank counts. */
export function asTheyAre(change: FileChange, isExempt: (line: number) => boolean): ChangedCode {
  const source = new SourceText(change.after);
  const lines = addedLines(change.hunks).filter((line) => source.line(line) !== "" && !isExempt(line));
  return {
    lines,
    executable: lines,
    reworded: [],
    statements: [],
    functions: [],
    conditionals: [],
    calledByName: [],
    symbols: [],
    landmarks: [],
  };
}

export function fromStatements(
  file: Statement,
  changed: readonly EditedStatement[],
  rewordings: ReadonlySet<Statement>,
): Omit<ChangedCode, "landmarks"> {
  const lines = ascending(changed.flatMap((each) => each.lines));
  const lastLine = changed.reduce((last, { statement }) => Math.max(last, statement.endLine), 0);
  const around = functionsAround(file, [lines[0] ?? lastLine, lastLine]);
  // Producers for compiled languages list no constant or field, so that no test could make one run.
  const runs = ({ statement: { syntax, role, node }, lines: [line = 0] }: EditedStatement): boolean =>
    role !== "directive" && (syntax.runsAtTopLevel || within(around, line) || isInFunction(syntax, node));
  const running = changed.filter(runs);
  const executable = ascending(running.flatMap((each) => each.lines.slice(0, 1)));
  const statements = linesOfStatements(changed);
  const functions = innermost(around, lines);
  const otherLines = new Set(changed.flatMap((each) => (rewordings.has(each.statement) ? [] : each.lines)));
  return {
    lines,
    executable,
    reworded: lines.filter((line) => !otherLines.has(line)),
    statements,
    functions,
    conditionals: conditionalsAround(running),
    calledByName: changed.flatMap(({ statement }) => calledByName(statement) ?? []),
    symbols: symbolsOf(file.syntax, changed, functions),
  };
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
  const byLine = holdersByLine(functions.map((found) => ({ ...found, start: found.top, found })));
  const holders = new Set(lines.map((line) => byLine.get(line)?.found));
  return functions.filter((found) => holders.has(found));
}

/** The changed functions, constants, fields and classes. A test reaches a constructor by the name of its class. */
function symbolsOf(syntax: Syntax, changed: readonly EditedStatement[], around: ChangedCode["functions"]): string[] {
  const functions = around.map(({ name }) => name);
  const nameOf = (statement: Statement | null): string => (statement && declaredName(statement.node)) ?? "";
  const classOf = (statement: Statement | null): string =>
    statement ? (isConstructor(syntax, nameOf(statement)) ? nameOf(statement.parent) : classOf(statement.parent)) : "";
  const statements = changed.map(({ statement }) => statement);
  const names = [
    ...functions,
    ...statements.filter(({ node }) => !isInFunction(syntax, node)).map(nameOf),
    ...(functions.some((name) => isConstructor(syntax, name)) ? statements.map(classOf) : []),
  ];
  return [...new Set(names)].filter((name) => name !== "" && !isConstructor(syntax, name));
}

/** The name of the public function that a statement defines, unless a framework or a base class may call it. */
function calledByName(statement: Statement): string | undefined {
  const { syntax, node, parent, text } = statement;
  const definition = isInFunction(syntax, node) ? undefined : functionOf(statement);
  const { name, head } = (definition && functionAt(syntax, definition)) ?? {};
  if (!name || !head || !syntax.isPublic(head, name) || isSpecialName(syntax, name) || isConstructor(syntax, name))
    return undefined;
  const mayImplement = (parent && hasBase(parent)) || head.field("receiver") || modifiersOf(head).includes("override");
  const mayBeHook = mayImplement || attributesOf(head).length > 0 || text.startsWith("export default");
  return mayBeHook ? undefined : name;
}

/** The tree is broken around the change, but it still shows comments, and mostly where functions are. */
export function despiteErrors(change: FileChange, file: Statement, isExempt: (line: number) => boolean): ChangedCode {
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
  return { ...code, executable: code.lines.filter(canRun), functions, symbols: symbolsOf(syntax, [], functions) };
}
