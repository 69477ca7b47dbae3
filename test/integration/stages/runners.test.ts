import { describe, expect, test } from "vitest";
import { createBranch } from "../../support/repo.js";
import { revertCheck } from "../../support/revert.js";
import { cartChange, lacks, RUNNERS } from "../../support/runners.js";

describe.each(RUNNERS)("$name", (runner) => {
  test.skipIf(lacks(runner.probe))(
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
