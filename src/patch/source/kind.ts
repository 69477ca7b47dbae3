// Which gate a change to a source comes to, by the statements that it adds and removes.
import { declaredName } from "../../syntax/names.js";
import type { Statement } from "../../syntax/statement.js";
import type { Edits } from "../edits.js";
import type { ChangeKind } from "../model.js";

const identityOf = ({ node }: Statement): string | undefined => {
  const name = declaredName(node);
  return name && `${node.type} ${name}`;
};

/** The added statements that are code. That includes a declaration that lost its value or attribute. */
export function addedCode({ added, removed }: Edits): Statement[] {
  if (added.every(({ role }) => role !== "declaration")) return added;
  const wasCode = new Set(removed.filter(({ role }) => role === "code").map(identityOf));
  wasCode.delete(undefined);
  return added.filter((statement) => statement.role !== "declaration" || wasCode.has(identityOf(statement)));
}

/** @param owes Whether any added code is left once ignored lines are taken away. */
export function kindOf({ added, removed }: Edits, owes: boolean): ChangeKind {
  if (owes || removed.some(({ role }) => role === "directive")) return "code";
  if (added.length === 0) return removed.length === 0 ? "inert" : "removal";
  const addsOnlyDeclarations = added.every(({ role }) => role === "declaration");
  return addsOnlyDeclarations && removed.some(({ role }) => role === "code") ? "removal" : "no-code";
}
