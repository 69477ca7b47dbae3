// The plain command is the reference. Each faster way of running a runner's tests must give its answers.
import { symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { createBranch, type Files } from "../support/repo.js";
import { revertCheck } from "../support/revert.js";
import { lacks } from "../support/runners.js";

interface Sample {
  needs?: string;
  command: string;
  base: Files;
  change: Files;
}

// Each sample has a boundary that no test meets, a result that only a distant test checks, a loop that a mutant keeps
// from ending, a value that is made as a test file loads, and one that is computed once for two tests.
const JAVASCRIPT = `function fee(total) {
  if (total >= 50) return 0;
  return total / 10;
}
function digits(n) {
  let count = 1;
  while (n > 9) {
    n = Math.floor(n / 10);
    count += 1;
  }
  return count;
}
function double(n) {
  return n * 2;
}
let known;
function rate(base) {
  known ??= base + 3;
  return known;
}
`;
const NAMES = "{ fee, digits, double, rate }";

function javascript(command: string, runner: string, extension = "js"): Sample {
  const isModule = extension === "mjs";
  const use = (names: string, from: string) =>
    isModule ? `import ${names} from "${from}";\n` : `const ${names} = require("${from}");\n`;
  const head = use("{ strictEqual }", "node:assert") + (runner && use("{ it }", runner));
  const shop = use(NAMES, `../src/shop.${extension}`);
  return {
    command,
    base: { "package.json": "{}", ".gitignore": "node_modules\n" },
    change: {
      [`src/shop.${extension}`]: `${JAVASCRIPT}${isModule ? "export" : "module.exports ="} ${NAMES};\n`,
      [`test/shop.test.${extension}`]: `${head}${shop}const eight = double(4);
it("is free", () => strictEqual(fee(90), 0));
it("has a fee", () => strictEqual(typeof fee(20), "number"));
it("counts", () => strictEqual(digits(120), 3));
it("doubles", () => strictEqual(eight, 8));
it("has a rate", () => strictEqual(typeof rate(1), "number"));
it("keeps the rate", () => strictEqual(rate(1), 4));
`,
      [`test/till.test.${extension}`]: `${head}${shop}it("charges a tenth", () => strictEqual(fee(20), 2));\n`,
    },
  };
}

function python(command: string): Sample {
  const head = "import unittest\nfrom shop import digits, double, fee, rate\n";
  const suite = (checks: Record<string, string>) =>
    `\nclass Test(unittest.TestCase):\n${Object.entries(checks)
      .map(([name, values]) => `    def test_${name}(self):\n        self.assertEqual(${values})\n`)
      .join("\n")}`;
  return {
    needs: `${command.replace(" {tests}", "")} --help`,
    command,
    base: { ".gitignore": "__pycache__\n.pytest_cache\n" },
    change: {
      "shop.py": `from functools import cache

def fee(total):
    if total >= 50:
        return 0
    return total / 10

def digits(n):
    count = 1
    while n > 9:
        n //= 10
        count += 1
    return count

def double(n):
    return n * 2

@cache
def rate(base):
    return base + 3
`,
      "test_shop.py": `${head}EIGHT = double(4)\n${suite({
        is_free: "fee(90), 0",
        has_a_fee: "fee(20) is None, False",
        counts: "digits(120), 3",
        doubles: "EIGHT, 8",
        has_a_rate: "rate(1) is None, False",
        keeps_the_rate: "rate(1), 4",
      })}`,
      "test_till.py": head + suite({ charges_a_tenth: "fee(20), 2" }),
    },
  };
}

const goTest = (name: string, failsIf: string) =>
  `\nfunc Test${name}(t *testing.T) {\n\tif ${failsIf} {\n\t\tt.Fatal("wrong")\n\t}\n}\n`;

const GO: Sample = {
  needs: "go version",
  command: "go test {dirs}",
  base: {
    "go.mod": "module example.com/shop\n\ngo 1.21\n",
    // `min` and `max` are built in only from Go 1.21 on.
    "older.go": `//go:build !go1.21

package shop

func min(a, b int) int {
	if a < b {
		return a
	}
	return b
}

func max(a, b int) int { return a + b - min(a, b) }
`,
  },
  change: {
    "shop.go": `package shop

func Fee(total int) int {
	if total >= 50 {
		return 0
	}
	return total / 10
}

func Digits(n int) int {
	count := 1
	for n > 9 {
		n /= 10
		count++
	}
	return count
}

func Double(n int) int {
	return n * 2
}

var known int

func Rate(base int) int {
	if known == 0 {
		known = base + 3
	}
	return known
}

func Cap(n int) int {
	capped := min(n, 99)
	return capped
}
`,
    "shop_test.go": `package shop\n\nimport "testing"\n\nvar eight = Double(4)\n${[
      goTest("IsFree", "Fee(90) != 0"),
      goTest("HasAFee", "Fee(20) < 0"),
      goTest("Counts", "Digits(120) != 3"),
      goTest("Doubles", "eight != 8"),
      goTest("Caps", "Cap(100) != 99"),
      goTest("HasARate", "Rate(1) > 100"),
      goTest("KeepsTheRate", "Rate(1) != 4"),
    ].join("")}`,
    "till/till_test.go": `package till\n\nimport (\n\t"testing"\n\n\t"example.com/shop"\n)\n${goTest("ChargesATenth", "shop.Fee(20) != 2")}`,
  },
};

const SAMPLES: Record<string, Sample> = {
  Vitest: javascript("node_modules/.bin/vitest run {tests}", "vitest", "mjs"),
  Jest: javascript("node_modules/.bin/jest {tests}", ""),
  Mocha: javascript("node_modules/.bin/mocha {tests}", ""),
  "node:test": javascript("node --test {tests}", "node:test"),
  pytest: python("python3 -m pytest {tests}"),
  unittest: python("python3 -m unittest {tests}"),
  "go test": GO,
};

async function mutate({ command, base, change }: Sample, isPlain: boolean) {
  // Behind a script, testwarden cannot tell which runner it is.
  const script = command.replace("{tests}", '"$@"').replace("{dirs}", "./...");
  const repo = createBranch({ ...base, "run.sh": script }, change);
  if (base["package.json"]) symlinkSync(resolve("node_modules"), join(repo.root, "node_modules"));
  const { files, checks, noticeIds } = await revertCheck(repo, {
    "test-command": isPlain ? "sh run.sh {tests}" : command,
    mutation: "warn",
  });
  const [{ revert, unnoticedFunctions, mutants }] = files;
  const verdicts = mutants.map(({ line, replacement, status }) => `${line} ${replacement}: ${status}`);
  const trouble = [
    ...checks.map(({ name }) => name).filter((name) => name === "tests-unusable"),
    ...noticeIds.filter((id) => id.startsWith("tests-")),
  ];
  return { answers: { revert, unnoticedFunctions, verdicts, trouble }, mutants };
}

describe.each(Object.entries(SAMPLES))("%s", (_, sample) => {
  test.skipIf(lacks(sample.needs ?? "true"))("gives the answers of its plain command on every mutant", async () => {
    const [fast, plain] = [await mutate(sample, false), await mutate(sample, true)];
    expect(fast.answers).toEqual(plain.answers);
    expect(fast.answers).toMatchObject({ revert: "noticed", trouble: [] });
    expect(new Set(fast.mutants.map(({ status }) => status))).toEqual(new Set(["killed", "survived", "timeout"]));
    // Only a run that records reach can know the cause.
    const causeOf = ({ mutants }) => mutants.find(({ replacement }) => replacement === "total > 50").cause;
    expect([causeOf(fast), causeOf(plain)]).toEqual(["missing-input", null]);
  });
});

test("Vitest loads the probe where it transforms files as for a browser, as under jsdom", async () => {
  const { command, base, change } = SAMPLES.Vitest;
  const environment = {
    "client.mjs": 'export default { name: "client", viteEnvironment: "client", setup: () => ({ teardown() {} }) };\n',
    "vitest.config.mjs": 'export default { test: { environment: "./client.mjs" } };\n',
  };
  const { answers } = await mutate({ command, base: { ...base, ...environment }, change }, false);
  expect(answers).toMatchObject({ revert: "noticed", trouble: [] });
});

test("a variant that crashes a file as Mocha loads it does not send the others the slow way", async () => {
  const { command, base, change } = SAMPLES.Mocha;
  const path = "test/shop.test.js";
  const crashing = `${change[path]}double(4).toFixed();\n`;
  const sample = { command, base, change: { ...change, [path]: crashing } };
  const [fast, plain] = [await mutate(sample, false), await mutate(sample, true)];
  expect(fast.answers).toEqual(plain.answers);
  expect(fast.answers.trouble).toEqual([]);
});
