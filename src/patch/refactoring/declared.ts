// The name that a statement defines. The keywords here mean the same in each language that has them.
import { declaredName, functionAt, functionOf } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";

/** A statement that only takes names in, or passes them on. */
export function isImport({ node, role, text }: Statement): boolean {
  return (
    node.is("import") || (role === "declaration" && /\brequire|^(?:alias|import|(?:module\.)?exports?)\b/.test(text))
  );
}

/** Whether a statement only groups definitions, as a namespace or an include guard does. */
export function isNamespace({ node, role, tokens }: Statement): boolean {
  const opens = tokens.slice(0, 2).some(({ text }) => /^(?:namespace|mod|defmodule|package|extern)$/.test(text));
  return opens || (role === "declaration" && node.is("buildCondition"));
}

export function definedName(statement: Statement): string | undefined {
  if (isImport(statement) || statement.node.is("buildCondition")) return undefined;
  const definition = functionOf(statement);
  return declaredName(statement.node) ?? (definition && functionAt(statement.syntax, definition)?.name);
}
