import fc from "fast-check";
import { expect, test } from "vitest";
import { align } from "../../../src/syntax/align.js";

function longestCommon(olds: string[], news: string[]) {
  let row = new Array(news.length + 1).fill(0);
  for (const old of olds) {
    const next = [0];
    for (const [at, fresh] of news.entries()) next.push(old === fresh ? row[at] + 1 : Math.max(row[at + 1], next[at]));
    row = next;
  }
  return row.at(-1);
}

test("the pairs are a longest common subsequence, and the gaps hold the rest", () => {
  const keys = fc.array(fc.constantFrom("a", "b", "c", "d"), { maxLength: 12 });
  const numbered = (list: string[]) => list.map((key, index) => ({ key, index }));
  fc.assert(
    fc.property(keys, keys, (olds, news) => {
      const { pairs, gaps } = align({ olds: numbered(olds), news: numbered(news) }, ({ key }) => key);
      expect(pairs).toHaveLength(longestCommon(olds, news));
      for (const [at, [old, fresh]] of pairs.entries()) {
        expect(old.key).toBe(fresh.key);
        expect(old.index).toBeGreaterThan(pairs[at - 1]?.[0].index ?? -1);
        expect(fresh.index).toBeGreaterThan(pairs[at - 1]?.[1].index ?? -1);
      }
      expect(gaps.flatMap((gap) => gap.olds)).toHaveLength(olds.length - pairs.length);
      expect(gaps.flatMap((gap) => gap.news)).toHaveLength(news.length - pairs.length);
    }),
  );
});
