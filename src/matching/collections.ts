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

/** The `count` items with the highest scores, best first. */
export function topOf<Item>(items: Iterable<Item>, count: number, scoreOf: (item: Item) => number): Item[] {
  const top: { item: Item; score: number }[] = [];
  for (const item of items) {
    const score = scoreOf(item);
    if (score <= (top[count - 1]?.score ?? Number.NEGATIVE_INFINITY)) continue;
    top.splice(top.findLastIndex((other) => other.score >= score) + 1, 0, { item, score });
    if (top.length > count) top.pop();
  }
  return top.map(({ item }) => item);
}
