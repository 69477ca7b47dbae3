import { describe, expect, test } from "vitest";
import { candidatesOf, parsesWith } from "../../../../src/stages/mutation/mutants.js";
import { diffed } from "../../../support/model.js";
import { analyseSource } from "../../../support/patch.js";

async function changed(path: string, after: string, before = "", lines = null) {
  const [change] = await diffed([
    { path, oldPath: null, status: before ? "modified" : "added", before, after } as const,
  ]);
  return { change, analysis: await analyseSource(change, undefined), lines };
}

/** Each as `line: original → replacement`. All of them parse. */
async function mutantsOf(...args: Parameters<typeof changed>) {
  const file = await changed(...args);
  const candidates = (await candidatesOf(file)).lines.flat();
  for (const candidate of candidates)
    expect(await parsesWith(file.change, candidate), candidate.mutant.original).toBe(true);
  return candidates.map(({ mutant }) => `${mutant.line}: ${mutant.original} → ${mutant.replacement}`.trim());
}

const inJavaScript = async (...statements: string[]) =>
  (await mutantsOf("a.js", `function f(a, b) { ${statements.join("\n")} }\n`)).map((mutant) =>
    mutant.replace(/^1: /, ""),
  );

describe("operators", () => {
  test.each([
    ["return a >= 50;", ["a >= 50 → a > 50"]],
    ["return a === b;", ["a === b → true", "a === b → false"]],
    ["return a && b;", ["a → true", "b → true"]],
    ["return a ?? b;", ["a ?? b → a"]],
    ["return a || b || c ? 1 : 2;", ["a || b || c → true", "c → false", "a → false", "b → false"]],
    ["return a * b;", ["a * b → a / b"]],
    ["const c = Math.min(a, b);", ["Math.min(a, b) → Math.max(a, b)"]],
    ["return Math.min(a + b, 9);", ["a + b → a - b"]],
    ["return a.min(b);", ["a.min(b) → -1"]],
    ["return g(a);", ["g(a) → -1"]],
    ["return true;", ["true → false"]],
    ["return 0;", ["0 → 1"]],
    ["save(a);", ["save(a); →"]],
    ["account.logIn(a);", ["account.logIn(a); →"]],
    ["if (cache.has(a)) return cache.get(a);", ["cache.get(a) → -1", "cache.has(a) → true", "cache.has(a) → false"]],
    ["this.total += a;", ["this.total += a; →"]],
    ["throw new Error('too ' + (a - b));", ["throw new Error('too ' + (a - b)); →"]],
    ["while (a !== b) {}", ["a !== b → a === b"]],
    ["if ((a = g()) && b) {}", ["(a = g()) && b → (a = g()) || b"]],
  ])("%s", async (statement, expected) => {
    expect(await inJavaScript(statement)).toEqual(expected);
  });

  const BRACES = (top: string, fail: string, end = "", semicolon = ";") =>
    `${top} {\n  if (a > 1) {\n    ${fail}${semicolon}\n  }\n  g(a)${semicolon}\n  val = a * b${semicolon}\n  return h(a)${semicolon}\n}${end}\n`.replace(
      "val = ",
      "x.y = ",
    );

  test.each([
    ["a.ts", BRACES("function f(a: number): number", "throw e"), "-1"],
    ["a.vue", BRACES("<script>function f(a)", "throw e", "</script>"), "-1"],
    ["A.java", BRACES("class A { int f(int a)", "throw e", "}"), "0"],
    ["a.c", BRACES("int f(int a)", "abort()"), "0"],
    ["a.cpp", BRACES("int A::f(int a)", "throw e"), "0"],
    ["A.cs", BRACES("class A { int F(int a)", "throw e", "}"), "default"],
    ["a.dart", BRACES("int f(int a)", "throw e"), "0"],
    ["a.kt", BRACES("fun f(a: Int): Int", "throw e", "", ""), "0"],
    ["a.scala", BRACES("object A { def f(a: Int): Int =", "throw e", "}", ""), "null.asInstanceOf[Int]"],
    ["a.swift", BRACES("func f(a: Int) throws -> Int", "throw e", "", ""), "0"],
    ["a.go", BRACES("package a; func f(a int) int", "panic(e)", "", ""), "0"],
    ["a.rs", BRACES("fn f(a: u8) -> u8", 'panic!("no")'), "Default::default()"],
    ["a.php", BRACES("<?php function f(): int", "throw e").replace("x.y", "$x->y"), "0"],
    ["a.py", "def f(a):\n  if a > 1:\n    raise e\n\n  g(a)\n  x = a * b\n  return h(a)\n", "-1"],
    ["a.rb", "def f(a)\n  if a > 1\n    raise e\n  end\n  g(a)\n  x = a * b\n  h(a)\nend\n", "-1"],
    [
      "a.lua",
      "function f(a)\n  if a > 1 then\n    error(e)\n  end\n  g(a)\n  local x = a * b\n  return h(a)\nend\n",
      "-1",
    ],
    [
      "a.ex",
      "defmodule A do def f(a) do\n  if a > 1 do\n    raise e\n  end\n  g(a)\n  x = a * b\n  h(a)\nend end\n",
      "-1",
    ],
  ])("%s has them all", async (path, text, value) => {
    const expected = [
      "2: a > 1 → a >= 1",
      /^2: a > 1 → (true|True|1)$/,
      /^2: a > 1 → (false|False|0)$/,
      /^3: .* →$/,
      /^5: g\(a\);? →$/,
      "6: a * b → a / b",
      `h(a) → ${value}`,
    ];
    const matchers = expected.map((each) =>
      each instanceof RegExp ? expect.stringMatching(each) : expect.stringContaining(each),
    );
    // Swift's grammar takes the parentheses for a tuple.
    expect(await mutantsOf(path, path === "a.swift" ? text.replace("(a > 1)", "a > 1") : text)).toEqual(
      expect.arrayContaining(matchers),
    );
  });

  test.each([
    ["a.js", "export const f = (a) => g(a);\n", "-1"],
    ["a.kt", "fun f(a: Int): Int = g(a)\n", "0"],
    ["A.cs", "class A { int F(int a) => g(a); }\n", "default"],
    ["a.dart", "int f(int a) => g(a);\n", "0"],
  ])("a function of one expression returns it, in %s", async (path, text, value) => {
    expect(await mutantsOf(path, text)).toEqual([`1: g(a) → ${value}`]);
  });

  test("a mutant that starts with a parenthesis does not continue the line before it", async () => {
    const file = await changed("a.ts", "function f() {\n  const n = load()\n  ready && start(n)\n}\n");
    expect((await candidatesOf(file)).lines.flat()[0].code).toMatch(/^;\(/);
  });

  test("Go keeps what a mutant takes out, since an unused name does not compile", async () => {
    const file = await changed("a.go", "package a\nfunc f() {\n\tif ok := g(); ok {\n\t\tfmt.Sscan(s)\n\t}\n}\n");
    expect((await candidatesOf(file)).lines.flat().map(({ code }) => code)).toEqual([
      "(true || (ok))",
      "(false && (ok))",
      "if false { fmt.Sscan(s) }",
    ]);
  });
});

describe("what is left alone", () => {
  test.each([
    "console.log(a + b);",
    "this.logger.warn(a > b);",
    "if (a > b) { log.debug(a); } else { metrics.increment('b'); }",
    "await new Promise((done) => setTimeout(done, a * 2));",
    "assert(a > 0);",
    "const text = `${a - b} left` + a;",
    "const day = 24 * 60 * 60;",
    "return null;",
    "return 'no such order';",
  ])("%s", async (statement) => {
    expect(await inJavaScript(statement)).toEqual([]);
  });

  test.each(["return a < b ? a : b;", "if (a > b) a = b;", "if (a < 0) return 0; return a;", "if (a.length > 0) g();"])(
    "the boundary of %s, where both sides agree",
    async (statement) => {
      expect((await inJavaScript(statement)).filter((mutant) => /→.*[<>]=/.test(mutant))).toEqual([]);
    },
  );

  test("but not the boundary of a condition that only returns a constant", async () => {
    expect(await inJavaScript("if (a >= 50) return 0;")).toContain("a >= 50 → a > 50");
  });

  test.each([
    ["a.js", "function f(a) {\n  // Stryker disable next-line all: why\n  g(a);\n  h(a);\n}\n", [4]],
    ["a.js", "function f(a) {\n  g(a);\n  // Stryker disable all\n  h(a);\n}\n", [2]],
    ["a.js", "function f(a) {\n  g(a); // testwarden:no-mutate\n  h(a);\n}\n", [3]],
    ["a.js", "function f(a) {\n  g(a); // testwarden:ignore\n  h(a);\n}\n", [3]],
    ["a.py", "def f(a):\n    g(a)  # pragma: no mutate\n    h(a)\n", [3]],
    ["a.py", "def f(a):  # pragma: no mutate block\n    g(a)\ndef h():\n    g(1)\n", [4]],
    ["a.rs", "#[mutants::skip]\nfn f() {\n    g();\n}\nfn h() {\n    g();\n}\n", [6]],
    ["a.php", "<?php\n/** @infection-ignore-all */\nfunction f() {\n  g();\n}\nfunction h() {\n  g();\n}\n", [7]],
    [
      "a.rs",
      "fn f() {\n    g();\n}\n#[cfg(test)]\nmod tests {\n    #[test]\n    fn t() {\n        f();\n    }\n}\n",
      [2],
    ],
    ["a.js", "const limit = rate * 2;\nstart(limit);\n", []],
  ])("opt-outs, tests and code that runs on loading: %s %j", async (path, text, lines) => {
    expect((await mutantsOf(path, text)).map((mutant) => Number.parseInt(mutant, 10))).toEqual(lines);
  });

  test.each([
    ["a.js", "function f(a) {\n  void logger.info(a);\n  g(a);\n}\n", [3]],
    ["a.go", 'package a\nfunc f(a int) {\n\te := fmt.Errorf("%d", a+1)\n\tg(e)\n}\n', [4]],
    ["a.swift", "func f() {\n  try? Task.sleep(1)\n  g()\n}\n", [3]],
    ["a.py", "class A:\n  def __eq__(self, b):\n    if self is b: return True\n    g(b)\n", [4]],
    ["A.java", "class A { boolean equals(A b) {\n  if (this == b) return true;\n  g(b);\n} }\n", [3]],
    ["a.php", "<?php class A { function equals($b) {\n  if ($this === $b) return true;\n  g($b);\n} }\n", [3]],
    ["A.cs", "class A { bool Equals(A b) {\n  if (ReferenceEquals(this, b)) return true;\n  G(b);\n} }\n", [3]],
    ["A.cs", "class A { bool Equals(A b) {\n  if (this is B) return true;\n  G(b);\n} }\n", [2, 3]],
  ])("a language's own ways to log, build an error and compare identity: %s %j", async (path, text, lines) => {
    const mutated = (await mutantsOf(path, text)).map((mutant) => Number.parseInt(mutant, 10));
    expect(new Set(mutated)).toEqual(new Set(lines));
  });

  test("lines that did not change, or never ran", async () => {
    const source = (...calls: string[]) => `function f(a) {\n${calls.map((name) => `  ${name}(a);\n`).join("")}}\n`;
    const lines = { covered: [3], uncovered: [4], partial: [] };
    expect(await mutantsOf("a.js", source("g", "h", "i"), source("g"), lines)).toEqual(["3: h(a); →"]);
  });
});
