// A refactoring is skipped only where every name that it involves is resolved.
import { across, gain, lose, past, renamed, testRefactorings } from "../../support/refactoring.js";

const DEFINES = renamed("export function §(a) {\n  return a;\n}\nexport const b = () => §(1);");

testRefactorings("a.js", {
  refactoring: {
    "a use through its module": { "a.js": DEFINES, "b.js": renamed('import * as m from "./a.js";\nm.§(1);') },
    "a private method of a subclass": "class A extends B { «#a→#b»() { return 1; } f() { return this.«#a→#b»(); } }",
    "a namesake in a test": { "a.js": DEFINES, "a.test.js": "const row = { old: 1 };\nf(row.old);" },
    "a hoisted function below its call": past("function f() {\n  return 1;\n}", "f();\ng();\nh();\ni();"),
  },
  likely: {
    "a library's call in a wrapper": renamed("class A { §(x) { return Math.§(x); } }\nnew A().§(1);"),
    "a library's call in another file": { "a.js": DEFINES, "b.js": renamed("Math.§(1);") },
    "a global in another file": { "a.js": DEFINES, "b.js": renamed("§(1);") },
    "a library's import": { "a.js": DEFINES, "b.js": renamed('import { § } from "lodash";\n§(1);') },
    "a method of a subclass": "class A extends B { «_a→_b»() { return 1; } f() { return this.«_a→_b»(); } }",
    "a method that a subclass may have": {
      "a.js": "class A { «_a→_b»() { return 1; } f() { return this.«_a→_b»(); } }",
      "b.js": "class B extends A { _b() {} }",
    },
    "a method of a protocol": "class A { «next→step»() { return 1; } f() { return this.«next→step»(); } }",
    "a constant below a call that may need it": `function f() { return A; }\n${past("const A = 1;", "f();\ng();")}`,
  },
  change: {
    "a class below its use": past("class A {\n  f() {}\n}", "new A();\ng();\nh();\ni();"),
    "a class below its subclass": past(
      "class A {\n  f() {}\n}",
      "class B extends A {\n  g() {}\n  h() {}\n  i() {}\n}",
    ),
    "an alias of another member": across("function f() {\n  return read();\n}", {
      "a.js": 'import { readFile as read } from "fs";',
      "b.js": 'import { readdir as read } from "fs";',
    }),
    "a default import where a named one was": across("function f() {\n  return read();\n}", {
      "a.js": 'import { read } from "io";',
      "b.js": 'import read from "io";',
    }),
    "a global that it replaces": across("function fetch() {\n  return 1;\n}", {
      "a.js": "",
      "b.js": "const g = () => fetch();",
    }),
    "a renamed loop that takes in a statement": renamed(
      "function f(a) {\nfor (const § of a) {\ng(§);\n«}\nh();→h();\n}»\n}",
    ),
  },
});

const PAGE = renamed("def page(§=10, **rest):\n    return §");
const YEAR = "def year():\n    return datetime(1).year";

testRefactorings("a.py", {
  refactoring: {
    "a parameter that is passed by its place": { "a.py": PAGE, "b.py": "page(5)" },
    "a function that its new file imported": across(YEAR, {
      "a.py": "",
      "b.py": `${lose("from a import year")}def f():\n    return year()`,
    }),
  },
  likely: {
    "a keyword in a dictionary": { "a.py": PAGE, "b.py": "page(**OPTIONS)" },
    "a keyword in a partial": { "a.py": PAGE, "b.py": "f = partial(page, old=5)" },
    "a keyword of a subclass": {
      "a.py": renamed("class A:\n    def __init__(self, §=1, **rest):\n        g(§)"),
      "b.py": "class B(A):\n    def f(self):\n        super().__init__(old=2)",
    },
    "a built-in beside a method": renamed("class A:\n    def §(self, a):\n        return §(a)"),
    "a name that a wildcard import now brings": {
      "a.py": renamed("def §():\n    return 1\n§()"),
      "b.py": "from c import fresh\nfrom a import *\nfresh()",
    },
    "a name that a wildcard import may bring": across(YEAR, { "a.py": "from c import *", "b.py": "" }),
    "an import cycle": across(YEAR, {
      "a.py": `${gain("from b import year")}class datetime:\n    pass\nyear()`,
      "b.py": gain("from a import datetime"),
    }),
    "a variable that an import copies": across("def f():\n    return count", {
      "a.py": "count = 0",
      "b.py": gain("from a import count"),
    }),
  },
  change: {
    "a class where its module is imported": across(YEAR, {
      "a.py": "from datetime import datetime",
      "b.py": "import datetime",
    }),
    "an import that it replaces": across(YEAR, {
      "a.py": "",
      "b.py": "from c import year\ndef f():\n    return year()",
    }),
    "a default below what overrides it": past(
      "LIMIT = 10",
      "try:\n    from local import LIMIT\nexcept ImportError:\n    pass",
    ),
    "a decorator below its use": past("def wrap(f):\n    return f", "@wrap\ndef g():\n    a()\n    b()\n    c()"),
    "a function below the new file's use": across(YEAR, {
      "a.py": "",
      "b.py": `${lose("from a import year")}NOW = year()`,
    }),
    "a function that sets a global": across("def f():\n    global a\n    a = 1", { "a.py": "", "b.py": "" }),
  },
});

