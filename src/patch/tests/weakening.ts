// Compares the tests before and after a change, across all its files.
import { groupBy } from "../../util/collections.js";
import { gainedAssertions } from "./assertion-changes.js";
import { flawsInEdited } from "./edited.js";
import { findChangedExpectation, respellerOf } from "./expectations.js";
import type { ChangedExpectation, ChangedTest, TestFlaw } from "./model.js";
import { findRemovals } from "./removals.js";
import { rowsByFile } from "./rows.js";
import { successorsOf } from "./successors.js";
import { isOff, isReshaped, type PlacedUnit, wordsOfAll } from "./units.js";
import type { Vanished } from "./vanished.js";

export interface Weakening {
  flaws: TestFlaw[];
  /** The tests, as they now are, that have a flaw. */
  flawed: PlacedUnit[];
  expectations: ChangedExpectation[];
}

/** @param renames From the old name of a definition in the product to its new one. */
export function findFlaws(
  files: readonly ChangedTest[],
  vanished: Vanished,
  renames: ReadonlyMap<string, string>,
): Weakening {
  const unitsOn = (side: "before" | "after"): PlacedUnit[] =>
    files.flatMap(({ change, analysis }) => analysis[side].map((unit) => ({ ...unit, change })));
  const [olds, news] = [unitsOn("before"), unitsOn("after")];
  const formers = new Map([...successorsOf(olds, news)].map(([old, fresh]) => [fresh, old]));

  const asserted = wordsOfAll(
    news.filter((unit) => !isOff(unit) && gainedAssertions(formers.get(unit), unit).length > 0),
  );
  const rows = rowsByFile(news, formers);
  const edited = news.map((fresh) => {
    const isExplained = (words: readonly string[]): boolean =>
      isReshaped(words, fresh, asserted) || vanished.isNamedIn(words);
    return {
      fresh,
      flaws: flawsInEdited(formers.get(fresh), fresh, { isExplained, rows: rows.get(fresh.change.path) }),
    };
  });
  const flawed = edited.filter(({ flaws }) => flaws.length > 0).map(({ fresh }) => fresh);
  const removals = findRemovals({ olds, news, formers, flawed: new Set(flawed), rows }, vanished);
  const respell = respellerOf(renames);
  const expectations = news.flatMap((fresh) => {
    const old = formers.get(fresh);
    return (old && findChangedExpectation(old, fresh, respell)) ?? [];
  });
  return { flaws: byCause([...removals, ...edited.flatMap(({ flaws }) => flaws)]), flawed, expectations };
}

/** One finding for a deleted file or block, and one for a switch on a group. */
function byCause(flaws: readonly TestFlaw[]): TestFlaw[] {
  return [...groupBy(flaws, ({ kind, path, line }) => `${kind} ${line} ${path}`).values()].map((alike) => ({
    ...alike[0],
    names: [...new Set(alike.flatMap(({ names }) => names))],
    ...(alike[0].affected && { affected: alike.reduce((sum, { affected = 0 }) => sum + affected, 0) }),
    assertions: alike.flatMap(({ assertions }) => assertions),
  }));
}
