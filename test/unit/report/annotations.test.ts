import fc from "fast-check";
import { expect, test } from "vitest";
import { annotationsOf } from "../../../src/report/annotations.js";
import { hostileText } from "../../support/hostile.js";
import { cart, file, gap, result, resultSaying, samples } from "../../support/results.js";

const brief = (fields) => annotationsOf(result(fields)).map((a) => `${a.level} ${a.path}:${a.start}-${a.end}`);

test("each gap is one annotation, and an untaken branch is only a notice", () => {
  expect(brief({ files: [cart] })).toEqual([
    "failure src/cart.ts:12-15",
    "failure src/cart.ts:7-7",
    "notice src/cart.ts:5-5",
  ]);
});

test("an untaken branch that counts as missed has the file's level", () => {
  const lines = { covered: [], uncovered: [5], partial: [5] };
  const strict = file("a.ts", { verdict: "fail", gate: "untested", lines, gaps: [gap(5, 5, null, "partial")] });
  expect(brief({ files: [strict] })).toEqual(["failure a.ts:5-5"]);
});

test("a covered file has none, and a miss in a file that passes is a notice", () => {
  expect(brief({ files: [file("a.ts"), file("b.ts", { gaps: [gap(9, 9, null)] })] })).toEqual(["notice b.ts:9-9"]);
});

test("every file gets its first annotation before any gets a second", () => {
  const gaps = Array.from({ length: 20 }, (_, index) => gap(2 * index + 1, 2 * index + 1, null));
  const files = ["a.ts", "b.ts", "c.ts"].map((path) => file(path, { verdict: "fail", gate: "untested", gaps }));
  expect(brief({ files }).slice(0, 4)).toEqual([
    "failure a.ts:1-1",
    "failure b.ts:1-1",
    "failure c.ts:1-1",
    "failure a.ts:3-3",
  ]);
});

test("a waived failure annotates with warnings", () => {
  expect(annotationsOf(samples.waived).map(({ level }) => level)).toEqual(["warning", "warning", "notice"]);
});

test("without coverage data only lines known to be new or to open a changed function are marked", () => {
  const bare = { verdict: "fail", gate: "no-tests", lines: null } as const;
  const files = [
    file("added.ts", { ...bare, status: "added" }),
    file("edited.ts", bare),
    file("named.ts", { ...bare, untestedFunctions: [{ name: "refund", start: 10, end: 40 }] }),
  ];
  expect(brief({ files })).toEqual(["failure added.ts:1-1", "failure named.ts:10-10", "notice named.ts:10-10"]);
});

test("a check or notice is annotated only if it names a line", () => {
  const check = { name: "focused-test", verdict: "fail", reason: "Focused." } as const;
  const checks = [check, { ...check, path: "a.ts" }, { ...check, path: "b.ts", line: 4 }];
  expect(brief({ checks })).toEqual(["failure b.ts:4-4"]);
});

test("titles and messages are single lines within GitHub's limits, whatever the names", () => {
  fc.assert(
    fc.property(hostileText, fc.constantFrom(1, 3000), (text, times) => {
      const annotations = annotationsOf(resultSaying(text.repeat(times)));
      expect(annotations.length).toBeGreaterThan(0);
      for (const { title, message } of annotations) {
        expect(title + message).not.toMatch(/\p{Cc}/u);
        expect(title.length).toBeLessThanOrEqual(255);
        expect(message.length).toBeLessThanOrEqual(4096);
      }
    }),
  );
});
