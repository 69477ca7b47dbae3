import fc from "fast-check";
import { expect, test } from "vitest";
import { findOverlaps } from "../../../src/commands/insights/overlap.js";
import { TestMap } from "../../../src/coverage/per-test/map.js";

test("it finds what comparing every pair finds", () => {
  const without = fc.uniqueArray(fc.nat(29), { maxLength: 5 });
  const suites = fc.array(
    without.map((gone) => [...Array(30).keys()].filter((line) => !gone.includes(line))),
    { maxLength: 4 },
  );
  fc.assert(
    fc.property(suites, (suite) => {
      const map = new TestMap();
      for (const [index, lines] of suite.entries()) for (const line of lines) map.adder("a.js")(line, String(index));
      const distinct = [...suite.entries()].filter(
        ([index, lines]) => suite.findIndex((other) => `${other}` === `${lines}`) === index,
      );
      const shared = (a: number[], b: number[]) => a.filter((line) => b.includes(line)).length;
      const isSimilar = (a: number[], b: number[]) => shared(a, b) / (a.length + b.length - shared(a, b)) >= 0.9;
      const similar = distinct.flatMap(([i, a]) =>
        distinct.filter(([j, b]) => i < j && isSimilar(a, b)).map(([j]) => `${i},${j}`),
      );
      const contained = distinct.filter(([, a]) => suite.some((b) => b.length > a.length && shared(a, b) === a.length));

      const found = findOverlaps(map);
      expect(found.similar.map(({ tests }) => `${tests.toSorted()}`).sort()).toEqual(similar);
      expect(found.contained.map(({ test }) => Number(test))).toEqual(contained.map(([index]) => index));
      expect(found.sameLines.flat().length - found.sameLines.length).toBe(suite.length - distinct.length);
    }),
  );
});
