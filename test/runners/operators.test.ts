// A mutant that does not build tells nothing. Every operator must compile, under each compiler's strict settings.
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { createBranch } from "../support/repo.js";
import { revertCheck } from "../support/revert.js";
import { lacks } from "../support/runners.js";

/** In C's syntax, with a type and a way to fail to fill in. Each line is there for one operator. */
const functions = ({ fn, flag, local, fail }) => `${fn("boundary")}
  if (n >= 50) { return 1; }
  return 2;
}
${fn("operand")}
  ${local} half = n / 2;
  ${flag} isSmall = half == 1 && n != 3;
  if (isSmall) { return half; }
  return 7;
}
${fn("loop")}
  ${local} left = n;
  while (left != 0) {
    left -= 1;
  }
  return left;
}
${fn("guard")}
  if (n == 13) {
    ${fail}
  }
  return n;
}
`;
const CALLS = ["boundary(50)", "boundary(49)", "operand(2)", "operand(3)", "operand(8)", "loop(2)", "guard(4)"];
const EXPECTED = [1, 2, 1, 7, 7, 0, 4];
const checks = (check) => CALLS.map((call, index) => check(call.replace("loop", "count"), EXPECTED[index])).join("\n");
const source = (dialect) => functions({ ...dialect, fn: (name) => dialect.fn(name.replace("loop", "count")) });
const withoutParentheses = (text: string) => text.replace(/(if|while) \((.*?)\) \{/g, "$1 $2 {");

const PROJECTS = {
  C: {
    needs: "gcc --version",
    command: "gcc -Wall -Wextra -Werror -o run tests/test_shop.c && ./run",
    files: {
      "shop.c": `#include <stdlib.h>\n${source({ fn: (name) => `int ${name}(int n) {`, flag: "int", local: "int", fail: "abort();" })}`,
      "tests/test_shop.c": `#include <assert.h>\n#include "../shop.c"\nint main(void) {\n${checks((call, value) => `assert(${call} == ${value});`)}\nreturn 0;\n}\n`,
    },
  },
  Java: {
    needs: "javac --version",
    command: "javac -J-XX:TieredStopAtLevel=1 -Xlint:all -Werror -d out src/*/java/*.java && java -ea -cp out ShopTest",
    files: {
      "src/main/java/Shop.java": `class Shop {\n${source({ fn: (name) => `static int ${name}(int n) {`, flag: "boolean", local: "int", fail: "throw new IllegalArgumentException();" })}}\n`,
      "src/test/java/ShopTest.java": `class ShopTest {\npublic static void main(String[] args) {\n${checks((call, value) => `assert Shop.${call} == ${value};`)}\n}\n}\n`,
    },
  },
  Rust: {
    needs: "cargo --version",
    command: "cargo test --offline --tests",
    files: {
      "Cargo.toml": '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n',
      "src/lib.rs": withoutParentheses(
        source({ fn: (name) => `pub fn ${name}(n: i32) -> i32 {`, flag: "let", local: "let mut", fail: "panic!();" }),
      ),
      "tests/shop.rs": `#[test]\nfn shop() {\n${checks((call, value) => `assert_eq!(shop::${call}, ${value});`)}\n}\n`,
    },
  },
  Go: {
    needs: "go version",
    // Behind a script, each mutant is compiled as an edit of its own.
    command: "sh run.sh",
    files: {
      "run.sh": "go test ./...\n",
      "go.mod": "module example.com/shop\n",
      "shop.go": `package shop\n\n${withoutParentheses(
        source({ fn: (name) => `func ${name}(n int) int {`, flag: "var", local: "var", fail: "panic(n);" }),
      ).replace("while", "for")}`,
      "shop_test.go": `package shop\n\nimport "testing"\n\nfunc TestShop(t *testing.T) {\n${checks((call, value) => `if ${call} != ${value} { t.Fatal("wrong") }`)}\n}\n`,
    },
  },
  TypeScript: {
    needs: "true",
    command: `${resolve("node_modules/.bin/tsc")} && node --test out/shop.test.js`,
    files: {
      "package.json": "{}",
      "tsconfig.json": JSON.stringify({
        compilerOptions: { module: "node20", outDir: "out", noUnusedParameters: true, noUnusedLocals: true },
      }),
      "shop.ts": source({
        fn: (name) => `export function ${name}(n: number): number {`,
        flag: "const",
        local: "let",
        fail: "throw new RangeError();",
      }),
      "shop.test.ts": `import * as shop from "./shop.js";\n${checks((call, value) => `if (shop.${call} !== ${value}) throw new Error();`)}\n`,
    },
  },
};

describe.each(Object.entries(PROJECTS))("%s", (_, { needs, command, files }) => {
  test.skipIf(lacks(needs))("builds with every kind of mutant", async () => {
    const repo = createBranch({ ".gitignore": "run\nout\ntarget\nCargo.lock\n" }, files);
    const result = await revertCheck(repo, { "test-command": command, mutation: "warn", "revert-verdict": "off" });
    const mutants = result.files.flatMap((file) => file.mutants ?? []);
    expect(mutants.filter(({ status }) => status === "invalid" || status === "skipped")).toEqual([]);
    expect(mutants.map(({ operator }) => operator)).toEqual(
      expect.arrayContaining(["boundary", "condition", "operand", "negation", "arithmetic", "statement", "return"]),
    );
  });
});
