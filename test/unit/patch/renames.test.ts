import { expect, test } from "vitest";
import { refactor, renamed, testRefactorings } from "../../support/refactoring.js";

test.each([
  ["a.js", "function f(§, [b]) { for (const c of §) g(`${§}`, { k: § }, b.old); }"],
  ["a.js", "function f() { try { g(); } catch (§) { h(§); } return (§) => § + 1; }"],
  ["a.ts", "function f(a: A) { const { k: § = 1 } = a; return §; }"],
  ["a.js", "function f(a) { const { «id→id: key», b: § } = a; return { «id→id: key», c: § }; }"],
  ["A.vue", "<script>\nfunction f(§) { return §; }\n</script>"],
  ["a.py", "def f(§: int = 1):\n    return g(old=§), f'{§}', [§ for § in §.old]"],
  ["a.py", "def f():\n    with g() as §:\n        if h():\n            § = 2\n    return §"],
  [
    "a.go",
    "package a\nfunc f(old int) int {\n\tif § := g(old); § > 0 {\n\t\treturn T{old: §}.old\n\t}\n\treturn old\n}",
  ],
  ["a.rs", "fn f(old: u8) -> u8 { let § = old + 1; match § { Some(§) => §, _ => m!(§) } }"],
  ["a.c", "int f(int *§) { int b = *§; return §->old + b; }"],
  ["a.cpp", "void f() { for (auto& § : list) { [§](int b) { return § + b; }; } }"],
  ["A.java", "class A { int f(int §) { this.old = §; return old() + g(x -> §); } }"],
  ["A.cs", 'class A { string F() { var § = G(); H(old: §); return $"{§} "; } }'],
  ["a.kt", "fun f(list: List<Int>) { for (§ in list) { g(old = §) }\n list.map { § -> § + 1 } }"],
  ["a.scala", "object A { def f(a: B) = a match { case C(§) => g(old = §) } }"],
  ["a.swift", 'func f() { let § = g()\n h(old: §, "\\(§) ") }'],
  ["a.rb", 'def f(a)\n  a.each { |§| g(old: §, b: "#{§} ") }\nend'],
  ["a.php", '<?php function f($§) { $this->old = $§; return "a $§"; }'],
  ["a.lua", "function f(a) local § = a.old; return { old = § }, 'x' .. § end"],
  ["a.dart", "int f(int §) { final b = g(old: §); return b.old + §; }"],
  [
    "a.ex",
    "defmodule A do\n  def f(%{old: §}) when § > 1 do\n    § = § + 1\n    Enum.map(b, fn § -> § end) ++ §\n  end\nend",
  ],
])("in %s, the local of %j is renamed", async (path, text) => {
  expect(await refactor({ [path]: renamed(text) })).toMatchObject([{ kind: "refactoring" }]);
});

