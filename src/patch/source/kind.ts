// Which edits are code, and so what kind of change a file has.
import { declaredName } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { groupBy, splitBefore } from "../../util/collections.js";
import type { Edits } from "../edits.js";
import type { ChangeKind } from "../model.js";
import { isImport } from "../refactoring/declared.js";

const identityOf = ({ node }: Statement): string | undefined => {
  const name = declaredName(node);
  return name && `${node.type} ${name}`;
};

/** `a as b`, `{ a: b }`, `b = require(…).a`, or else a word that stands for itself. */
const BINDING = /([\w$]+) (?:as|:) ([\w$]+)|([\w$]+) = require \( \S+ \)(?: \. ([\w$]+))+|(?<!\S)[\w$]+(?!\S)/g;
/** A type is erased, and a whole module has no name of its own to compare. */
const NO_VALUE = /(?:\btype \w+|\*) as \w+/g;

/** The names that an import or export gives to values, as `[alias, original]`. */
function aliasesIn(statement: Statement): [string, string][] {
  const isOfValues = statement.syntax.names.importsAliasValues && isImport(statement);
  const words = isOfValues ? statement.tokens.map(({ text }) => text).join(" ") : "";
  return Array.from(words.replace(NO_VALUE, "").matchAll(BINDING), ([word, taken, called, bound, member]) => {
    const [alias, original] = [called ?? bound ?? word, taken ?? member ?? word];
    return [alias, original === "default" ? alias : original];
  });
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
  if (needsTest || removed.some(({ role }) => role === "directive") || losesFragment(removed)) return "code";
  if (added.length === 0) return removed.length === 0 ? "inert" : "removal";
  const addsOnlyDeclarations = added.every(({ role }) => role === "declaration");
  return addsOnlyDeclarations && removed.some(({ role }) => role === "code") ? "removal" : "no-code";
}

/** Whether some statements that stood next to each other were only part of something larger. */
function losesFragment(removed: readonly Statement[]): boolean {
  const syntax = removed[0]?.syntax;
  if (!syntax?.isFragment) return false;
  const nodes = removed.map(({ node }) => node);
  return splitBefore(nodes, (node, index) => node.previous !== nodes[index - 1]).some(syntax.isFragment);
}
