import { describe, expect, test } from "vitest";
import { createBranch } from "../support/repo.js";
import { revertCheck } from "../support/revert.js";
import { cartChange, lacks, RUNNERS } from "../support/runners.js";

describe.each(RUNNERS)("$name", (runner) => {
  test.skipIf(lacks(runner.needs))(
    "shows which functions no test notices, and which mistakes none catches",
    async () => {
      const { files, checks } = await revertCheck(cartChange(runner), {
        "test-command": runner.command,
        mutation: "warn",
      });
      expect(files).toMatchObject([{ revert: "noticed", verdict: "warning" }]);
      const [{ unnoticedFunctions, revertDetail, mutants }] = files;
      expect(unnoticedFunctions.map(({ name }) => name.replace("M.", ""))).toEqual(["shipping", "tip"]);
      expect(revertDetail).not.toContain("no answer");
      expect(mutants.map(({ replacement, status }) => `${replacement.replace("$", "")} ${status}`)).toEqual([
        "n / 3 killed",
        "n / 5 survived",
        "n - 7 killed",
        "n + 9 survived",
      ]);
      expect(checks).toEqual([]);
    },
  );
});

test.skipIf(lacks("python3 --version")).each([
  ["self.assertEqual(cart.make().size, 2)", "noticed"],
  ["cart.make().size", "inconclusive"],
])("without an attribute that the change sets, `%s` is %s", async (statement, revert) => {
  const source = (line) => `class Cart:\n    pass\n\ndef make():\n    made = Cart()\n${line}    return made\n`;
  const head =
    "import unittest\nimport cart\n\nclass Test(unittest.TestCase):\n    def test_make(self):\n        cart.make()\n";
  const repo = createBranch(
    { ".gitignore": "__pycache__\n", "cart.py": source(""), "test_cart.py": head },
    {
      "cart.py": source("    made.size = 2\n"),
      "test_cart.py": `${head}\n    def test_size(self):\n        ${statement}\n`,
    },
  );
  const { files } = await revertCheck(repo, { "test-command": "python3 -m unittest {tests}" });
  expect(files).toMatchObject([{ revert }]);
});

/** `total` gains a parameter and `FEE` another value. One new test passes the argument; the other checks `FEE`. */
const NEW_PARAMETER = {
  python: {
    paths: ["cart.py", "test_cart.py"],
    source: (extra, fee) => `FEE = ${fee}\n\ndef total(n${extra}):\n    return n\n`,
    parameter: ", tax=0",
    suite: (body) => `import unittest\nfrom cart import *\n\nclass Test(unittest.TestCase):\n${body}`,
    check: (name, call, value) => `    def test_${name}(self):\n        self.assertEqual(${call}, ${value})\n`,
  },
  minitest: {
    paths: ["cart.rb", "cart_test.rb"],
    source: (extra, fee) => `FEE = ${fee}\n\ndef total(n${extra})\n  n\nend\n`,
    parameter: ", tax = 0",
    suite: (body) => `require "minitest/autorun"\nrequire_relative "cart"\nclass T < Minitest::Test\n${body}end\n`,
    check: (name, call, value) => `  def test_${name}\n    assert_equal ${value}, ${call}\n  end\n`,
  },
};

describe.each([
  ["python3 -m unittest {tests}", "python3 --version", NEW_PARAMETER.python],
  ["python3 -m pytest -p no:cacheprovider {tests}", "python3 -m pytest --version", NEW_PARAMETER.python],
  ["ruby {tests}", "ruby -rminitest -e1", NEW_PARAMETER.minitest],
])("under `%s`, beside a call that the old signature rejects", (command, needs, project) => {
  const { paths, source, parameter, suite, check } = project;
  const old = check("total", "total(1)", 1);

  test.skipIf(lacks(needs))("another test's assertion is still a verdict", async () => {
    const repo = createBranch(
      { ".gitignore": "__pycache__\n", [paths[0]]: source("", 1), [paths[1]]: suite(old) },
      {
        [paths[0]]: source(parameter, 2),
        [paths[1]]: suite(old + check("tax", "total(1, 0)", 1) + check("fee", "FEE", 2)),
      },
    );
    const { files } = await revertCheck(repo, { "test-command": command });
    expect(files).toMatchObject([{ revert: "noticed" }]);
  });
});
