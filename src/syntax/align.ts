// Lines up two lists by their longest common subsequence.
import { groupBy, sortedIndex } from "../util/collections.js";

/** A key that repeats more often than this is left unmatched, which bounds the work. */
const MAX_REPEATS = 300;

export interface Sides<Item> {
  olds: readonly Item[];
  news: readonly Item[];
}

export interface Alignment<Item> {
  pairs: [old: Item, fresh: Item][];
  /** What lies between the pairs, on either side. */
  gaps: Sides<Item>[];
}

interface Match {
  old: number;
  fresh: number;
  previous: Match | undefined;
}

/** Hunt and Szymanski's method: `ends[n]` is the chain of n + 1 matches that ends earliest in `oldKeys`. */
function longestChain(oldKeys: readonly unknown[], newKeys: readonly unknown[]): Match[] {
  const places = groupBy(oldKeys.keys(), (index) => oldKeys[index]);
  const ends: Match[] = [];
  for (const [fresh, key] of newKeys.entries()) {
    const found = places.get(key) ?? [];
    for (const old of found.length > MAX_REPEATS ? [] : found.toReversed()) {
      const length = sortedIndex(ends, (end) => end.old >= old);
      if (ends[length]?.old !== old) ends[length] = { old, fresh, previous: ends[length - 1] };
    }
  }
  const chain: Match[] = [];
  for (let match = ends.at(-1); match; match = match.previous) chain.push(match);
  return chain.reverse();
}

export function align<Item>(
  { olds, news }: Sides<Item>,
  oldKey: (item: Item) => unknown,
  newKey: (item: Item) => unknown = oldKey,
): Alignment<Item> {
  const alignment: Alignment<Item> = { pairs: [], gaps: [] };
  const chain = olds.length > 0 && news.length > 0 ? longestChain(olds.map(oldKey), news.map(newKey)) : [];
  let [nextOld, nextNew] = [0, 0];
  for (const { old, fresh } of [...chain, { old: olds.length, fresh: news.length }]) {
    if (old > nextOld || fresh > nextNew)
      alignment.gaps.push({ olds: olds.slice(nextOld, old), news: news.slice(nextNew, fresh) });
    if (old < olds.length) alignment.pairs.push([olds[old] as Item, news[fresh] as Item]);
    [nextOld, nextNew] = [old + 1, fresh + 1];
  }
  return alignment;
}
