// The places at which any report of this very text must have a record. A report that lacks one is stale.
import type { Hunk } from "../../git/diff.js";
import type { Node } from "../../syntax/node.js";
import { attributesOf, findFunctions } from "../../syntax/outline.js";
import type { Syntax } from "../../syntax/rules.js";
import { memoize } from "../../util/collections.js";
import type { Landmark } from "../model.js";

const DOES_SOMETHING = /^return\b|=|\((?!void\))|\w [-+*/] \w/;
/** Projects often tell their tool to leave these out. Strings are docstrings. */
const OFTEN_EXCLUDED =
  /^(?:raise|throw|(?:debug_)?assert|unreachable|unimplemented|todo|panic|log(?:ger|ging)?\.debug|[a-z]{0,2}["'])/i;
/** Parts of attribute names in any language. A wrong match only means that one function cannot show a report stale. */
const HIDING_ATTRIBUTE = /exclude|generated|coverage|cfg|abstract|debugger|inline|tarpaulin/i;

/** How far to look below the last edit. The first few shifted functions are enough to reveal a stale report. */
const SHIFTED_LINES = 100;

/** The named functions that the edits touch or shift. */
export function landmarksOf(
  syntax: Syntax,
  root: Node,
  hunks: readonly Hunk[],
  mayBeUnlisted: (line: number) => boolean,
): Landmark[] {
  const [first, last] = [hunks[0], hunks.at(-1)];
  if (!first || !last) return [];
  const shift = hunks.reduce((sum, { oldCount, newCount }) => sum + newCount - oldCount, 0);
  const end = last.newStart + last.newCount + (shift === 0 ? 0 : SHIFTED_LINES);
  const isHidden = memoize(hasHidingAttribute);
  return findFunctions(syntax, root, { start: Math.max(1, first.newStart), end }).flatMap(
    ({ node, name, head, body }) => {
      if (!name || node.hasError) return [];
      const certain = statementsOf(body).filter(isCertainToRun);
      const isListed = !syntax.mayBeUnlisted?.(node, name) && !head.closest(isHidden);
      return {
        name,
        start: head.line,
        end: node.endLine,
        lastRecordLine: certain[0]?.endLine ?? node.endLine,
        statements: certain
          .map((each) => ({
            start: each.line,
            end: syntax.listsEveryStatement === "on-its-first-line" && each.is("statement") ? each.line : each.endLine,
          }))
          .filter(({ start }) => isListed && !mayBeUnlisted(start)),
      };
    },
  );
}

function statementsOf(body: Node): Node[] {
  if (!body.is("body")) return [body];
  return body.operands.flatMap((child) => (child.is("statementList") ? child.operands : child));
}

export function isCertainToRun(node: Node): boolean {
  return node.is("simpleStatement") && DOES_SOMETHING.test(node.text) && !OFTEN_EXCLUDED.test(node.text);
}

function hasHidingAttribute(node: Node): boolean {
  return attributesOf(node).some(({ text }) => HIDING_ATTRIBUTE.test(text));
}
