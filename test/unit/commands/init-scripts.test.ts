// What `init` makes of a package's test script.
import { expect, test } from "vitest";
import { detectStacks } from "../../../src/commands/init/detect.js";
import { workspaceOf } from "../../support/model.js";

const DEPENDENCIES = { typescript: "5", "dotenv-cli": "8", "@vitest/coverage-v8": "4" };

function recipeOf(scripts: string | Record<string, string>, files = {}) {
  const manifest = {
    scripts: typeof scripts === "string" ? { test: scripts } : scripts,
    devDependencies: DEPENDENCIES,
  };
  const all = { "package.json": JSON.stringify(manifest), "test/a.test.js": "", "test/setup.js": "", ...files };
  return detectStacks(workspaceOf(all)).recipes[0];
}

// biome-ignore format: one script a line reads as a table
const KEPT = [
  // A flag keeps its value, and a path gives way to `{tests}`.
  ["mocha --ui tdd test/", "npx mocha --ui tdd {tests}"],
  ["mocha -u tdd --recursive test", "npx mocha -u tdd --recursive {tests}"],
  ["mocha --require test/setup.js --bail 'test/**/*.test.js'", "npx mocha --require test/setup.js --bail {tests}"],
  ['mocha --grep "a && b; c" -R dot --watch', 'npx mocha --grep "a && b; c" {tests}'],
  ["vitest --ui --coverage.thresholds.lines 90 --project unit", "npx vitest run --project unit {tests}"],
  ["vitest run -u --reporter verbose test", "npx vitest run {tests}"],
  ["jest --coverageReporters text lcov -w 2 --watchAll false", "npx jest -w 2 --runTestsByPath {tests}"],
  ["node --import tsx --test --test-reporter spec test/*.js", "node --import tsx --test {tests}"],
  ["jest > out.txt 2>&1", "npx jest --runTestsByPath {tests}"],
  // No flag may take `{tests}` for its value.
  ["jest --selectProjects a b", "npx jest --selectProjects a b --runTestsByPath {tests}"],
  ["vitest run --silent", "npx vitest run {tests} --silent"],
  ["node --test --frozen-intrinsics", "node --frozen-intrinsics --test {tests}"],
  // What the tests need stays.
  ["tsc && mocha", "npx tsc && npx mocha {tests}"],
  ["rm -rf tmp && gen-types && mocha", "rm -rf tmp && npx -c gen-types && npx mocha {tests}"],
  ["export TZ=UTC; mocha", "export TZ=UTC && npx mocha {tests}"],
  ["dotenv -e .env.test -- mocha", "npx dotenv -e .env.test -- mocha {tests}"],
  ["xvfb-run -a mocha", "xvfb-run -a npx mocha {tests}"],
  ["cross-env A='b c' nyc --reporter lcov mocha", "A='b c' npx mocha {tests}"],
  ["nyc --require ts-node/register mocha", "NODE_OPTIONS='--require ts-node/register' npx mocha {tests}"],
  ["node --expose-gc ./node_modules/.bin/mocha", "NODE_OPTIONS='--expose-gc' npx mocha {tests}"],
  [{ test: "TZ=UTC npm run unit -- --exit", unit: "mocha" }, "TZ=UTC npx mocha --exit {tests}"],
  [{ pretest: "npm run build", build: "tsc && rollup -c", test: "mocha" }, "npm run build && npx mocha {tests}"],
  [{ test: "yarn mocha", mocha: "yarn mocha --exit" }, "npx mocha --exit {tests}"],
  // What only checks the code goes, since it would fail for a mutant.
  ["eslint . && tsc --noEmit && prettier -c . && mocha && tsd", "npx mocha {tests}"],
  [{ test: "npm run lint:js && npm run check", "lint:js": "node lint.js", check: "mocha" }, "npx mocha {tests}"],
  ["rimraf .cache/jest && echo vitest && mocha", "npx -c 'rimraf .cache/jest' && npx mocha {tests}"],
];

