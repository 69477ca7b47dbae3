// One small project for each real test runner. A test of one skips without its program, unless REQUIRE_RUNNERS is set.
import { spawnSync } from "node:child_process";
import { createBranch, type Files } from "./repo.js";

export interface Runner {
  name: string;
  /** Exits with 0 if the runner is installed. */
  needs: string;
  command: string;
  files?: Files;
  source: string;
  test: string;
  /** Every function takes a whole number `n`, and returns one. */
  define(name: string, value: string): string;
  inSource?(definitions: string): string;
  call(name: string, argument: number): string;
  assert(call: string, expected: number): string;
  /** A statement that only makes a call. */
  discard?(call: string): string;
  inTest(statements: string[]): string;
}

const indented = (statements: string[], indent: string) => statements.map((line) => `${indent}${line}\n`).join("");
const python = {
  source: "cart.py",
  test: "test_cart.py",
  files: { ".gitignore": "__pycache__\n.pytest_cache\n" },
  define: (name, value) => `def ${name}(n):\n    return ${value}\n`,
  call: (name, argument) => `cart.${name}(${argument})`,
};
const c = {
  source: "cart.c",
  test: "tests/test_cart.c",
  define: (name, value) => `int ${name}(int n) {\n  return ${value};\n}\n`,
  call: (name, argument) => `${name}(${argument})`,
  assert: (call, expected) => `assert(${call} == ${expected});`,
  discard: (call) => `${call};`,
  inTest: (statements) =>
    `#include <assert.h>\n#include "../cart.c"\nint main(void) {\n${indented(statements, "  ")}  return 0;\n}\n`,
};
const ruby = {
  source: "lib/cart.rb",
  define: (name, value) => `def ${name}(n)\n  ${value}\nend\n`,
  call: (name, argument) => `${name}(${argument})`,
};
const JUNIT = "/usr/share/java/junit4.jar";