const ROLL = "func roll() int {\n\treturn rand.Int()\n}";

testRefactorings("a.go", {
  refactoring: {
    "an unexported field": renamed("package a\ntype A struct {\n§ int\n}\nfunc f(a A) int { return a.§ + g(A{§: 1}) }"),
  },
  likely: {
    "a method that an interface may need":
      "package a\nfunc (a A) «Len→Size»() int { return 1 }\nfunc f(a A) int { return a.«Len→Size»() }",
    "a built-in that it now hides": {
      "a.go": "package a\nfunc «least→min»(a int) int { return a }\nfunc f() int { return «least→min»(1) }",
      "b.go": "package a\nfunc g() int { return min(1, 2) }",
    },
    "a name of another package": across("func f() int {\n\treturn rate\n}", {
      "a/a.go": "package a",
      "b/b.go": "package b",
    }),
  },
  change: {
    "another package of one name": across(ROLL, {
      "a.go": 'package a\nimport "math/rand"',
      "b.go": 'package a\nimport "crypto/rand"',
    }),
  },
});

const TAX = "  static int tax(int a) { return a * RATE; }";

testRefactorings("A.java", {
  refactoring: {
    "a private method": renamed("class A extends B { private int §() { return 1; } int f() { return §(); } }"),
  },
  likely: {
    "a library's call": renamed("class A { private int §(int a) { return Math.§(a); } int f() { return §(1); } }"),
  },
  change: {
    "a constant of another class": {
      "A.java": `class A {\n  static final int RATE = 2;\n${lose(TAX)}}`,
      "B.java": `class B {\n  static final int RATE = 3;\n${gain(TAX)}}`,
    },
  },
});

testRefactorings("a.rs", {
  likely: {
    "a library's method": renamed("impl A { fn §(&self) -> f32 { self.0.§() } fn f(&self) -> f32 { self.§() } }"),
  },
  change: {
    "another type of one name": across("fn f() -> Result<()> {\n    g()\n}", {
      "a.rs": "use std::fmt::Result;",
      "b.rs": "use std::io::Result;",
    }),
  },
});

testRefactorings("a.rb", {
  likely: {
    "a method that a mixin calls": {
      "a.rb": "class A\n  include Enumerable\n  def «each→all»\n    1\n  end\nend",
      "b.rb": "A.new.«each→all»",
    },
  },
  change: { "a constant below its use": past("A = 1", "B = A + 1\nC = 2") },
});

testRefactorings("a.php", {
  likely: {
    "a built-in beside a private method": renamed("<?php class A { private function §($a) { return §($a); } }"),
  },
});

testRefactorings("a.lua", {
  change: {
    "a local function below its use": past(
      "local function f()\n  return 1\nend",
      "local function g()\n  a()\n  b()\n  return f()\nend",
    ),
  },
});

testRefactorings("a.c", {
  likely: {
    "a function that meets a static namesake": across("int f() {\n  return rate();\n}", {
      "a.c": "",
      "b.c": "static int rate() {\n  return 1;\n}",
    }),
  },
  change: { "a macro below its test": past("#define FAST 1", "#ifdef FAST\nint a = 1;\n#endif") },
});
