import { describe, expect, test } from "vitest";
import { analyse, analyseSource, changeOf, reported } from "../../support/patch.js";

const lines = (covered: number[], uncovered: number[], partial: number[] = []) => ({ covered, uncovered, partial });
const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);

describe("a statement over several lines", () => {
  test("a changed line takes the record of the line where its statement starts", async () => {
    const text = "a()\nf(\n  «1→2»,\n  3,\n)\n«→# note\n»";
    expect((await analyse("a.py", text, { covered: [1], uncovered: [2] })).measured).toEqual(lines([], [3]));
  });

  test("a comment after it inherits nothing", async () => {
    const { measured } = await analyse("a.js", "a(«1→2»);\nf(\n  1,\n);\n«→// note\n»", {
      covered: [1],
      uncovered: [2],
    });
    expect(measured).toEqual(lines([1], []));
  });

  test("it counts once, however many of its lines change", async () => {
    const report = { covered: [1], partial: [1] };
    expect((await analyse("a.js", "f(\n«1,\n2→3,\n4»);\n", report)).measured).toEqual(lines([2], [], [2]));
    expect((await analyse("a.js", "«f(\n1→g(\n2»);\n", report)).measured).toEqual(lines([1], [], [1]));
  });

  test("a callback beside the changed line does not speak for it", async () => {
    const { measured } = await analyse("a.js", "f(\n  (a) => a,\n  «1→2»,\n);\n", { covered: [1], uncovered: [2] });
    expect(measured).toEqual(lines([3], []));
  });

  test("a record on a later line serves if the first has none", async () => {
    const text = "class A { void f() {\nint «a→b» =\n  g();\n} }\n";
    expect((await analyse("A.java", text, { uncovered: [3] })).measured).toEqual(lines([], [2]));
  });

  test("a nested statement does not inherit from the one around it", async () => {
    expect((await analyse("a.js", "if (a)\n  «b→c»();\n", { covered: [1] })).measured).toEqual(lines([], []));
  });

  test("taking out an operand changes the line before it", async () => {
    const text = "if (\n  a &&\n«  b &&\n→»  c\n) {\n  d();\n}\n";
    expect((await analyse("a.js", text, { uncovered: [1, 5] })).measured).toEqual(lines([], [2]));
  });
});

describe("which lines count", () => {
  test("comments, blanks, braces, else and imports do not, though the producer lists them", async () => {
    const text = '«→import a from "a";\nif (a) {\n  // b\n\n  b();\n} else {\n  c();\n}\n»';
    expect((await analyse("a.js", text, { uncovered: upTo(8) })).measured).toEqual(lines([], [2, 5, 7]));
  });

  test("a reformatted line owes nothing in a file that really changes", async () => {
    const { measured } = await analyse("a.js", "«a( 'b' )→a(\"b\");»\nc(«1→2»);\n", { covered: [2], uncovered: [1] });
    expect(measured).toEqual(lines([2], []));
  });

  test("wrapping a block charges only the new head in a brace language", async () => {
    const text = "«b();\nc();→if (a) {\n  b();\n  c();\n}»\n";
    expect((await analyse("a.js", text, { uncovered: upTo(4) })).measured).toEqual(lines([], [1]));
  });

  test("in Python it charges the indented lines too", async () => {
    const text = "«b()\nc()→if a:\n    b()\n    c()»\n";
    expect((await analyse("a.py", text, { uncovered: upTo(3) })).measured).toEqual(lines([], [1, 2, 3]));
  });

  test("unwrapping a block charges what now runs without the condition", async () => {
    const { measured } = await analyse("a.js", "«if (a) {\n→»  b();\n«}\n→»c();\n", { uncovered: [1, 2] });
    expect(measured).toEqual(lines([], [1]));
  });

  test("re-indented lines of an altered statement owe nothing", async () => {
    const text = "a = {\n«b: 1,\nc: 2,→  b: 1,\n  c: 3,»\n};\n";
    expect((await analyse("a.js", text, { covered: upTo(4) })).measured).toEqual(lines([3], []));
  });

  test("when functions swap places, the lines are those of the diff", async () => {
    const [f, g] = ["function f() {\n  a();\n  b();\n}\n", "const g = c();\n"];
    const { measured } = await analyse("a.js", `«${f}${g}→${g}${f}»`, { covered: upTo(5) });
    expect(measured).toEqual(lines([1], []));
  });

  test("of two equal statements in a rewritten block, the one that the diff adds is charged", async () => {
    const text = "«while (a) {\n  if (b) {→for (;;) {\n  if (c)\n    { break; }\n  if (d) {»\n    break;\n  }\n}\n";
    expect((await analyse("a.js", text, { uncovered: upTo(5) })).measured).toEqual(lines([], [1, 2, 3, 4]));
  });

  test("a renamed file is judged on its edited lines alone", async () => {
    const change = { ...(await changeOf("b.js", "a(«1→2»);\nb();\nc(«1→2»);\n")), oldPath: "a.js", status: "renamed" };
    expect((await analyseSource(change, reported({ covered: [1, 2], uncovered: [3] }))).measured).toEqual(
      lines([1], [3]),
    );
  });

  test("a report that gives only totals measures nothing", async () => {
    const totalsOnly = { ...reported({}), lines: () => null };
    expect((await analyseSource(await changeOf("a.js", "a(«1→2»);\n"), totalsOnly)).measured).toBeNull();
  });
});

