import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { renderTerminal } from "../../../src/report/terminal.js";
import { hostileText } from "../../support/hostile.js";
import { cartChange, file, gap, result, resultSaying, samples } from "../../support/results.js";

const render = (shown, options = {}) =>
  renderTerminal(shown, { colour: false, sourceOf: () => cartChange.after, displayPath: (path) => path, ...options });

const missing = (start: number, end: number) =>
  result({ files: [file("a.ts", { verdict: "fail", gate: "untested", gaps: [gap(start, end, null)] })] });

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
    expect(render(missing(40, 42), { sourceOf: () => source })).toMatch(
      /a\.ts:40 {2}Changed code never ran\. \(id \w{6}\)\n\n/,
    );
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

test("verbose cuts no list inside a sentence either", () => {
  const lines = Array.from({ length: 9 }, (_, index) => 2 * index + 1);
  const names = lines.map((line) => `name${line}`);
  const crowded = result({
    files: [file("a.ts", { tests: [{ path: "a.test.ts", changed: true, linked: true, evidence: [], cases: names }] })],
    reports: names.map((path) => ({ path, format: "lcov" })),
    lostCoverage: [{ path: "b.ts", lines }],
  });
  expect(render(crowded).match(/and \d more \w+/g)).toEqual([
    "and 6 more tests",
    "and 3 more ranges",
    "and 6 more reports",
  ]);
  const verbose = render(crowded, { verbose: true });
  expect(verbose).not.toContain("more");
  expect(verbose).toContain("lines 1, 3, 5, 7, 9, 11, 13, 15, 17");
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
