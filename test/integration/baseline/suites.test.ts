import { expect, test } from "vitest";
import { A_TEST, checkAt, code, createSeedable, RATCHETS_PASS, snapshotAt, tell } from "../../support/baseline.js";

const base = {
  "api/src/a.js": code("a", 30, 20),
  "web/src/b.js": code("b", 40),
  "web/src/c.js": code("c", 10),
  "api/test/a.test.js": A_TEST,
};
const [api, web] = [{ only: /^api/ }, { only: /^web/ }];
const change = { "api/src/a.js": base["api/src/a.js"] + code("new", 50) };

test("each suite has its own figures, with or without a baseline", async () => {
  const story = { base, change, now: { web, api } };
  expect((await tell({ ...story, before: { api, web } })).suites).toEqual([
    { name: "api", covered: 80, total: 100, percent: 80, basePercent: 60, carried: false },
    { name: "web", covered: 50, total: 50, percent: 100, basePercent: 100, carried: false },
  ]);
  expect((await tell({ ...story, before: null })).suites).toMatchObject([
    { name: "api", percent: 80, basePercent: null },
    { name: "web", percent: 100, basePercent: null },
  ]);
});

test.each([
  ["declared optional", { api, web: null }],
  ["left out", { api }],
])("a suite that is %s and did not run is carried, and marked", async (_, now) => {
  const run = await tell({ base, change, before: { api, web }, now });
  expect(run.project).toEqual({ covered: 130, total: 150, percent: 86.66, basePercent: 80 });
  expect(run.suites[1]).toMatchObject({ name: "web", percent: 100, carried: true });
  expect(run.notice("suite-carried").message).toContain("`web`");
  expect(run.verdicts).toEqual(RATCHETS_PASS);
});

test("when no suite ran, all are carried", async () => {
  const now = { api: null, web: null };
  const run = await tell({ base, change: { "README.md": "Hello\n" }, before: { api, web }, now });
  expect(run.project).toMatchObject({ percent: 80, basePercent: 80 });
  expect(run.suites.map(({ carried }) => carried)).toEqual([true, true]);
});

test("nothing is carried under `coverage-file: none`", async () => {
  expect(await tell({ base, change, before: { api, web }, now: {} })).toMatchObject({ project: null, suites: [] });
});

test("a carried suite never vouches for a changed file", async () => {
  const edit = { "web/src/b.js": code("b", 39) + code("edited", 1) };
  const run = await tell({ base, change: edit, before: { api, web }, now: { api, web: null } });
  expect(run.patch.covered).toBe(0);
  expect(run.files[0].coverage).toBeNull();
  expect(run.suites[1]).toMatchObject({ total: 10, carried: true });
  expect(run).toMatchObject({ project: { percent: 66.66, basePercent: 66.66 }, verdicts: RATCHETS_PASS });
});

test("a carried suite follows a pure rename", async () => {
  const rename = { "web/src/b.js": null, "web/src/z.js": base["web/src/b.js"] };
  expect((await tell({ base, change: rename, before: { api, web }, now: { api } })).project.total).toBe(100);
});

test("lines that only the absent suite ran are no drop, whether or not their file changed", async () => {
  const unit = { flip: /hit\("[ab]\d"/ };
  const edit = { "api/src/a.js": base["api/src/a.js"] + code("new", 1) };
  const run = await tell({ base, change: edit, before: { unit, e2e: {} }, now: { unit, e2e: null } });
  expect(run).toMatchObject({ verdicts: RATCHETS_PASS, lostCoverage: [] });
  expect(run.files[0].coverage).toEqual({ covered: 22, total: 51, percent: 43.13, basePercent: 42 });
  expect(run.project).toMatchObject({ covered: 72, basePercent: 71 });
});

test.each([
  ["other files", { api }, { api, web }],
  ["the same files", { unit: { flip: /hit\("b/ } }, { unit: { flip: /hit\("b/ }, e2e: {} }],
])("a suite that the baseline lacks, over %s, does not distort the total", async (_, before, now) => {
  const run = await tell({ base, change: { "README.md": "Hello\n" }, before, now });
  expect(run.project).toMatchObject({ percent: 80, basePercent: 80 });
});

test.each([
  ["renamed", { old: {} }, "new"],
  ["given a name", { "": {} }, "new"],
  ["no longer named", { old: {} }, ""],
])("a suite that was %s is compared, and not carried over what it loses", async (_, before, name) => {
  const now = { [name]: { flip: /hit\("a1"/ } };
  const run = await tell({ base, change: { "api/test/a.test.js": null }, before, now });
  expect(run.lostCoverage).toEqual([{ path: "api/src/a.js", lines: [1] }]);
  expect(run.notice("suite-carried")).toBeUndefined();
});

test.each([
  ["a suite that is still declared is not taken for another's old name", { e2e: {} }],
  ["a suite that was split is not compared with the one part that ran", { "": {} }],
])("%s", async (_, before) => {
  const run = await tell({ base, change, before, now: { unit: { flip: /hit\("[ab]/ }, e2e: null } });
  expect(run).toMatchObject({ passed: true, lostCoverage: [] });
});

test("without suites, a package that was not tested is not measured and outside the delta", async () => {
  const run = await tell({ base, change, now: { "": api } });
  expect(run.project).toEqual({ covered: 80, total: 100, percent: 80, basePercent: 60 });
  expect(run.notice("not-measured").message).toContain(
    "2 files that the baseline measures and this run does not (`web/src/b.js` and `web/src/c.js`)",
  );
  expect(run).toMatchObject({ verdicts: RATCHETS_PASS, lostCoverage: [] });
});

test("a deleted test does not count against its namesake in a package that was not tested", async () => {
  const twins = { ...base, "web/src/a.js": code("twin", 10) };
  const run = await tell({ base: twins, change: { "api/test/a.test.js": null }, now: { "": api } });
  expect(run).toMatchObject({ verdicts: RATCHETS_PASS, lostCoverage: [] });
});

test("modules of one name are labelled by path", async () => {
  const twins = { ...base, "api/src/index.js": code("x", 2), "web/src/index.js": code("x", 2) };
  const run = await tell({ base: twins, change, now: { "": { flip: /hit\("x2"/ } } });
  expect(run.lostCoverage.map(({ path }) => path)).toEqual(["api/src/index.js", "web/src/index.js"]);
});

test("a carried suite is saved again with the commit it ran at, and what it has lost since blocks no one", async () => {
  const repo = createSeedable(base);
  const first = await snapshotAt(repo, { api, web });
  const second = repo.commit({ "web/src/c.js": code("c", 11) });
  const snapshot = await snapshotAt(repo, { api, web: null }, first);
  expect(snapshot.suites).toMatchObject([
    { name: "api", commit: second },
    { name: "web", commit: first.commit, files: [{ path: "web/src/b.js" }] },
  ]);

  repo.commit({ "web/src/d.js": code("d", 1) });
  const suites = { api, web: { ...web, flip: /hit\("b/ } };
  const { result } = await checkAt(repo, second, snapshot, suites, { "max-project-drop": "0" });
  expect(result).toMatchObject({ passed: true, lostCoverage: [{ path: "web/src/b.js" }] });
});
