// Questions that every comparison of tests asks.
import type { FileChange } from "../../git/diff.js";
import { placeOfOldLine } from "../../git/diff.js";
import type { FlawKind, TestFlaw, Unit } from "./model.js";

export interface PlacedUnit extends Unit {
  change: FileChange;
}

/** How many of its words must turn up in new test code for something to have been reshaped, and not lost. */
const MIN_SHARE = 0.75;
/** Less is left of a script or helper that is ported to a framework. */
const MIN_SHARE_OUTSIDE_TESTS = 0.3;

/** It never runs, or never fails. */
export const isOff = ({ switches }: Unit): boolean =>
  switches.some(({ kind }) => kind !== "condition" && kind !== "focus");

export const wordsOfAll = (units: readonly Unit[]): Set<string> => new Set(units.flatMap(({ words }) => words));

/** The share of some words that is among others. */
export function shareIn(words: readonly string[], others: ReadonlySet<string>): number {
  return words.filter((word) => others.has(word)).length / (words.length || 1);
}

/** Whether the words of a unit, or of one of its assertions, live on in new code. */
export function isReshaped(words: readonly string[], { kind }: Unit, newWords: ReadonlySet<string>): boolean {
  return shareIn(words, newWords) >= (kind === "test" ? MIN_SHARE : MIN_SHARE_OUTSIDE_TESTS);
}

export const whereNow = ({ change }: PlacedUnit, oldLine: number): number =>
  change.status === "deleted" ? 1 : placeOfOldLine(change.hunks, oldLine);

export function flawAt(kind: FlawKind, unit: PlacedUnit, line: number, name: string | null = unit.title): TestFlaw {
  const isInHelper = unit.kind === "helper" && kind !== "uncollected";
  return { kind, path: unit.change.path, line, names: name ? [name] : [], isInHelper, assertions: [], existed: true };
}

/** The lines of some tests and helpers. The top level has none of its own. */
export function linesOfUnits(units: readonly Unit[]): Set<number> {
  const lines = new Set<number>();
  for (const { kind, start, end } of units)
    if (kind !== "top-level") for (let line = start; line <= end; line++) lines.add(line);
  return lines;
}
