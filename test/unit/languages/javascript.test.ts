import { testKinds } from "../../support/patch.js";

testKinds("a.js", {
  inert: {
    "comments come and go": "«// a\n→/** b */\n»f(a« /* c */→»);« // d→»",
    "a block is re-indented": "if (a) {\n«  →\t\t»b();\n}",
    "a call is wrapped, with a trailing comma": "f(«a, b→\n  a,\n  b,\n»);",
    "quotes change": "f(«'it\\'s'→\"it's\"», { «'a'→a»: 1 });",
    "semicolons go": "class A { b = 1«;→» }\nconst c = 1«;→»\nf()«;→»",
    "a guarding semicolon comes": "a()«;\n→\n;»[b].map(c)",
    "redundant parentheses come": "const f = «x => a && b || new C→(x) => (a && b) || new C()»;",
    "a number changes case": "a = «0XFF→0xff»;",
    "code inside a template is re-spaced": "f(`a ${«b+1→b + 1»}`);",
  },
  removal: {
    "a statement goes": "function f() {\n«  a();\n→»  b();\n}",
    "a function goes, with its import":
      '«import { a } from "a";\nfunction f() {\n  a();\n}\n→»function g() {\n  b();\n}',
    "an else branch goes": "if (a) {\n  b();\n}« else {\n  c();\n}→»",
    "a case goes": "switch (a) {\n«  case 1:\n    return b;\n→»  default:\n    c();\n}",
    "the first of two like blocks goes": "«if (a) {\n  b();\n}\n→»if (a) {\n  c();\n}",
    "code is commented out": "«→/*\n»a();\n«→*/\n»b();",
    "code moves to another file": '«export function f() {\n  return 1;\n}→export { f } from "./f.js";»',
  },
  "no-code": {
    "an import changes": 'import { a«→, b» } from "a";',
    "a module comes by another way": 'import «* as fs from "fs/promises"→{ promises as fs } from "fs"»;',
    "a re-export comes": '«→export * from "./b.js";\n»export { a };',
    "a require comes": '«→const { b } = require("./b");\n»module.exports = { a«→, b» };',
    "a field without a value comes": "class A {\n«→  b;\n»}",
  },
  code: {
    "a value is exported after long names": `module.exports = { ${"aVeryLongName, ".repeat(20)}b: «1→2» };`,
    "an export means something else": "export { «strict→lax» as mayEdit };",
    "a literal changes": "a = «1→2»;",
    "an operator changes": "a = b «==→===» c;",
    "a blank in a string changes": 'a = "b«→ » c";',
    "a comment inside a string changes": 'a = "// «b→c»";',
    "a template is re-indented": "a = `\n«→  »b`;",
    "a blank between substitutions goes": "a = `${b}« →»${c}`;",
    "a regular expression changes": "a = /b« →»c/;",
    "quotes become a template": "a = «'${b}'→`${b}`»;",
    "an escaped backslash goes": "a = '\\\\«\\\\→»n';",
    "a line break ends a return": "function f() {\n  return« →\n  »a;\n}",
    "a missing semicolon joins two statements": "a = b«;→»\n(c).d();",
    "parentheses regroup": "a = «(b + c)→b + c» * d;",
    "parentheses end an optional chain": "«a?.b→(a?.b)».c;",
    "an object becomes a block": "f(() => «({})→{}»);",
    "an array gains a hole": "a = [b,«→,»];",
    "a part of a for head moves": "for («a;;→;a;») b();",
    "one operand goes": "if (\n  a &&\n«  b &&\n→»  c\n) d();",
    "an argument goes": "f(\n  a,\n«  b,\n→»);",
    "a property goes": "a = {\n  b: 1,\n«  c: 2,\n→»};",
    "a guard goes and its body stays": "«if (a) {\n→»b();\n«}\n→»",
    "an else goes and its body stays": "if (a) {\n  b();\n«} else {\n→»  c();\n}",
    "a branch takes the other's place": "if (a) «b(); else →»c();",
    "statements swap": "«a();\nb();→b();\na();»",
    "a statement leaves its block": "if (a) {\n  b();\n«  c();\n}→}\nc();»",
    "a default argument changes": "function f(a = «1→2») {}",
    "await goes": "async function f() { «await →»a(); }",
    "export goes": "«export →»function f() {}",
    "a field loses its value": "class A {\n  b« = 1→»;\n}",
    "an import for its effect comes": '«→import "./polyfill.js";\n»a();',
    "a directive goes": '«"use strict";\n→»a();',
    "a bundler's comment changes": 'import(/* webpackMode: "«lazy→eager»" */ "a");',
    "a decorator goes": "class A {\n«  @bound\n→»  b() {}\n}",
    "the interpreter changes": "#!/usr/bin/env «node→bun»\na();",
  },
});

