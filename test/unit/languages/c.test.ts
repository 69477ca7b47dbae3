import { testKinds } from "../../support/patch.js";

testKinds("a.c", {
  inert: {
    "a comment's starred line changes": "/*\n * «a→b»\n */\nint c = 1;",
    "braces move": "int f(void)« →\n»{\n«  →\t»return« →  »1;\n}",
    "a macro is re-wrapped and commented": "#define A(b) «b + 1→\\\n  b /* c */ + \\\n  1 // d»\nint e = 1;",
    "a directive is indented": "#if A\n#«→  »define B 1\n#endif«→ /* A */»",
    "an initialiser gains a trailing comma": "int a[] = { 1«→,» };",
    "a comment changes near a macro that does not parse":
      "void f(void) {\n  EACH(a, b) if (c) d = (e;\n}\n/* «g→h» */\nint i = 1;",
  },
  removal: { "a starred statement goes": "void f(int *a) {\n«  *a = 1;\n→»}" },
  "no-code": {
    "an include comes": "«→#include <a.h>\n»int b = 1;",
    "a prototype comes": "«→char *f(int a);\nextern int b;\n»int c = 1;",
    "a struct gains a member": "struct a {\n«→  int b;\n»  int c;\n};",
    "a header of declarations comes":
      '«→#ifndef A_H\n#define A_H\n#ifdef __cplusplus\nextern "C" {\n#endif\ntypedef struct a a;\nint f(a *b);\n#ifdef __cplusplus\n}\n#endif\n#endif»',
  },
  code: {
    "a starred statement changes": "void f(int *a) {\n  *a = «1→2»;\n}",
    "a macro's value changes": "#define A «1→2»",
    "a macro's value changes after a comment": "#define A 1 /* b */ + «2→3»",
    "a macro's string changes": '#define A "//«b→c»"',
    "a macro loses its parameter": "#define A«→ »(b) b",
    "a macro goes": "«#define NDEBUG\n→»int a = 1;",
    "a macro gains a guard": "«→#ifndef A\n»#define A\n«→#endif\n»#include <b.h>",
    "a condition changes": "#if«→n»def A\nint b = 1;\n#endif",
    "a condition goes": "«#if A\n→»int b = 1;\n«#endif\n→»",
    "a condition's end moves": "#if A\nint b = 1;\n«int c = 1;\n#endif→#endif\nint c = 1;»",
    "a stray semicolon empties a body": "void f(void) { if (a)«→;» b(); }",
    "a backslash carries a comment on": "void f(void) {\n  // a«→ \\»\n  b = «1→2»;\n  c«→c»();\n}",
    "an enumerator goes": "enum a {\n«  B,\n→»  C\n};",
    "a conditional enumerator goes": "enum a {\n#if B\n«  C,\n→»  D,\n#endif\n};",
    "a variable loses its value": "void f(void) { int a« = 0→»; }",
    "two operators in a macro merge": "#define A b «- -→--»c",
    "a buffer's size changes": "struct a { char b[«10→20»]; };",
    "a macro that reads like a prototype changes": "static DEFINE(«a→b»);",
  },
});

testKinds("a.h", { inert: { "a C++ header is re-spaced": "namespace a {\nclass B {\n« →»public:\n  B();\n};\n}" } });

testKinds("a.cpp", {
  inert: {
    "a template is re-spaced": "std::vector<std::vector<int>« →»> a = {};",
    "adjacent strings are re-wrapped": 'auto a = "b"« →\n  »"c";',
  },
  removal: { "a handler goes": "void f() { try { a(); }« catch (B) { c(); }→» catch (...) {} }" },
  "no-code": {
    "members are declared": "class A {\n«→ public:\n  virtual int b() = 0;\n  int c;\n»};",
    "an alias comes": "namespace a {\n«→using B = int;\ntemplate <class T> T f(T c);\n»}",
  },
  code: {
    "a default argument changes": "int f(int a = «1→2»);",
    "a member's value changes": "struct A { int b = «1→2»; };",
    "a raw string changes": 'auto a = R"(b«→ »)";',
    "a lock is taken": "void f() {\n«→  Lock a(b);\n»}",
    "a base class changes": "class A : public «B→C» {};",
    "a capture changes": "auto a = [«=→&»] { b(); };",
  },
});
