import fc from "fast-check";
import { expect, test } from "vitest";
import { diffRowsOf } from "../../../src/report/html/diff.js";

const textOf = (lines: string[]) => lines.map((line) => `${line}\n`).join("");

/** A change made of runs: so many lines kept, then so many removed and added. */
function changeOf(runs: number[][], tail: number) {
  const [before, after, hunks]: [string[], string[], object[]] = [[], [], []];
  const grow = (lines: string[], count: number, word: string) => {
    for (let i = 0; i < count; i++) lines.push(`${word} ${lines.length + 1}`);
  };
  for (const [kept, oldCount, newCount] of [...runs, [tail, 0, 0]]) {
    grow(before, kept, "same");
    grow(after, kept, "same");
    const [oldStart, newStart] = [before.length + Math.sign(oldCount), after.length + Math.sign(newCount)];
    if (oldCount + newCount > 0) hunks.push({ oldStart, oldCount, newStart, newCount });
    grow(before, oldCount, "removed");
    grow(after, newCount, "added");
  }
  return { before: textOf(before), after: textOf(after), hunks };
}

test("the rows hold every changed line under its number, and account for all the others", () => {
  const run = fc.tuple(fc.nat(12), fc.nat(3), fc.nat(3)).filter(([, removed, added]) => removed + added > 0);
  fc.assert(
    fc.property(fc.array(run, { minLength: 1, maxLength: 4 }), fc.nat(12), (runs, tail) => {
      const change = changeOf(runs, tail);
      const rows = diffRowsOf(change);
      const texts = (kind: string) => rows.filter((row) => row.kind === kind).map((row) => row.text);
      expect(texts("removed")).toEqual(change.before.match(/removed \d+/g) ?? []);
      expect(texts("added")).toEqual(change.after.match(/added \d+/g) ?? []);
      let line = 0;
      for (const row of rows) {
        if (row.kind === "folded") line += row.count;
        else if (row.kind !== "removed") expect(row).toMatchObject({ line: ++line, text: `${row.kind} ${line}` });
      }
      expect(line).toBe(change.after.split("\n").length - 1);
    }),
  );
});

test("three lines of context surround a change", () => {
  const kinds = diffRowsOf(changeOf([[20, 0, 1]], 20)).map(({ kind }) => kind);
  expect(kinds.join(" ")).toBe("folded same same same added same same same folded");
});

test("a pure rename has no rows", () => {
  expect(diffRowsOf(changeOf([], 20))).toEqual([]);
});