test.each([
  ["a.js", "function f(old, fresh) { return §; }"],
  ["a.js", "function f(§) { g(§); return old; }"],
  ["a.js", "function f(§) { g(§); return fresh; }"],
  ["a.js", "function f(§) { return (fresh) => § + fresh; }"],
  ["a.js", "function f(§) { return { § }; }"],
  ["a.js", "function f(§) { return { old, b: § }; }"],
  ["a.js", "function f(§) { return { §: § }; }"],
  ["a.js", "function f({ § }) { return §; }"],
  ["a.js", "function f(§) { return a.§ + §; }"],
  ["a.js", "function f() { § = 1; return §; }"],
  ["a.jsx", "function f(a) { const «Icon→glyph» = a; return <«Icon→glyph» />; }"],
  ["a.py", "def f(request, §):\n    return §"],
  ["a.php", "<?php function f() { $§ = 1; include 'view.php'; }"],
  ["a.py", "def f(§):\n    return g(§=§)"],
  ["a.py", "def f(§):\n    return g(**locals())"],
  ["a.py", "def f():\n    global §\n    § = 1"],
  ["a.py", "@app.get('/')\ndef f(§):\n    return §"],
  ["a.go", "package a\nfunc f(§ int) T {\n\treturn T{§: §}\n}"],
  ["a.rs", 'fn f(§: u8) { g(§); println!("{old}"); }'],
  ["a.rs", "fn f(§: u8) -> S { S { § } }"],
  ["a.rs", "fn f(a: E) -> u8 { match a { «Old→Fresh» => 1, _ => 2 } }"],
  ["a.c", "int f(int §) {\n#define TWICE (old * 2)\n  return TWICE + §;\n}"],
  ["A.java", "class A { int f(@Param int §) { return §; } }"],
  ["A.java", "class A { int f(int §) { return §(§); } }"],
  ["A.cs", "class A { object F(int §) { return new { § }; } }"],
  ["A.cs", "class A { int F() { var a = §; return a; } }"],
  ["a.kt", "fun f() { val a = §\n for (b in §) { g(a, b) } }"],
  ["a.scala", "object A { def f(a: B) = a match { case «Old→Fresh» => 1 } }"],
  ["a.swift", "func f() { if let § { g(§) } }"],
  ["a.swift", "func f(a: E) { switch a { case .§: g()\n default: h() } }"],
  ["a.rb", "def f(§)\n  g(old:, b: §)\nend"],
  ["a.php", "<?php function f($§) { return compact('old'); }"],
  ["a.lua", "function f() § = 1; return § end"],
  ["a.ex", "defmodule A do\n  def f(a) do\n    ^§ = a\n  end\nend"],
  // Another's member goes along.
  ["a.js", "const § = process.env.§;\nconnect(§);"],
  ["a.js", "class A {\n  constructor(req) {\n    this.§ = req.§;\n  }\n  b() {\n    return this.§;\n  }\n}"],
  ["a.py", "def §():\n    return clock.§()\n\ndef stamp():\n    return §()"],
  ["a.go", "package a\nfunc §() int { return clock.§() }\nfunc b() int { return §() }"],
])("in %s, %j is a change", async (path, text) => {
  expect(await refactor({ [path]: renamed(text) })).toMatchObject([{ kind: "code" }]);
});

const DEFINES = renamed("export function §(a) {\n  return a;\n}");
const CALLS = renamed('import { § } from "./a.js";\nexport const b = §(1);');

testRefactorings("a.js", {
  refactoring: {
    "a function and its use in another file": { "a.js": DEFINES, "b.js": CALLS },
    "a private field": "class A {\n  constructor() { this.«_a→_b» = 1; }\n  f(_a) { return this.«_a→_b» + _a; }\n}",
    "a private function with a namesake elsewhere": {
      "a.js": renamed("function §() {}\nexport const b = §();"),
      "c.js": "function old() {}",
    },
    "a function that a test's title still names": { "a.js": DEFINES, "b.js": CALLS, "a.test.js": 'it("old adds", f);' },
    "a function that a comment elsewhere still mentions": { "a.js": DEFINES, "b.js": CALLS, "c.js": "// See old." },
  },
  change: {
    "a swap of two variables": "function f(«a, b→b, a») { return «a - b→b - a»; }",
    "a rename with a reordering": renamed(
      "function f() {\n«  let old = g();\n→»  h();\n«→  let fresh = g();\n»  return §;\n}",
    ),
    "a definition that nothing uses": DEFINES,
    "a definition that is only passed on": { "a.js": DEFINES, "index.js": renamed('export { § } from "./a.js";') },
    "a use without its definition": CALLS,
    "a use that is left behind": { "a.js": DEFINES, "b.js": CALLS, "c.js": 'import { old } from "./a.js";' },
    "a name that a template still uses": { "a.js": DEFINES, "b.js": CALLS, "page.html": "<p>{{ old() }}</p>" },
    "a name that a string still holds": renamed('class A { §() {} f() { this.§(); this["old"](); } }'),
    "a new name that was in use": renamed("function §() {}\n§();\nfresh();"),
    "two functions that swap names": "function «a→b»() { x(); }\nfunction «b→a»() { y(); }\nf(«a, b→b, a»);",
    "a method that the language calls": "class A { «text→toString»() {} f() { this.«text→toString»(); } }",
  },
});

