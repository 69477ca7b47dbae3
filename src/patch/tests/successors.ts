// Which test of the change each former test became, wherever it now is and whatever it is called.
import { groupBy, highest } from "../../util/collections.js";
import type { PlacedUnit } from "./units.js";
import { shareIn } from "./units.js";

/** Of the words of two tests, how many they must share to be the same one under another title. */
const MIN_LIKENESS = 0.6;
/** Past this many pairs, only equal titles and bodies are compared. */
const MAX_COMPARISONS = 250_000;

const KEYS: ((unit: PlacedUnit) => string)[] = [
  ({ change, groups, title, body }) => `${change.path}\n${groups}\n${title}\n${body}`,
  ({ change, groups, title }) => `${change.path}\n${groups}\n${title}`,
  ({ title, body }) => `${title}\n${body}`,
  ({ body }) => body,
  ({ change, title }) => `${change.path}\n${title}`,
];

export function successorsOf(olds: readonly PlacedUnit[], news: readonly PlacedUnit[]): Map<PlacedUnit, PlacedUnit> {
  const successors = new Map<PlacedUnit, PlacedUnit>();
  const free = new Set(news);
  const link = (old: PlacedUnit, fresh: PlacedUnit | undefined): void => {
    if (fresh && free.delete(fresh)) successors.set(old, fresh);
  };
  const open = (): PlacedUnit[] => olds.filter((old) => !successors.has(old));
  for (const keyOf of KEYS) {
    const waiting = groupBy(free, (unit) => unit.kind + keyOf(unit));
    for (const old of open()) if (keyOf(old) !== "") link(old, waiting.get(old.kind + keyOf(old))?.shift());
  }
  if (open().length * free.size > MAX_COMPARISONS) return successors;
  for (const old of open().filter(({ kind }) => kind === "test")) {
    const words = new Set(old.words);
    const likeness = (fresh: PlacedUnit): number => {
      const shared = shareIn(fresh.words, words) * fresh.words.length;
      return shared / (words.size + fresh.words.length - shared || 1);
    };
    link(
      old,
      highest(
        [...free].filter((fresh) => fresh.kind === "test" && likeness(fresh) >= MIN_LIKENESS),
        likeness,
      )[0],
    );
  }
  return successors;
}
