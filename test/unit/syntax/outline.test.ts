import { expect, test } from "vitest";
import { outlineOf } from "../../../src/languages/registry.js";

/** Each function's name, with `-` before one that is not public. */
async function names(path: string, text: string) {
  const { functions } = await outlineOf(path, text);
  return functions.map(({ name, isPublic }) => (isPublic ? name : `-${name}`)).join(" ");
}

test.each([
  [
    "a.js",
    "export function a() { function b() {} }\nconst c = () => 1;\nfunction d() {}\nmodule.exports = { d };\nexports.e = function () {};\n[].map(() => 1);",
    "a -b -c d e",
  ],
  [
    "a.tsx",
    "export class A { constructor() {} b = () => 1; private c() {} d(): void; d() {} }\nclass E { f() {} }\nmemo(() => <p />);",
    "-constructor b -c d -f",
  ],
  ["a.py", "def a():\n  def b(): pass\nclass C:\n  @d\n  def e(self): pass\n  def _f(self): pass", "a -b e -_f"],
  ["a.go", "package a\nfunc A() { b := func() {} }\nfunc (c *C) d() {}\nfunc E()", "A -d"],
  ["a.rs", "pub fn a() {}\npub(crate) fn b() {}\nimpl C { pub fn d() {} }\ntrait E { fn f(); }", "a -b d"],
  ["A.java", "class A { public A() {} public void b() {} void c() {} abstract void d(); }", "A b -c"],
  ["A.kt", "fun a() = 1\nclass B {\n  private fun c() {\n  }\n}", "a -c"],
  ["A.scala", "object A {\n  def b = 1\n  private def c() = { 1 }\n  def d: Int\n}", "b -c"],
  [
    "A.cs",
    "class A { public int B() => 1; void C() {} public int D { get; } public int E { get { return 1; } } }",
    "B -C E",
  ],
  ["a.c", "char *a(void) { return 0; }\nstatic void b(void) {}\nint c(void);", "a -b"],
  [
    "a.cpp",
    "class A { void b() {} public: int &c() {} ~A() {} };\nvoid A::d() {}\nnamespace { void e() {} }",
    "-b c -~A d -e",
  ],
  [
    "a.php",
    "<?php function a() {} class B { private function c() {} function d() {} abstract function e(); }",
    "a -c d",
  ],
  [
    "a.rb",
    "class A\n  def b?; 1; end\n  private def c = 1\n  private\n  def d; 1; end\n  def self.e; 1; end\nend",
    "b? -c -d e",
  ],
  ["a.swift", "class A {\n  init() {}\n  func b() {}\n  private func c() {}\n  var d: Int { 1 }\n}", "-init b -c d"],
  ["a.dart", "int a() => 1;\nclass B {\n  void _c() {}\n  int get d => 1;\n}", "a -_c d"],
  ["a.ex", "defmodule A do\n  def b?(c) when c > 0 do\n    c\n  end\n  defp d, do: 1\nend", "b? -d"],
  ["a.lua", "local function a() b() end\nfunction M.c() b() end\nM.d = function() b() end", "-a c d"],
])("the functions of %s are found", async (path, text, expected) => {
  expect(await names(path, text)).toBe(expected);
});

test("a function has its lines, and its body's offsets in the string", async () => {
  const text = "// é😀\nfunction a(\n  b,\n) {\n  return b;\n}\n";
  const [{ start, end, body }] = (await outlineOf("a.js", text)).functions;
  expect([start, end, text.slice(body.start, body.end)]).toEqual([2, 6, "{\n  return b;\n}"]);
});

test("inline tests span their attributes", async () => {
  const text =
    "fn a() {}\n#[allow(b)]\n#[cfg(test)]\nmod tests {\n  #[test]\n  fn c() {}\n}\n#[tokio::test]\nasync fn d() {}\n";
  expect((await outlineOf("a.rs", text)).inlineTests).toEqual([
    { start: 2, end: 7 },
    { start: 8, end: 9 },
  ]);
});

test("a function with a syntax error is left out", async () => {
  expect(await names("a.js", "function a() { b(; }\nfunction c() {}")).toBe("-c");
});

test("a language without a grammar has no outline", async () => {
  expect(await outlineOf("a.sh", "echo")).toBeNull();
});
