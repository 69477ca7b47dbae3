import { expect, test } from "vitest";
import { analyse } from "../../support/patch.js";

const fn = (name: string, line: number) => ({ name, line, ran: true });
const staleness = async (path: string, text: string, covered: number[], functions = []) =>
  (await analyse(path, text, { covered, functions })).stale;

const ADDS_TAX = "«→function tax(a) {\n  return a * 2;\n}\n»function net(a) {\n  return a - 1;\n}\n";

test.each([
  ["a line past the end", "a.sh", "«a→b»\nc\n", [1, 4], [], "lists line 4 of `a.sh`, which has 2 lines"],
  ["a function where it used to be", "a.js", ADDS_TAX, [2], [fn("net", 1)], "has `net` on line 1 of `a.js`"],
  [
    "a function that is gone",
    "a.js",
    "function «net→gross»(a) {\n  return a;\n}\n",
    [2],
    [fn("net", 1)],
    "lists `net`",
  ],
  [
    "no record of a new function",
    "a.py",
    "def a():\n    return b()\n«→def c():\n    return d()\n»",
    [1, 2],
    [],
    "line 4",
  ],
  [
    "only a callback's record in a statement that moved",
    "a.js",
    "function a() {\n«→  if (b)\n    throw c;\n»  return d(\n    () => e,\n    () => f,\n    () => g,\n  );\n}\n",
    [2, 3, 5],
    [],
    "no record of line 4",
  ],
  ["no record of a new statement", "a.rb", "def a\n  b(1)\n«→  c(2)\n»end\n", [1, 2], [], "no record of line 3"],
  [
    "records that have slid onto blank lines",
    "a.py",
    "«→import os\nX = 1\n»def a():\n    return b()\n\n\ndef c():\n    return d()\n",
    [1, 2, 5, 6],
    [],
    "no record of line 4",
  ],
])("%s gives a report away", async (_, path, text, covered, functions, words) => {
  expect(await staleness(path, text, covered, functions)).toContain(words);
});

test.each([
  ["every function in its place", "a.js", ADDS_TAX, [2, 5], [fn("tax", 1), fn("net", 4)]],
  ["the empty line after the last", "a.js", "a(«1→2»);\n", [1, 2], []],
  ["a function that a marker hides", "a.py", "x = a()\n«→def b():  # pragma: no cover\n    return c()\n»", [1], []],
  [
    "a region that is never closed",
    "a.js",
    "a();\n«→/* v8 ignore start */\nfunction b() {\n  return c();\n}\n»",
    [1],
    [],
  ],
  ["a raise that the project excludes", "a.py", "def a():\n«→    raise NotImplementedError()\n»", [1], []],
  [
    "a method that an attribute hides",
    "A.cs",
    "class A {\n  int B() {\n    return C();\n  }\n«→  [ExcludeFromCodeCoverage]\n  int D() {\n    return E();\n  }\n»}\n",
    [3],
    [],
  ],
  ["a statement that an optimiser drops", "a.c", "int a(void) {\n«→  b = 1;\n»  return c();\n}\n", [1, 3], []],
  ["a component's line past the end", "A.vue", "<script>\na(«1→2»);\n</script>\n", [2, 30], []],
])("%s does not", async (_, path, text, covered, functions) => {
  expect(await staleness(path, text, covered, functions)).toBeNull();
});

test("a stale report measures nothing", async () => {
  const { measured, executable } = await analyse("a.js", ADDS_TAX, { covered: [2], functions: [fn("net", 1)] });
  expect([measured, executable]).toEqual([null, expect.arrayContaining([2])]);
});
