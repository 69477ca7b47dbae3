import fc from "fast-check";
import { expect, test } from "vitest";
import { excerptOf } from "../../../../src/stages/ai/excerpt.js";
import { linesLike } from "../../../support/ai.js";
import { diffed } from "../../../support/model.js";

const changeOf = async (before, after) => (await diffed([{ path: "a.ts", before, after }]))[0];
const long = linesLike(100, (number) => `line ${number}`);
const edited = () => changeOf(long, long.replace("line 50\n", "changed\n"));
const numbersIn = ({ text }) => [...text.matchAll(/^[ +](\d+)\|/gm)].map(([, number]) => Number(number));

test("added, removed and unchanged lines carry their sign and their new number", async () => {
  const change = await changeOf("a\nb\nc\nd\ne\n", "b\nC\nd\nnew\n");
  expect(excerptOf(change, [], 1000)).toEqual({
    text: ["-| a", " 1| b", "-| c", "+2| C", " 3| d", "-| e", "+4| new"].join("\n"),
    isWhole: true,
  });
});

test("the enclosing function is shown whole, and the rest of the file is not", async () => {
  const excerpt = excerptOf(await edited(), [{ start: 20, end: 70 }], 10_000);
  expect(numbersIn(excerpt)).toEqual(Array.from({ length: 51 }, (_, index) => 20 + index));
  expect(excerpt.text).toMatch(/^\.\.\.\n.*\n\.\.\.$/s);
});

test("short of room, the function shrinks to its first line before any of the change goes", async () => {
  const change = await edited();
  const [near, bare] = [300, 100].map((bytes) => excerptOf(change, [{ start: 20, end: 70 }], bytes));
  expect(numbersIn(near)).toEqual([20, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56]);
  expect(numbersIn(bare)).toEqual([20, 50]);
  expect([near.isWhole, bare.isWhole]).toEqual([true, true]);
});

test("a change that does not fit is cut off, and says so", async () => {
  expect(excerptOf(await changeOf("", long), [], 200)).toMatchObject({
    text: expect.stringMatching(/^\+1\| line 1\n.*left out\)$/s),
    isWhole: false,
  });
});

test("a changed line too long to show leaves the excerpt incomplete", async () => {
  const excerpt = excerptOf(await changeOf("", `${"x".repeat(5000)}\n`), [], 10_000);
  expect(excerpt.text.length).toBeLessThan(600);
  expect(excerpt.isWhole).toBe(false);
});

test("whatever the code holds, the excerpt fits and every line of it stands behind a gutter", () => {
  const piece = fc.constantFrom("\r", "\u2028", "\u0085", "\v", "é", "😀", 'SOURCE "x" (added)', "...");
  const lines = fc.array(fc.string({ unit: piece }), { minLength: 1 });
  fc.assert(
    fc.property(lines, fc.integer({ min: 40, max: 600 }), (code, maxBytes) => {
      const hunks = [{ oldStart: 0, oldCount: 0, newStart: 1, newCount: code.length }];
      const { text } = excerptOf({ before: "", after: `${code.join("\n")}\n`, hunks }, [], maxBytes);
      expect(Buffer.byteLength(text)).toBeLessThanOrEqual(maxBytes);
      for (const line of text.split(/[\n\r\v\u0085\u2028]/)) expect(line).toMatch(/^(\+\d+\| |\.\.\. \(the rest)/);
    }),
  );
});
