// What one import brings into its file.
import type { Family } from "../../languages/language.js";
import { importsOf } from "../../languages/modules.js";
import type { Statement } from "../../syntax/statement.js";
import { definedName, isImport } from "./declared.js";

const quotedIn = ({ text }: Statement): string | undefined => /["']([^"']+)["']/.exec(text)?.[1];

export function moduleOf(statement: Statement, family: Family | null): string {
  return importsOf(family, statement.text)[0]?.module ?? quotedIn(statement) ?? "";
}

/** In `from a import b`, only what follows `import` is bound. */
function boundWordsOf({ tokens }: Statement): string[] {
  const words = tokens.map(({ text }) => text);
  return words[0] === "from" ? words.slice(words.indexOf("import") + 1) : words;
}

/** The names that a statement may give its file. */
export function namesFrom(statement: Statement): string[] {
  if (!isImport(statement)) return [definedName(statement) ?? ""];
  if (/^(?:module\.)?export/.test(statement.text)) return [];
  // A bare path, as Go has it, binds its last part.
  if (/^"[^"]*"$/.test(statement.text))
    return [
      quotedIn(statement)
        ?.replace(/\/v\d+$/, "")
        .replace(/.*\//, "") ?? "",
    ];
  return boundWordsOf(statement);
}

/** What an import takes from its module under a name; empty if the name stands for the module, or for its default. */
export function memberOf(statement: Statement, name: string): string {
  const words = boundWordsOf(statement);
  const index = words.lastIndexOf(name);
  const isListed = statement.tokens[0]?.text === "from" || words.slice(0, index).includes("{");
  if (!isListed) return /\)\.(\w+);?$/.exec(statement.text)?.[1] ?? "";
  const original = /^(?:as|:)$/.test(words[index - 1] ?? "") ? words[index - 2] : name;
  return original === "default" ? "" : (original ?? name);
}
