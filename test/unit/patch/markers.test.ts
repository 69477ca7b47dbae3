import { expect, test } from "vitest";
import { analyse } from "../../support/patch.js";

/** The lines of a new file that still owe a test. */
async function owed(path: string, text: string) {
  return (await analyse(path, `«→${text}\n»`, { uncovered: text.split("\n").map((_, index) => index + 1) })).measured
    ?.uncovered;
}

test.each([
  ["a.js", "a(); // testwarden:ignore\nb();", [2]],
  ["a.js", "// testwarden:ignore: cannot happen\n// really\nif (a) {\n  b();\n}\nc();", [6]],
  ["a.js", "// testwarden:ignore-start\na();\nb();\n// testwarden:ignore-end\nc();", [5]],
  ["a.js", "/* istanbul ignore next */\nfunction f() {\n  a();\n}\nb();", [5]],
  ["a.js", "/* istanbul ignore if */\nif (a) {\n  b();\n} else {\n  c();\n}", [5]],
  ["a.js", "/* istanbul ignore else */\nif (a) {\n  b();\n} else {\n  c();\n}", [2, 3]],
  ["a.js", "/* c8 ignore next 2 */\na();\nb();\nc();", [4]],
  ["a.js", "/* v8 ignore start */\na();\n/* v8 ignore stop */\nb();", [4]],
  ["a.js", "const a = {\n  /* v8 ignore next */\n  b() {\n    c();\n  },\n  d: 1,\n};", [1, 6]],
  ["a.ts", "class A {\n  /* istanbul ignore next */\n  @b\n  c() {\n    d();\n  }\n}", [1]],
  ["a.py", "if a:  # pragma: no cover\n    b()\nelse:\n    c()", [4]],
  ["a.py", "if a:\n    b()\nelse:  # pragma: no cover\n    c()", [1, 2]],
  ["a.py", "@a\ndef f():  # pragma: no cover\n    b()\nc()", [4]],
  ["a.py", "a(\n    b,\n)  # pragma: no cover\nc()", [4]],
  ["a.py", "if (\n    a\n):  # pragma: no cover\n    b()\nc()", [5]],
  ["a.py", "def f():\n    a()  # pragma: no cover\n    b()", [1, 3]],
  [
    "a.c",
    "void f(void) {\n  a(); // LCOV_EXCL_LINE\n  // LCOV_EXCL_START\n  b();\n  // LCOV_EXCL_STOP\n  c(); // LCOV_EXCL_BR_LINE\n}",
    [1, 6],
  ],
  ["a.rs", "fn f() {\n    a(); // cov:ignore\n    b();\n}", [1, 3]],
  ["a.go", "package a\nfunc f() {\n\tif a { // testwarden:ignore\n\t\tb()\n\t}\n\tc()\n}", [2, 6]],
  ["A.java", "class A {\n  @B\n  public void f() { // testwarden:ignore\n    c();\n  }\n}", [1, 2]],
  ["a.rb", "# :nocov:\na\n# :nocov:\nb", [4]],
  ["a.php", "<?php\n/**\n * @codeCoverageIgnore\n */\nfunction f() {\n  a();\n}\nb();", [8]],
  ["a.sh", "a # testwarden:ignore\n# testwarden:ignore\nb\nc", [4]],
])("in %s, %j leaves lines %j", async (path, text, lines) => {
  expect(await owed(path, text)).toEqual(lines);
});

test.each([
  ["inside a string", "a.js", 'a("// testwarden:ignore");', [1]],
  ["inside a string of a language without a grammar", "a.sh", 'echo "testwarden:ignore"', [1]],
  ["quoted in prose", "a.js", "// See `testwarden:ignore`.\na();", [2]],
  ["inside a sentence", "a.js", "// We never use istanbul ignore next here.\na();", [2]],
  ["of another language's tool", "a.js", "a(); // pragma: no cover", [1]],
  ["that opens a region and never closes it", "a.js", "// testwarden:ignore-start\na();", [2]],
  ["that its own tool ignores on a line by itself", "a.py", "# pragma: no cover\na()", [2]],
])("a marker %s excludes nothing", async (_, path, text, lines) => {
  expect(await owed(path, text)).toEqual(lines);
});

test("a change to ignored lines alone is no code, and the marker is not new", async () => {
  expect(await analyse("a.js", "a(«1→2»); // testwarden:ignore\n")).toMatchObject({
    kind: "no-code",
    addedMarkers: [],
  });
  expect((await analyse("a.js", "/* istanbul ignore file */\na(«1→2»);\n")).kind).toBe("no-code");
});

test("an added marker is listed even when the program is the same", async () => {
  const text = "«→/* c8 ignore start */\n»a();\n«→/* c8 ignore stop */\n»b();«→ // testwarden:ignore»\n";
  expect(await analyse("a.js", text)).toMatchObject({
    kind: "inert",
    addedMarkers: [
      { line: 1, marker: "c8 ignore start" },
      { line: 4, marker: "testwarden:ignore" },
    ],
  });
});

test.each([
  ["loses its end", "/* c8 ignore start */\na();\n«/* c8 ignore stop */\n→»b();\nc(«1→2»);\n", true],
  [
    "ends later",
    "/* c8 ignore start */\na();\n«/* c8 ignore stop */\n→»b();\nb();\nc(«1→2»);\n«→/* c8 ignore stop */\n»",
    true,
  ],
  [
    "takes the place of the one before",
    "/* c8 ignore start */\n«a();\n/* c8 ignore stop */\n/* c8 ignore start */\nb(1);→b(2);»\nc();\n/* c8 ignore stop */\n",
    false,
  ],
  ["only gains a line", "/* c8 ignore start */\na();\n«→b();\n»/* c8 ignore stop */\nc();\n", false],
])("a region that %s", async (_, text, isWidened) => {
  const { addedMarkers } = await analyse("a.js", text);
  expect(addedMarkers).toMatchObject(isWidened ? [{ line: 1, isWidened, hidesChange: true }] : []);
});

test.each([
  ["«a()→b(card)»", 1],
  ["a(«→card»)", 0],
])("a marker on `def %s` is new %i times", async (head, count) => {
  expect((await analyse("a.py", `def ${head}:  # pragma: no cover\n    c(«1→2»)\n`)).addedMarkers).toHaveLength(count);
});

test("the marker of a renamed function is not new", async () => {
  expect((await analyse("a.py", "def «a→b»():  # pragma: no cover\n    c()\n")).addedMarkers).toEqual([]);
});

test.each([
  ["another marker on the same line", "a(«1); // testwarden:ignore→2); // cov:ignore»\n"],
  ["the same marker on the next line", "a(1);« // testwarden:ignore→»\nb();\nc(2);«→ // testwarden:ignore»\n"],
])("%s is new", async (_, text) => {
  expect((await analyse("a.js", text)).addedMarkers).toMatchObject([{ isWidened: false }]);
});

test("a marker for one statement has no region to widen, and a new region is only new", async () => {
  const old = "a(); // testwarden:ignore\n/* c8 ignore start */\nb();\n«/* c8 ignore stop */\n→»c();\n";
  expect((await analyse("a.js", old)).addedMarkers).toMatchObject([{ line: 2 }]);
  expect((await analyse("a.js", "«→/* c8 ignore start */\n»a();\n")).addedMarkers).toMatchObject([
    { isWidened: false },
  ]);
});

test("a region that one marker opens and closes is listed with what it hides", async () => {
  const { addedMarkers } = await analyse("a.rb", "«→# :nocov:\na(1)\n# :nocov:\n»b\n");
  expect(addedMarkers[0]).toMatchObject({ line: 1, hidesChange: true });
});
