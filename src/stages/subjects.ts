// A source as the engine sees it: its tests, and the control edits that show whether their answers mean anything.
import type { Edit, Obstacle, Original, Subject } from "../experiments/variant.js";
import { replaceFile } from "../experiments/variant.js";
import type { JudgedFile } from "../gates/file/judge.js";
import { languageOf, withComment } from "../languages/registry.js";
import type { RelatedTest } from "../model/result.js";
import { isInFunction } from "../syntax/outline.js";
import { withTrees } from "../syntax/parser.js";
import { Statement } from "../syntax/statement.js";
import type { Harnesses, Source } from "./harnesses.js";

const SYNTAX_ERROR = ")]} broken on purpose by testwarden {[(";
const MAX_LINES_ADDED = 100;

export async function createSubject(source: Source, harnesses: Harnesses): Promise<Subject | Obstacle> {
  const scopes = harnesses.scopesOf(source);
  if (!Array.isArray(scopes)) return scopes;
  const { path, after } = source.change;
  const file = { path, text: after };
  const [line = 1] = source.analysis.executable;
  // One place alone could lie in a string, or outside a component's script.
  const broken = [...after.split("\n").toSpliced(line - 1, 0, SYNTAX_ERROR), SYNTAX_ERROR, ""].join("\n");
  return {
    file,
    scopes,
    isLoaded: isExpectedToLoad(source) ? "expected" : "unknown",
    harmless: [...(await addIdleStatement(file)), replaceFile(file, withComment(path, after, "Control"))],
    broken: replaceFile(file, broken),
  };
}

/** A test that imports a copy is linked to that, but still has the file's name and uses its symbols. */
function isExpectedToLoad({ lines, tests }: Pick<JudgedFile, "lines" | "tests">): boolean {
  const isItsTest = ({ linked, evidence }: RelatedTest): boolean =>
    linked || (evidence.includes("similar-name") && evidence.includes("symbols"));
  return lines ? lines.covered.length > 0 : tests.some(isItsTest);
}

/**
 * A comment leaves compiled code as it is, so Gradle and its like skip the tests. A statement that does nothing makes
 * them run. The lines after it move by chance, since a build cache may have seen the last check's control.
 */
async function addIdleStatement(file: Original & { text: string }): Promise<Edit[]> {
  const syntax = languageOf(file.path)?.syntax;
  if (!syntax) return [];
  const edit = await withTrees(syntax, [file.text], ([root]) => {
    const indentOf = ({ start, line }: Statement): string => file.text.slice(root.source.offsetOf(line), start);
    const isInBlock = (each: Statement): boolean =>
      syntax.blocks.has(each.node.parent?.type ?? "") &&
      /^[ \t]+$/.test(indentOf(each)) &&
      isInFunction(syntax, each.node);
    const last = new Statement(syntax, root)
      .flatten()
      .findLast((each) => each.children.length === 0 && isInBlock(each));
    const breaks = "\n".repeat(1 + Math.floor(Math.random() * MAX_LINES_ADDED));
    return (
      last && {
        file,
        start: last.start,
        end: last.start,
        text: (syntax.mutation.noop || "{}") + breaks + indentOf(last),
      }
    );
  });
  return edit ? [edit] : [];
}
