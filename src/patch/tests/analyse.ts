// What a change to one test file amounts to.
import type { FileChange } from "../../git/diff.js";
import { addedLines, removedLines } from "../../git/diff.js";
import { familyOf } from "../../languages/registry.js";
import type { Token } from "../../syntax/rules.js";
import { SourceText } from "../../syntax/source-text.js";
import type { Statement } from "../../syntax/statement.js";
import type { Edits } from "../edits.js";
import type { TestAnalysis, TestFlaw } from "../model.js";
import { type ParsedChange, withParsedChange } from "../parse-change.js";
import {
  countSkipWords,
  focuses,
  helpersIn,
  isSkipped,
  mayAssert,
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
  if (change.status === "deleted" || change.before === change.after)
    return { changedInSubstance: false, addedCode: "", flaws: [] };
  const parsed = await withParsedChange(change, (trees) =>
    trees.edits ? analyseTestEdits(trees, trees.edits) : analyseTestLines(change),
  );
  const analysis = typeof parsed === "string" ? analyseTestLines(change) : parsed;
  return familyOf(change.path)?.tests.typeTest?.test(change.path)
    ? { ...analysis, changedInSubstance: false }
    : analysis;
}

/** Without syntax to go by, an added line counts unless it is a comment or was only re-spaced. */
export function analyseTestLines(change: FileChange, isTest: (line: number) => boolean = () => true): TestAnalysis {
  const [before, after] = [new SourceText(change.before), new SourceText(change.after)];
  const squeezed = (text: string): string => text.replace(/\s/g, "");
  const removed = new Set(removedLines(change.hunks).map((line) => squeezed(before.line(line))));
  const added = addedLines(change.hunks)
    .filter(isTest)
    .map((line) => after.line(line))
    .filter((text) => text !== "" && !COMMENT_LINE.test(text) && !removed.has(squeezed(text)));
  return { changedInSubstance: added.length > 0, addedCode: added.join("\n"), flaws: [] };
}

/** A statement that the change writes, as against one that it moves or only shortens. */
interface Written {
  statement: Statement;
  /** Its tokens on added lines. */
  tokens: Token[];
  /** For the head of a test or suite, what it was before. */
  former: Statement | undefined;
}

export function analyseTestEdits({ path, after, addedLines }: ParsedChange, { added, removed }: Edits): TestAnalysis {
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
    .filter(({ tokens }) => tokens.length > 0);

  let helpers: ReadonlySet<string> | undefined;
  const helpersOnce = (): ReadonlySet<string> => {
    helpers ??= helpersIn(after, path);
    return helpers;
  };
  return {
    changedInSubstance: written.some(isSubstantial) || removed.some((old) => liftsSkip(old, after)),
    addedCode: written.map(({ tokens }) => spell(tokens)).join("\n"),
    flaws: written.flatMap((each) => flawOf(each, helpersOnce) ?? []),
  };
}

function isSubstantial({ statement, former }: Written): boolean {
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

function flawOf({ statement, former }: Written, helpers: () => ReadonlySet<string>): TestFlaw | undefined {
  const flaw = (kind: TestFlaw["kind"], test: Statement): TestFlaw => ({
    kind,
    name: (test.parent && titleOf(test)) ?? null,
    line: statement.line,
  });
  const skipped = skippedBy(statement);
  if (skipped) return flaw("skipped", skipped);
  if (titleOf(statement) === undefined) return undefined;
  if (skips(statement)) return former && skips(former) ? undefined : flaw("skipped", statement);
  if (focuses(statement)) return former && focuses(former) ? undefined : flaw("focused", statement);
  const isNewTest = !former && testTitleOf(statement) !== undefined && !statement.flatten().some(onlySkips);
  return isNewTest && !isSkipped(statement) && !mayAssert(statement, helpers)
    ? flaw("no-assertion", statement)
    : undefined;
}

/** Finds the old head of a test or suite: the one of the same name or, if it was renamed, of the same form. */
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
