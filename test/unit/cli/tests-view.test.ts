import { expect, test } from "vitest";
import { renderTests } from "../../../src/cli/views/tests.js";

const render = (files, verbose = false) => renderTests(files, { colour: false, verbose, displayPath: (path) => path });
const maybe = (path) => ({ path, linked: false, evidence: ["content"] });
const untested = {
  path: "tax.js",
  role: "source",
  tests: ["a", "b", "c", "d"].map((name) => maybe(`${name}.test.js`)),
  suggestedTest: { path: "tax.test.js", exists: false },
};

test("a source without a linked test shows its best guesses and where to add one", () => {
  expect(render([untested]).split("\n")).toEqual([
    "tax.js  source",
    "  maybe  a.test.js  content",
    "  maybe  b.test.js  content",
    "  maybe  c.test.js  content",
    "  and 1 more with --verbose",
    "  No test is linked. Add tax.test.js",
  ]);
  expect(render([untested], true)).toContain("d.test.js");
});

test("a path cannot break its line or open a runner command", () => {
  const text = render([{ path: "a\n::error::x", role: "other", reason: "`##[error]` holds examples", tests: [] }]);
  expect(text).toBe("a ::error::x  other: `# #[error]` holds examples");
});
