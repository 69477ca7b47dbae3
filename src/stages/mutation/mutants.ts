// The mutants of a changed file: which statements get them, and in what order they are tried.
import type { JudgedFile } from "../../gates/file/judge.js";
import type { FileChange } from "../../git/diff.js";
import { addedLines } from "../../git/diff.js";
import { languageOf } from "../../languages/registry.js";
import { anyWithin, within } from "../../model/ranges.js";
import type { Mutant, MutationOperator, NamedRange } from "../../model/result.js";
import { mutationOptOuts } from "../../patch/source/markers.js";
import type { Node } from "../../syntax/node.js";
import { inlineTestsIn, partsOf } from "../../syntax/outline.js";
import { withTrees } from "../../syntax/parser.js";
import type { Syntax } from "../../syntax/rules.js";
import { Statement } from "../../syntax/statement.js";
import { groupBy } from "../../util/collections.js";
import { isArid, isThrow } from "./arid.js";
import type { Holder, Mistake } from "./operators.js";
import { mistakesIn } from "./operators.js";

export interface Candidate extends Mistake {
  mutant: Omit<Mutant, "status">;
  /** The lower, the more its survival would say. */
  priority: number;
}

export interface Changed extends Pick<JudgedFile, "lines"> {
  change: Pick<FileChange, "path" | "before" | "after" | "hunks">;
  analysis: { executable: readonly number[]; functions: readonly (NamedRange & { ran: boolean | null })[] };
}

/** The likeliest to survive and be worth a test come first, since a line stops at its first survivor. */
const ORDER: MutationOperator[] = [
  "boundary",
  "operand",
  "condition",
  "connector",
  "negation",
  "throw",
  "statement",
  "arithmetic",
  "return",
];
const MAX_PER_LINE = 5;

/** The candidates of each line, best first. */
export async function candidatesOf(file: Changed): Promise<{ lines: Candidate[][]; leftAlone: number }> {
  const { path, after } = file.change;
  const syntax = languageOf(path)?.syntax;
  const found = syntax ? await withTrees(syntax, [after], ([root]) => findCandidates(syntax, root, file)) : null;
  const rank = ({ operator, isInLoopCondition }: Candidate): number =>
    ORDER.indexOf(operator) + (isInLoopCondition ? ORDER.length : 0);
  const lines = [...groupBy(found ?? [], ({ mutant }) => mutant.line)]
    .sort(([a], [b]) => a - b)
    .map(([, line]) => line.sort((a, b) => rank(a) - rank(b)).slice(0, MAX_PER_LINE));
  return { lines, leftAlone: 0 };
}

function findCandidates(syntax: Syntax, root: Node, { change, analysis, lines }: Changed): Candidate[] {
  const { source } = root;
  const program = new Statement(syntax, root);
  const exempt = [...mutationOptOuts(program), ...inlineTestsIn(syntax, root)];
  const added = addedLines(change.hunks);
  const executable = new Set(analysis.executable);
  const neverRan = new Set(lines?.uncovered.filter((line) => !lines.partial.includes(line)));
  const idle = analysis.functions.filter(({ ran }) => ran === false);
  const isWanted = (statement: Statement): boolean => {
    const own = statement.tokens.map(({ start }) => source.lineAt(start));
    return own.some((line) => executable.has(line)) && !neverRan.has(statement.line) && !isArid(statement);
  };

  return changedStatements(program, analysis.executable)
    .filter(isWanted)
    .flatMap((statement) => {
      const mistakes = holdersOf(syntax, statement).flatMap((holder) =>
        mistakesIn(statement, holder).filter(({ start }) => holder.start <= start && start < holder.body.end),
      );
      const distinct = groupBy(mistakes, ({ start, end, replacement }) => `${start} ${end} ${replacement}`);
      // What goes into an error is its wording.
      return [...distinct.values()]
        .map(([first]) => first)
        .filter(({ operator }) => !isThrow(statement) || operator !== "arithmetic");
    })
    .map((mistake): Candidate => {
      const { operator, start, end, replacement } = mistake;
      const [line, endLine] = [source.lineAt(start), source.lineAt(end)];
      const [column, endColumn] = [start - source.offsetOf(line) + 1, end - source.offsetOf(endLine) + 1];
      const original = source.text.slice(start, end);
      const holder = analysis.functions.findLast((found) => within([found], line));
      return {
        ...mistake,
        priority: 0,
        mutant: { line, column, endLine, endColumn, function: holder?.name ?? null, operator, original, replacement },
      };
    })
    .filter(({ mutant: { line, endLine } }) => anyWithin(added, { start: line, end: endLine }))
    .filter(({ mutant: { line } }) => !neverRan.has(line) && !within(exempt, line) && !within(idle, line));
}

function changedStatements(outer: Statement, lines: readonly number[]): Statement[] {
  return outer.children
    .filter(({ line, endLine }) => anyWithin(lines, { start: line, end: endLine }))
    .flatMap((statement) => [statement, ...changedStatements(statement, lines)]);
}

/**
 * The function around a statement or, for one at the top, those that it defines in one expression. Other code runs as
 * the file loads, where a mistake fails every test or none.
 */
function holdersOf(syntax: Syntax, { node, tokens }: Statement): Holder[] {
  const isFunction = (outer: Node): boolean =>
    syntax.functions.has(outer.type) && partsOf(syntax, outer)?.body !== undefined;
  const enclosing = node.parent?.closest(isFunction);
  const functions = enclosing
    ? [enclosing]
    : [...new Set(tokens.flatMap((token) => token.node.closest(isFunction) ?? []))];
  return functions.flatMap((found) => {
    const { name, head, body } = partsOf(syntax, found) ?? {};
    if (!head || !body || (found.hasError && !syntax.preprocessed)) return [];
    return { start: head.start, header: node.source.text.slice(head.start, body.start), body, isNamed: Boolean(name) };
  });
}

/** Whether a file still parses with a mutant in place. */
export async function parsesWith(
  { path, after }: Changed["change"],
  { start, end, replacement, code }: Candidate,
): Promise<boolean> {
  const syntax = languageOf(path)?.syntax;
  const text = after.slice(0, start) + (code ?? replacement) + after.slice(end);
  return !(syntax && (await withTrees(syntax, [after, text], ([before, now]) => now.hasError && !before.hasError)));
}
