// Edits that only serve a linter: the attributes that it reads, and the fixes that it makes.
import { align } from "../syntax/align.js";
import { Names } from "../syntax/names.js";
import type { Node } from "../syntax/node.js";
import type { Lens, Statement } from "../syntax/statement.js";
import { memoize } from "../util/collections.js";
import { type EditsInPlace, keepsNesting } from "./edits.js";
import type { ParsedChange } from "./parse-change.js";

/** The edited statements that are as they were, but for a linter's attributes and fixes. */
export function findLintEdits({ syntax, before, after }: ParsedChange, edits: EditsInPlace): Set<Statement> {
  const [oldNames, newNames] = [new Names(syntax, before.node), new Names(syntax, after.node)];
  const usesOf = (name: Node): Node[] => (name.source === before.node.source ? oldNames : newNames).usesOf(name);
  const restyled: Lens = (node) => (syntax.isLintSetting?.(node) ? [] : syntax.styles?.restyle?.(node, usesOf));
  const unbraced: Lens = (node) => {
    const content = syntax.styles?.unbrace?.(node);
    return content ? [content] : restyled(node);
  };
  const shapeOf = memoize((statement: Statement) => statement.seenThrough(restyled).shape);
  const edited = new Set([...edits.added, ...edits.removed]);
  const countKept = (statement: Statement): number => statement.flatten().filter((each) => !edited.has(each)).length;

  const found = new Set<Statement>();
  for (const run of edits.replacements) {
    if (syntax.isLintSetting)
      for (const each of [...run.olds, ...run.news]) if (each.shape !== "" && shapeOf(each) === "") found.add(each);
    if (run.olds.length === 0 || run.news.length === 0) continue;
    // With the same shape, a statement is an edit only because it has moved.
    for (const [old, fresh] of align(run, (each) => `${each.depth} ${each.block} ${shapeOf(each)}`).pairs)
      if (old.shape !== fresh.shape && keepsNesting(edits, [old, fresh])) found.add(old).add(fresh);
    if (!syntax.styles?.unbrace || ![...run.olds, ...run.news].some(({ children }) => children.length > 0)) continue;
    // Braces decide what a statement holds, so all that it holds must be the same too. If one side keeps fewer of its
    // nested statements, one of them is taken to live on elsewhere, and that copy would pass unseen.
    for (const [old, fresh] of align(run, (statement) => statement.wholeShapeThrough(unbraced)).pairs)
      if (old.shape !== fresh.shape && countKept(old) === countKept(fresh))
        for (const each of [...old.flatten(), ...fresh.flatten()]) found.add(each);
  }
  return found;
}
