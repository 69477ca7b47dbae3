// Small tools for the indexes.

export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Every item that reaches the highest score. */
export function bestOf<Item>(items: Iterable<Item>, scoreOf: (item: Item) => number): Item[] {
  let best: Item[] = [];
  let highest = Number.NEGATIVE_INFINITY;
  for (const item of items) {
    const score = scoreOf(item);
    if (score > highest) [best, highest] = [[item], score];
    else if (score === highest) best.push(item);
  }
  return best;
}

/** The `count` items with the highest scores, in no order. */
export function topOf<Item>(items: readonly Item[], count: number, scoreOf: (item: Item) => number): Item[] {
  if (items.length <= count) return [...items];
  const least = Float64Array.from(items, scoreOf).sort().at(-count) ?? 0;
  const above = items.filter((item) => scoreOf(item) > least);
  return [...above, ...items.filter((item) => scoreOf(item) === least)].slice(0, count);
}
