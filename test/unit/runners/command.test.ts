import fc from "fast-check";
import { expect, test } from "vitest";
import { testEnvironment } from "../../../src/runners/command/environment.js";
import { withPackage, withTests } from "../../../src/runners/command/placeholders.js";
import { readCommand, servesLanguageOf } from "../../../src/runners/command/test-command.js";
import { withGoFlags } from "../../../src/runners/go/output.js";
import { decodeText, encodeLike } from "../../../src/util/encoding.js";

const MANIFEST = JSON.stringify({ scripts: { test: "npm run unit", unit: "tsc && jest", loop: "npm run loop" } });
const read = (path: string) => (path.endsWith("package.json") ? MANIFEST : "package shop;\n");
const commandOf = (script: string) => readCommand(script, "", read);
const expand = (script: string, tests: string[]) => withTests(commandOf(script), tests, read, "linux");

test.each([
  ["pytest {tests}", ["a.py", "b c.py"], "pytest a.py 'b c.py'"],
  ["pytest {tests}", ["-p.py", "@a.py"], "pytest ./-p.py './@a.py'"],
  ['pytest "{tests}" -q', ["$(x).py"], "pytest './$(x).py' -q"],
  ["pytest {tests}", ["a{dirs}$&.py"], "pytest 'a{dirs}$&.py'"],
  ["go test {dirs}", ["a_test.go", "p/a_test.go", "p/b_test.go"], "go test . ./p"],
  ["sh -c 'pytest {tests}'", ["a.py"], "sh -c 'pytest a.py'"],
  ["pytest -k 'not slow' {tests}", ["a b.py"], "pytest -k 'not slow' 'a b.py'"],
  ["go test {dirs}", [], "go test ./..."],
  ["pytest {dirs}", [], "pytest ."],
  ["make test", ["a.py"], "make test"],
  [
    "jest --selectProjects a {tests}",
    ["(shop)/a.test.js"],
    "jest --selectProjects a --runTestsByPath './(shop)/a.test.js'",
  ],
  ["npm test -- {tests}", ["a.test.js"], "npm test -- --runTestsByPath a.test.js"],
  ["npm test {tests}", ["a.test.js"], "npm test a.test.js"],
  ["jest {tests}", [], "jest "],
  ["cd web && mocha {tests}", ["web/test/a.js"], "cd web && mocha test/a.js"],
  ["mvn test -Dtest={classes}", ["x/ATest.java", "x/BTest.kt"], "mvn test -Dtest=shop.ATest,shop.BTest"],
  ["mvn test -Dtest={classes}", [], "mvn test "],
  ["gradle test --tests {classes}", ["ATest.java", "BTest.java"], "gradle test --tests shop.ATest --tests shop.BTest"],
  ["java JUnitCore {classes}", ["ATest.java", "BTest.java"], "java JUnitCore shop.ATest shop.BTest"],
])("%s with %j is %s", (command, tests, expanded) => {
  expect(expand(command, tests)).toBe(expanded);
});

test.each(["sh -c 'pytest {tests}'", 'sh -c "pytest {tests} -q"'])("%s takes no path that needs quoting", (command) => {
  expect(() => expand(command, ["a;b.py"])).toThrow(/stands inside a quoted string/);
});

test.each([
  ["packages/core", "cd packages/core && jest"],
  ["", "cd . && jest"],
  ["my app", "cd 'my app' && jest"],
])("the package %j is %s", (folder, script) => {
  expect(withPackage('cd "{package}" && jest', folder, "linux")).toBe(script);
  expect(commandOf(script).runnerFolder).toBe(folder);
});

test.each([
  ["npx vitest run", ["vitest"]],
  ["npm test", ["jest"]],
  ["yarn -s run unit", ["jest"]],
  ["npm run loop", []],
  ["node --import tsx --test", ["node-test"]],
  ["python manage.py test", ["unittest"]],
  ["python -m django test", ["unittest"]],
  ["npm test && python3 -m pytest", ["jest", "pytest"]],
  ["make check", []],
])("%s runs %j", (script, ids) => {
  expect(commandOf(script).runners.map(({ id }) => id)).toEqual(ids);
});

test("a command serves the languages of all its runners, and one that names none serves any", () => {
  const served = (script) => ["a.js", "a.py", "a.go"].filter((path) => servesLanguageOf(commandOf(script), path));
  expect([served("npm test && python3 -m unittest"), served("make")]).toEqual([
    ["a.js", "a.py"],
    ["a.js", "a.py", "a.go"],
  ]);
});

test.each([
  ["go test {dirs}", "go test -failfast -vet=off -count=1 -v {dirs}"],
  ["go test -C api -count=2 -vet=all ./...", "go test -C api -failfast -v -count=2 -vet=all ./..."],
])("%s keeps its own flags", (script, expected) => {
  expect(withGoFlags(script, true)).toBe(expected);
});

test.each([
  ["cd web && npm test", "web"],
  ['cd "my app"\nnpm test', "my app"],
  ["cd $APP && npm test", ""],
  ["npm test && cd web", ""],
])("%j enters %j", (command, folder) => {
  expect(commandOf(command).runnerFolder).toBe(folder);
});

test("the command gets no input, token or runner file, under any name", () => {
  const withheld = [
    "INPUT_GITHUB-TOKEN",
    "ACTIONS_RUNTIME_TOKEN",
    "GITHUB_TOKEN",
    "GH_TOKEN",
    "COPILOT_GITHUB_TOKEN",
    "COPILOT_PROVIDER_API_KEY",
    "GITHUB_COPILOT_API_TOKEN",
    "GITHUB_COPILOT_GIT_TOKEN",
    "GITHUB_OUTPUT",
    "GITHUB_ENV",
    "TESTWARDEN_AI_API_KEY",
    "GIT_INDEX_FILE",
  ];
  const inherited = {
    ...Object.fromEntries(withheld.map((name) => [name, "x"])),
    REMOTE: "https://x:a-long-made-up-token@example.com",
    CI: "false",
    KEY: "key",
    PATH: "/keys/bin",
    GITHUB_SHA: "abc",
  };
  expect(testEnvironment(inherited, ["a-long-made-up-token", "key", null])).toEqual({
    CI: "true",
    PATH: "/keys/bin",
    GITHUB_SHA: "abc",
  });
});

test("a reverted text is saved the way its file is", () => {
  const encoders = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(text, "latin1"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  ];
  const lines = fc.array(fc.string({ unit: fc.constantFrom(..."aé ÿ;") }));
  fc.assert(
    fc.property(fc.constantFrom(...encoders), fc.constantFrom("\n", "\r\n"), lines, (encode, end, rest) => {
      const saved = encode(["// é", ...rest].join(end));
      expect(encodeLike(encode(`// é${end}`), decodeText(saved))).toEqual(saved);
    }),
  );
});