describe("without a report", () => {
  test("each statement is estimated as one line", async () => {
    const text = '«→import a\n\ndef f(b):\n    """C."""\n    return g(\n        b,\n    )\n»';
    expect(await analyse("a.py", text)).toMatchObject({ measured: null, executable: [3, 5] });
  });

  test.each([
    ["a.go", "package a\n«→const B = 1\n»"],
    ["A.java", "class A {\n«→static final int B = 1;\n»}\n"],
    ["a.rs", "«→const A: u8 = 1;\n»"],
    ["a.c", "«→#define A 1\n»"],
    ["a.rb", "«→# frozen_string_literal: true\n»a\n"],
  ])("a constant or directive in %s is code that no test could run", async (path, text) => {
    expect(await analyse(path, text)).toMatchObject({ kind: "code", executable: [] });
  });
});

describe("functions", () => {
  const cart = `export class Cart {
  refund(a) {
«→    if (a) {
      // why
      items.forEach((b) => {
        drop(b);
      });
    }
»    keep();
«→    log();
»  }
«→  #tidy() {
    sweep();
  }
»}
«→export const LIMIT = 3;
»`;

  test("a finding names its function and bridges lines without code", async () => {
    const { gapsOf, measured } = await analyse("a.js", cart, { covered: [16], uncovered: [3, 5, 6, 9, 10, 13] });
    expect(gapsOf(measured.uncovered, "uncovered")).toEqual([
      { start: 3, end: 6, kind: "uncovered", function: "refund" },
      { start: 10, end: 10, kind: "uncovered", function: "refund" },
      { start: 13, end: 13, kind: "uncovered", function: "#tidy" },
    ]);
    expect(gapsOf([16], "partial")).toEqual([{ start: 16, end: 16, kind: "partial", function: null }]);
  });

  test("the changed ones are listed, with the names that the change declares", async () => {
    const { functions, symbols } = await analyse("a.js", cart, { covered: [3, 5, 6, 9, 10], uncovered: [13] });
    expect(functions).toMatchObject([
      { name: "refund", start: 2, end: 11, isPublic: true, ran: true, definitionLines: 0 },
      { name: "#tidy", start: 12, end: 14, isPublic: false, ran: false, definitionLines: 0 },
    ]);
    expect(symbols).toEqual(["refund", "#tidy", "LIMIT"]);
  });

  test("defining a function is not running it", async () => {
    const { functions } = await analyse("a.py", "«→def f(\n    a,\n):\n    return a\n»", {
      covered: [1],
      uncovered: [4],
    });
    expect(functions).toMatchObject([{ name: "f", ran: false }]);
  });

  test("a one-line function goes by its own record, or else its line", async () => {
    const text = "«→export const f = () => 1;\n»";
    const functions = [{ name: "f", line: 1, ran: false }];
    expect((await analyse("a.js", text, { covered: [1], functions })).functions[0].ran).toBe(false);
    expect((await analyse("a.js", text, { covered: [1] })).functions[0].ran).toBe(true);
    expect((await analyse("a.js", text, {})).functions[0].ran).toBeNull();
  });

  test("a change to a constructor names its class", async () => {
    const { symbols } = await analyse("a.py", "class Cart:\n    def __init__(self):\n        self.a = «1→2»\n");
    expect(symbols).toEqual(["Cart"]);
  });
});

describe("tests inside a source", () => {
  test("in Rust they owe no coverage, and count as the file's test", async () => {
    const text =
      "fn f() -> u8 {\n    «1→2»\n}\n#[cfg(test)]\nmod tests {\n«→    #[test]\n    fn two() {\n        assert_eq!(f(), 2);\n    }\n»}\n";
    expect(await analyse("a.rs", text, { covered: [1, 2], uncovered: [7, 8] })).toMatchObject({
      measured: lines([2], []),
      inlineTests: { changedInSubstance: true },
    });
  });

  test("Vitest's are found too", async () => {
    const text = 'f(«1→2»);\nif (import.meta.vitest) {\n  it«→.skip»("a", () => expect(1));\n}\n';
    expect(await analyse("a.ts", text, { covered: [1], uncovered: [2, 3] })).toMatchObject({
      measured: lines([1], []),
      inlineTests: {
        changedInSubstance: false,
        after: [{ title: "a", switches: [{ kind: "skip", line: 3 }, { kind: "condition" }] }],
      },
    });
  });

  test.each([
    ["a.rs", 'fn f() { g("#[test]", «1→2»); } // #[cfg(test)]\n'],
    ["a.rs", "#[cfg(any(test, unix))]\nfn f() { g(«1→2»); }\n"],
    ["a.rs", "#[cfg(test)]\nuse a::B;\nfn f() { g(«1→2»); }\n"],
    ["a.js", "if (!import.meta.vitest) { f(«1→2»); }\n"],
  ])("a mere mention in %s is no test", async (path, text) => {
    expect(await analyse(path, text)).toMatchObject({ kind: "code", inlineTests: null });
  });
});

