// The history branch, on a real bare repository.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderOf, HISTORY_LIMITS, parseHistory, withEntry } from "../../src/baseline/history.js";
import { checkJson } from "../support/process.js";
import { createRepo, lcov, Repo, tempFolder } from "../support/repo.js";
import { treeState } from "../support/revert.js";

const SOURCE = "src/<b>.js";
const report = (hits: number) => ({ "lcov.info": lcov({ [SOURCE]: { 1: 1, 2: hits } }) });

function project() {
  const remote = new Repo(tempFolder());
  remote.git("init", "--quiet", "--bare", "--initial-branch", "main");
  const repo = createRepo({ [SOURCE]: "start('<script>');\nstop();\n", ".gitignore": "lcov.info\n" }).write(report(1));
  repo.git("remote", "add", "upstream", remote.root);
  repo.git("push", "--quiet", "upstream", "main");
  const kept = (path: string) => remote.git("show", `stats:${path}`);
  return {
    repo,
    remote,
    kept,
    paths: () => remote.git("ls-tree", "-r", "--name-only", "stats"),
    history: () => parseHistory(kept("history.json")),
  };
}

const run = ({ root }: Repo, ...flags: string[]) => checkJson(root, ["--history-branch", "stats", ...flags]);

test("a run on a branch records, a re-run replaces its entry, and the checkout stays as it is", async () => {
  const { repo, kept, paths, history } = project();
  const before = [treeState(repo), repo.git("for-each-ref", "refs/heads")];
  await run(repo, "--metric", "size=1");
  await run(repo, "--metric", "size=2");
  expect([treeState(repo), repo.git("for-each-ref", "refs/heads")]).toEqual(before);
  expect(history()).toMatchObject([
    { branch: "main", entries: [{ metrics: expect.arrayContaining([{ name: "size", value: 2, unit: null }]) }] },
  ]);
  expect(kept("main/badge.svg")).toContain("100%");
  expect(kept("index.html")).toContain("<polyline");
  const pages = [kept("main/index.html"), kept(/main\/source\/.*/.exec(paths())[0])];
  expect(pages[1]).toMatch(/&#60;b&#62;\.js[\s\S]*&#60;script&#62;/);
  expect(pages.join()).not.toMatch(/<b>|<script>/);
});

test("a proposed change reads its baseline there, and writes nothing", async () => {
  const { repo, remote } = project();
  await run(repo);
  const tip = remote.git("rev-parse", "stats");
  repo.git("switch", "--quiet", "--create", "feature");
  repo.commit({ "README.md": "shop\n", ...report(0) });
  expect(await run(repo)).toMatchObject({ baseline: { exact: true }, project: { percent: 50, basePercent: 100 } });
  expect(remote.git("rev-parse", "stats")).toBe(tip);
});

test("four runs that push at once lose no entry", async () => {
  const { remote, history } = project();
  const clones = [1, 2, 3, 4].map((index) => {
    const clone = new Repo(tempFolder());
    clone.git("clone", "--quiet", "--depth=1", `file://${remote.root}`, ".");
    clone.commit({ "README.md": `${index}\n`, ...report(1) });
    return clone;
  });
  await Promise.all(clones.map((clone) => run(clone)));
  expect(
    history()[0]
      .entries.map(({ commit }) => commit)
      .sort(),
  ).toEqual(clones.map((clone) => clone.git("rev-parse", "HEAD")).sort());
});

test("source can be left out, and then goes from the site", async () => {
  const { repo, paths } = project();
  await run(repo);
  await run(repo, "--history-source", "false");
  expect(paths()).not.toContain("source/");
});

test.skipIf(process.platform === "win32").each([
  ["holds something other", ({ repo }) => repo.git("push", "--quiet", "upstream", "main:stats")],
  ["not committed", ({ repo }) => repo.write({ ".gitignore": "lcov.info\nmore\n" })],
  ["does not appear", ({ repo }) => repo.git("remote", "set-url", "upstream", join(repo.root, "nowhere"))],
  [
    "read-only",
    ({ remote }) =>
      chmodSync(
        join(remote.write({ "hooks/pre-receive": "#!/bin/sh\necho read-only; exit 1\n" }).root, "hooks/pre-receive"),
        0o755,
      ),
  ],
])("nothing is written, and the verdict stands, where: %s", async (words, prepare) => {
  const made = project();
  prepare(made);
  const before = made.remote.git("for-each-ref");
  const { status, notices } = await run(made.repo);
  expect([status, made.remote.git("for-each-ref")]).toEqual([0, before]);
  expect(notices).toContainEqual(
    expect.objectContaining({ id: "history-not-saved", message: expect.stringContaining(words) }),
  );
});

test("the branch starts again from one commit after fifty, with its entries", async () => {
  const { repo, remote, history } = project();
  await run(repo);
  let tip = "stats";
  for (let count = 1; count < 50; count++) tip = remote.git("commit-tree", "-p", tip, "-m", "more", "stats^{tree}");
  remote.git("update-ref", "refs/heads/stats", tip);
  repo.commit({ "README.md": "shop\n" });
  await run(repo);
  expect([remote.git("rev-list", "--count", "stats"), history()[0].entries.length]).toEqual(["1", 2]);
});

test("entries and series are bounded, and no two series share a folder", () => {
  let all = [];
  const entry = (time: number) => ({ commit: String(time), time, metrics: [] });
  for (let time = 0; time < 2010; time++) all = withEntry(all, { branch: "main", label: "" }, entry(time));
  for (let index = 0; index < 30; index++) all = withEntry(all, { branch: `topic/${index}`, label: "" }, entry(1));
  expect([all.length, all[0].entries.length, all[0].entries[0].time]).toEqual([
    HISTORY_LIMITS.series,
    HISTORY_LIMITS.entries,
    10,
  ]);
  const keys = [
    ["a--b", ""],
    ["a", "b"],
    ["a/b", ""],
    ["a-b", ""],
    ["A", ""],
    ["a", ""],
    ["../a", ""],
  ];
  expect(new Set(keys.map(([branch, label]) => folderOf({ branch, label }))).size).toBe(keys.length);
});

test("a history of version 1 opens whole", () => {
  const text = readFileSync("fixtures/history/version-1.json", "utf8");
  expect(parseHistory(text)).toEqual(JSON.parse(text).series);
});