export const RUNNERS: Runner[] = [
  {
    name: "node:test",
    needs: "true",
    command: "node --test {tests}",
    source: "src/cart.mjs",
    test: "test/cart.test.mjs",
    define: (name, value) => `export function ${name}(n) {\n  return ${value};\n}\n`,
    call: (name, argument) => `cart.${name}(${argument})`,
    assert: (call, expected) => `equal(${call}, ${expected});`,
    inTest: (statements) =>
      `import { equal } from "node:assert";\nimport { test } from "node:test";\nimport * as cart from "../src/cart.mjs";\ntest("cart", () => {\n${indented(statements, "  ")}});\n`,
  },
  {
    ...python,
    name: "pytest",
    needs: "python3 -m pytest --version",
    command: "python3 -m pytest -q {tests}",
    assert: (call, expected) => `assert ${call} == ${expected}`,
    inTest: (statements) => `import cart\n\ndef test_cart():\n${indented(statements, "    ")}`,
  },
  {
    ...python,
    name: "unittest",
    needs: "python3 --version",
    command: "python3 -m unittest {tests}",
    assert: (call, expected) => `self.assertEqual(${call}, ${expected})`,
    inTest: (statements) =>
      `import unittest\nimport cart\n\nclass Test(unittest.TestCase):\n    def test_cart(self):\n${indented(statements, "        ")}`,
  },
  {
    name: "go test, in a nested module",
    needs: "go version",
    command: "go test {dirs}",
    files: { "go.mod": "module example.com/top\n", "shop/go.mod": "module example.com/shop\n" },
    source: "shop/cart/cart.go",
    test: "shop/cart/cart_test.go",
    define: (name, value) => `func ${name}(n int) int {\n\treturn ${value}\n}\n`,
    inSource: (definitions) => `package cart\n\n${definitions}`,
    call: (name, argument) => `${name}(${argument})`,
    assert: (call, expected) => `if got := ${call}; got != ${expected} {\n\t\tt.Fatal(got)\n\t}`,
    inTest: (statements) =>
      `package cart\n\nimport "testing"\n\nfunc TestCart(t *testing.T) {\n${indented(statements, "\t")}}\n`,
  },
  {
    ...c,
    name: "a C program that says nothing",
    needs: "gcc --version",
    command: "gcc -o run tests/test_cart.c 2>/dev/null && ./run 2>/dev/null",
    files: { ".gitignore": "run\n" },
  },
  {
    ...c,
    name: "CTest",
    needs: "cmake --version && make --version",
    command: "cmake -B build\ncmake --build build\nctest --test-dir build --output-on-failure\necho done",
    files: {
      ".gitignore": "build\n",
      "CMakeLists.txt":
        "cmake_minimum_required(VERSION 3.20)\nproject(shop C)\nenable_testing()\nadd_executable(run tests/test_cart.c)\nadd_test(NAME cart COMMAND run)\n",
    },
  },
  {
    ...ruby,
    name: "RSpec",
    needs: "rspec --version",
    command: "rspec {tests}",
    test: "spec/cart_spec.rb",
    assert: (call, expected) => `expect(${call}).to eq(${expected})`,
    inTest: (statements) =>
      `require "cart"\ndescribe "cart" do\n  it "adds up" do\n${indented(statements, "    ")}  end\nend\n`,
  },
  {
    ...ruby,
    name: "Minitest",
    needs: "ruby -rminitest -e 0",
    command: "ruby -Ilib {tests}",
    test: "test/cart_test.rb",
    assert: (call, expected) => `assert_equal ${expected}, ${call}`,
    inTest: (statements) =>
      `require "minitest/autorun"\nrequire "cart"\nclass CartTest < Minitest::Test\n  def test_cart\n${indented(statements, "    ")}  end\nend\n`,
  },
  {
    name: "PHPUnit",
    needs: "phpunit --version",
    command: "phpunit --do-not-cache-result tests",
    source: "src/Cart.php",
    test: "tests/CartTest.php",
    define: (name, value) => `function ${name}(int $n): int {\n  return ${value.replaceAll("n", "$n")};\n}\n`,
    inSource: (definitions) => `<?php\n${definitions}`,
    call: (name, argument) => `${name}(${argument})`,
    assert: (call, expected) => `$this->assertSame(${expected}, ${call});`,
    discard: (call) => `${call};`,
    inTest: (statements) =>
      `<?php\nrequire __DIR__ . "/../src/Cart.php";\nclass CartTest extends PHPUnit\\Framework\\TestCase {\n  public function testCart(): void {\n${indented(statements, "    ")}  }\n}\n`,
  },
  {
    name: "JUnit",
    needs: `javac --version && test -f ${JUNIT}`,
    command: `javac -J-XX:TieredStopAtLevel=1 -cp ${JUNIT} -d out src/*/java/shop/*.java && java -cp out:${JUNIT} org.junit.runner.JUnitCore {classes}`,
    files: { ".gitignore": "out\n" },
    source: "src/main/java/shop/Cart.java",
    test: "src/test/java/shop/CartTest.java",
    define: (name, value) => `  static int ${name}(int n) {\n    return ${value};\n  }\n`,
    inSource: (definitions) => `package shop;\nclass Cart {\n${definitions}}\n`,
    call: (name, argument) => `Cart.${name}(${argument})`,
    assert: (call, expected) => `Assert.assertEquals(${expected}, ${call});`,
    discard: (call) => `${call};`,
    inTest: (statements) =>
      `package shop;\nimport org.junit.*;\npublic class CartTest {\n  @Test\n  public void cart() {\n${indented(statements, "    ")}  }\n}\n`,
  },
  {
    name: "Cargo",
    needs: "cargo --version",
    command: "cargo test --offline --tests",
    files: {
      ".gitignore": "target\nCargo.lock\n",
      "Cargo.toml": '[package]\nname = "cart"\nversion = "0.1.0"\nedition = "2021"\n',
    },
    source: "src/lib.rs",
    test: "tests/cart.rs",
    define: (name, value) => `pub fn ${name}(n: i32) -> i32 {\n    ${value}\n}\n`,
    call: (name, argument) => `cart::${name}(${argument})`,
    assert: (call, expected) => `assert_eq!(${call}, ${expected});`,
    discard: (call) => `${call};`,
    inTest: (statements) => `#[test]\nfn cart() {\n${indented(statements, "    ")}}\n`,
  },
  {
    name: "Busted",
    needs: "busted --version",
    command: "busted {tests}",
    source: "src/cart.lua",
    test: "spec/cart_spec.lua",
    define: (name, value) => `function M.${name}(n)\n  return ${value}\nend\n`,
    inSource: (definitions) => `local M = {}\n${definitions}return M\n`,
    call: (name, argument) => `cart.${name}(${argument})`,
    assert: (call, expected) => `assert.equal(${expected}, ${call})`,
    inTest: (statements) =>
      `local cart = require("cart")\nit("adds up", function()\n${indented(statements, "  ")}end)\n`,
  },
  {
    name: "ExUnit",
    needs: "mix --version",
    command: "mix test {tests}",
    files: {
      ".gitignore": "_build\n",
      "mix.exs":
        'defmodule Shop.MixProject do\n  use Mix.Project\n  def project, do: [app: :shop, version: "0.1.0"]\nend\n',
      "test/test_helper.exs": "ExUnit.start()\n",
    },
    source: "lib/cart.ex",
    test: "test/cart_test.exs",
    define: (name, value) => `  def ${name}(n) do\n    ${value}\n  end\n`,
    inSource: (definitions) => `defmodule Cart do\n${definitions}end\n`,
    call: (name, argument) => `Cart.${name}(${argument})`,
    assert: (call, expected) => `assert ${call} == ${expected}`,
    inTest: (statements) =>
      `defmodule CartTest do\n  use ExUnit.Case\n  test "adds up" do\n${indented(statements, "    ")}  end\nend\n`,
  },
];

export function lacks(needs: string) {
  return !process.env.REQUIRE_RUNNERS && spawnSync("sh", ["-c", needs]).status !== 0;
}

/**
 * Two functions are edited and two are new. The test holds `tax` and `fee`. It only calls `tip`, and gives `shipping`
 * a number for which nothing has changed.
 */
export function cartChange(runner: Runner) {
  const { source, test, define, inSource = String, call, assert, discard = String, inTest } = runner;
  const sourceOf = (functions: Record<string, string>) =>
    inSource(
      Object.entries(functions)
        .map(([name, value]) => define(name, value))
        .join("\n"),
    );
  const shipping = assert(call("shipping", 0), 0);
  return createBranch(
    {
      ...runner.files,
      [source]: sourceOf({ tax: "n * 2", shipping: "n * 4" }),
      [test]: inTest([assert(call("tax", 2), 4), shipping]),
    },
    {
      [source]: sourceOf({ tax: "n * 3", shipping: "n * 5", fee: "n + 7", tip: "n - 9" }),
      [test]: inTest([assert(call("tax", 2), 6), shipping, assert(call("fee", 1), 8), discard(call("tip", 1))]),
    },
  );
}