describe("whole files", () => {
  test("a deleted file and a pure rename owe nothing, in any language", async () => {
    const change = await changeOf("a.vue", "a\n");
    expect((await analyseSource({ ...change, status: "deleted", after: "" }, undefined)).kind).toBe("deleted");
    expect((await analyseSource({ ...change, status: "renamed" }, undefined)).kind).toBe("inert");
  });

  test("a new file of types or comments owes nothing", async () => {
    expect((await analyse("a.ts", "«→// a\nexport interface B {\n  c: 1;\n}\n»")).kind).toBe("inert");
  });

  test("characters outside ASCII do not shift lines", async () => {
    const { measured } = await analyse("a.py", 'a = "é😀😀😀😀😀😀"\nb = «1→2»\nc = 3\n', {
      covered: [1, 3],
      uncovered: [2],
    });
    expect(measured).toEqual(lines([], [2]));
  });
});

describe("falling back to the report's lines", () => {
  const report = { covered: [1], uncovered: [2] };

  test.each([
    ["no-grammar", "a.sh", "«→# a\n# b\n»"],
    ["syntax-error", "a.js", "«→a();\nif (b {\n»"],
    ["syntax-error", "a.py", "«def f(:\n  a→def f():\n  a()»\n"],
    ["too-large", "a.js", `«→// a\n// b\n»${"// padding\n".repeat(100_000)}`],
    ["too-large", "a.js", `«→// a\na = ${"[".repeat(2000)}${"]".repeat(2000)}\n»`],
  ])("%s in %s is never inert", async (fallback, path, text) => {
    expect(await analyse(path, text, report)).toMatchObject({ kind: "code", fallback, measured: lines([1], [2]) });
  });

  test("a syntax error elsewhere does not matter", async () => {
    const text = "function f() { a(; }\n\nfunction g() {\n«→  // b\n»}\n";
    expect(await analyse("a.js", text)).toMatchObject({ kind: "inert", fallback: null });
  });

  test("so does a statement that the parser lost its way in, away from the changed line", async () => {
    expect((await analyse("a.c", "void f() {\n  g(a b c,\n«  1,\n→»  2);\n}\n")).fallback).toBe("syntax-error");
  });

  test("inline tests stay apart", async () => {
    const text = "fn f() {\n«→    let = ;\n»}\n#[test]\nfn a() {\n«→    assert!(b);\n»}\n";
    expect(await analyse("a.rs", text, { uncovered: [2, 6] })).toMatchObject({
      fallback: "syntax-error",
      measured: lines([], [2]),
      inlineTests: { changedInSubstance: true },
    });
  });
});

test("the size limit holds wherever the edit is", async () => {
  const filler = "function g() {}\n".repeat(70_000);
  for (const text of [`// «a→b»\n${filler}`, `${filler}// «a→b»\n`])
    expect(await analyse("a.js", text)).toMatchObject({ kind: "code", fallback: "too-large" });
});

describe("what follows an edit bears on it", () => {
  const EDITED = "function f() {\n  return «1→2»;\n}\n";
  const LATER = "function g() {}\n";

  test("the end of a string or a comment", async () => {
    const inString = await analyse("a.js", `const a = \`\n// «b→c»\n${LATER}\`;\n`);
    expect(inString).toMatchObject({ kind: "code", fallback: null });
    expect((await analyse("a.js", `/*\n${EDITED}${LATER}*/\n`)).kind).toBe("inert");
  });

  test("an export", async () => {
    expect((await analyse("a.js", `${EDITED}${LATER}export { f };\n`)).functions).toMatchObject([{ isPublic: true }]);
  });

  test("the end of an ignored region", async () => {
    const text = `// testwarden:ignore-start\n${EDITED}${LATER}// testwarden:ignore-end\n`;
    expect((await analyse("a.js", text)).kind).toBe("no-code");
  });

  test("inline tests", async () => {
    const text = `${EDITED}${LATER}if (import.meta.vitest) {\n  it("f", () => expect(f()).toBe(2));\n}\n`;
    expect((await analyse("a.js", text)).inlineTests).not.toBeNull();
  });
});

test.each([
  [false, 2],
  [true, 0],
])("a wrapped arrow whose lines ran goes by its own record, which says %s", async (ran, definitionLines) => {
  const report = { covered: [1, 2], functions: [{ name: "refund", line: 1, ran }] };
  const { functions } = await analyse("a.js", "«→export const refund = (order) =>\n  order.total - 2;\n»", report);
  expect(functions).toMatchObject([{ name: "refund", ran, definitionLines }]);
});