test.each(KEPT)("%j becomes %s", (scripts, command) => {
  expect(recipeOf(scripts).testSetups[0].testCommand).toBe(command);
});

test("the run with coverage keeps the same steps, and the script's paths", () => {
  expect(recipeOf("tsc && dotenv -- mocha --ui tdd test/").testSetups[0].localCommand).toBe(
    "npx tsc && npx --yes c8 --reporter=lcovonly npx dotenv -- mocha --ui tdd test/",
  );
});

test("a tsc that emits nothing only checks", () => {
  const files = { "tsconfig.json": '{ "compilerOptions": { "noEmit": true } }' };
  expect(recipeOf("tsc && mocha", files).testSetups[0].testCommand).toBe("npx mocha {tests}");
});

test.each([
  "cd server && mocha",
  "cd server/ && npm test",
  "npm --prefix server test",
  "(cd server && npm t; npm run test)",
])("%s runs in that folder, with its dependencies", (script) => {
  const server = JSON.stringify({ scripts: { test: "mocha" }, devDependencies: { mocha: "11" } });
  const { prepare, testSetups } = recipeOf(script, { "server/package.json": server, "server/test/a.test.js": "" });
  expect(testSetups).toMatchObject([{ folder: "server", testCommand: expect.stringContaining("npx mocha {tests}") }]);
  expect(prepare).toContain("(cd server && npm install)");
});

test("a step before a `cd` still runs where it did", () => {
  expect(recipeOf("tsc && cd server && mocha").testSetups[0].testCommand).toBe(
    "(cd .. && npx tsc) && npx mocha {tests}",
  );
});

test("coverage and type tests that a config turns on are off in the test command", () => {
  const config = "test: { coverage: { thresholds: { lines: 90 }, enabled: true }, typecheck: { enabled: true } }";
  expect(recipeOf("vitest", { "vite.config.ts": config }).testSetups[0].testCommand).toBe(
    "npx vitest run --typecheck.enabled=false --coverage.enabled=false {tests}",
  );
  expect(recipeOf("jest", { "jest.config.js": "collectCoverage: true" }).testSetups[0].testCommand).toContain(
    "--coverage=false",
  );
});

test.each([
  ["tsc && mocha dist/test", {}, "npx tsc && npx mocha dist/test"],
  ["tsc && node --test", { "test/b.test.ts": "" }, "npx tsc && node --test"],
])("%s runs compiled tests, so it is not given the repository's", (script, files, command) => {
  const { testSetups, doubts } = recipeOf(script, files);
  expect([testSetups[0].testCommand, doubts]).toEqual([command, [expect.stringContaining("has no `{tests}`")]]);
});

test.each([
  ["node seed.js && mocha", "starts with `node seed.js`"],
  ["serve & mocha", "also runs `serve`"],
  ['if [ -n "$CI" ]; then seed; fi && mocha', "also runs `seed`"],
  ["mocha && MODE=b mocha", "also runs `MODE=b mocha`"],
  ["mocha --timeout $npm_package_config_wait", "`npm_` variable"],
])("it says what it is not sure of in %s", (script, doubt) => {
  expect(recipeOf(script).doubts).toEqual([expect.stringContaining(doubt)]);
});

test("a plain script leaves no doubt", () => {
  expect(recipeOf("eslint . && tsc && dotenv -- jest --ci").doubts).toEqual([]);
});

test.each([
  "mocha --grep '${{ secrets.KEY }}'",
  "echo '${{ secrets.KEY }}' > a && mocha",
  "mocha {package}",
  "mocha -g 'a\nb'",
])("%j would mean something else in a workflow, and is not copied", (script) => {
  expect(recipeOf(script)).toBeUndefined();
});

test("scripts that call each other without end are followed only so far", () => {
  const chain = Array.from({ length: 60 }, (_, index) => [
    `s${index}`,
    `npm run s${index + 1} && npm run s${index + 1}`,
  ]);
  expect(recipeOf({ ...Object.fromEntries(chain), test: "mocha && npm test && npm run s0" }).name).toBe("Mocha");
});
