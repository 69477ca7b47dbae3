import { testKinds } from "../../support/patch.js";

testKinds("a.rs", {
  inert: {
    "comments change": "//! «a→b»\n/// «c→d»\nfn f() { /* «e→g» */ }",
    "a comment between an attribute and its item changes": "#[inline]\n// «a→b»\nfn f() {}",
    "a macro call is wrapped": 'fn f() { println!(«"{}", a→\n"{}",\na,\n»); vec![1«→,»]; g!(a«→,»); }',
    "commas trail": "struct A { b: u8«→,» }\nfn f() { match a { _ => 1«→,» } }",
  },
  removal: {
    "a function goes with its attribute": "«#[inline]\nfn f() {}\n→»fn g() {}",
    "an arm goes": "fn f() { match a {\n«1 => b(),\n→»_ => c(),\n} }",
  },
  "no-code": {
    "a derive changes": "#[derive(Clone«→, Debug»)]\nenum A { B }",
    "a derive comes": "«→#[derive(Clone)]\n»#[serde(a)]\nstruct A;",
    "imports and modules come": "«→pub use a::B;\nmod c;\n»fn f() {}",
    "a trait gains a signature": "trait A {\n«→fn b(&self);\n»}",
    "only inline tests change": "fn f() {}\n#[cfg(test)]\nmod tests {\n#[test]\nfn a() { assert!(«b→c»); }\n}",
  },
  code: {
    "a semicolon discards a value": "fn f() -> u8 { g()«→;» }",
    "a value becomes a tuple": "fn f() { let a = (1«→,»); }",
    "a value inside a macro becomes a tuple": "fn f() { g!(a, (1«→,»)); }",
    "an attribute goes": "«#[cfg(unix)]\n→»fn f() {}",
    "a field's attribute goes": "struct A {\n«#[serde(skip)]\n→»b: u8,\n}",
    "an import's condition changes": "#[cfg(«unix→windows»)]\nuse a::B;",
    "a crate's attribute goes": "«#![no_std]\n→»fn f() {}",
    "code that is not for tests changes": "#[cfg(not(test))]\nfn f() { «a→b»(); }",
    "a variant goes": "enum A {\n«B,\n→»C,\n}",
    "a raw string changes": 'const A: &str = r#"b«→ »"#;',
    "a repetition's separator changes": "macro_rules! a { ($($b:expr)«,→;»*) => {}; }",
    "an error is passed on": "fn f() { g()«→?»; }",
  },
});
