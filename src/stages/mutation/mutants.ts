// The mutants of a changed file: which expressions get them, and in what order they are tried.
import type { JudgedFile } from "../../gates/file/judge.js";
import type { FileChange } from "../../git/diff.js";
import { addedLines, removedLines } from "../../git/diff.js";
import type { Family } from "../../languages/language.js";
import { languageOf } from "../../languages/registry.js";
import { anyWithin, within } from "../../model/ranges.js";
import type { Mutant, MutationOperator, NamedRange } from "../../model/result.js";
import { mutationOptOuts } from "../../patch/source/markers.js";
import type { Node } from "../../syntax/node.js";
import { enclosingFunctions, hasBody, inlineTestsIn, isBroken } from "../../syntax/outline.js";
import { withTrees } from "../../syntax/parser.js";
import type { Syntax } from "../../syntax/rules.js";
import { Statement } from "../../syntax/statement.js";
import { countEach, groupBy } from "../../util/collections.js";
import { createProbeTest, isConditionallyCompiled, isIdentityShortcut, isLeftAlone, isThrow } from "./left-alone.js";
import type { Holder, Replacement } from "./operators.js";
import { findReplacements } from "./operators.js";

export interface PlannedMutant extends Replacement {
  mutant: Omit<Mutant, "status">;
  /** The lower, the more its survival would say. */
  priority: number;
  /** A build may leave its code out. */
  isConditional: boolean;
}

export interface Changed extends Pick<JudgedFile, "lines"> {
  change: Pick<FileChange, "path" | "before" | "after" | "hunks">;
  analysis: { executable: readonly number[]; functions: readonly (NamedRange & { ran: boolean | null })[] };
}

/** `telling` leaves out a wrong return value where there is a finer mistake: whatever catches that catches both. */
type Choice = "telling" | "all";

export interface Mutants {
  /** The candidates of each line, best first. */
  lines: PlannedMutant[][];
  /** How many were not made, since their code is none to test. */
  leftAlone: number;
}

/** A line stops at its first survivor. That a function can return anything says more than that a boundary can move. */
const ORDER: MutationOperator[] = [
  "return",
  "throw",
  "statement",
  "condition",
  "operand",
  "connector",
  "negation",
  "boundary",
  "arithmetic",
];
const MAX_PER_LINE = 5;

/** A replacement in its place. */
interface Placed extends Replacement {
  statement: Statement;
  /** The innermost named function. */
  functionName: string | null;
  original: string;
}

export async function candidatesOf(file: Changed, choice: Choice = "telling"): Promise<Mutants> {
  const { path, before, after } = file.change;
  const { syntax, family } = languageOf(path) ?? {};
  const found =
    syntax &&
    family &&
    (await withTrees(syntax, [before, after], (roots) => findCandidates(syntax, family, roots, file, choice)));
  const lines = [...groupBy(found?.candidates ?? [], ({ mutant }) => mutant.line)]
    .sort(([a], [b]) => a - b)
    .map(([, line]) => line.sort((a, b) => a.priority - b.priority).slice(0, MAX_PER_LINE));
  return { lines, leftAlone: found?.leftAlone ?? 0 };
}

