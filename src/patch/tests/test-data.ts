// The values that a test works with: its literals, options, tables and variables.
import type { Statement } from "../../syntax/statement.js";
import { alwaysFails } from "./assertions.js";
import { isOneOf, leavesOf, literalsIn, type Terms, termsOf } from "./claims/terms.js";
import { FRAMEWORK_WORD } from "./helpers.js";
import type { TestData, Unit } from "./model.js";
import { subtestsOf } from "./switches.js";
import { rowsIn, valueIn } from "./tables.js";
import { codeOf } from "./test-case.js";

const LOOP = /^(?:for|foreach|while)\b|(?:^\S*|[\])])\.(?:forEach|each\w*|map)\b/;

interface UnitCode extends Pick<Unit, "kind" | "title"> {
  head: Statement;
  statements: readonly Statement[];
}

const wordsOf = (terms: Terms): string[] => leavesOf(terms).flatMap(({ kind, text }) => (kind === "word" ? text : []));
const groupsOf = (statement: Statement): Terms => termsOf(statement).filter(({ kind }) => kind === "group");

/** The keys and the names of arguments inside some brackets. */
function keysIn(groups: Terms): string[] {
  return groups.flatMap(({ items }) => [
    ...items.flatMap(({ kind, text }, index) => (kind === "word" && isOneOf(items[index + 1], ":", "=") ? text : [])),
    ...keysIn(items),
  ]);
}

export function dataOf(
  { kind, title, head, statements }: UnitCode,
  isAssertion: (statement: Statement) => boolean,
): TestData {
  const setUp = statements.filter((inner) => inner !== head && !isAssertion(inner));
  const heads = kind === "test" ? [head] : [];
  const loops = setUp.filter((inner) => inner.children.length > 0 && LOOP.test(codeOf(inner)));
  const rowsInHead = head.children.length > 0 || !isAssertion(head) ? heads.flatMap(rowsIn) : [];
  // In a test without a loop, a list of lists is mere data.
  const rows = [...rowsInHead, ...(kind !== "test" || loops.length > 0 ? setUp.flatMap(rowsIn) : [])];
  const literals = statements.flatMap((inner) => (alwaysFails(inner) ? [] : literalsIn(termsOf(inner))));
  const subtests = kind === "test" ? subtestsOf(head).length : 0;
  return {
    literals: [...new Set(literals)].filter((literal) => literal !== JSON.stringify(title)),
    keys: [...new Set(statements.flatMap((inner) => keysIn(groupsOf(inner))))],
    loopWords: wordsOf([...heads, ...loops].flatMap(termsOf)).filter((word) => !FRAMEWORK_WORD.test(word)),
    inputs: [...new Set(wordsOf(setUp.flatMap(groupsOf)))],
    rows,
    values: setUp.flatMap((inner) => valueIn(inner) ?? []),
    // A table makes a test of each row if it stands in the test's head, or drives its subtests.
    cases: Math.max(1, subtests, (subtests > 0 ? rows : rowsInHead).length),
  };
}
