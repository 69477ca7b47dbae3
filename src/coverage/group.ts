// Grouping and ranking of lists.

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The items that share the highest score. Each further score decides among those that are left. */
export function highest<Item>(items: readonly Item[], ...scorers: ((item: Item) => number)[]): readonly Item[] {
  return scorers.reduce((left, scoreOf) => {
    const scores = left.map(scoreOf);
    const top = scores.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
    return left.filter((_, index) => scores[index] === top);
  }, items);
}
