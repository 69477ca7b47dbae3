import { describe, expect, test } from "vitest";
import { A_TEST, code, tell } from "../../support/baseline.js";

const base = { "src/a.js": code("a", 20, 30), "src/b.js": code("b", 8, 41), "test/a.test.js": A_TEST };
const addsALine = { "src/b.js": code("b", 9, 41) };

const floors = (options, story) =>
  tell({ base, before: null, ...story, options: { "max-project-drop": "", "fail-on-decrease": "", ...options } });

test("every project check is off by default", async () => {
  expect((await floors({}, { change: addsALine, before: { "": {} } })).checks).toEqual([]);
});

describe("project-threshold", () => {
  test("29 of 100 reaches 29", async () => {
    expect((await floors({ "project-threshold": "29" }, { change: addsALine })).verdicts).toEqual({
      "project-threshold": "pass",
    });
  });

  test("a failure says how many more lines must run", async () => {
    const run = await floors({ "project-threshold": "31.5" }, { change: addsALine });
    expect(run.passed).toBe(false);
    expect(run.reason("project-threshold")).toBe(
      "Project coverage is 29%, under the floor of 31.5%. 3 more lines must run.",
    );
  });

  test("tests in the report do not count", async () => {
    const run = await floors({}, { change: { "test/b.test.js": code("test", 100) } });
    expect(run.project).toMatchObject({ covered: 28, total: 99 });
  });

  const loses = { "": { flip: /hit\("a1"/ } };
  test.each([
    ["skips a change to docs", { change: { "README.md": "Hello\n" } }, "skip"],
    ["skips a deletion", { change: { "src/a.js": code("a", 1, 30) } }, "skip"],
    ["skips a new test", { change: { "test/b.test.js": A_TEST } }, "skip"],
    [
      "skips a file deleted with its test, if the baseline shows no loss",
      { change: { "src/a.js": null, "test/a.test.js": null }, before: { "": {} } },
      "skip",
    ],
    ["fails a deleted test", { change: { "test/a.test.js": null }, now: loses }, "fail"],
    [
      "fails a loss against the baseline",
      { change: { "test/a.test.js": null }, before: { "": {} }, now: loses },
      "fail",
    ],
    ["fails the branch itself, when nothing changed", { change: {} }, "fail"],
    ["warns when nothing is measured", { change: addsALine, now: {} }, "warning"],
    ["skips a total that lacks a suite", { change: addsALine, now: { unit: {}, e2e: null } }, "skip"],
    [
      "fails a total that a carried suite completes",
      { change: addsALine, before: { unit: {}, e2e: {} }, now: { unit: {}, e2e: null } },
      "fail",
    ],
  ])("under the floor it %s", async (_, story, verdict) => {
    expect((await floors({ "project-threshold": "90" }, story)).verdicts["project-threshold"]).toBe(verdict);
  });
});

describe("floors for whole files", () => {
  const change = { ...addsALine, "src/new.js": code("new", 3, 1) };
  const failures = ({ checks }) => checks.filter((c) => c.verdict === "fail").map(({ name, path }) => [name, path]);

  test("file-threshold holds for changed and new files, and for no other", async () => {
    expect(failures(await floors({ "file-threshold": "80" }, { change }))).toEqual([
      ["file-threshold", "src/b.js"],
      ["file-threshold", "src/new.js"],
    ]);
  });

  test("new-file-threshold takes its place for new files", async () => {
    const run = await floors({ "file-threshold": "18", "new-file-threshold": "76" }, { change });
    expect(run.verdicts).toEqual({ "file-threshold": "pass", "new-file-threshold": "fail" });
    expect(run.reason("new-file-threshold")).toBe(
      "`src/new.js` is 75% covered, under the floor of 76%. 1 more line must run.",
    );
  });

  test("a new file that no test loads is at 0", async () => {
    const run = await floors({ "new-file-threshold": "1" }, { change, now: { "": { only: /[ab]\.js/ } } });
    expect(failures(run)).toEqual([["new-file-threshold", "src/new.js"]]);
  });

  test("a comment, a rename and a deletion owe no floor", async () => {
    const harmless = {
      "src/a.js": `// Why.\n${base["src/a.js"]}`,
      "src/b.js": null,
      "src/z.js": base["src/b.js"],
      "src/c.js": code("c", 1, 5),
    };
    const options = { "file-threshold": "90", "new-file-threshold": "90" };
    expect(
      (await floors(options, { base: { ...base, "src/c.js": code("c", 5, 5) }, change: harmless })).checks,
    ).toEqual([]);
  });

  test("the first rule that matches sets the floor, and is named", async () => {
    const config = `rules:
  - { paths: src/b.js, file-threshold: off }
  - { name: core, paths: src, file-threshold: 90 }
`;
    const run = await floors({ "file-threshold": "50" }, { base: { ...base, ".testwarden.yml": config }, change });
    expect(failures(run)).toEqual([["file-threshold", "src/new.js"]]);
    expect(run.reason("file-threshold")).toContain("90% (rule `core`)");
  });

  test("a file is not held to its floor while a suite that measures it did not run", async () => {
    const story = { change: addsALine, before: { unit: {}, e2e: {} }, now: { unit: {}, e2e: null } };
    expect((await floors({ "file-threshold": "90" }, story)).verdicts).toEqual({ "file-threshold": "skip" });
  });
});
