// What a change to one source file amounts to, and which of its lines ran.
import type { FileCoverage } from "../coverage/model.js";
import { addedLines } from "../git/hunks.js";
import type { FileChange } from "../git/model.js";
import { languageOf } from "../languages/registry.js";
import type { LineRange, Lines } from "../result.js";
import { declaredName } from "../syntax/names.js";
import { functionsIn, inlineTestsIn, isInFunction, type OutlinedFunction } from "../syntax/outline.js";
import { SourceText } from "../syntax/source-text.js";
import type { Statement } from "../syntax/statement.js";
import { type ChangedStatement, changedStatements } from "./changed-lines.js";
import type { Edits } from "./edits.js";
import { addedCode, kindOf } from "./kind.js";
import { exclusionsOf } from "./markers.js";
import { ascending, gapFinder, hasRun, measure, type Records, recordsOf } from "./measure.js";
import type { SourceAnalysis } from "./model.js";
import { type ParsedChange, withParsedChange } from "./parse-change.js";
import { analyseTestEdits, analyseTestLines } from "./test.js";

const CONSTRUCTOR = /^(?:constructor|__init__|__construct|initialize|init|new)$/;

const NOTHING: Omit<SourceAnalysis, "kind"> = {
  fallback: null,
  measured: null,
  executable: [],
  functions: [],
  symbols: [],
  inlineTests: null,
  addedMarkers: [],
  gapsOf: () => [],
};

/** The changed code, however it was found. */
interface ChangedCode {
  lines: number[];
  executable: number[];
  recordsIn(report: Lines): Records;
  /** The functions around it, each with the line on which its statements start. */
  functions: (OutlinedFunction & { bodyLine: number })[];
}

export async function analyseSource(change: FileChange, coverage: FileCoverage | undefined): Promise<SourceAnalysis> {
  if (change.status === "deleted") return { ...NOTHING, kind: "deleted" };
  const isStub = languageOf(change.path)?.isStub?.(change.path, change.after);
  if (change.before === change.after || isStub) return { ...NOTHING, kind: "inert" };
  const analysis = await withParsedChange(change, (parsed) => bySyntax(change, parsed, coverage));
  if (typeof analysis !== "string") return analysis;
  const added = new Set(addedLines(change.hunks));
  const { isIgnored, added: addedMarkers } = exclusionsOf(change, added);
  const code = asTheyAre(change, isIgnored);
  return { ...NOTHING, kind: "code", fallback: analysis, addedMarkers, ...evidenceOn(code, added, coverage) };
}

const within = (ranges: readonly LineRange[], line: number): boolean =>
  ranges.some(({ start, end }) => start <= line && line <= end);

function bySyntax(change: FileChange, parsed: ParsedChange, coverage: FileCoverage | undefined): SourceAnalysis {
  const { syntax, before, after, edits, addedLines } = parsed;
  const { isIgnored, added: addedMarkers } = exclusionsOf(change, addedLines, parsed);
  const [oldTests, newTests] = [inlineTestsIn(syntax, before.node), inlineTestsIn(syntax, after.node)];
  const hasTests = newTests.length > 0 && syntax.inlineTests?.proof.test(change.after);
  const editsWhere = ({ added, removed }: Edits, inTests: boolean): Edits => ({
    added: added.filter(({ line }) => within(newTests, line) === inTests),
    removed: removed.filter(({ line }) => within(oldTests, line) === inTests),
  });

  if (!edits) {
    const code = asTheyAre(change, (line) => isIgnored(line) || within(newTests, line));
    const inlineTests = hasTests ? analyseTestLines(change, (line) => within(newTests, line)) : null;
    const evidence = evidenceOn({ ...code, functions: functionsAround(after, code.lines) }, addedLines, coverage);
    return { ...NOTHING, kind: "code", fallback: "syntax-error", addedMarkers, inlineTests, ...evidence };
  }

  const [own, inTests] = [editsWhere(edits, false), editsWhere(edits, true)];
  const inlineTests = hasTests ? analyseTestEdits(parsed, inTests) : null;
  const changed = changedStatements(parsed, { ...own, added: addedCode(own) }, change.hunks).flatMap((each) => {
    const lines = each.lines.filter((line) => !isIgnored(line));
    const isExempt = each.lines.length > 0 ? lines.length === 0 : isIgnored(each.statement.line);
    return isExempt ? [] : { ...each, lines };
  });
  const kind = kindOf(own, changed.length > 0);
  const onlyTests = kind === "inert" && inTests.added.length + inTests.removed.length > 0;
  const analysis = { ...NOTHING, kind: onlyTests ? "no-code" : kind, addedMarkers, inlineTests };
  if (kind !== "code") return analysis;

  const evidence = evidenceOn(fromStatements(after, changed), addedLines, coverage);
  return { ...analysis, ...evidence, symbols: symbolsOf(changed, evidence.symbols) };
}

