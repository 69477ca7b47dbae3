import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { renderCoverage, show } from "../../../src/cli/views/coverage.js";
import { takeInventory } from "../../../src/commands/coverage.js";
import { loadReports } from "../../../src/coverage/reports.js";
import { openContext } from "../../../src/pipeline/context.js";
import { setUp } from "../../support/coverage.js";
import { createRepo, hostAt, lcov } from "../../support/repo.js";

const sources = ["src/Cart.ts", "src/tax.ts", "tools/gen.ts"];
const cart =
  "SF:/App/src/Cart.ts\nFN:1,add\nFNDA:1,add\nDA:1,1\nDA:2,0\nDA:4,0\nDA:5,1\nDA:7,0\nBRDA:5,0,0,1\nBRDA:5,0,1,0\nend_of_record\n";
const others = ["/App/src/tax.ts", "/App/src/gen.ts", "/App/src/##[error]x.ts", "/usr/include/a.h"];
const reports = { "lcov.info": cart + others.map((path) => lcov({ [path]: { 1: 1 } })).join("") };

async function view(options = {}, setting = { sources, reports }) {
  const inventory = takeInventory(await loadReports(...setUp(setting)), () => true);
  return renderCoverage(inventory, { colour: false, detailed: false, displayPath: (path) => path, ...options });
}

async function command(paths: string[], { json = false, files = reports, given = {} } = {}) {
  const repo = createRepo(Object.fromEntries(sources.map((path) => [path, ""]))).write(files);
  const printed = [];
  const print = (value) => printed.push(value);
  await show(
    await openContext(given, "cli", hostAt(repo.root)),
    { paths, flags: {} },
    {
      displayPath: String,
      json,
      verbose: false,
      colour: false,
      print,
      printJson: print,
    },
  );
  return printed[0];
}

test("the view has totals, a row for each file, and why a path was not resolved", async () => {
  expect(await view()).toMatchInlineSnapshot(`
    "1 report
      lcov.info (lcov)

    File         Lines       Branches       Functions       Not run
    src/Cart.ts    40%  2/5       50%  1/2       100%  1/1  2-4 and 7
    src/tax.ts    100%  1/1         -               -
    2 files        50%  3/6       50%  1/2       100%  1/1

    3 paths not resolved
      /App/src/# #[error]x.ts: the repository has no file of this name, or git ignores it
      /App/src/gen.ts: nothing in the report ties it to \`tools/gen.ts\`; if it is the same file, set \`path-map\`
      /usr/include/a.h: it belongs to the system or a dependency"
  `);
});

test("colour changes nothing else", async () => {
  const coloured = await view({ colour: true });
  expect(coloured).not.toBe(await view());
  expect(stripVTControlCharacters(coloured).replace(/ +$/gm, "")).toBe(await view());
});

test("a long list of unresolved paths is cut unless detail is asked for", async () => {
  const many = {
    sources,
    reports: { report: Array.from({ length: 25 }, (_, index) => lcov({ [`${index}.c`]: { 1: 1 } })).join("") },
  };
  expect(await view({}, many)).toContain("… and 5 more");
  expect((await view({ detailed: true }, many)).match(/no file of this name/g)).toHaveLength(25);
});

test("a named file shows its missed ranges and how it was resolved", async () => {
  const text = await command(["src/Cart.ts"]);
  expect(text).toContain(
    "  Not run: 2-4, 7\n  Partly run: 5\n  `/App/src/Cart.ts` in lcov.info: `/App/` is the repository's root",
  );
  expect(text).not.toContain("tax.ts");
});

test("a file that no report lists is said to be so, beside an unresolved path of its name", async () => {
  const text = await command(["tools/gen.ts"]);
  expect(text).toContain("/App/src/gen.ts: ");
  expect(text).toContain("No report lists `tools/gen.ts`");
});

test("a path can be asked for as the report wrote it", async () => {
  const { files } = await command(["/usr/include/a.h"], { json: true });
  expect(files).toMatchObject([{ path: "/usr/include/a.h", resolved: false, covered: 1, total: 1 }]);
});

test("with no report there is nothing to show", async () => {
  await expect(command([], { files: {} })).rejects.toThrow("No coverage report was found.");
  await expect(command([], { given: { "coverage-file": "none" } })).rejects.toMatchObject({ id: "nothing-to-show" });
});
