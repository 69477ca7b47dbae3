import { testKinds } from "../../support/patch.js";

testKinds("a.rs", {
  "no-code": {
    "a crate's lints": "#![allow(«a→b»)]\nfn f() {}",
    "a lint that is taken away": "«#![deny(a)]\n→»fn f() {}",
    "a lint on a function": "«→#[allow(a, b)]\n»fn f() { g(); }",
    documentation: '«→#[doc(hidden)]\n#[doc = "a"]\n»fn f() { g(); }',
  },
  code: {
    "a condition": "«→#[cfg(unix)]\n»fn f() { g(); }",
    "a lint beside a change": "«→#[allow(a)]\n»fn f(a: «u8→i8») {}",
  },
});

testKinds("A.java", {
  "no-code": { "a suppressed warning": 'class A {\n«→  @SuppressWarnings("a")\n»  public void f() { g(); }\n}' },
  code: { "a transaction": "class A {\n«→  @Transactional\n»  public void f() { g(); }\n}" },
});

testKinds("A.cs", {
  "no-code": { "a suppressed message": 'class A {\n«→  [SuppressMessage("a", "b")]\n»  void F() { G(); }\n}' },
  code: {
    "another attribute in its list": 'class A {\n«→  [SuppressMessage("a"), Authorize("b")]\n»  void F() { G(); }\n}',
  },
});

testKinds("a.kt", { "no-code": { "a suppressed warning": '«→@Suppress("a")\n»fun f() { g() }' } });
testKinds("a.py", { code: { "a decorator, whatever it is called": "«→@deprecated\n»def f():\n    g()" } });

testKinds("a.h", {
  inert: { "a comment among macros": "API(int) add(int a) NOTHROW ((; /* «Add→Adds». */\n«→// Why.\n»BEGIN }" },
  "no-code": { "a diagnostic": '«→#pragma GCC diagnostic ignored "-Wall"\n»int a(void);' },
});
