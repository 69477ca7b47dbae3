import fc from "fast-check";
import { expect, test } from "vitest";
import { enteredFolder, expandCommand, testEnvironment, withQuickFlags } from "../../../src/testing/command.js";
import { decodeText, encodeLike } from "../../../src/util/encoding.js";

const filesAt = (paths: string[]) => paths.map((path) => ({ path, text: () => "package shop;\n" }));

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
  ["mvn test -Dtest={classes}", ["x/ATest.java", "x/BTest.kt"], "mvn test -Dtest=shop.ATest,shop.BTest"],
  ["mvn test -Dtest={classes}", [], "mvn test "],
  ["gradle test --tests {classes}", ["ATest.java", "BTest.java"], "gradle test --tests shop.ATest --tests shop.BTest"],
  ["java JUnitCore {classes}", ["ATest.java", "BTest.java"], "java JUnitCore shop.ATest shop.BTest"],
])("%s with %j is %s", (command, tests, expanded) => {
  expect(expandCommand(command, filesAt(tests), "linux")).toBe(expanded);
});

test.each(["sh -c 'pytest {tests}'", 'sh -c "pytest {tests} -q"'])("%s takes no path that needs quoting", (command) => {
  expect(() => expandCommand(command, filesAt(["a;b.py"]), "linux")).toThrow(/stands inside a quoted string/);
});

test.each([
  ["npx vitest run {tests}", "npx vitest run --bail=1 {tests}"],
  ["pip install pytest && .venv/bin/pytest", "pip install pytest && .venv/bin/pytest -x"],
  ["go test {dirs}", "go test -failfast -count=1 -vet=off {dirs}"],
  ["npm test -- -c vitest.config.ts", "npm test -- -c vitest.config.ts"],
])("%s stops at the first failure as %s", (command, quick) => {
  expect(withQuickFlags(command)).toBe(quick);
});

test.each([
  ["cd web && npm test", "web"],
  ['cd "my app"\nnpm test', "my app"],
  ["cd $APP && npm test", ""],
  ["npm test && cd web", ""],
])("%j enters %j", (command, folder) => {
  expect(enteredFolder(command)).toBe(folder);
});

test("the command gets no input, token or runner file, under any name", () => {
  const withheld = [
    "INPUT_GITHUB-TOKEN",
    "ACTIONS_RUNTIME_TOKEN",
    "GITHUB_TOKEN",
    "GH_TOKEN",
    "COPILOT_GITHUB_TOKEN",
    "COPILOT_PROVIDER_API_KEY",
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
