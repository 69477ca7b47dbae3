// Grouping, ranking, searching and remembering: what the standard library lacks.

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

export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function memoize<Key, Value>(
  compute: (key: Key) => Value,
  known: Pick<Map<Key, Value>, "has" | "get"> & { set(key: Key, value: Value): unknown } = new Map(),
): (key: Key) => Value {
  return (key) => {
    const remembered = known.get(key);
    if (remembered !== undefined || known.has(key)) return remembered as Value;
    const value = compute(key);
    known.set(key, value);
    return value;
  };
}

/** Computes a value when it is first asked for. */
export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => {
    known ??= { value: compute() };
    return known.value;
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

/** The index of the first item that is `past`, or the length if none is. Every later item must be `past` too. */
export function sortedIndex<Item>(items: readonly Item[], past: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (past(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function countEach<Item>(items: Iterable<Item>): Map<Item, number> {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** Cuts a list before each item that opens a part. The first part is what precedes them all, and may be empty. */
export function splitBefore<Item>(items: readonly Item[], opens: (item: Item, index: number) => boolean): Item[][] {
  const parts: Item[][] = [[]];
  for (const [index, item] of items.entries()) {
    if (opens(item, index)) parts.push([]);
    parts.at(-1)?.push(item);
  }
  return parts;
}
