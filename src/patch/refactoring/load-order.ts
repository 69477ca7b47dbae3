// Where a definition stands among the code that runs as its file loads.
import type { Node } from "../../syntax/node.js";
import { isInFunction } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize, sortedIndex } from "../../util/collections.js";
import { definedName } from "./declared.js";
import type { FileVersion } from "./file-versions.js";
import type { LoadOrder } from "./model.js";

const ANYWHERE: LoadOrder = { usesAbove: 0, callsAbove: 0, needs: "" };

/** A default value, a decorator and a base class are evaluated with their definition. Only a body waits. */
function runsOnLoad({ syntax }: Statement, node: Node): boolean {
  const isBody = ({ fieldName, parent }: Node): boolean =>
    fieldName === "body" && parent !== null && (syntax.functions.has(parent.type) || parent.is("lambda"));
  return !node.closest(isBody);
}

/** The offsets at which loading the file calls something that it defines. */
const ownCallsIn = memoize((file: Statement): number[] => {
  const defined = new Set(file.children.map(definedName));
  const visit = (statement: Statement): number[] => {
    if (isInFunction(statement.syntax, statement.node)) return [];
    const { tokens, children } = statement;
    const own = definedName(statement);
    const calls = tokens.filter(
      ({ text, node }, index) =>
        text !== own &&
        defined.has(text) &&
        /^[(.]$/.test(tokens[index + 1]?.text ?? "") &&
        runsOnLoad(statement, node),
    );
    return [...calls.map(({ start }) => start), ...children.flatMap(visit)];
  };
  return file.children.flatMap(visit).sort((a, b) => a - b);
}, new WeakMap());

/** @param free The names that it takes from outside itself. */
export function loadOrderOf(
  statement: Statement,
  name: string,
  free: readonly Node[],
  { names, file }: FileVersion,
): LoadOrder {
  const { syntax, node, start, role, tokens } = statement;
  // A macro, or Lua's `local`, is known only below itself, even inside functions.
  const isLexical = role === "directive" || tokens[0]?.text === "local";
  if (!isLexical && (!syntax.names.definesAtRunTime || syntax.names.isHoisted?.(node))) return ANYWHERE;
  const mentionsAbove = (text: string): Node[] =>
    names
      .mentionsOf(text)
      .filter((mention) => mention.node.start < start && !mention.local && mention.kind !== "label")
      .map((mention) => mention.node)
      .filter((mention) => isLexical || runsOnLoad(statement, mention));
  const needed = free.filter((each) => runsOnLoad(statement, each)).map(({ text }) => text);
  return {
    usesAbove: mentionsAbove(name).length,
    callsAbove: sortedIndex(ownCallsIn(file), (offset) => offset >= start),
    needs: needed.filter((text) => (names.mentionsOf(text)[0]?.node.start ?? start) < start).join(),
  };
}
