import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatPercent, formatPoints, percentOf, reaches } from "../../../src/model/percent.js";
import { formatRange, toRanges } from "../../../src/model/ranges.js";
import { decodeSource, decodeText, linesOf } from "../../../src/util/encoding.js";
import { globList, globMatcher, isWithin, pathInside } from "../../../src/util/paths.js";
import { logSafe, painter, table } from "../../../src/util/terminal.js";
import { clip, listOf, nearest, plural } from "../../../src/util/text.js";

describe("percentages", () => {
  test("11,999 of 12,000 neither prints nor reaches 100", () => {
    const count = { covered: 11_999, total: 12_000 };
    expect([formatPercent(percentOf(count)), reaches(count, 100)]).toEqual(["99.99%", false]);
  });

  test("29 of 100 reaches 29", () => {
    expect(reaches({ covered: 29, total: 100 }, 29)).toBe(true);
  });

  test("0 of 0 is n/a, and one line in a million is not 0", () => {
    expect(formatPercent(percentOf({ covered: 0, total: 0 }))).toBe("n/a");
    expect(percentOf({ covered: 1, total: 1_000_000 })).toBe(0.01);
  });

  test("the printed figure is under a threshold exactly when the count is", () => {
    fc.assert(
      fc.property(fc.nat(500), fc.nat(500), fc.nat(100), (covered, missed, threshold) => {
        const count = { covered, total: covered + missed + 1 };
        expect(percentOf(count) >= threshold).toBe(reaches(count, threshold));
      }),
    );
  });

  test("points carry their sign", () => {
    expect([1.5, -0.02, 0].map(formatPoints)).toEqual(["+1.5", "-0.02", "±0"]);
  });
});

describe("decoding", () => {
  const text = "café\nb\n";
  const utf16 = (value) => Buffer.from(value, "utf16le");
  test.each([
    ["a byte order mark", Buffer.from(`\ufeff${text}`)],
    ["CRLF", Buffer.from("café\r\nb\r\n")],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["UTF-16", utf16(`\ufeff${text}`)],
    ["UTF-16 without a mark", utf16(text)],
    ["big-endian UTF-16", utf16(`\ufeff${text}`).swap16()],
  ])("%s reads as the clean text", (_, bytes) => {
    expect([decodeText(bytes), decodeSource(bytes)]).toEqual([text, text]);
  });

  test("a video is binary, but source with a NUL in a string is not", () => {
    expect(decodeSource(Buffer.from([0x47, 0x40, 0x00, 0x10, 0xff, 0xff]))).toBeNull();
    expect(decodeSource(Buffer.from('sep = "\0"'))).toBe('sep = "\0"');
  });

  test("a final line break opens no line", () => {
    expect(["", "a", "a\n", "a\n\n"].map(linesOf)).toEqual([[], ["a"], ["a"], ["a", ""]]);
  });
});

describe("globs", () => {
  test.each([
    ["*.gen.ts", "a/b/x.gen.ts", true],
    ["src/*.ts", "a/src/x.ts", false],
    ["./src/", "src/deep/.x.ts", true],
    ["src\\legacy\\**", "src/legacy/x.ts", true],
    ["legacy", "src/legacy/x.ts", true],
    ["legacy", "src/legacy.ts", false],
    ["café/**", "cafe\u0301/x.ts", true],
  ])("%s against %s is %s", (glob, path, fits) => {
    expect(globMatcher(glob)(path)).toBe(fits);
  });

  test("the last glob that fits decides", () => {
    expect(["src/a.ts", "src/keep.ts", "x.ts"].map(globList(["src/**", "!keep.ts"]))).toEqual([true, false, undefined]);
  });
});

test("no text can open a runner command or move the cursor", () => {
  const piece = fc.constantFrom(
    "::",
    ":",
    "#",
    "##[",
    "##vso[",
    "[",
    "\n",
    "\r",
    " ",
    "\t",
    "\x1b[2J",
    "error",
    "\u202e",
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(logSafe(pieces.join(""))).not.toMatch(/^\s*::|##(vso)?\[|[\p{Cc}\u202e]/u);
    }),
  );
});

test("paths inside a folder are told from those beside it", () => {
  expect(["/r", "/r/a/b", "/r2/a", "/r/..x", "/"].map((file) => pathInside("/r", file))).toEqual([
    "",
    "a/b",
    null,
    "..x",
    null,
  ]);
  expect([isWithin("", "a"), isWithin("a", "a/b"), isWithin("a", "ab/c")]).toEqual([true, true, false]);
});

test("columns line up whatever their colour", () => {
  const { red } = painter(true);
  expect(
    table(
      [
        [red("a"), "1"],
        ["bbb", "22"],
      ],
      [1],
    ),
  ).toEqual([`${red("a")}     1`, "bbb  22"]);
});

test("lines join into ranges", () => {
  expect(toRanges([1, 2, 3, 7]).map(formatRange)).toEqual(["1-3", "7"]);
});

test("words count, list and clip", () => {
  expect([plural(1, "line"), plural(1200, "line")]).toEqual(["1 line", "1,200 lines"]);
  expect([listOf(["a"]), listOf(["a", "b"]), listOf([..."abcde"])]).toEqual(["a", "a and b", "a, b, c and 2 more"]);
  expect(clip("ab😀cd", 4)).toBe("ab…");
  expect(nearest("threshhold", ["label", "threshold"])).toBe("threshold");
});
