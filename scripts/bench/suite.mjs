// A Vitest project with a change whose mutants are known. Each changed module has one boundary that no test meets.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { makeBranch } from "../git.mjs";

const TESTS_PER_MODULE = 20;

const range = (count) => Array.from({ length: count }, (_, index) => index);

const source = (isChanged) => `export function fee(total, isMember) {
${isChanged ? "  if (total >= 50 && isMember) return 0;\n" : ""}  return total ${isChanged ? "/ 10 + 2" : "/ 10"};
}
`;

function tests(module, isChanged) {
  const check = (title, args, fee) => `test("${title}", () => expect(fee(${args})).toBe(${fee}));\n`;
  return [
    `import { expect, test } from "vitest";\nimport { fee } from "../src/m${module}.js";\n`,
    ...range(TESTS_PER_MODULE).map(
      (n) => `test("charges for ${n}", () => expect(fee(${n + 1})).toBeGreaterThan(0));\n`,
    ),
    ...(isChanged ? [check("member", "90, true", 0), check("guest", "90", 11), check("small", "10, true", 3)] : []),
  ].join("");
}

/** Returns how many tests the project has. */
export function makeSuite(folder, { modules, changed }) {
  const repo = join(folder, "repo");
  const write = (path, text) => {
    mkdirSync(dirname(join(repo, path)), { recursive: true });
    writeFileSync(join(repo, path), text);
  };
  const writeModules = (count, isChanged) => {
    for (const module of range(count)) {
      write(`src/m${module}.js`, source(isChanged));
      write(`test/m${module}.test.js`, tests(module, isChanged));
    }
  };
  write("package.json", '{ "type": "module" }\n');
  write(".gitignore", "node_modules\n");
  symlinkSync(resolve("node_modules"), join(repo, "node_modules"));
  makeBranch(
    repo,
    () => writeModules(modules, false),
    () => writeModules(changed, true),
  );
  return modules * TESTS_PER_MODULE + changed * 3;
}
