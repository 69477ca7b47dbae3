import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { renderTerminal } from "../../../src/report/terminal.js";
import { hostileText } from "../../support/hostile.js";
import { cartChange, file, gap, result, resultSaying, samples } from "../../support/results.js";

const render = (shown, options = {}) =>
  renderTerminal(shown, { colour: false, sourceOf: () => cartChange.after, displayPath: (path) => path, ...options });

const missing = (start: number, end: number) =>
  result({ files: [file("a.ts", { verdict: "fail", gaps: [gap(start, end, null)] })] });

test("colour comes only when asked for, and changes no word", () => {
  const coloured = render(samples.everything, { colour: true });
  expect(coloured).toContain("\x1b[31mFAIL");
  expect(stripVTControlCharacters(coloured)).toBe(render(samples.everything));
});

test("places are written as path:line from the user's folder, without backticks", () => {
  const words = render(samples.everything, { displayPath: (path) => `../${path}` }).split(/\s+/);
  expect(words).toEqual(expect.arrayContaining(["../src/cart.ts:12", "../test/checkout.test.ts:18:"]));
  expect(words).toEqual(expect.arrayContaining(["../test/cart.test.ts", "../test/gift-card.test.ts"]));
});

test("an excerpt loses its shared indentation and blank lines, and keeps a leading `::`", () => {
  const text = render(missing(2, 4), { sourceOf: () => "f() {\n\t::close(\n\n\t\tfd);\n}\n" });
  expect(text).toMatch(/ 2 \| ::close\(\n +4 \| {5}fd\);\n/);
});

test("a gap is still named when the source is gone or shorter than the report thinks", () => {
  for (const source of [null, "one line\n"]) {
    expect(render(missing(40, 42), { sourceOf: () => source })).toContain("a.ts:40  Lines 40-42 never ran.\n\n");
  }
});

test("a file that passes still shows the lines that never ran", () => {
  expect(render(result({ files: [file("a.ts", { gaps: [gap(7, 7, "total")] })] }))).toContain(
    "7 | throw new RangeError",
  );
});

test("long lists are cut with a count, unless verbose", () => {
  expect(render(missing(1, 16))).toContain("… and 4 more lines");
  expect(render(samples["500-files"])).toContain("… and 380 more files");
  const verbose = render(samples["500-files"], { verbose: true });
  expect(verbose.match(/^(FAIL|PASS) {2}src\//gm)).toHaveLength(500);
  expect(verbose).toContain("test/cart.test.ts: unchanged, linked by name, import");
});

test("hostile names and source open no runner command and hold no control character", () => {
  fc.assert(
    fc.property(hostileText, (text) => {
      const sourceOf = () => `${text}\n`.repeat(20);
      for (const line of render(resultSaying(text), { sourceOf, verbose: true }).split("\n")) {
        expect(line).not.toMatch(/^\s*::|##(vso)?\[|[\p{Cc}\u202e]/u);
      }
    }),
    { numRuns: 300 },
  );
});
