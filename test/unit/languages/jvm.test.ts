import { testKinds } from "../../support/patch.js";

const inClass = (members: string) => `class A {\n${members}\n}`;
const inMethod = (body: string) => inClass(`void f() {\n${body}\n}`);

testKinds("A.java", {
  inert: {
    "documentation changes": inClass("/** «a→b» */\n@C« →\n»int d = 1;"),
    "a chain is wrapped": inMethod("a«→\n    ».b()«→\n    ».c();"),
    "commas trail": inClass("int[] a = {1«→,»};\nenum B { C«→,» }"),
  },
  removal: {
    "an else goes": inMethod("if (a) { b(); }« else { c(); }→»"),
    "a method goes": inClass("«@B\nvoid f() { c(); }\n→»int d;"),
  },
  "no-code": {
    "an import comes": "«→import b.C;\n»class A {}",
    "an interface gains a method": "interface A {\n«→int b();\n»}",
    "a field without a value comes": inClass("«→private final int a;»"),
  },
  code: {
    "an annotation goes": inClass("«@Transactional\n→»void f() {}"),
    "a field's annotation goes": inClass("«@Inject →»B c;"),
    "a query on a signature changes": 'interface A {\n@Query("«b→c»")\nint d();\n}',
    "a modifier comes": inClass("«→synchronized »void f() {}"),
    "a field becomes volatile": inClass("«→volatile »int a;"),
    "a field loses its value": inClass("int a« = 1→»;"),
    "a text block changes": inClass('String a = """\n  b\n«→  »  c""";'),
    "a string becomes a character": inMethod("a(«\"b\"→'b'»);"),
    "constants swap": "enum A { «B, C→C, B» }",
    "a default method changes": "interface A { default int b() { return «1→2»; } }",
    "braces go": inMethod("if (a) «{ b(); c(); }→b(); c();»"),
    "an escape ends a comment": inMethod("// a«→ \\u000a b();»"),
  },
});

testKinds("A.kt", {
  inert: {
    "comments change": "/** «a→b» */\nfun f() = 1«→ // c»",
    "parameters are wrapped": "fun f(«a: Int→\n    a: Int,\n») {\n    b()«;→»\n}",
    "a lambda is wrapped": "val a = b.map { «c -> c→c ->\n    c\n» }",
  },
  removal: {
    "a statement goes": "fun f() {\n«    a()\n→»    b()\n}",
    "an entry goes": "fun f() {\n    when (a) {\n«        1 -> b()\n→»        else -> c()\n    }\n}",
  },
  "no-code": {
    "an import comes": "«→import a.B\n»fun f() = 1",
    "an interface gains members": "interface A {\n«→    fun b(): Int\n    val c: Int\n»}",
  },
  code: {
    "a line break splits a sum": "fun f() {\n    val a = b« →\n    »- c\n}",
    "a template changes": 'val a = "$b«→ »${c}"',
    "a raw string changes": 'val a = """\n«→ »b"""',
    "a default argument changes": "interface A {\n    fun b(c: Int = «1→2»)\n}",
    "an entry of an enum goes": "enum class A {\n«    B,\n→»    C,\n}",
    "an annotation goes": "«@B\n→»fun f() = 1",
    "a lambda's parameter goes": "val a = b.map { «c -> →»c }",
    "a call becomes safe": "val a = b«!!→?».c",
  },
});

testKinds("A.scala", {
  inert: {
    "comments change": "/** «a→b» */\nobject A {\n  val c = 1«→ // d»\n}",
    "an indented body is indented afresh": "def f =\n«  →    »a()\n«  →    »b()",
    "arguments are wrapped": "val a = f(«b, c→\n  b,\n  c,\n»)",
  },
  removal: { "a case goes": "def f = a match {\n«  case 1 => b\n→»  case _ => c\n}" },
  "no-code": {
    "an import changes": "import a.«B→{B, C}»\nobject D",
    "a trait gains members": "trait A {\n«→  def b: Int\n  type C = Int\n»}",
  },
  code: {
    "a statement is indented": "def f =\n  if a then\n    b()\n«→  »  c()\n  d()",
    "parentheses regroup": "val a = «(b + c)→b + c» * d",
    "an interpolated string changes": 'val a = s"$b«→ »c"',
    "a guard goes": "def f = a match {\n  case b« if c→» => d\n}",
    "a value becomes lazy": "«→lazy »val a = b",
    "a build directive changes": "//> using scala «2→3»\nval a = 1",
  },
});
