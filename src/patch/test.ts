// What a change to one test file amounts to.
import { addedLines, removedLines } from "../git/hunks.js";
import type { FileChange } from "../git/model.js";
import { SourceText } from "../syntax/source-text.js";
import type { Statement } from "../syntax/statement.js";
import type { Edits } from "./edits.js";
import type { TestAnalysis, TestFlaw } from "./model.js";
import { type ParsedChange, withParsedChange } from "./parse-change.js";
import {
  focuses,
  helpersIn,
  isSkipCall,
  mayAssert,
  mutings,
  skips,
  spell,
  testNameOf,
  titleOf,
  withoutTitle,
} from "./test-case.js";

const COMMENT_LINE = /^(?:\/\/|\/\*|\*(?:\s|\/|$)|#(?:\s|$)|--\s)/;

export async function analyseTest(change: FileChange): Promise<TestAnalysis> {
  if (change.status === "deleted" || change.before === change.after)
    return { changedInSubstance: false, addedCode: "", flaws: [] };
  const analysis = await withParsedChange(change, (parsed) =>
    parsed.edits ? analyseTestEdits(parsed, parsed.edits) : analyseTestLines(change),
  );
  return typeof analysis === "string" ? analyseTestLines(change) : analysis;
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

export function analyseTestEdits({ after, addedLines }: ParsedChange, { added, removed }: Edits): TestAnalysis {
  const { source } = after.node;
  const formerOf = formerFinder(removed);
  const oldShapes = new Set(removed.map(({ shape }) => shape));
  const isSkipped = skipFinder();
  // Moved code is not new, and an altered statement that gained no line only lost a part.
  const fresh = added
    .filter(({ shape }) => !oldShapes.has(shape))
    .map((statement) => {
      const tokens = statement.tokens.filter(({ start, end }) =>
        linesBetween(source.lineAt(start), source.lineAt(end - 1)).some((line) => addedLines.has(line)),
      );
      return { statement, tokens, former: formerOf(statement) };
    })
    .filter(({ tokens }) => tokens.length > 0);

  const hasSubstance = ({ statement, former }: (typeof fresh)[number]): boolean => {
    if (statement.role !== "code" || isSkipped(statement) || onlySkips(statement)) return false;
    if (!former) return true;
    if (skips(former)) return true;
    return mutings(statement) === mutings(former) && withoutTitle(statement) !== withoutTitle(former);
  };
  const isUnskipped = (old: Statement): boolean => {
    const title = old.parent && isSkipCall(old) ? testNameOf(old.parent) : undefined;
    return title !== undefined && after.flatten().some((test) => testNameOf(test) === title && !isSkipped(test));
  };
  // Taking a skip off a test alters its head without adding a line.
  const lostItsSkip = (test: Statement): boolean => {
    const former = formerOf(test);
    return former !== undefined && skips(former) && !isSkipped(test);
  };

  let helpers: ReadonlySet<string> | undefined;
  const flaws = fresh.flatMap(({ statement, former }): TestFlaw[] => {
    const flaw = (kind: TestFlaw["kind"], test: Statement): TestFlaw[] => [
      { kind, name: titleOf(test) ?? "(all in this file)", line: statement.line },
    ];
    if (isSkipCall(statement))
      return statement.parent && isSuiteOrTest(statement.parent) ? flaw("skipped", statement.parent) : [];
    if (skips(statement)) return former && skips(former) ? [] : flaw("skipped", statement);
    if (focuses(statement)) return former && focuses(former) ? [] : flaw("focused", statement);
    if (former || testNameOf(statement) === undefined || isSkipped(statement)) return [];
    helpers ??= helpersIn(after);
    return mayAssert(statement, helpers) ? [] : flaw("no-assertion", statement);
  });

  return {
    changedInSubstance: fresh.some(hasSubstance) || added.some(lostItsSkip) || removed.some(isUnskipped),
    addedCode: fresh.map(({ tokens }) => spell(tokens)).join("\n"),
    flaws,
  };
}

const linesBetween = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

const isSuiteOrTest = (statement: Statement): boolean =>
  !statement.parent || !/^(?:if|else|unless|guard|case|switch|when|for|catch|except|rescue)/.test(statement.text);

/** A skip, or a condition around nothing but one. */
function onlySkips(statement: Statement): boolean {
  if (statement.children.length > 0) return statement.children.every(onlySkips);
  return (
    isSkipCall(statement) || (mutings(statement) > 0 && /^\W*(?:\w+\W+){0,2}\w*(?:skip|assume)/i.test(statement.text))
  );
}

/** Finds the old head of a test or suite: the one of the same name or, if it was renamed, of the same form. */
function formerFinder(removed: readonly Statement[]): (statement: Statement) => Statement | undefined {
  const isHead = (statement: Statement): boolean =>
    titleOf(statement) !== undefined && (statement.children.length > 0 || testNameOf(statement) !== undefined);
  const heads = removed.filter(isHead);
  const formOf = (head: Statement): string => withoutTitle(head) + head.children.map(({ shape }) => shape).join();
  const byTitle = new Map(heads.map((head) => [titleOf(head), head]));
  const byForm = new Map(heads.map((head) => [formOf(head), head]));
  return (statement) =>
    heads.length > 0 && isHead(statement)
      ? (byTitle.get(titleOf(statement)) ?? byForm.get(formOf(statement)))
      : undefined;
}

/** Whether a statement lies in a test or suite that is skipped without a condition. */
function skipFinder(): (statement: Statement) => boolean {
  const known = new Map<Statement, boolean>();
  const isSkipped = (statement: Statement | null): boolean => {
    if (!statement) return false;
    const skipped =
      known.get(statement) ??
      (isSkipped(statement.parent) ||
        skips(statement) ||
        (isSuiteOrTest(statement) &&
          statement.children.some((child) => /skip|pending|ignore/i.test(child.text) && isSkipCall(child))));
    known.set(statement, skipped);
    return skipped;
  };
  return isSkipped;
}
