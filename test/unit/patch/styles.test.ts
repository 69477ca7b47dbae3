// What formatters and lint fixes do needs no test. Their look-alikes do.
import { testKinds } from "../../support/patch.js";

const js = (body: string) => `function f(a) {\n${body}\n}`;

testKinds("a.js", {
  inert: {
    "numbers are normalised": "a = [«1.50, .5, 5., 1E+05, 0XFF→1.5, 0.5, 5, 1e5, 0xff»];",
    "keys lose their quotes": 'const { «"a"→a»: b } = { «"1"→1»: 2, «"c"→c»() {} };',
  },
  "no-code": {
    "branches gain braces": js("if (a) «b();→{ b(); }» else «c();→{ c(); }»"),
    "an else-if gains braces": js("if (a) «b();→{ b(); }» else if (c) «d();→{ d(); }»"),
    "var becomes let and const": js("«var→let» b = 0;\nfor («var→const» c of a) b += c;\nreturn b;"),
    "a counter becomes let": js("for («var→let» i = 0; i < a; i++) g(i);"),
    "a module's var becomes const": "«var→const» a = g();\nmodule.exports = () => a;",
    "only a const's namesake is assigned": `${js("«let→const» b = 1;\nreturn b;")}\nfunction g(b) { b = 2; }`,
    "properties become shorthand": js("return { a«: a→», b«: function →»(c) { return c; } };"),
    "a key becomes a dot": js('return a«["b"]→.b».c;'),
    "a sum becomes a template": js('return «"x " + a + "!"→`x ${a}!`»;'),
    "a callback becomes an arrow": js("return a.map(«function twice(b) { return b * 2; }→(b) => b * 2»);"),
    "a chain is regrouped": js("return a || «(b || c)→b || c»;"),
  },
  code: {
    "a number changes its value": "a = «1.50→15»;",
    "braces take in another statement": js("if (a) «b(); c();→{ b(); c(); }»"),
    "braces take another statement": js("if (a) «b(); c();→{ c(); }»"),
    "braces come with a copy": js("if (a) «b();→{\nb();\n}\nb();»"),
    "braces give an else to another if": js("if (a) «if (b) c(); else d();→{ if (b) c(); } else d();»"),
    "a restyled loop takes in a statement": js("for («var→const» b of a) {\ng(b);\n«}\nh();→h();\n}»"),
    "a var is used outside its block": js("if (a) { «var→let» b = 1; }\nreturn b;"),
    "a var is used before it is declared": js("g(b);\n«var→let» b = 1;"),
    "a loop's var is captured": js("for («var→let» i = 0; i < a; i++) g(() => i);"),
    "a loop's var keeps its last value": js("while (a()) { «var→let» b; g(b); b = 1; }"),
    "a var is declared twice": js("«var→let» b = 1;\nvar b = 2;"),
    "a const is assigned": js("«let→const» b = 1;\n[b] = a;"),
    "a module's const is assigned in a function": `«let→const» b = 1;\n${js("b = a;")}`,
    "a module's var is used outside its block": "if (a) { «var→let» b = 1; }\nmodule.exports = b;",
    "a script's var is global": "«var→let» a = 1;",
    "numbers are no longer added first": js('return «a + b + "x"→`${a}${b}x`»;'),
    "an arrow loses its this": js("a.on(«function ()→() =>» { this.b(); });"),
    "an arrow starts to return": js("a.on(() => «{ b(); }→b()»);"),
    "operators of a chain differ": js("return «a && (b || c)→a && b || c»;"),
  },
});

testKinds("a.ts", {
  inert: {
    "call signatures gain semicolons": "interface A {\n  <T>(a: T): B<T>«→;»\n  <T>(a: T[]): B<T>«→;»\n}",
    "a type export is requoted": "export type * from «'./a'→\"./a\"»;",
  },
});