testKinds("a.jsx", {
  inert: {
    "an element is wrapped": 'a = «<p>b c <i /></p>→(\n  <p>\n    b\n    c{" "}\n    <i />\n  </p>\n)»;',
    "a comment comes": "a = <p>\n«→  {/* b */}\n»  <i b=«'c'→\"c\"» />\n</p>;",
  },
  code: {
    "text changes": "a = <p>«b→c»</p>;",
    "text that looks like a comment comes": "a = <p>\n«→  // b\n»</p>;",
    "a line break swallows a space": "a = <p><b />« →\n»<i /></p>;",
    "an attribute goes": "a = <p\n«  hidden\n→»/>;",
    "a child goes": "a = <p>\n«  <b />\n→»</p>;",
    "the factory changes": "/** @jsx «h→m» */\na = <p />;",
  },
});

testKinds("a.ts", {
  inert: {
    "annotations change": "function f«→<T>»(a«→?: T», b«: any→: 1» = 1)«→: a is B» { return g«→<T>»(a); }",
    "casts come": "a = «b.c→(b as B)!.c satisfies C»;\nd = «e→<E>e»;",
    "types come":
      '«→import type { A } from "a";\nexport interface B { c: A }\nexport type D = 1;\ndeclare const e: 1;\n»f();',
    "an overload comes": "«→export function f(a: 1): 1;\n»export function f(«→this: A, »a) {}",
    "modifiers change":
      "«→abstract »class A«→ implements B» {\n  «→private readonly »c«→?» = 1;\n«→  abstract d(): 1;\n  declare e: 1;\n»  constructor(«public→private» f) {}\n  «→override »g() {}\n}",
    "an arrow's parameter gets a type": "f(«a→(a: A)» => a);",
  },
  "no-code": {
    "an alias means another type": 'import { type «A→B» as T, b } from "a";',
    "an imported type joins others": 'import { «→type A, »b } from "a";',
    "a field without a value comes": "class A {\n«→  b?: number;\n»}",
  },
  code: {
    "an enum's value changes": "enum A { B = «1→2» }",
    "an enum's member goes": "enum A {\n«  B,\n→»  C,\n}",
    "a declared constant enum changes": "declare const enum A { B = «1→2» }",
    "a parameter becomes a property": "class A { constructor(«→private »b: B) {} }",
    "an injected type changes": "@Injectable()\nexport class A { constructor(b: «B→C») {} }",
    "a decorator's argument changes": 'class A {\n  @Get("«a→b»")\n  c() {}\n}',
    "a decorated field comes": "class A {\n«→  @Column() b: string;\n»}",
    "a non-null assertion becomes a chain": "a«!→?».b;",
    "a negation comes": "f(«→!»a);",
    "a method becomes static": "class A { «→static »b() {} }",
    "a default changes beside its type": "function f(a: «1 = 1→2 = 2») {}",
    "a namespace's value changes": "namespace A { export const b = «1→2»; }",
  },
});

testKinds("a.d.ts", { inert: { "a declaration comes": "«→export const a: number;\n»export class B {}" } });

testKinds("a.tsx", {
  inert: { "props get a type": "const A = ({ b }«→: Props») => <p>{b«→ as string»}</p>;" },
  code: { "a handler changes": "const A = () => <p onClick={«b→c»} />;" },
});

testKinds("a.mts", { code: { "parentheses regroup relations": "a = b in «(c < d)→c < d»;" } });

testKinds("a.cjs", {
  "no-code": {
    "a member is destructured": 'const «tax→{ tax }» = require("./a")«.tax→»;\ntax();',
    "a default is unwrapped": 'const Cart = require("./a")«.default→»;\nCart();',
  },
  code: {
    "another member gets the name": 'const config = require("./a").«sandbox→production»;\nf(config);',
    "another key gets the name": 'const { «a→b»: tax } = require("./a");\ntax();',
  },
});

testKinds("base.ts", {
  "no-code": { "an abstract class without code": "«→export abstract class A {\n  abstract b(): number;\n}\n»f();" },
  code: {
    "a decorated one": "«→@Entity()\nexport abstract class A {}\n»f();",
    "an abstract class with code": "«→export abstract class A {\n  b() {\n    g();\n  }\n}\n»f();",
  },
});
