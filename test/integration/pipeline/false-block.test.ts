// Changes that no test could satisfy, and reports that are easily misread. test/corpus/false-block has more.
import { describe, expect, test } from "vitest";
import { renderMarkdown } from "../../../src/report/markdown/render.js";
import { check } from "../../support/check.js";
import { createBranch, createRepo, lcov } from "../../support/repo.js";

const judge = (base, change, untracked = {}, options = {}) =>
  check({ cwd: createBranch(base, change).write(untracked).root, ...options });
/** In each text, «old→new» marks an edit. */
const edit = (texts, untracked = {}, options = {}) => {
  const side = (group) =>
    Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, text.replace(/«(.*?)→(.*?)»/gs, group)]));
  return judge(side("$1"), side("$2"), untracked, options);
};
const report = (files) => ({ "lcov.info": lcov(files) });

describe("refactorings", () => {
  const RENAMES = {
    "src/a.js": "export function «sum→total»(a) {\n  return a;\n}\n",
    "src/b.js": 'import { «sum→total» } from "./a.js";\nexport const b = «sum→total»(1);\n',
  };

  test("a rename says what it renames, and that the name is public", async () => {
    const { verdict, files } = await edit({ ...RENAMES, "README.md": "Call sum.\n" }, report({ "src/a.js": { 2: 0 } }));
    expect([verdict, files[0].gate, files[0].reason]).toEqual([
      "skip",
      "refactoring",
      "A refactoring: it renames `sum` to `total`. A public name changed, which can break outside callers: `sum`.",
    ]);
  });

  test("a use in an unchanged file makes it a change", async () => {
    expect((await edit({ ...RENAMES, "src/c.js": 'import { sum } from "./a.js";\n' })).verdict).toBe("fail");
  });

  test("a test is use enough", async () => {
    const { files } = await edit({ "src/a.js": RENAMES["src/a.js"], "test/a.test.js": RENAMES["src/b.js"] });
    expect(files).toMatchObject([{ gate: "refactoring" }]);
  });

  test("code from a deleted file is moved", async () => {
    const [tax, other] = ["export function tax(a) {\n  return a * 2;\n}\n", "export const rates = [1, 2, 3];\n"];
    const { files } = await judge(
      { "src/a.js": tax, "src/b.js": other },
      { "src/a.js": null, "src/b.js": other + tax },
    );
    expect(files).toMatchObject([
      { gate: "deleted" },
      { reason: "A refactoring: it moves `tax` here from `src/a.js`." },
    ]);
  });
});

describe("`threshold-scope`", () => {
  const lines = (count) => "«→run();\n»".repeat(count);
  const hits = (...all) => Object.fromEntries(all.map((hit, index) => [index + 1, hit]));
  const run = (good, options) =>
    edit(
      { "a.js": lines(good), "b.js": lines(2) },
      report({ "a.js": hits(...Array(good).fill(1)), "b.js": hits(1, 0) }),
      options,
    );

  test("with `patch`, a file under the threshold fails if the whole patch is under it too", async () => {
    expect((await run(2, { thresholdScope: "patch" })).files[1].verdict).toBe("fail");
  });

  test("with `file`, the figure says why it is not enough", async () => {
    expect(renderMarkdown(await run(8))).toContain("of changed lines ran (9 of 10), but each file must reach 80%");
  });
});

describe("what the project leaves out of coverage", () => {
  test("a file in its tool's settings is judged by its tests, and at worst warns", async () => {
    const texts = { ".coveragerc": "[run]\nomit = shop/cli.py\n", "shop/a.py": "a()\n", "shop/cli.py": "run(«1→2»)\n" };
    const { files } = await edit(texts, report({ "shop/a.py": { 1: 1 } }));
    expect(files).toMatchObject([
      { verdict: "warning", reason: expect.stringContaining("`.coveragerc` leaves this file out") },
    ]);
  });

  test.each([
    ["logger\\.", "def b(x):\n    logger.info(x)\n    return x\n", { 2: 1, 4: 1 }, "pass"],
    ["def wipe", "def wipe(x):\n    return x.clear()\nb()\n", { 4: 1 }, "warning"],
  ])("lines that match %s do not make the report stale", async (pattern, added, lines, verdict) => {
    const texts = { ".coveragerc": `[report]\nexclude_also =\n    ${pattern}\n`, "a.py": `a()\n«→${added}»` };
    expect((await edit(texts, report({ "a.py": { 1: 1, ...lines } }))).verdict).toBe(verdict);
  });

  test.each([
    ["a.rs", "#[cfg_attr(coverage_nightly, coverage(off))]\nfn f() -> u8 {\n    «1→2»\n}\n"],
    ["a.rs", "#![cfg(not(tarpaulin_include))]\nfn f() -> u8 {\n    «1→2»\n}\n"],
    ["a.ts", "// deno-coverage-ignore-file\nrun(«1→2»);\n"],
  ])("in %s, %j owes no test", async (path, text) => {
    expect((await edit({ [path]: text })).files).toMatchObject([{ gate: "no-code" }]);
  });
});

