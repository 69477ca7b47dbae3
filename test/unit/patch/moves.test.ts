import { expect, test } from "vitest";
import { across, gain, lose, past, refactor, testRefactorings } from "../../support/refactoring.js";

const TAX = "function tax(a) {\n  return a * RATE;\n}";
const LONG = "function long(a) {\n  b(a);\n  c(a);\n  d(a);\n  e(a);\n}";

testRefactorings("a.js", {
  refactoring: {
    "a function within its file": past(TAX, LONG),
    "a function that is exported where it arrives": across(
      TAX,
      { "a.js": `${gain('import { tax } from "./b.js";')}tax(1);`, "b.js": "" },
      `export ${TAX}`,
    ),
    "a function whose callers gain a qualifier": across(TAX, { "a.js": "«→money.»tax(1);", "money.js": "" }),
    "a function that imports what it leaves behind": across(TAX, {
      "a.js": "«→export »const RATE = 2;",
      "b.js": gain('import { RATE } from "./a.js";'),
    }),
    "a function that captures nothing, out of another": `${gain(TAX)}function f(b) {\n${lose(TAX)}  g(b);\n  h(b);\n  i(b);\n  return tax(b);\n}`,
  },
  change: {
    "a copy": { "a.js": `${TAX}\n«→// Copied.»`, "b.js": gain(TAX) },
    "one move and one copy": { ...across(TAX, { "a.js": "", "b.js": "" }), "c.js": gain(TAX) },
    "a move with an edit": across(TAX, { "a.js": "", "b.js": "" }, TAX.replace("*", "+")),
    "a move that regroups": across("const a = (b + c) * d;", { "a.js": "", "b.js": "" }, "const a = b + c * d;"),
    "a name that means another thing there": across(TAX, { "a.js": "const RATE = 2;", "b.js": "const RATE = 3;" }),
    "a name from another module there": across(TAX, {
      "a.js": 'import { RATE } from "./eu.js";',
      "b.js": 'import { RATE } from "./us.js";',
    }),
    "a name from a namesake module in its new folder": across(TAX, {
      "eu/a.js": 'import { RATE } from "./config.js";',
      "us/b.js": 'import { RATE } from "./config.js";',
    }),
    "state that each file has of its own": across(TAX, { "a.js": "let RATE = 2;", "b.js": "let RATE = 2;" }),
    "an importer that is left behind": across(TAX, { "a.js": "", "b.js": "", "c.js": 'import { tax } from "./a.js";' }),
    "a name that is missing there": across(TAX, { "a.js": "const RATE = 2;", "b.js": "" }),
    "a caller that is left without it": across(TAX, { "a.js": "tax(1);", "b.js": "" }),
    "a qualifier that is not its new home": across(TAX, { "a.js": "«→other.»tax(1);", "money.js": "" }),
    "a captured variable": `${gain(TAX)}function f(RATE) {\n${lose(TAX)}  g();\n  h();\n  i();\n  return tax(1);\n}`,
    "a method that changes class": `class A {\n${lose("f() { return this.a; }")}}\nclass B {\n  g() {}\n${gain("f() { return this.a; }")}}`,
    "a constant whose value is computed": past("const a = next();", "const b = next();\nconst c = next();"),
    "a relative path in another folder": across('function f() { return load("./a"); }', { "a.js": "", "lib/b.js": "" }),
  },
});

testRefactorings("a.py", {
  refactoring: { "a class": across("class A:\n    def f(self):\n        return 1", { "a.py": "", "b.py": "" }) },
  change: {
    "a route that is now registered later": past(
      "@app.get('/a')\ndef a():\n    return 1",
      "@app.get('/{b}')\ndef b():\n    c()\n    d()\n    e()",
    ),
    "fields that swap places": `@dataclass\nclass A:\n${past("    a: int = 1", "    b: int = 2\n    c: int = 3")}`,
  },
});

const GO = "func tax(a int) int {\n\treturn a * rate\n}";

testRefactorings("a.go", {
  refactoring: { "a function within its package": across(GO, { "a.go": "package a", "b.go": "package a" }) },
  change: {
    "a file for one system": across(GO, { "a.go": "package a", "b_linux.go": "package a" }),
    "a new build tag": across(GO, { "a.go": "package a", "b.go": "//go:build linux\n\npackage a" }),
  },
});

const C = "int tax(int a) {\n  return a * 2;\n}";

testRefactorings("a.c", {
  refactoring: { "a static function that is shared": across(`static ${C}`, { "a.c": "", "b.c": "" }, C) },
  change: { "a move under a condition": across(C, { "a.c": "", "b.c": "" }, `#ifdef TAX\n${C}\n#endif`) },
});

const STATIC = "  static int tax(int a) { return a * 2; }";

testRefactorings("A.java", {
  refactoring: {
    "a static method into a new class": {
      "Cart.java": `class Cart {\n  int f() { return «→Money.»tax(1); }\n${lose(STATIC)}}`,
      "Money.java": gain(`class Money {\n${STATIC}\n}`),
    },
  },
});

testRefactorings("a.rb", {
  refactoring: {
    "a class into a file of its own": {
      "a.rb": `module Shop\n  A = 1\n${lose("  class B\n    def f\n      1\n    end\n  end")}end`,
      "b.rb": gain("module Shop\n  class B\n    def f\n      1\n    end\n  end\nend"),
    },
  },
  change: {
    "a method that becomes private": `class A\n${past("  def f\n    1\n  end", "  private\n  def g\n    a\n    b\n    c\n  end")}end`,
  },
});

testRefactorings("a.ex", {
  change: {
    "clauses that swap places": `defmodule A do\n${past("  def f(0), do: 1", "  def f(1), do: 2\n  def f(a), do: a")}end`,
  },
});

test("beside a moved function, only the new one is left", async () => {
  const [, { code }] = await refactor(across(TAX, { "a.js": "", "b.js": "" }, `${TAX}\n${LONG}`));
  expect(code.functions.map(({ name }) => name)).toEqual(["long"]);
});
