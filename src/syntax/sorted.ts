// Binary search.

/** The index of the first item that is `past`, or the length if none is. Every later item must be `past` too. */
export function sortedIndex<Item>(items: readonly Item[], past: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (past(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}