function findCandidates(
  syntax: Syntax,
  family: Family,
  [oldRoot, root]: readonly [Node, Node],
  { change, analysis, lines }: Changed,
  choice: Choice,
): { candidates: PlannedMutant[]; leftAlone: number } {
  const { source } = root;
  const program = new Statement(syntax, root);
  const exempt = [...mutationOptOuts(program), ...inlineTestsIn(syntax, root)];
  const added = addedLines(change.hunks);
  const executable = new Set(analysis.executable);
  const neverRan = new Set(lines?.uncovered.filter((line) => !lines.partial.includes(line)));
  const idle = analysis.functions.filter(({ ran }) => ran === false);
  const isWanted = ({ statement, start, end }: Placed): boolean => {
    const line = source.lineAt(start);
    const ran = !neverRan.has(statement.line) && !neverRan.has(line) && !within(idle, line);
    return ran && !within(exempt, line) && anyWithin(added, { start: line, end: source.lineAt(end) });
  };
  const statements = statementsOn(program, analysis.executable).filter(({ tokens }) =>
    tokens.some(({ start }) => executable.has(source.lineAt(start))),
  );

  // A mutant that the old code had too is not this change's to answer for, though it shares a line with the change.
  const old = countEach(
    statementsOn(new Statement(syntax, oldRoot), removedLines(change.hunks)).flatMap(replacementsIn).map(identityOf),
  );
  const isTouched = (each: Placed): boolean => {
    const count = old.get(identityOf(each)) ?? 0;
    old.set(identityOf(each), count - 1);
    return count <= 0;
  };
  const touched = statements.flatMap((statement) => {
    const own = replacementsIn(statement).filter(isWanted).filter(isTouched);
    const finer = own.filter(({ isCoarse }) => !isCoarse);
    return choice === "telling" && finer.length > 0 ? finer : own;
  });

  const probesPlatform = createProbeTest(program, family);
  const isWorthTesting = ({ statement, functionName, operator, original, isIncidental }: Placed): boolean =>
    !isIncidental &&
    !isLeftAlone(statement) &&
    ![statement, statement.parent].some((each) => each && isIdentityShortcut(each, functionName)) &&
    !(["condition", "operand", "connector", "negation", "boundary"].includes(operator) && probesPlatform(original));
  const candidates = touched
    .filter(isWorthTesting)
    .map(({ statement, functionName, original, ...each }): PlannedMutant => {
      const { operator, start, end, replacement } = each;
      const [line, endLine] = [source.lineAt(start), source.lineAt(end)];
      const [column, endColumn] = [start - source.offsetOf(line) + 1, end - source.offsetOf(endLine) + 1];
      return {
        ...each,
        // One that may keep a loop from ending takes long to judge.
        priority: ORDER.indexOf(operator) + (each.isInLoopCondition ? ORDER.length : 0),
        isConditional: isConditionallyCompiled(statement),
        mutant: { line, column, endLine, endColumn, function: functionName, operator, original, replacement },
      };
    });
  return { candidates, leftAlone: touched.length - candidates.length };
}

const identityOf = ({ functionName, operator, original, replacement }: Placed): string =>
  JSON.stringify([functionName, operator, ...[original, replacement].map((code) => code.replace(/[\s;]+/g, ""))]);

function statementsOn(outer: Statement, lines: readonly number[]): Statement[] {
  return outer.children
    .filter(({ line, endLine }) => anyWithin(lines, { start: line, end: endLine }))
    .flatMap((statement) => [statement, ...statementsOn(statement, lines)]);
}

function replacementsIn(statement: Statement): Placed[] {
  const { syntax, node } = statement;
  const all = holdersOf(statement).flatMap((holder) =>
    findReplacements(statement, holder).filter(({ start }) => holder.start <= start && start < holder.body.end),
  );
  return [...groupBy(all, ({ start, end, replacement }) => `${start} ${end} ${replacement}`).values()].map(
    ([first]) => {
      const innermost = first.start < node.end ? node.at(first.start) : node;
      const named = enclosingFunctions(syntax, innermost).find(({ name }) => name !== undefined);
      // What goes into an error is its wording.
      const isIncidental = first.isIncidental || (isThrow(statement) && first.operator === "arithmetic");
      return {
        ...first,
        isIncidental,
        statement,
        functionName: named?.name ?? null,
        original: node.source.text.slice(first.start, first.end),
      };
    },
  );
}

/**
 * The function around a statement or, for one at the top, those that it defines in one expression. Other code runs as
 * the file loads, where a mistake fails every test or none.
 */
function holdersOf({ syntax, node, tokens }: Statement): Holder[] {
  const functionAround = (inner: Node | null) => enclosingFunctions(syntax, inner).find(hasBody);
  const enclosing = functionAround(node.parent);
  const functions = enclosing ? [enclosing] : tokens.flatMap((token) => functionAround(token.node) ?? []);
  return [...new Map(functions.map((found) => [found.node, found])).values()]
    .filter((found) => !isBroken(syntax, found))
    .map(({ name, head, body }) => ({
      start: head.start,
      header: node.source.text.slice(head.start, body.start),
      body,
      isNamed: Boolean(name),
    }));
}

/** Whether a file still parses with a mutant in place. */
export async function parsesWith(
  { path, after }: Changed["change"],
  { start, end, code }: PlannedMutant,
): Promise<boolean> {
  const syntax = languageOf(path)?.syntax;
  const text = after.slice(0, start) + code + after.slice(end);
  return !(syntax && (await withTrees(syntax, [after, text], ([before, now]) => now.hasError && !before.hasError)));
}
