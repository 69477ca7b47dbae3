import { expect, test } from "vitest";
import type { JudgedFile } from "../../../../src/gates/file/judge.js";
import { versionsOf } from "../../../../src/stages/revert/versions.js";
import { diffed } from "../../../support/model.js";
import { analyseSource } from "../../../support/patch.js";

async function versions(path: string, before: string, after: string) {
  const [change] = await diffed([
    { path, oldPath: null, status: before ? "modified" : "added", before, after } as const,
  ]);
  return versionsOf({ change, analysis: await analyseSource(change, undefined) } as JudgedFile);
}

test.each([
  ["a.js", "export function* f() { yield 1; }", "export function* f() { return; yield 1; }"],
  ["a.js", "export const f = (x) => x + 1;", "export const f = (x) => undefined;"],
  [
    "a.js",
    "class A { constructor() { a(); } f() { b(); } g() { c(); } }",
    "class A { constructor() { a(); } f() { return; b(); } g() { return; c(); } }",
  ],
  [
    "a.ts",
    "function f(): number { return 1; }",
    "function f(): number { if (true as boolean) return undefined as never; return 1; }",
  ],
  ["a.py", "def f():\n    # é\n    yield 1\n", "def f():\n    # é\n    return\n    yield 1\n"],
  ["a.py", "def f(): return 1\n", "def f(): return; return 1\n"],
  [
    "a.py",
    'def f():\n    """>>> f()\n    1"""\n    return 1\n',
    'def f():\n    """>>> f()\n    1"""; return\n    return 1\n',
  ],
  ["a.py", 'def f():\n    ",".join(a)\n    b = ""\n', 'def f():\n    return\n    ",".join(a)\n    b = ""\n'],
  [
    "a.py",
    "def f():\n    def g():\n        a()\n    return g\n",
    "def f():\n    return\n    def g():\n        a()\n    return g\n",
  ],
  [
    "a.go",
    "package a\nfunc F() int { return 1 }\n",
    "package a\nfunc F() int { if true { defer func() { recover() }(); panic(0) }; return 1 }\n",
  ],
  [
    "a.rs",
    "fn f() -> io::Result<u8> { g() }",
    "fn f() -> io::Result<u8> { if true { return Ok(Default::default()); } g() }",
  ],
  [
    "A.java",
    "class A {\n  A() { a(); }\n  int f() { return 1; }\n  int[] g() { return b; }\n}",
    "class A {\n  A() { a(); }\n  int f() { if (true) return 0; return 1; }\n  int[] g() { if (true) return null; return b; }\n}",
  ],
])("a new %s keeps its declarations: %j", async (path, text, emptied) => {
  expect(await versions(path, "", text)).toMatchObject({ base: null, stub: { text: emptied } });
});

test("a stub has the old functions as at the base, and a new namesake emptied", async () => {
  const old = (value) => `class A:\n    def get(self):\n        return ${value}\n`;
  const added = (first) => `\n\nclass B:\n    def get(self):\n${first}        return 3\n`;
  const { stub } = await versions("a.py", old(1), old(2) + added(""));
  expect(stub).toEqual({ text: old(1) + added("        return\n"), emptied: ["get"], isComplete: true });
});

test("both versions keep the new inline tests", async () => {
  const code = (value) => `pub fn f() -> u8 {\n    ${value}\n}\n`;
  const tests = (value) =>
    `#[cfg(test)]\nmod tests {\n    #[test]\n    fn t() {\n        assert_eq!(super::f(), ${value});\n    }\n}\n`;
  const { base, stub } = await versions("src/lib.rs", code(1) + tests(1), code(2) + tests(2));
  expect(base?.replace(/\n+/g, "\n")).toBe(code(1) + tests(2));
  expect(stub?.text).toBe(code(1) + tests(2));
});
