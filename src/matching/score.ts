// From signals to candidates: their order, whether each is linked, and why.
// docs/test-matching.md says how the weights were chosen and how well they do.
import { compareText } from "../util/text.js";

export interface TestCandidate {
  path: string;
  /** Sure enough for the gates to count. */
  linked: boolean;
  /** Why, in words such as `name` and `import`. */
  evidence: string[];
}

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

export interface Observation {
  path: string;
  signals: Signals;
  /** How the test reaches the source. */
  reach: "import" | "package" | null;
  /** The test belongs to a sibling package, and does not import the source. */
  isOutOfReach: boolean;
  /** How many tests reach it. */
  reachedBy: number;
  /** The test carries the source's name, but is the test of another file of that name. */
  belongsToNamesake: boolean;
  /** Whether what the test has in common with the source may all come from the file that it is named after. */
  isLookalike(): boolean;
}

type Weights = Partial<Signals>;

/** Orders a source's candidates. Signals relative to the best candidate do most of the work. */
const RANK: Weights = {
  relativeContent: 2.5,
  nameWords: 2,
  relativeSymbols: 1.5,
  name: 1.5,
  folder: 1.5,
  import: 0.75,
  foreign: -0.5,
};

/** Decides a link without a name to go by. Nothing here is relative: the best of a bad lot must stay unlinked. */
const LINK: Weights = {
  content: 6,
  nameWords: 1.5,
  rarestSymbol: 1,
  symbols: 1.25,
  foreign: -0.75,
};
const LINK_THRESHOLD = 2.6;

/** From this cosine on, shared vocabulary is worth naming as evidence. */
export const NOTABLE_CONTENT = 0.1;

/** A source that more tests than this import is a utility of theirs, and an import alone links none of them. */
const FEW_IMPORTERS = 2;

export function weigh(signals: Signals, weights: Weights): number {
  let sum = 0;
  for (const name of Object.keys(weights) as (keyof Signals)[]) sum += signals[name] * (weights[name] ?? 0);
  return sum;
}

export function rank(observations: readonly Observation[]): TestCandidate[] {
  return observations
    .map((observation) => ({ observation, score: weigh(observation.signals, RANK) }))
    .sort((a, b) => b.score - a.score || compareText(a.observation.path, b.observation.path))
    .map(({ observation }) => ({
      path: observation.path,
      linked: isLinked(observation),
      evidence: evidenceOf(observation),
    }))
    .filter(({ evidence }) => evidence.length > 0);
}

function isLinked({ signals, reach, reachedBy, belongsToNamesake, isLookalike, isOutOfReach }: Observation): boolean {
  if (isOutOfReach) return false;
  if (signals.name) return true;
  if (belongsToNamesake) return false;
  if (reach === "import" && reachedBy <= FEW_IMPORTERS && !signals.foreign) return true;
  return weigh(signals, LINK) >= LINK_THRESHOLD && !isLookalike();
}

function evidenceOf({ signals, reach }: Observation): string[] {
  const found = [
    signals.name ? "name" : signals.nameWords >= 0.5 && "similar-name",
    reach,
    signals.symbols > 0 && "symbols",
    signals.content >= NOTABLE_CONTENT && "content",
  ];
  return found.filter((word) => typeof word === "string");
}