testKinds("a.py", {
  inert: { "Black normalises literals": 'a = [«1., 1E+5, u"\\xFF"→1.0, 1e5, "\\xff"»]' },
  "no-code": {
    "% becomes an f-string": 'a = «"%s: %r %.2f%%" % (b, c, d)→f"{b}: {c!r} {d:.2f}%"»',
    "format becomes an f-string": 'a = «"{} {k:>5} {{}}".format(b.c, k=d)→f"{b.c} {d:>5} {{}}"»',
    "an idle f goes": 'a = «f→»"b"',
    "Python 2's classes are updated": "class A«(object)→»:\n    def f(self):\n        super(«A, self→»).f()",
    "not moves into its operator": "a = «not b in c→b not in c»",
    "aliases of an error merge": "try:\n    f()\nexcept «(IOError, OSError)→OSError»:\n    g()",
    "an alias for the type checker is respelt": "if typing.TYPE_CHECKING:\n    A = «typing.List→list»[int]",
  },
  code: {
    "a float becomes an integer": "a = «1.0→1»",
    "%d would cut a float short": 'a = «"%d" % b→f"{b}"»',
    "values swap": 'a = «"{} {}".format(b, c)→f"{c} {b}"»',
    "a conversion goes": 'a = «"%r" % b→f"{b}"»',
    "super skips another class": "class A(B):\n    def f(self):\n        super(«B, self→»).f()",
    "the branch that runs changes": "if TYPE_CHECKING:\n    A = int\nelse:\n    A = «str→bytes»",
  },
});

const go = (body: string) => `package a\n\nfunc f() {\n${body}\n}`;

testKinds("a.go", {
  inert: {
    "gofmt drops parentheses and lowers a prefix": go("if «(a == 0XFF)→a == 0xFF» {\nb()\n}"),
    "gofmt adds the newer constraint": "«→//go:build (a && b) || c\n»// +build a,b c\n\npackage a",
  },
  "no-code": {
    "gofmt simplifies": go("a := []T{«T→»{1}}\nfor b«, _→» := range a[1:«len(a)→»] {\nb« += 1→++»\n}"),
    "an empty interface becomes any": go("var a «interface{}→any»"),
  },
  code: {
    "both constraints change": "//go:build «a→b»\n// +build «a→b»\n\npackage a",
    "a slice ends elsewhere": go("g(a[1:«len(b)→»])"),
    "parentheses regroup": go("g(«(a + b)→a + b» * c)"),
  },
});

testKinds("a.rs", {
  "no-code": {
    "rustfmt wraps arms and closures": "fn f() { match a { 1 => «return 2,→{ return 2; }» _ => g(|b| «b→{ b }»), } }",
    "it does so in a macro": "fn f() { m!(a.map(|b| «b + 1→{ b + 1 }»)); }",
    "Clippy inlines an argument": 'fn f() { println!(«"{} {:?}", a, b.c→"{a} {:?}", b.c»); }',
    "a field becomes shorthand": "fn f() -> S { S { a«: a→» } }",
  },
  code: {
    "a field's call becomes a method's": "fn f() { «(a.b)→a.b»(); }",
    "a closure discards its value": "fn f() { g(|b| «h(b)→{ h(b); }»); }",
    "another argument is inlined": 'fn f() { println!(«"{} {}", a, b→"{b} {a}"»); }',
  },
});

testKinds("A.java", {
  "no-code": {
    "a method is marked as overriding": "class A {\n«→@Override\n»void f() { g(); }\n}",
    "a linter tidies a method":
      "class A { «static public→public static» void f(«→final »int a) { if (a > 0) «g(new B<C>());→{ g(new B<>()); }» } }",
    "a string is split": 'class A { void f() { g(«"a b"→"a " + "b"»); } }',
  },
  code: {
    "a method becomes synchronized": "class A { «→synchronized »void f() { g(); } }",
    "a type token changes": "class A { Object a = new TypeToken<«B→C»>() {}; }",
  },
});

testKinds("a.cc", {
  inert: { "macros are re-spaced": "class A {\n  int« *→* »a GUARDED_BY(b);\n};" },
  "no-code": { "clang-tidy modernises": "struct A { void f()«→ override» { if (a) «b = NULL;→{ b = nullptr; }» } };" },
  code: { "braces contain a macro": "void f() { if (a) «SWAP(b, c);→{ SWAP(b, c); }» }" },
});

testKinds("A.cs", { "no-code": { "braces come": "class A { void F() { if (a) «B();→{ B(); }» } }" } });
testKinds("a.kt", { "no-code": { "braces come": "fun f() {\nif (a) «b()→{\nb()\n}»\n}" } });
testKinds("a.dart", { "no-code": { "braces come": "void f() { if (a) «b();→{ b(); }» }" } });
testKinds("a.php", {
  "no-code": {
    "a fixer tidies": "<?php class A { «→public »function f() { if ($a) «return array(TRUE);→{ return [true]; }» } }",
  },
});
testKinds("a.rb", {
  "no-code": { "RuboCop tidies": "def f« a→(a)»\n  g« :b => 10000→(b: 10_000)»\nend" },
  code: { "super passes nothing on": "def f(a)\n  super«→()»\nend" },
});
