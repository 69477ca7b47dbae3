// Collects one file's facts about renames and moves. They hold no nodes, so they remain valid once the trees are freed.
import { isInFunction } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import type { EditsInPlace } from "../edits.js";
import type { ParsedChange } from "../parse-change.js";
import { definedName } from "./declared.js";
import { definitionsIn } from "./definitions.js";
import type { FileVersion } from "./file-versions.js";
import { readFileVersions } from "./file-versions.js";
import type { RefactoringFacts } from "./model.js";
import { findRenameOnlyEdits } from "./rename-only-edits.js";

export function collectRefactoringFacts(parsed: ParsedChange, edits: EditsInPlace): RefactoringFacts {
  const versions = readFileVersions(parsed, edits);
  const { before, after } = versions;
  const [was, is] = [definedIn(before), definedIn(after)];
  return {
    ...findRenameOnlyEdits(versions),
    gained: definitionsIn(after, before),
    lost: definitionsIn(before, after),
    dropped: [...was].filter((name) => !is.has(name)),
    wildcards: { before: before.wildcards(), after: after.wildcards() },
    introduced: [...is].filter((name) => !was.has(name)),
  };
}

/** The names that the edited statements define, including the methods of object literals. */
function definedIn({ edited }: FileVersion): Set<string> {
  const namesOf = (statement: Statement): (string | undefined)[] => {
    const { syntax, node, tokens, children } = statement;
    if (isInFunction(syntax, node)) return [];
    const methods =
      children.length > 0
        ? tokens.filter(
            ({ node }) => node.parent && syntax.functions.has(node.parent.type) && node.fieldName === "name",
          )
        : [];
    return [definedName(statement), ...methods.map(({ text }) => text)];
  };
  return new Set(edited.flatMap(namesOf).filter((name) => name !== undefined));
}