test("what `working-tree-encoding` converts on checkout is no change", async () => {
  const greek = (rest) => ({ "a.js": Buffer.from(`run("\xe1");\n${rest}`, "latin1") });
  const repo = createRepo({ ".gitattributes": "*.js working-tree-encoding=ISO-8859-7\n", ...greek("") });
  repo.write(greek("// Why.\n"));
  expect((await check({ cwd: repo.root, base: "HEAD" })).files).toMatchObject([{ gate: "inert" }]);
});

describe("advice", () => {
  test("a new test goes into the source's own package", async () => {
    const base = {
      "core/package.json": "{}",
      "core/src/atom.js": "export const atom = 1;\n",
      "ui/package.json": "{}",
      "ui/src/view.js": "",
      "ui/test/atom.test.js": 'import { atom } from "../../core/src/atom.js";\n',
    };
    const { files } = await judge(base, { "core/src/signal.js": "run();\n", "core/src/atom.js": "run();\n" });
    expect(files.map(({ suggestedTest }) => suggestedTest.path.split("/")[0])).toEqual(["core", "core"]);
  });

  test("a file that passes gets none", async () => {
    const { files } = await edit({ "a.js": "«→a();\nb();\n»" }, report({ "a.js": { 1: 1, 2: 0 } }), {
      coverageThreshold: 50,
    });
    expect(files).toMatchObject([{ verdict: "pass", suggestedTest: null }]);
  });

  test("a Go namesake in another package is no link", async () => {
    const { files } = await edit({
      "cart/store.go": "package cart\nfunc Load() int {\n\treturn «1→2»\n}\n",
      "user/store_test.go": "package user\nfunc TestLoad(t *testing.T) {\n\tLoad()\n}\n",
    });
    expect(files).toMatchObject([{ gate: "no-tests" }]);
  });
});

describe("what a warning must not be raised for", () => {
  const verdictOn = async (base, change, untracked = {}) =>
    (await check({ cwd: createBranch(base, change).write(untracked).root })).verdict;

  test("an edit beside a callback that never ran", async () => {
    const text = (delay) => `export function wait(ms) {\n  setTimeout(() => stop(), ${delay});\n}\n`;
    const report = "SF:a.js\nFN:2,(anonymous_1)\nFNDA:0,(anonymous_1)\nDA:2,1\nend_of_record\n";
    expect(await verdictOn({ "a.js": text(5) }, { "a.js": text("ms") }, { "lcov.info": report })).toBe("pass");
  });

  test("a branch of #if that compiles to nothing", async () => {
    const text = (more) => `int a(int b) {\n${more}  return ${more ? 2 : 1};\n}\n`;
    const change = { "a.c": text("#ifndef C\n  (void)b;\n#endif\n") };
    expect(await verdictOn({ "a.c": text("") }, change, { "lcov.info": lcov({ "a.c": { 1: 1, 5: 1 } }) })).toBe("pass");
  });

  test.each([
    [
      "an override",
      {
        "src/Job.kt": "class Job : Base() {\n  override fun onStart() {\n    go()\n  }\n}\n",
        "test/JobTest.kt": "class JobTest {\n  @Test fun runs() { assertTrue(Job().run()) }\n}\n",
      },
    ],
    [
      "a Go method",
      {
        "a.go": "package a\nfunc (l List) Less(i int) bool {\n\treturn i > 1\n}\n",
        "a_test.go": "package a\nfunc TestA(t *testing.T) {\n\tcheck(t, List{})\n}\n",
      },
    ],
    [
      "a function that a fixture calls",
      {
        "cart.py": "def make_cart():\n    return [1]\n",
        "tests/conftest.py": "from cart import make_cart\n",
        "tests/test_cart.py": "def test_a(full):\n    assert full\n",
      },
    ],
  ])("%s, which no test names", async (_, change) => {
    expect(await verdictOn({}, change)).toBe("pass");
  });
});
