import { readdirSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { outcomeIn, restoreBaseline, saveBaseline } from "../../../src/github/cache.js";
import { startCacheService } from "../../support/cache-service.js";
import { optionsWith } from "../../support/model.js";
import { tempFolder } from "../../support/repo.js";

afterEach(() => vi.unstubAllEnvs());

const [FIRST, SECOND, UNSEEN] = ["1", "2", "3"].map((digit) => digit.repeat(40));
const snapshotOf = (commit: string, name = "") => ({ version: 1, commit, suites: [{ name, commit, files: [] }] });

async function runner(env = {}) {
  const service = await startCacheService();
  const temp = tempFolder();
  const unset = { ACTIONS_CACHE_URL: "", ACTIONS_CACHE_MODE: "" };
  for (const [name, value] of Object.entries({ ...unset, ...service.env(), RUNNER_TEMP: temp, ...env }))
    vi.stubEnv(name, value);
  return { service, temp };
}

const save = (snapshot, given = {}, branch = "main") =>
  saveBaseline({ env: process.env, options: optionsWith(given), branch, snapshot });
const restore = (commit: string, given = {}, branch = "main") =>
  restoreBaseline({ env: process.env, options: optionsWith(given), branch, commit });
const notice = (id: string, text: string) => [expect.objectContaining({ id, message: expect.stringContaining(text) })];

test("a restore takes the commit's own snapshot, or else the branch's newest, and leaves no files", async () => {
  const { temp } = await runner();
  expect(await save(snapshotOf(FIRST))).toEqual(notice("baseline-saved", "`main` at 1111111"));
  await save(snapshotOf(SECOND));
  expect(await restore(FIRST)).toEqual({ snapshot: snapshotOf(FIRST), notices: [] });
  expect((await restore(UNSEEN)).snapshot.commit).toBe(SECOND);
  expect(readdirSync(temp)).toEqual([]);
});

test("other branches, labels, folders and keys have snapshots of their own", async () => {
  await runner();
  await save(snapshotOf(FIRST), {}, "main-next");
  for (const given of [{ label: "unit" }, { workingDirectory: "api" }, { cacheKey: "other" }])
    await save(snapshotOf(FIRST), given);
  expect(await restore(FIRST)).toEqual({ snapshot: null, notices: notice("no-baseline", "on `main`") });
});

test("commas, accents and long names fit in a key", async () => {
  await runner();
  const [given, branch] = [{ label: "unit, Node 24 é" }, `release/${"x".repeat(600)}`];
  await save(snapshotOf(FIRST), given, branch);
  expect((await restore(FIRST, given, branch)).snapshot).toEqual(snapshotOf(FIRST));
});

test("an invalid snapshot counts as missing, and a re-run replaces it", async () => {
  await runner();
  await save({ ...snapshotOf(FIRST), version: 2 });
  expect(await restore(FIRST)).toEqual({ snapshot: null, notices: notice("baseline-unreadable", "format version 2") });
  await save(snapshotOf(FIRST));
  expect((await restore(FIRST)).snapshot).toEqual(snapshotOf(FIRST));
});

test("a service that never answers is given up on", async () => {
  const { service } = await runner();
  service.state = "silent";
  const found = await restoreBaseline({
    env: process.env,
    options: optionsWith(),
    branch: "main",
    commit: FIRST,
    timeoutMs: 1000,
  });
  expect(found).toEqual({ snapshot: null, notices: notice("cache-unavailable", "did not answer") });
});

test.each([
  ["no cache service", { ACTIONS_RESULTS_URL: "" }, "no cache service"],
  ["no token", { ACTIONS_RUNTIME_TOKEN: "" }, "ACTIONS_RUNTIME_TOKEN"],
  ["`cache-mode: none`", { ACTIONS_CACHE_MODE: "none" }, "cache-mode 'none'"],
])("with %s, a notice gives the cause", async (_, env, cause) => {
  const { service } = await runner(env);
  expect(await save(snapshotOf(FIRST))).toEqual(notice("baseline-not-saved", cause));
  expect((await restore(FIRST)).notices).toEqual(notice("cache-unavailable", cause));
  expect(service.calls).toEqual([]);
});

test("`cache: false` calls nothing and says nothing", async () => {
  const { service } = await runner();
  expect(await save(snapshotOf(FIRST), { cache: false })).toEqual([]);
  expect(await restore(FIRST, { cache: false })).toEqual({ snapshot: null, notices: [] });
  expect(service.calls).toEqual([]);
});

test.each([
  ["done", true],
  ["nothing", false],
])("the client's `%s` holds, though a download's progress follows it", (outcome, isFound) => {
  expect(outcomeIn(`Cache Size: ~0 MB (201 B)\n\n${outcome}\nReceived 201 of 201 (100.0%), 0.0 MBs/sec\n`, 0)).toBe(
    isFound,
  );
});
