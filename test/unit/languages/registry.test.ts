import { expect, test } from "vitest";
import { LANGUAGES, languageOf } from "../../../src/languages/registry.js";

test.each([
  ["src/cart.ts", "typescript"],
  ["src/cart.d.mts", "typescript"],
  ["App.JSX", "javascript"],
  ["lib/a.b/c.h", "c"],
  ["Makefile", undefined],
  ["pkg.go/README", undefined],
  ["App.vue", "component"],
])("%s is written in %s", (path, id) => {
  expect(languageOf(path)?.id).toBe(id);
});

test("no extension belongs to two languages", () => {
  const extensions = LANGUAGES.flatMap((language) => language.extensions);
  expect(new Set(extensions).size).toBe(extensions.length);
});
