// The tests and helpers of a test file that a change touches, on either side.
import type { LineRange } from "../../model/ranges.js";
import { within } from "../../model/ranges.js";
import { declaredName, functionOf } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { groupBy, memoize, once } from "../../util/collections.js";
import type { ParsedChange } from "../parse-change.js";
import { assertionsIn, isAssertion, wordsIn } from "./assertions.js";
import { helpersCalledBy, helpersIn, mayAssert } from "./helpers.js";
import type { TestAnalysis, Unit } from "./model.js";
import { switchesAround, switchesOf } from "./switches.js";
import { testTitleOf, titleOf } from "./test-case.js";
import { dataOf } from "./test-data.js";

interface Found {
  kind: Unit["kind"];
  title: string;
  head: Statement;
  /** Without the head. */
  statements(): Statement[];
}

/** Where the tests are on the old and the new side, if the file is a source. */
export type TestRanges = [readonly LineRange[], readonly LineRange[]];

export function touchedUnits(
  { path, before, after }: ParsedChange,
  ranges?: TestRanges,
): Pick<TestAnalysis, "before" | "after"> {
  const [olds, news] = [findUnits(before, ranges?.[0]), findUnits(after, ranges?.[1])];
  const waiting = groupBy(news, identityOf);
  const untouched = new Set<Found>();
  for (const old of olds) {
    const same = waiting.get(identityOf(old))?.shift();
    if (same) untouched.add(old).add(same);
  }
  const twins = once(() => new Set(news.filter((unit) => untouched.has(unit) && unit.kind === "test").map(bodyOf)));
  const titles = new Set(news.map(({ title }) => title));
  const describeAll = (file: Statement, units: Found[]): Unit[] => {
    const describe = describer(file, path, units);
    return units.filter((unit) => !untouched.has(unit)).map(describe);
  };
  return {
    before: describeAll(before, olds).map((unit) => ({
      ...unit,
      hasTwin: !titles.has(unit.title) && twins().has(unit.body),
    })),
    after: describeAll(after, news),
  };
}

/** The outermost tests and functions. What is left over is the top level. */
function findUnits(file: Statement, ranges: readonly LineRange[] | undefined): Found[] {
  const rest: Statement[] = [];
  const visit = (head: Statement): Found[] => {
    const isInTests = !ranges || within(ranges, head.line);
    const test = testTitleOf(head);
    const title =
      test ?? (head.children.length > 0 && functionOf(head) && !holdsTests(head) && declaredName(head.node));
    const kind = test === undefined ? "helper" : "test";
    if (typeof title === "string")
      return isInTests ? [{ kind, title, head, statements: once(() => head.flatten().slice(1)) }] : [];
    if (isInTests && titleOf(head) === undefined) rest.push(head);
    return head.children.flatMap(visit);
  };
  return [...file.children.flatMap(visit), { kind: "top-level", title: "", head: file, statements: () => rest }];
}

const holdsTests = (outer: Statement): boolean =>
  outer.children.some((inner) => testTitleOf(inner) !== undefined || holdsTests(inner));

function identityOf({ kind, head, statements }: Found): string {
  if (kind === "top-level")
    return statements()
      .map(({ shape }) => shape)
      .join();
  return `${switchesAround(head).map((each) => each.kind)} ${groupTitlesOf(head)} ${head.text}`;
}

/** The body of `it("adds", () => expect(…))` is part of its head. */
const ownStatements = ({ kind, head, statements }: Found): Statement[] =>
  kind === "test" && head.children.length === 0 ? [head] : statements();

const wordsOfHead = ({ kind, head, title }: Found): string[] =>
  kind === "top-level" ? [] : wordsIn([head]).filter((word) => word !== title);

function bodyOf(unit: Found): string {
  const { head, statements } = unit;
  if (head.children.length === 0) return wordsOfHead(unit).join();
  return statements()
    .map(({ depth, shape }) => `${depth - head.depth}${shape}`)
    .join("\n");
}

const groupTitlesOf = ({ parent }: Statement): string =>
  parent?.parent ? `${groupTitlesOf(parent)} ${titleOf(parent) ?? ""}`.trim() : "";

function describer(file: Statement, path: string, units: readonly Found[]): (unit: Found) => Unit {
  const helpers = new Map(units.filter(({ kind }) => kind === "helper").map((unit) => [unit.title, unit]));
  const asserts = memoize((name: string) =>
    Boolean(
      helpers
        .get(name)
        ?.statements()
        .some((inner) => isAssertion(inner)),
    ),
  );
  const known = once(() => helpersIn(file, path));
  const callees = { isHelper: asserts, isProduct: (name: string) => known().subjects.has(name) };
  return (unit) => {
    const { kind, title, head, statements } = unit;
    const assertions = assertionsIn(ownStatements(unit), head, callees);
    const mayBeCaught = kind === "test" && head.syntax.tests.failuresAreErrors === true;
    return {
      kind,
      title,
      groups: groupTitlesOf(head),
      start: head.line,
      end: head.endLine,
      body: bodyOf(unit),
      words: [...new Set([...wordsOfHead(unit), ...wordsIn(statements())])],
      ...dataOf({ kind, title, head, statements: ownStatements(unit) }, (inner) => isAssertion(inner, callees)),
      assertions,
      swallowsAll: mayBeCaught && assertions.length > 0 && assertions.every(({ muted }) => muted === "swallowed"),
      mayAssert: kind !== "test" || mayAssert(head, known),
      helpers: helpersCalledBy(statements(), known).filter((name) => !helpers.has(name)),
      switches: kind === "test" ? switchesOf(head) : [],
      hasTwin: false,
    };
  };
}
