import { expect, test } from "vitest";
import { reversiblesOf, stubsOf } from "../../../../src/stages/revert/versions.js";
import { diffed } from "../../../support/model.js";
import { analyseSource } from "../../../support/patch.js";

async function versions(path: string, before: string, after: string) {
  const [change] = await diffed([
    { path, oldPath: null, status: before ? "modified" : "added", before, after } as const,
  ]);
  const [file] = await reversiblesOf([{ change, analysis: await analyseSource(change, undefined) }]);
  const [stub = null, gentle = null] = stubsOf(file);
  return { base: file.base, stub, gentle, names: file.functions.map(({ name }) => name) };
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
    "function f(): number { if (true as boolean) return (0 as never); return 1; }",
  ],
  ["a.py", "def f():\n    # é\n    yield 1\n", "def f():\n    # é\n    return\n    yield 1\n"],
  ["a.py", "def f(): return 1\n", "def f(): return; return 1\n"],
  [
    "a.py",
    'def f():\n    """>>> f()\n    1"""\n    return 1\n',
    'def f():\n    """>>> f()\n    1"""\n    return\n    return 1\n',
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
  [
    "a.c",
    "static struct p *f(void) { return 1; }",
    "static struct p *f(void) { if (1) return (struct p *){0}; return 1; }",
  ],
  ["a.c", "void f(void) { g(); }", "void f(void) { if (1) return; g(); }"],
  [
    "a.cpp",
    "A::A() { g(); }\nint &A::r() { return x; }\nstd::string A::f() const { return s; }",
    "A::A() { g(); }\nint &A::r() { return x; }\nstd::string A::f() const { if (1) return {}; return s; }",
  ],
  [
    "A.cs",
    "class A {\n  public A() { g(); }\n  int F() => 1;\n  async Task G() { await h(); }\n}",
    "class A {\n  public A() { g(); }\n  int F() => default;\n  async Task G() { return; }\n}",
  ],
  [
    "a.kt",
    "fun f(): List<Int> { return g() }\nfun g() = 1\nfun h() { g() }",
    "fun f(): List<Int> = emptyList()\nfun g() = 1\nfun h() {}",
  ],
  [
    "a.scala",
    "object A {\n  def f(n: Int): Int = n + 1\n  def g(n: Int) = n\n}",
    "object A {\n  def f(n: Int): Int = null.asInstanceOf[Int]\n  def g(n: Int) = n\n}",
  ],
  [
    "a.swift",
    "func f(_ n: Int) throws -> Int { n + 1 }\nfunc g() -> Cart { Cart() }\nfunc h() { g() }",
    "func f(_ n: Int) throws -> Int { return 0 }\nfunc g() -> Cart { Cart() }\nfunc h() { return }",
  ],
  [
    "a.dart",
    "int f(int n) => n + 1;\nFuture<bool> g() async { return true; }",
    "int f(int n) { return 0; }\nFuture<bool> g() async { return false; }",
  ],
  [
    "a.php",
    "<?php\nfunction f(): ?int { return 1; }\nfunction g(): Cart { return c(); }",
    "<?php\nfunction f(): ?int { return null; return 1; }\nfunction g(): Cart { return c(); }",
  ],
  ["a.rb", "def f = 1\ndef g\n  h\nend\n", "def f = nil\ndef g\n  return; h\nend\n"],
  ["a.ex", "defmodule A do\n  def f, do: 1\nend\n", "defmodule A do\n  def f, do: nil\nend\n"],
])("a new %s keeps its declarations: %j", async (path, text, emptied) => {
  expect(await versions(path, "", text)).toMatchObject({ base: null, stub: { text: emptied } });
});

test("a stub has the old functions as at the base, and a new namesake emptied", async () => {
  const old = (value) => `class A:\n    def get(self):\n        return ${value}\n`;
  const added = (first) => `\n\nclass B:\n    def get(self):\n${first}        return 3\n`;
  const { stub } = await versions("a.py", old(1), old(2) + added(""));
  expect(stub).toMatchObject({ text: old(1) + added("        return\n"), emptied: ["get"], isComplete: true });
});

test("both versions keep the new inline tests", async () => {
  const code = (value) => `pub fn f() -> u8 {\n    ${value}\n}\n`;
  const tests = (value) =>
    `#[cfg(test)]\nmod tests {\n    #[test]\n    fn t() {\n        assert_eq!(super::f(), ${value});\n    }\n}\n`;
  const { base, stub } = await versions("src/lib.rs", code(1) + tests(1), code(2) + tests(2));
  expect(base?.replace(/\n+/g, "\n")).toBe(code(1) + tests(2));
  expect(stub?.text).toBe(code(1) + tests(2));
});

test("an old function is not emptied for a namesake's sake", async () => {
  const before =
    "class A:\n    def size(self):\n        return 1\n\nclass B:\n    def size(self):  # cached\n        return 2\n";
  const after = "class A:\n    pass\n\nclass B:\n    def size(self):\n        return 2\n\ndef tax():\n    return 3\n";
  expect((await versions("a.py", before, after)).stub?.emptied).toEqual(["tax"]);
});

test("a function that is renamed with an edit gets its old code under its new name", async () => {
  const source = (name, rate) => `function ${name}(items) {\n  const sum = add(items);\n  return sum * ${rate};\n}\n`;
  const { stub } = await versions("a.js", source("net", 1), source("gross", 2));
  expect(stub).toMatchObject({ text: source("gross", 1), emptied: [] });
});

test("the gentle stub keeps the new signature, and what runs while the file loads", async () => {
  const loader = "def load():\n    return {}\n\nRATES = load()\n";
  const { gentle } = await versions("a.py", "def f(a):\n    return a\n", `def f(a, b):\n    return a + b\n${loader}`);
  expect(gentle?.text).toBe(`def f(a, b):\n    return a\n${loader}`);
});

test("a function that only holds changed ones stands for them", async () => {
  const source = (n) =>
    `function factory() {\n  function a() { return ${n}; }\n  function b() { return 0; }\n  return { a, b };\n}\n`;
  expect((await versions("a.js", source(1), source(2))).names).toEqual(["a"]);
});

test.each([
  ["a.py", (n) => `def f():\n    """\n    >>> f()\n    ${n}\n    """\n`, (n) => `    return ${n}\n`],
  ["a.rs", (n) => `/// \`\`\`\n/// assert_eq!(a::f(), ${n});\n/// \`\`\`\n`, (n) => `pub fn f() -> u8 { ${n} }\n`],
  ["a.ex", (n) => `defmodule A do\n  @doc """\n  iex> A.f()\n  ${n}\n  """\n`, (n) => `  def f, do: ${n}\nend\n`],
])("the doctests of %s stay as they are today", async (path, doc, code) => {
  expect(await versions(path, doc(1) + code(1), doc(2) + code(2))).toMatchObject({
    base: null,
    stub: { text: doc(2) + code(1) },
  });
});
