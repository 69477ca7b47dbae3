// What one file's trees say about renames and moves, in a form that outlives them.
import { isInFunction } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import type { EditsInPlace } from "../edits.js";
import type { ParsedChange } from "../parse-change.js";
import { definedName } from "./declared.js";
import { definitionsIn } from "./definitions.js";
import type { Clues } from "./model.js";
import { findRespellings } from "./respellings.js";
import type { Side } from "./sides.js";
import { sidesOf } from "./sides.js";

export function cluesIn(parsed: ParsedChange, edits: EditsInPlace): Clues {
  const sides = sidesOf(parsed, edits);
  const { before, after } = sides;
  const [was, is] = [definedIn(before), definedIn(after)];
  return {
    ...findRespellings(sides),
    gained: definitionsIn(after, before),
    lost: definitionsIn(before, after),
    dropped: [...was].filter((name) => !is.has(name)),
    wildcards: { before: before.wildcards(), after: after.wildcards() },
    introduced: [...is].filter((name) => !was.has(name)),
  };
}

/** With the methods of object literals, which are no statements. */
function definedIn({ edited }: Side): Set<string> {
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
