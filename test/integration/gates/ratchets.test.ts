import { describe, expect, test } from "vitest";
import { A_TEST, code, RATCHETS_FAIL, RATCHETS_PASS, tell } from "../../support/baseline.js";

const base = { "src/a.js": code("a", 40, 10), "src/b.js": code("b", 40, 10), "test/a.test.js": A_TEST };

describe("a change that untests something", () => {
  test("adding missed lines fails both ratchets, with the figures", async () => {
    const run = await tell({ base, change: { "src/a.js": base["src/a.js"] + code("new", 0, 25) } });
    expect(run.project).toEqual({ covered: 80, total: 125, percent: 64, basePercent: 80 });
    expect(run.files[0].coverage).toEqual({ covered: 40, total: 75, percent: 53.33, basePercent: 80 });
    expect(run.checks).toEqual([
      {
        name: "max-project-drop",
        verdict: "fail",
        reason: "Project coverage falls 16 points, from 80% to 64%. The limit is 0 points.",
      },
      {
        name: "fail-on-decrease",
        verdict: "fail",
        path: "src/a.js",
        reason: "Coverage of `src/a.js` falls from 80% to 53.33%.",
      },
    ]);
    expect(run.passed).toBe(false);
  });

  test.each([
    ["16", "pass"],
    ["15.99", "fail"],
  ])("a fall of exactly 16 points against a limit of %s is a %s", async (limit, verdict) => {
    const change = { "src/c.js": code("c", 0, 25) };
    const run = await tell({ base, change, options: { "max-project-drop": limit } });
    expect(run.verdicts).toEqual({ "max-project-drop": verdict, "fail-on-decrease": "pass" });
  });

  test("a fall too small to show in the percentages fails a limit of 0, and does not read as 0", async () => {
    const run = await tell({ base: { "src/a.js": code("a", 12_004, 4000) }, change: { "src/b.js": code("b", 0, 1) } });
    expect(run.reason("max-project-drop")).toBe(
      "Project coverage falls 0.01 points, though it still rounds to 75%. The limit is 0 points.",
    );
  });

  test("only deleting tests lists the lines that lost coverage, and fails the project ratchet", async () => {
    const run = await tell({ base, change: { "test/a.test.js": null }, now: { "": { flip: /hit\("a[237]"/ } } });
    expect(run.lostCoverage).toEqual([{ path: "src/a.js", lines: [2, 3, 7] }]);
    expect(run.verdicts).toEqual({ "max-project-drop": "fail", "fail-on-decrease": "pass" });
  });

  test("a file that leaves the report with its only test has lost its lines", async () => {
    const run = await tell({ base, change: { "test/a.test.js": null }, now: { "": { only: /b\.js/ } } });
    expect(run.project).toMatchObject({ percent: 40, basePercent: 80 });
    expect(run.lostCoverage[0].lines).toHaveLength(40);
    expect(run.verdicts["max-project-drop"]).toBe("fail");
  });

  test("lost lines of a renamed, edited file have their new path and numbers", async () => {
    const change = { "src/a.js": null, "src/z.js": `// one\n// two\n${code("z", 1)}${base["src/a.js"]}` };
    const run = await tell({ base, change, now: { "": { flip: /hit\("a1"/ } } });
    expect(run.lostCoverage).toEqual([{ path: "src/z.js", lines: [4] }]);
    expect(run.verdicts).toEqual(RATCHETS_FAIL);
  });

  test("rewriting covered lines as missed ones is no deletion", async () => {
    const run = await tell({ base, change: { "src/a.js": code("a", 35) + code("x", 0, 5) + code("a", 0, 10) } });
    expect(run.verdicts).toEqual(RATCHETS_FAIL);
  });

  test("deleting covered code does not hide missed lines added beside it", async () => {
    const run = await tell({ base, change: { "src/a.js": code("a", 20, 10), "src/c.js": code("c", 0, 20) } });
    expect(run.reason("max-project-drop")).toBe(
      "Project coverage falls from 80% to 60%, and this change causes 15 points of the drop. The limit is 0 points.",
    );
  });

  test("moving covered code earns no room to lose other lines", async () => {
    const change = {
      "src/a.js": code("a", 0, 10),
      "src/b.js": base["src/b.js"] + code("a", 40),
      "test/a.test.js": null,
    };
    const run = await tell({ base, change, now: { "": { flip: /hit\("b1"/ } } });
    expect(run.verdicts["max-project-drop"]).toBe("fail");
  });

  test("code that is moved and no longer runs counts", async () => {
    const change = { "src/a.js": code("a", 0, 10), "src/b.js": base["src/b.js"] + code("a", 40) };
    expect((await tell({ base, change, now: { "": { flip: /hit\("a/ } } })).verdicts).toEqual(RATCHETS_FAIL);
  });
});

describe("a harmless change", () => {
  test("deleting 20 covered lines, from 80/100 to 60/80, is no regression", async () => {
    const run = await tell({ base, change: { "src/a.js": code("a", 20, 10) } });
    expect(run.project).toEqual({ covered: 60, total: 80, percent: 75, basePercent: 80 });
    expect(run).toMatchObject({ verdicts: RATCHETS_PASS, lostCoverage: [], passed: true });
  });

  test.each([
    ["deleting a covered file with its test", { "src/best.js": null, "test/a.test.js": null }],
    ["deleting a covered file and adding a well tested one", { "src/best.js": null, "src/c.js": code("c", 9, 1) }],
    ["trading a missed file for another", { "src/worst.js": null, "src/c.js": code("c", 0, 10) }],
    [
      "moving missed lines into a better covered file",
      { "src/a.js": code("a", 40), "src/best.js": code("best", 50) + code("a", 0, 10) },
    ],
    [
      "moving covered lines out of a file",
      { "src/a.js": code("a", 0, 10), "src/best.js": code("best", 50) + code("a", 40) },
    ],
    [
      "splitting a file up and leaving only re-exports",
      { "src/a.js": 'export * from "./x.js";\n', "src/x.js": code("a", 20), "src/y.js": code("a", 0, 10) },
    ],
    [
      "reformatting one missed line into two, beside real work",
      { "src/a.js": base["src/a.js"].replace('miss("a1");', 'miss(\n"a1"); // miss'), "src/c.js": code("c", 1) },
    ],
  ])("%s passes", async (_, change) => {
    const wider = { ...base, "src/best.js": code("best", 50), "src/worst.js": code("worst", 0, 10) };
    expect((await tell({ base: wider, change })).verdicts).toEqual(RATCHETS_PASS);
  });

  test.each([
    ["docs", { "README.md": "Hello\n" }],
    ["docs among the tests", { "test/README.md": "Hello\n" }],
    ["config", { "vitest.config.js": "export default {};\n", "package.json": "{}\n" }],
    ["a comment", { "src/a.js": `// Why.\n${base["src/a.js"]}` }],
  ])("when only %s changed, drift passes and the patch is n/a", async (_, change) => {
    const run = await tell({ base, change, now: { "": { flip: /hit\("a1"/ } } });
    expect(run.project).toMatchObject({ percent: 79, basePercent: 80 });
    expect(run).toMatchObject({ verdicts: RATCHETS_PASS, patch: { percent: null }, passed: true });
    expect(run.reason("max-project-drop")).toBe("Nothing coverable changed.");
  });

  test("a hit lost in an untouched file is shown apart from the patch's verdict", async () => {
    const change = { "src/a.js": base["src/a.js"] + code("new", 1) };
    const options = { "max-project-drop": "off", "coverage-threshold": "100" };
    const run = await tell({ base, change, now: { "": { flip: /hit\("b4"/ } }, options });
    expect(run).toMatchObject({ verdict: "pass", lostCoverage: [{ path: "src/b.js", lines: [4] }] });
    expect(run.files.map(({ path }) => path)).toEqual(["src/a.js"]);
  });

  test("the baseline entry follows a pure rename", async () => {
    const run = await tell({ base, change: { "src/a.js": null, "lib/é z.js": base["src/a.js"] } });
    expect(run.files[0]).toMatchObject({ path: "lib/é z.js", coverage: { percent: 80, basePercent: 80 } });
    expect(run.project).toMatchObject({ percent: 80, basePercent: 80 });
  });

  test("new tests for old code make up for missed lines in the patch", async () => {
    const change = { "src/c.js": code("c", 0, 5), "test/b.test.js": A_TEST };
    expect((await tell({ base, change, now: { "": { flip: /miss\("b/ } } })).verdicts).toEqual(RATCHETS_PASS);
  });

  test("the first test of a file that no report listed is no drop", async () => {
    const wider = { ...base, "src/c.js": code("c", 5, 45) };
    const run = await tell({ base: wider, before: { "": { only: /[ab]\.js/ } }, change: { "test/c.test.js": A_TEST } });
    expect(run).toMatchObject({ project: { percent: 56.66, basePercent: 56.66 }, verdicts: RATCHETS_PASS });
  });

  test("a path that is newly excluded leaves both totals", async () => {
    const change = { ".testwarden.yml": "exclude-patterns: best.js\n", "test/b.test.js": A_TEST };
    const run = await tell({ base: { ...base, "src/best.js": code("best", 100) }, change });
    expect(run).toMatchObject({ project: { total: 100, percent: 80, basePercent: 80 }, verdicts: RATCHETS_PASS });
  });

  test("a path that is no longer excluded enters both totals", async () => {
    const wider = { ...base, "src/worst.js": code("worst", 0, 100), ".testwarden.yml": "exclude-patterns: worst.js\n" };
    const run = await tell({ base: wider, change: { ".testwarden.yml": null, "test/b.test.js": A_TEST } });
    expect(run).toMatchObject({ project: { total: 200, percent: 40, basePercent: 40 }, verdicts: RATCHETS_PASS });
  });
});

describe("a baseline from another commit", () => {
  const change = { "src/c.js": code("c", 1) };

  test("is named and called approximate, and missed lines that others merged do not block", async () => {
    const merged = { "src/a.js": code("a", 40, 60), "src/other.js": code("other", 0, 50) };
    const run = await tell({ base, merged, change });
    expect(run.baseline).toEqual({ commit: run.snapshot.commit, exact: false });
    expect(run.project.percent).toBeLessThan(run.project.basePercent);
    expect(run.verdicts).toEqual(RATCHETS_PASS);
    expect(run.reason("max-project-drop")).toContain(run.snapshot.commit.slice(0, 7));
  });

  test("tests that others deleted do not block, even in a file that this change edits", async () => {
    const edit = { "src/a.js": base["src/a.js"] + code("new", 1) };
    const now = { "": { flip: /hit\("a/ } };
    expect((await tell({ base, merged: { "test/a.test.js": null }, change: edit, now })).verdicts).toEqual(
      RATCHETS_PASS,
    );
  });

  test("reworking missed lines that others merged does not block", async () => {
    const merged = { "src/a.js": base["src/a.js"] + code("theirs", 0, 9) };
    const rework = { "src/a.js": base["src/a.js"] + code("ours", 0, 4), "src/c.js": code("theirs", 0, 5) };
    expect((await tell({ base, merged, change: rework })).verdicts).toEqual(RATCHETS_PASS);
  });

  test("a file that others deleted leaves both totals", async () => {
    const wider = { ...base, "src/best.js": code("best", 100) };
    const run = await tell({ base: wider, merged: { "src/best.js": null }, change });
    expect(run.project.basePercent).toBe(80);
    expect(run.notice("not-measured")).toBeUndefined();
  });

  test.each([
    ["has the baseline's text", { "README.md": "Hello\n" }],
    ["others have edited", { "src/a.js": code("a", 41, 10) }],
  ])("the change's own missed lines still fail, in a file that %s", async (_, merged) => {
    const own = { "src/a.js": { ...base, ...merged }["src/a.js"] + code("new", 0, 10) };
    expect((await tell({ base, merged, change: own })).verdicts).toEqual(RATCHETS_FAIL);
  });
});

describe("reports with totals only", () => {
  const suites = { "": { totalsOnly: true } };

  test.each([
    ["deleting covered lines", code("a", 20, 10), RATCHETS_PASS],
    ["adding missed lines", code("a", 40, 11), RATCHETS_FAIL],
  ])("%s", async (_, text, verdicts) => {
    const run = await tell({ base, change: { "src/a.js": text }, before: suites, now: suites });
    expect(run).toMatchObject({ verdicts, lostCoverage: [] });
  });

  test("other people's merges do not block", async () => {
    const merged = { "src/a.js": code("a", 40, 60) };
    const run = await tell({ base, merged, change: { "src/c.js": code("c", 1) }, before: suites, now: suites });
    expect(run.verdicts).toEqual({ ...RATCHETS_PASS, "summary-only": "warning" });
  });

  test("a change of format is no drop", async () => {
    const longer = { "src/c.js": code("c", 1) };
    expect((await tell({ base, change: longer, before: suites })).verdicts).toEqual(RATCHETS_PASS);
  });
});

describe("without a baseline", () => {
  const change = { "src/c.js": code("c", 1) };

  test("the patch gates run, and the ratchets say that the comparison was not made", async () => {
    const run = await tell({ base, change, before: null });
    expect(run).toMatchObject({ verdict: "pass", baseline: null, project: { basePercent: null } });
    expect(run.verdicts).toEqual({ "max-project-drop": "skip", "fail-on-decrease": "skip" });
    expect(run.reason("max-project-drop")).toBe("The comparison was not made: there is no baseline.");
  });

  test.each([
    ["fails without one", { before: null }, "fail"],
    ["passes with one", {}, "pass"],
    ["has nothing to say when there is one and no coverage", { now: {} }, "skip"],
  ])("require-baseline %s", async (_, story, verdict) => {
    const run = await tell({ base, change, options: { "require-baseline": "true" }, ...story });
    expect(run.verdicts["require-baseline"]).toBe(verdict);
  });

  test("a snapshot of other files counts as none", async () => {
    const run = await tell({ base, change, before: { "": { only: /a\.js/ } }, now: { "": { only: /[bc]\.js/ } } });
    expect(run).toMatchObject({ baseline: null, project: { basePercent: null } });
    expect(run.notice("baseline-unrelated").level).toBe("warning");
  });
});
