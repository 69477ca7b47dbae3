// Every weight of the matcher. docs/test-matching.md says how they were chosen and how well they do.

/** What is observed of one source and one test, each from 0 to 1. */
export interface Signals {
  /** The test is named after this source and no closer one. */
  name: number;
  /** The test is named after another source. */
  foreign: number;
  /** The share of the words in the test's name that the source's path holds. */
  nameWords: number;
  /** How far they lie in the same, or mirrored, folders. */
  folder: number;
  /** The test imports the source, or uses it from the same package. */
  import: number;
  /** TF-IDF cosine of their identifiers. */
  content: number;
  /** The same, as a share of the source's best. */
  relativeContent: number;
  /** How much of what the source declares the test uses, rare names counting for more. */
  symbols: number;
  /** The same, as a share of the source's best. */
  relativeSymbols: number;
  /** The rarity of the rarest compound or capitalised name among those. */
  rarestSymbol: number;
}

type Weights = Partial<Signals>;

/** Orders a source's candidates. Signals relative to the best candidate do most of the work. */
export const RANK: Weights = {
  relativeContent: 2.5,
  nameWords: 2,
  relativeSymbols: 1.5,
  name: 1.5,
  folder: 1.5,
  import: 0.75,
  foreign: -0.5,
};

/** Decides a link without a name to go by. Nothing here is relative: the best of a bad lot must stay unlinked. */
export const LINK: Weights = {
  content: 6,
  nameWords: 1.5,
  rarestSymbol: 1,
  symbols: 1.25,
  foreign: -0.75,
};
export const LINK_THRESHOLD = 2.6;

/** From this cosine on, shared vocabulary is worth naming as evidence. */
export const NOTABLE_CONTENT = 0.1;

/** A source that more tests than this import is a utility of theirs, and an import alone links none of them. */
export const FEW_IMPORTERS = 2;

export function weigh(signals: Signals, weights: Weights): number {
  let sum = 0;
  for (const name of Object.keys(weights) as (keyof Signals)[]) sum += signals[name] * (weights[name] ?? 0);
  return sum;
}
