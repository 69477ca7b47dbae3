import { testKinds } from "../../support/patch.js";

testKinds("a.dart", {
  inert: {
    "comments change": "/// «a→b»\nint f() => 1;«→ // c»",
    "arguments are wrapped": "void f() { g(«a→\n  a,\n»); }",
    "quotes change": "final a = «\"$b c\"→'$b c'»;",
    "adjacent strings are re-wrapped": "final a = 'b'« →\n    »'c';",
  },
  removal: {
    "a function goes": "«int f() {\n  return 1;\n}\n→»int g() => 2;",
    "a constant goes": "«const a = 1;\n→»const b = 2;",
  },
  "no-code": {
    "an export comes": "«→export 'a.dart';\n»const b = 1;",
    "members are declared": "abstract class A {\n«→  final int b;\n  void c();\n»}",
  },
  code: {
    "a string changes": "final a = '«b→c»';",
    "a blank in a string changes": "final a = '$b«→ »$c';",
    "a string becomes raw": "final a = «→r»'$b';",
    "a value becomes a record": "final a = (1«→,»);",
    "a modifier goes": "«late →»final a = f();",
    "an annotation goes": "class A {\n«  @b\n→»  void c() {}\n}",
    "a function becomes asynchronous": "f()«→ async» {}",
    "a default argument changes": "void f({int a = «1→2»}) {}",
    "an enum's value goes": "enum A {\n«  b,\n→»  c,\n}",
    "the language version changes": "// @dart=«2.9→3.0»\nconst a = 1;",
  },
});
