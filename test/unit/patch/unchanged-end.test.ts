import { expect, test } from "vitest";
import { languageOf } from "../../../src/languages/registry.js";
import { withoutUnchangedEnd } from "../../../src/patch/unchanged-end.js";
import { analyse, changeOf } from "../../support/patch.js";

const EDITED = "function f() {\n  return «1→2»;\n}\n";
const LATER = "function g() {}\n";

test.each([
  ["a.js", EDITED, LATER],
  ["a.py", "def f():\n    return «1→2»\n", "@cached\ndef g():\n    pass\n"],
  ["a.go", "package a\nfunc f() { g(«1→2») }\n", "func g(int) {}\n"],
])("the declarations after the last edit of %s go unparsed", async (path, edited, later) => {
  const { before, after } = await changeOf(path, edited);
  const change = await changeOf(path, edited + later);
  expect(withoutUnchangedEnd(change, languageOf(path).syntax)).toMatchObject({ before, after });
});

test("a cut inside a string does not make its edit look like a comment's", async () => {
  expect(await analyse("a.js", `const a = \`\n// «b→c»\n${LATER}\`;\n`)).toMatchObject({
    kind: "code",
    fallback: null,
  });
});

test("a cut inside a comment does not make its edit look like code", async () => {
  expect((await analyse("a.js", `/*\n${EDITED}${LATER}*/\n`)).kind).toBe("inert");
});

test("a later export still makes the function public", async () => {
  expect((await analyse("a.js", `${EDITED}${LATER}export { f };\n`)).functions).toMatchObject([{ isPublic: true }]);
});

test("a region still ends at a later marker", async () => {
  const text = `// testwarden:ignore-start\n${EDITED}${LATER}// testwarden:ignore-end\n`;
  expect((await analyse("a.js", text)).kind).toBe("no-code");
});

test("later inline tests are still found", async () => {
  const text = `${EDITED}${LATER}if (import.meta.vitest) {\n  it("f", () => expect(f()).toBe(2));\n}\n`;
  expect((await analyse("a.js", text)).inlineTests).not.toBeNull();
});
