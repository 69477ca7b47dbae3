// The rows of a table of cases, and the variables that hold an expected value.
import type { Statement } from "../../syntax/statement.js";
import { isOneOf, literalsIn, quoteTerms, spellTerms, splitAt, type Terms, termsOf } from "./claims/terms.js";
import type { NamedValue, Row } from "./model.js";

const cellsOf = (item: Terms): Terms[] => splitAt(item.at(-1)?.items ?? [], ",");

/** A list of which each item ends in brackets around several cells: `[[1, 2], [3, 4]]`, `[InlineData(1, 2)]`. */
function tablesIn(terms: Terms): Terms[][] {
  return terms.flatMap((term, index) => {
    if (term.kind !== "group") return [];
    const items = splitAt(term.items, ",");
    const isArguments = term.text === "(" && terms[index - 1]?.kind === "word";
    const areAlike = items.length > 1 && new Set(items.map((item) => spellTerms(item.slice(0, -1)))).size === 1;
    const isTable = items.length > 0 && items.every((item) => cellsOf(item).length > 1);
    return isTable && (!isArguments || areAlike) ? [items] : tablesIn(term.items);
  });
}

export function rowsIn(statement: Statement): Row[] {
  return tablesIn(termsOf(statement)).flatMap((items) =>
    items.map((item) => ({
      line: statement.node.source.lineAt(item[0]?.start ?? statement.start),
      code: quoteTerms(item, statement),
      label: spellTerms(item.slice(0, -1)),
      cells: cellsOf(item).map((cell) => {
        const hasKey = isOneOf(cell[1], ":", "=>", "=");
        return { key: hasKey ? (cell[0]?.text ?? "") : "", value: spellTerms(hasKey ? cell.slice(2) : cell) };
      }),
      literals: literalsIn(item),
    })),
  );
}

/** A name such as `want`, `expected` or `expectedTotal`. */
export const EXPECTED_NAME = /^[$@]?(?:want|expect|exp(?![a-z])|golden)|(?:Want|[eE]xpected|EXPECTED)$/;

/** The one variable that a statement declares or assigns, if its value has a literal. */
export function valueIn(statement: Statement): NamedValue | undefined {
  const terms = termsOf(statement);
  const index = terms.findIndex((term) => isOneOf(term, "=", ":="));
  const [target = []] = splitAt(terms.slice(0, Math.max(0, index)), ":");
  const [name, [value = []]] = [target.at(-1), splitAt(terms.slice(index + 1), ";")];
  if (name?.kind !== "word" || statement.children.length > 0 || literalsIn(value).length === 0) return undefined;
  return { line: statement.line, code: quoteTerms(terms, statement), name: name.text, value: spellTerms(value) };
}