/** Without syntax to go by, every added line that is not blank counts. */
function asTheyAre(change: FileChange, isExempt: (line: number) => boolean): ChangedCode {
  const source = new SourceText(change.after);
  const lines = addedLines(change.hunks).filter((line) => source.line(line) !== "" && !isExempt(line));
  return { lines, executable: lines, recordsIn: () => new Map(lines.map((line) => [line, line])), functions: [] };
}

function fromStatements(file: Statement, changed: readonly ChangedStatement[]): ChangedCode {
  const lines = ascending(changed.flatMap((each) => each.lines));
  const lastLine = changed.reduce((last, { statement }) => Math.max(last, statement.endLine), 0);
  const functions = functionsAround(file, [lines[0] ?? lastLine, lastLine]);
  // Producers for compiled languages list no constant or field, so that no test could make one run.
  const runs = ({ statement: { syntax, role, node }, lines: [line = 0] }: ChangedStatement): boolean =>
    role !== "directive" && (syntax.runsAtTopLevel || within(functions, line) || isInFunction(syntax, node));
  const executable = ascending(changed.filter(runs).flatMap((each) => each.lines.slice(0, 1)));
  return { lines, executable, recordsIn: (report) => recordsOf(changed, report), functions };
}

function functionsAround({ syntax, node: root }: Statement, lines: readonly number[]): ChangedCode["functions"] {
  const [start, end] = [lines[0], lines.at(-1)];
  if (!start || !end) return [];
  return functionsIn(syntax, root, { start, end }).map((found) => {
    const opening = /^(?:\{|do\b)?\s*/.exec(root.source.text.slice(found.body.start, found.body.end))?.[0] ?? "";
    return { ...found, bodyLine: root.source.lineAt(found.body.start + opening.length) };
  });
}

/** The changed functions, constants, fields and classes. A test reaches a constructor by the name of its class. */
function symbolsOf(changed: readonly ChangedStatement[], functions: readonly string[]): string[] {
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

function evidenceOn(
  { lines, executable, recordsIn, functions }: ChangedCode,
  added: ReadonlySet<number>,
  coverage: FileCoverage | undefined,
): Pick<SourceAnalysis, "measured" | "executable" | "functions" | "symbols" | "gapsOf"> {
  const report = coverage?.lines() ?? null;
  const measured = report && measure(recordsIn(report), report);
  const holders = new Map(lines.map((line) => [line, functions.findLast((found) => within([found], line))]));
  const changed = new Set(holders.values());
  const records = (report && functions.length > 0 && coverage?.functions()) || [];
  const counted = new Set(measured ? [...measured.covered, ...measured.uncovered] : executable);
  const innermost = functions.filter((found) => changed.has(found));
  return {
    measured,
    executable,
    functions: innermost.map((found) => {
      const { name, start, end, isPublic } = found;
      return { name, start, end, isPublic, ran: report && hasRun(found, report, records) };
    }),
    symbols: [...new Set(innermost.map(({ name }) => name))],
    gapsOf: gapFinder(
      (line) => holders.get(line),
      (line) => added.has(line) && !counted.has(line),
    ),
  };
}