testRefactorings("a.py", {
  refactoring: {
    "a parameter and the argument that names it": renamed("def f(§):\n    return §\nf(§=1)"),
    "hints on a function":
      "«→from typing import List\n»def f(a«→: List[int]», b«=→: int = »1)«→ -> int»:\n    return a",
    "hints in a plain class":
      "class A(Exception):\n«→    a: int\n»    b«→: int» = 1\n    def f(self):\n        self.c«→: int» = 1",
    "a class variable of a subclass": "from typing import ClassVar\nclass A(B):\n    b«→: ClassVar[int]» = 1",
    "the type of a cast": "import typing as t\ndef f(a):\n    return t.cast(«t.List→list»[int], a)",
    "a new cast": "from typing import cast\ndef f(a):\n    return «a→cast(int, a)»",
    "a type variable": '«→T = TypeVar("T")\n»def f(a«→: T»):\n    return a',
  },
  change: {
    "a parameter that a caller still names": { "a.py": renamed("def f(§):\n    return §"), "b.py": "f(g(1), old=1)" },
    "a field of a model": renamed("class A(Model):\n    § = Field()\n    def f(self):\n        return self.§"),
    "a method that may override another": renamed(
      "class A(View):\n    def §(self):\n        return 1\n    def f(self):\n        self.§()",
    ),
    "the type of another library's cast": "from ctypes import cast\ndef f(a):\n    return cast(«b()→c()», a)",
    "a hint that is not imported": "def f(a«→: Optional[int]»):\n    return a",
    "a hint that names its own class": "class A:\n    def f(self, a«→: A»):\n        return a",
    "a hint in a dataclass": "@dataclass\nclass A:\n    a«→: int» = 1",
    "a hint in a class with an unknown base": "class A(Entity):\n    a: «int→str»",
    "a hint that a decorator reads": "@app.get('/')\ndef f(a: «int→str»):\n    return a",
    "a hint that a framework reads": "import typer\ndef f(a: «int→str»):\n    return a",
    "a hint with a new default": "def f(a«=1→: int = 2»):\n    return a",
  },
});

testRefactorings("A.java", {
  refactoring: {
    "a class": "class «Old→Fresh» { «Old→Fresh»() {} static «Old→Fresh» f() { return new «Old→Fresh»(); } }",
  },
  change: { "a field that is serialised": renamed("@Entity class A { int § = 1; int f() { return §; } }") },
});

test("a function that gains a hint has not moved", async () => {
  const [{ refactoring }] = await refactor({ "a.py": "def f(a«→: int»):\n    return a" });
  expect(refactoring.steps).toEqual([{ kind: "hints" }]);
});

test("in a mixed file only the real change is left", async () => {
  const [{ kind, code }] = await refactor({
    "a.js": renamed("function f(§) {\n  g(§);\n  h(§, «1→2»);\n  return §;\n}"),
  });
  expect([kind, code.lines]).toEqual(["code", [3]]);
});

test("a wrapper may be renamed together with what it wraps", async () => {
  const files = {
    "a.js": renamed("export function §() {\n  return api.§();\n}\nexport const b = () => §();"),
    "api.js": renamed("export function §() {\n  return 1;\n}"),
  };
  expect(await refactor(files)).toMatchObject([{ kind: "refactoring" }, { kind: "refactoring" }]);
});

test.each([
  ["a.py", "class A:\n    def §(self):\n        return 1\n\ndef b(a):\n    return a.§()"],
  ["a.js", "function §() {\n  return 1;\n}\nfunction b() {\n  return exports.§() + §();\n}"],
])("in %s, the qualified uses in %j are the definition's own", async (path, text) => {
  expect(await refactor({ [path]: renamed(text) })).toMatchObject([{ kind: "refactoring" }]);
});

test.each([
  ["a.py", "def f(§):\n    return g(eval('old'), §)", "code"],
  ["a.js", "function f(§) { return extract(§); }", "refactoring"],
  ["a.rb", "def f(§)\n  g(binding.dup, §)\nend", "code"],
  ["a.kt", "fun f() { val § = g()\n binding.show(§) }", "refactoring"],
  ["a.js", "function f(request, §) { return §; }", "refactoring"],
  [
    "a.py",
    "class A:\n    @property\n    def _§(self):\n        return 1\n    def f(self):\n        return self._§",
    "refactoring",
  ],
  ["a.ts", "class A { @Property() private § = 1; f() { return this.§; } }", "code"],
  ["A.java", "class A { private int «findByA→b»() { return 1; } int f() { return «findByA→b»(); } }", "code"],
  ["a.js", "function «findByA→b»() { return 1; }\nexport const c = «findByA→b»();", "refactoring"],
])("a word is special only in its own language: in %s, %j is %s", async (path, text, kind) => {
  expect(await refactor({ [path]: renamed(text) })).toMatchObject([{ kind }]);
});
