import fc from "fast-check";
import { expect, test } from "vitest";
import { expandCommand, testEnvironment } from "../../../src/testing/command.js";
import { decodeText, encodeLike } from "../../../src/util/encoding.js";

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
])("%s with %j is %s", (command, tests, expanded) => {
  expect(expandCommand(command, tests, "linux")).toBe(expanded);
});

test.each(["sh -c 'pytest {tests}'", 'sh -c "pytest {tests} -q"'])("%s takes no path that needs quoting", (command) => {
  expect(() => expandCommand(command, ["a;b.py"], "linux")).toThrow(/stands inside a quoted string/);
});

test("the command gets no input, token or runner file, under any name", () => {
  const withheld = [
    "INPUT_GITHUB-TOKEN",
    "ACTIONS_RUNTIME_TOKEN",
    "GITHUB_TOKEN",
    "GH_TOKEN",
    "COPILOT_GITHUB_TOKEN",
    "GITHUB_OUTPUT",
    "GITHUB_ENV",
    "TESTWARDEN_AI_API_KEY",
    "GIT_INDEX_FILE",
  ];
  const inherited = {
    ...Object.fromEntries(withheld.map((name) => [name, "x"])),
    REMOTE: "https://x:a-long-made-up-token@example.com",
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
