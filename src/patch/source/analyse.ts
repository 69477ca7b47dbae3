// What a change to one source file amounts to, by its syntax alone.
import type { FileChange } from "../../git/diff.js";
import { addedLines } from "../../git/diff.js";
import { languageOf } from "../../languages/registry.js";
import { ascending, within } from "../../model/ranges.js";
import { inlineTestsIn } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import type { Edits } from "../edits.js";
import { findLintEdits } from "../lints.js";
import type { ChangedCode, ParsedSource } from "../model.js";
import { type ParsedChange, withParsedChange } from "../parse-change.js";
import { isImport } from "../refactoring/declared.js";
import { collectRefactoringFacts } from "../refactoring/facts.js";
import type { EditIds, Refactoring, RefactoringFacts } from "../refactoring/model.js";
import { analyseTestEdits, analyseTestLines } from "../tests/analyse.js";
import { asTheyAre, despiteErrors, fromStatements } from "./changed-code.js";
import { findEditedStatements } from "./changed-lines.js";
import { addedCode, kindOf } from "./kind.js";
import { landmarksOf } from "./landmarks.js";
import { findMarkedLines } from "./marked-lines.js";
import { findRewordings } from "./messages.js";

const NOTHING: Omit<ParsedSource, "kind"> = {
  fallback: null,
  inlineTests: null,
  formerTests: null,
  addedMarkers: [],
  facts: null,
  refactoring: null,
  hasLintEdits: false,
  code: null,
  unresolved: null,
};

/** @param refactoring The edits that a first pass over the whole change found to be a refactoring. */
export async function parseSource(change: FileChange, refactoring: Refactoring | null = null): Promise<ParsedSource> {
  if (change.status === "deleted")
    return { ...NOTHING, kind: "deleted", refactoring, facts: await collectFactsOfDeleted(change) };
  const language = languageOf(change.path);
  if (change.before === change.after || language?.isStub?.(change.path, change.after))
    return { ...NOTHING, kind: "inert" };
  const analysis = await withParsedChange(change, (parsed) => bySyntax(change, parsed, refactoring));
  if (typeof analysis !== "string") return analysis;
  const { isIgnored, added } = findMarkedLines(change, new Set(addedLines(change.hunks)));
  const addedMarkers = added(addedLines(change.hunks));
  return { ...NOTHING, kind: "code", fallback: analysis, addedMarkers, code: asTheyAre(change, isIgnored) };
}

/** A deleted file's definitions may have moved to another file. */
async function collectFactsOfDeleted(change: FileChange): Promise<RefactoringFacts | null> {
  const read = await withParsedChange(change, (parsed) => ({
    facts: parsed.edits && collectRefactoringFacts(parsed, parsed.edits),
  }));
  return typeof read === "string" ? null : read.facts;
}

function without({ added, removed }: Edits, ids: EditIds | undefined, lints: ReadonlySet<Statement>): Edits {
  const rest = (statements: Statement[], aside = new Set<number>()): Statement[] =>
    statements.filter((statement, id) => !aside.has(id) && !lints.has(statement));
  return { added: rest(added, new Set(ids?.added)), removed: rest(removed, new Set(ids?.removed)) };
}

function bySyntax(change: FileChange, parsed: ParsedChange, refactoring: Refactoring | null): ParsedSource {
  const { syntax, before, after, edits, addedLines } = parsed;
  const { isIgnored, mayBeUnlisted, added } = findMarkedLines(change, addedLines, parsed);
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

  const lints = findLintEdits(parsed, edits);
  const rest = without(edits, refactoring?.edits, lints);
  const [own, inTests] = [editsWhere(rest, false), editsWhere(rest, true)];
  const tests = oldTests.length > 0 || hasTests ? analyseTestEdits(parsed, inTests, [oldTests, newTests]) : null;
  const statements = findEditedStatements(parsed, { ...own, added: addedCode(own) }, change.hunks);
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
  const code =
    kind === "code" ? { ...fromStatements(after, changed, findRewordings(edits)), landmarks: landmarks() } : null;
  const isRefactoring = refactoring !== null && kind !== "code" && (kind !== "removal" || own.removed.every(isImport));
  return {
    kind: isRefactoring ? "refactoring" : isNoCode ? "no-code" : kind,
    fallback: null,
    addedMarkers,
    inlineTests: hasTests ? tests : null,
    formerTests: hasTests ? null : tests,
    facts: refactoring ? null : collectRefactoringFacts(parsed, edits),
    refactoring,
    hasLintEdits: lints.size > 0,
    code,
    unresolved: unresolvedCode(change, parsed, editsWhere(doubtedIn(edits, refactoring), false)),
  };
}

function doubtedIn({ added }: Edits, refactoring: Refactoring | null): Edits {
  const ids = new Set(refactoring?.doubts.flatMap((doubt) => doubt.added));
  return { added: added.filter((_, id) => ids.has(id)), removed: [] };
}

function unresolvedCode({ hunks }: FileChange, parsed: ParsedChange, edits: Edits): ChangedCode | null {
  if (edits.added.length === 0) return null;
  return { ...fromStatements(parsed.after, findEditedStatements(parsed, edits, hunks), new Set()), landmarks: [] };
}
