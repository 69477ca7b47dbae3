// The expected values that a change edits in an old test: in an assertion, a variable or a row of a table.
import { align } from "../../syntax/align.js";
import { groupBy } from "../../util/collections.js";
import { IDENTIFIER, identifiersOf } from "../../util/text.js";
import type { Claim } from "./claims/model.js";
import { acceptsMore } from "./claims/strength.js";
import type { Assertion, ChangedExpectation, Row } from "./model.js";
import { compareRows } from "./rows.js";
import { EXPECTED_NAME } from "./tables.js";
import { isOff, type PlacedUnit } from "./units.js";

type Edit = ChangedExpectation["edits"][number];

/** Gives a spelled value under the new names of what the change renames. */
export type Respell = (value: string) => string;

const EXPECTED_KEY = /^(?:out|result|err|valid|is[A-Z_])/i;

export function respellerOf(renames: ReadonlyMap<string, string>): Respell {
  const stringOrName = new RegExp(`"(?:\\\\.|[^"\\\\])*"|${IDENTIFIER.source}`, "g");
  return (value) => (renames.size > 0 ? value.replace(stringOrName, (found) => renames.get(found) ?? found) : value);
}

export function findChangedExpectation(
  old: PlacedUnit,
  fresh: PlacedUnit,
  respell: Respell,
): ChangedExpectation | undefined {
  if (isOff(old)) return undefined;
  const edits = [
    ...inAssertions(old, fresh, respell),
    ...inVariables(old, fresh, respell),
    ...inRows(old, fresh, respell),
  ];
  const name = fresh.kind === "top-level" ? null : fresh.title;
  return edits.length > 0 ? { path: fresh.change.path, name, edits: edits.sort((a, b) => a.line - b.line) } : undefined;
}

/** What a claim expects, in one spelling for `toBe(true)` and `assertTrue`. Empty if it names no value. */
function expectationOf({ relation, isNegated, expected }: Claim): string {
  if (relation === "truth" || relation === "truthy") return String(!isNegated);
  return expected && isNegated ? `not ${expected}` : expected;
}

/** `"a".to_string()` and `"a".to_owned()` build one value. A call without arguments or a receiver stands for its own. */
const withoutCallees = (value: string): string =>
  value.replace(/"(?:\\.|[^"\\])*"|(?:(?<=")\.[a-z_]\w*(?=\()|(?<![\w.])[a-z_][a-z_.\d]*(?=\([^)]))/g, (found) =>
    found.startsWith('"') ? found : "",
  );

const KINDS_OF_VALUE: Partial<Record<Claim["relation"], string>> = { truth: "equal", truthy: "equal", close: "equal" };

function inAssertions(old: PlacedUnit, fresh: PlacedUnit, respell: Respell): Edit[] {
  const differs = (was: Claim, is: Claim): boolean => {
    const [before, after] = [respell(expectationOf(was)), expectationOf(is)];
    const isSameKind = (KINDS_OF_VALUE[was.relation] ?? was.relation) === (KINDS_OF_VALUE[is.relation] ?? is.relation);
    // From "is truthy" to a value is a stricter test of the same behaviour.
    const isComparable =
      was.relation === is.relation || [before, after].every((value) => /^(?:true|false)$/.test(value));
    const isRephrased = was.relation === "throws" && (after.includes(before) || before.includes(after));
    return (
      before !== "" &&
      after !== "" &&
      withoutCallees(before) !== withoutCallees(after) &&
      isSameKind &&
      isComparable &&
      !isRephrased &&
      respell(was.subject) === is.subject
    );
  };
  const subjectOf = ({ claims }: Assertion): string => claims[0]?.subject ?? "";
  return align({ olds: old.assertions, news: fresh.assertions }, ({ shape }) => shape)
    .gaps.flatMap((gap) => align(gap, (was) => respell(subjectOf(was)), subjectOf).pairs)
    .filter(([was, is]) => was.claims.some((claim, index) => is.claims[index] && differs(claim, is.claims[index])))
    .filter(([was, is]) => !acceptsMore(was.claims, is.claims) && !isMovedIntoVariable(is, old, fresh))
    .map(([was, is]) => ({ line: is.line, was: was.code, is: is.code }));
}

/** The expected value now comes from a variable or a table's column that the old test did not have. */
function isMovedIntoVariable({ claims }: Assertion, old: PlacedUnit, fresh: PlacedUnit): boolean {
  const own = [...fresh.values.map(({ name }) => name), ...fresh.loopWords];
  return claims.some(
    ({ expected }) =>
      !expected.startsWith('"') &&
      identifiersOf(expected).some((name) => own.includes(name) && !old.words.includes(name)),
  );
}

function inVariables(old: PlacedUnit, fresh: PlacedUnit, respell: Respell): Edit[] {
  const expected = new Set(fresh.assertions.flatMap(({ claims }) => claims.map((claim) => claim.expected)));
  // A value that also goes into the code under test is an input.
  const isExpected = (name: string): boolean =>
    EXPECTED_NAME.test(name) || (expected.has(name) && !fresh.inputs.includes(name));
  const sides = {
    olds: old.values.filter(({ name }) => isExpected(name)),
    news: fresh.values.filter(({ name }) => isExpected(name)),
  };
  return align(
    sides,
    ({ name, value }) => `${name} ${respell(value)}`,
    ({ name, value }) => `${name} ${value}`,
  )
    .gaps.flatMap((gap) => align(gap, ({ name }) => name).pairs)
    .map(([was, is]) => ({ line: is.line, was: was.code, is: is.code }));
}

/** With keys, those that name an outcome count. Without, only the last cells may change, since inputs come first. */
function changesOutcome(was: Row, is: Row, respell: Respell): boolean {
  if (is.cells.some(({ key }) => key !== "")) {
    const before = groupBy(was.cells, ({ key }) => key);
    const namesOutcome = (key: string): boolean => EXPECTED_NAME.test(key) || EXPECTED_KEY.test(key);
    return is.cells.some(
      ({ key, value }) =>
        namesOutcome(key) && respell(before.get(key)?.[0].value ?? value) !== value && before.has(key),
    );
  }
  const first = is.cells.findIndex(({ value }, index) => respell(was.cells[index]?.value ?? "") !== value);
  return was.cells.length === is.cells.length && first >= Math.max(1, Math.min(2, is.cells.length - 1));
}

function inRows(old: PlacedUnit, fresh: PlacedUnit, respell: Respell): Edit[] {
  return compareRows(old, fresh)
    .edited.filter(([was, is]) => changesOutcome(was, is, respell))
    .map(([was, is]) => ({ line: is.line, was: was.code, is: is.code }));
}
