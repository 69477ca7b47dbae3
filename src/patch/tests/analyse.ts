// What a change to one test file amounts to.
import type { FileChange } from "../../git/diff.js";
import { addedLines, removedLines } from "../../git/diff.js";
import { familyOf } from "../../languages/registry.js";
import { attributesOf, declaredName } from "../../syntax/outline.js";
import type { Token } from "../../syntax/rules.js";
import { SourceText } from "../../syntax/source-text.js";
import type { Statement } from "../../syntax/statement.js";
import { countEach, memoize } from "../../util/collections.js";
import { identifiersOf } from "../../util/text.js";
import type { Edits, EditsInPlace } from "../edits.js";
import { findLintEdits } from "../lints.js";
import { type ParsedChange, withParsedChange } from "../parse-change.js";
import { isVacuous } from "./assertions.js";
import type { TestRanges } from "./inventory.js";
import { touchedUnits } from "./inventory.js";
import type { TestAnalysis } from "./model.js";
import {
  codeOf,
  countSkipWords,
  isSkipped,
  onlyChecksTypes,
  onlySkips,
  skippedBy,
  skips,
  spell,
  testTitleOf,
  titleOf,
  withoutTitle,
} from "./test-case.js";

const COMMENT_LINE = /^(?:\/\/|\/\*|\*(?:\s|\/|$)|#(?:\s|$)|--\s)/;

export async function analyseTest(change: FileChange): Promise<TestAnalysis> {
  if (change.before === change.after) return { changedInSubstance: false, written: [], before: [], after: [] };
  const parsed = await withParsedChange(change, (trees) =>
    trees.edits ? analyseTestEdits(trees, withoutLintEdits(trees, trees.edits)) : analyseTestLines(change),
  );
  const analysis = typeof parsed === "string" ? analyseTestLines(change) : parsed;
  return familyOf(change.path)?.tests.typeTest?.test(change.path)
    ? { ...analysis, changedInSubstance: false, before: [], after: [] }
    : analysis;
}

function withoutLintEdits(parsed: ParsedChange, edits: EditsInPlace): Edits {
  const lints = findLintEdits(parsed, edits);
  const rest = (statements: Statement[]): Statement[] => statements.filter((statement) => !lints.has(statement));
  return { added: rest(edits.added), removed: rest(edits.removed) };
}

/** Without syntax to go by, an added line counts unless it is a comment or was only re-spaced. */
export function analyseTestLines(change: FileChange, isTest: (line: number) => boolean = () => true): TestAnalysis {
  const [before, after] = [new SourceText(change.before), new SourceText(change.after)];
  const squeezed = (text: string): string => text.replace(/\s/g, "");
  const removed = new Set(removedLines(change.hunks).map((line) => squeezed(before.line(line))));
  const written = addedLines(change.hunks)
    .filter(isTest)
    .map((line) => ({ line, code: after.line(line), isSubstantial: true }))
    .filter(({ code }) => code !== "" && !COMMENT_LINE.test(code) && !removed.has(squeezed(code)));
  return { changedInSubstance: written.length > 0, written, before: [], after: [] };
}

/** The code that a change adds to a test file, without comments. */
export const addedCodeOf = ({ written }: TestAnalysis): string => written.map(({ code }) => code).join("\n");

/** A statement that the change writes, as against one that it moves or only shortens. */
interface Edited {
  statement: Statement;
  /** Its tokens on added lines. */
  tokens: Token[];
  /** For the head of a test or group, what it was before. */
  former: Statement | undefined;
}

export function analyseTestEdits(parsed: ParsedChange, { added, removed }: Edits, ranges?: TestRanges): TestAnalysis {
  const { after, addedLines } = parsed;
  const { source } = after.node;
  const isAdded = ({ start, end }: Token): boolean => {
    for (let line = source.lineAt(start); line <= source.lineAt(end - 1); line++) if (addedLines.has(line)) return true;
    return false;
  };
  const formerOf = formerFinder(removed);
  const oldShapes = new Set(removed.map(({ shape }) => shape));
  const written = added
    .filter(({ shape }) => !oldShapes.has(shape))
    .map((statement) => ({ statement, tokens: statement.tokens.filter(isAdded), former: formerOf(statement) }))
    .filter(({ tokens }) => tokens.length > 0)
    .map((each) => ({ line: each.statement.line, code: spell(each.tokens), isSubstantial: isSubstantial(each) }));
  return {
    changedInSubstance: written.some((each) => each.isSubstantial) || removed.some((old) => liftsSkip(old, after)),
    written,
    ...(added.length + removed.length > 0 ? touchedUnits(parsed, ranges) : { before: [], after: [] }),
  };
}

const countsOfNames = memoize(({ text }: SourceText) => countEach(identifiersOf(text)), new WeakMap());

function isIdle(statement: Statement): boolean {
  const unused = /^(?:const |let |var |val )?(\w+) :?= [^(]*$/.exec(codeOf(statement))?.[1];
  return (
    (statement.children.length === 0 && statement.syntax.tests.idles?.test(codeOf(statement))) ||
    isVacuous(statement) ||
    (unused !== undefined && !isInClass(statement) && countsOfNames(statement.node.source).get(unused) === 1)
  );
}

const isInClass = ({ parent }: Statement): boolean => Boolean(parent?.node.is("class"));

/** Words by which a runner or a base class may find a function that is not declared as we know tests to be. */
const MAY_BE_COLLECTED = /test|spec|should|setup|teardown|before|after|main|init|example|fuzz|bench/i;

const hasTests = (file: Statement | null): boolean =>
  Boolean(file?.children.some((child) => testTitleOf(child) !== undefined));

/** It is, or lies in, a plain function at the top of a file that is no test and that nothing there calls. */
function isNeverCalled(statement: Statement): boolean {
  if (statement.parent?.parent) return isNeverCalled(statement.parent);
  const { syntax, node } = statement;
  const name = syntax.functions.has(node.type) && testTitleOf(statement) === undefined && declaredName(node);
  if (!name || MAY_BE_COLLECTED.test(name) || attributesOf(node).length > 0 || node.field("receiver")) return false;
  return countsOfNames(node.source).get(name) === 1 && hasTests(statement.parent);
}

const isTestFunction = (statement: Statement): boolean =>
  statement.syntax.functions.has(statement.node.type) && testTitleOf(statement) !== undefined;

const placeOf = (test: Statement): string => `${test.slot} ${testTitleOf(test)}`;
const lastByPlace = memoize(
  ({ children }: Statement) => new Map(children.filter(isTestFunction).map((test) => [placeOf(test), test])),
  new WeakMap(),
);

/** It is, or lies in, a test function that is indented into another, or that a later namesake replaces. */
function isUncollected(statement: Statement): boolean {
  const { parent, syntax, node } = statement;
  if (!parent) return false;
  if (!isTestFunction(statement)) return isUncollected(parent);
  const isNested = isTestFunction(parent) && countsOfNames(node.source).get(testTitleOf(statement) ?? "") === 1;
  const isReplaced = syntax.names.definesAtRunTime && lastByPlace(parent).get(placeOf(statement)) !== statement;
  return isNested || isReplaced || isUncollected(parent);
}

function isSubstantial({ statement, former }: Edited): boolean {
  if (isIdle(statement) || isNeverCalled(statement) || isUncollected(statement)) return false;
  if (statement.role !== "code" || isSkipped(statement) || onlySkips(statement) || onlyChecksTypes(statement))
    return false;
  return (
    !former ||
    (countSkipWords(statement) === countSkipWords(former) && withoutTitle(statement) !== withoutTitle(former))
  );
}

/** Taking a skip away adds no line, yet makes a test run. */
function liftsSkip(removed: Statement, after: Statement): boolean {
  const skipped = skippedBy(removed) ?? (skips(removed) ? removed : undefined);
  const title = skipped && titleOf(skipped);
  const runsIn = (outer: Statement): boolean =>
    outer.children.some(
      (inner) => inner.text.includes(title ?? "") && (titleOf(inner) === title ? !isSkipped(inner) : runsIn(inner)),
    );
  return title !== undefined && runsIn(after);
}

/** Finds the old head of a test or group: the one of the same name or, if it was renamed, of the same form. */
function formerFinder(removed: readonly Statement[]): (statement: Statement) => Statement | undefined {
  const heads = removed.filter((statement) => titleOf(statement) !== undefined);
  const formOf = (head: Statement): string => [head, ...head.children].map(withoutTitle).join("\n");
  const byTitle = new Map(heads.map((head) => [titleOf(head), head]));
  const byForm = new Map(heads.map((head) => [formOf(head), head]));
  return (statement) => {
    const title = heads.length > 0 ? titleOf(statement) : undefined;
    return title === undefined ? undefined : (byTitle.get(title) ?? byForm.get(formOf(statement)));
  };
}
