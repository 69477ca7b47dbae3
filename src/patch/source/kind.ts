// Which edits are code, and so what kind of change a file has.
import { declaredName } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { groupBy } from "../../util/collections.js";
import type { Edits } from "../edits.js";
import type { ChangeKind } from "../model.js";
import { isImport } from "../refactoring/declared.js";

const identityOf = ({ node }: Statement): string | undefined => {
  const name = declaredName(node);
  return name && `${node.type} ${name}`;
};

const ALIAS = /(?<!type |[\w$])(?!default )([\w$]+) as ([\w$]+)/g;

/** What an import or export calls by another name, as `[alias, original]`. */
function aliasesIn(statement: Statement): [string, string][] {
  const isOfValues = statement.syntax.runsAtTopLevel && isImport(statement);
  const words = isOfValues ? statement.tokens.map(({ text }) => text).join(" ") : "";
  return Array.from(words.matchAll(ALIAS), ([, original = "", alias = ""]) => [alias, original]);
}

/**
 * The added statements that are code. That includes a declaration that lost its value or attribute, and an import or
 * export that gives an alias to something else.
 */
export function addedCode({ added, removed }: Edits): Statement[] {
  if (added.every(({ role }) => role !== "declaration")) return added;
  const wasCode = new Set(removed.filter(({ role }) => role === "code").map(identityOf));
  wasCode.delete(undefined);
  const meant = groupBy(removed.flatMap(aliasesIn), ([alias]) => alias);
  const rebinds = (statement: Statement): boolean =>
    aliasesIn(statement).some(([alias, original]) => meant.get(alias)?.every(([, was]) => was !== original));
  return added.filter(
    (statement) => statement.role !== "declaration" || wasCode.has(identityOf(statement)) || rebinds(statement),
  );
}

/** @param needsTest Whether any added code is left once ignored lines are taken away. */
export function kindOf({ added, removed }: Edits, needsTest: boolean): ChangeKind {
  if (needsTest || removed.some(({ role }) => role === "directive")) return "code";
  if (added.length === 0) return removed.length === 0 ? "inert" : "removal";
  const addsOnlyDeclarations = added.every(({ role }) => role === "declaration");
  return addsOnlyDeclarations && removed.some(({ role }) => role === "code") ? "removal" : "no-code";
}
