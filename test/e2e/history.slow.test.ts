// The history branch, on a real bare repository.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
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

test("a commit dated in the future does not freeze the badge", async () => {
  const { repo, kept } = project();
  vi.stubEnv("GIT_COMMITTER_DATE", "2099-01-01T00:00:00Z");
  repo.commit({ "README.md": "shop\n" });
  vi.unstubAllEnvs();
  await run(repo);
  repo.commit({ "README.md": "a shop\n", ...report(0) });
  await run(repo);
  expect(kept("main/badge.svg")).toContain("50%");
});

test.skipIf(process.platform === "win32").each([
  ["error: GH013: Repository rule violations found for refs/heads/stats.", "A ruleset", "contents: write"],
  ["error: GH006: Protected branch update failed for refs/heads/stats.", "branch protection", "contents: write"],
  ["Permission to acme/shop.git denied to github-actions[bot].", "contents: write", "ruleset"],
])("the refusal “%s” gets the remedy that fits it", async (refusal, fitting, unfitting) => {
  const { repo, remote } = project();
  remote.write({ "hooks/pre-receive": `#!/bin/sh\necho '${refusal}'; exit 1\n` });
  chmodSync(join(remote.root, "hooks/pre-receive"), 0o755);
  const { message } = (await run(repo)).notices.find(({ id }) => id === "history-not-saved");
  expect([message.includes(fitting), message.includes(unfitting)]).toEqual([true, false]);
});

const NOW = 10_000;
const entry = (time: number) => ({ commit: String(time), time, metrics: [] });

test("a late run of an older commit goes before the newer ones", () => {
  const all = [1, 3, 2].reduce((so, time) => withEntry(so, { branch: "main", label: "" }, entry(time), NOW), []);
  expect(all[0].entries.map(({ time }) => time)).toEqual([1, 2, 3]);
});

test("two new labels both grow beside 19 stale series", () => {
  let all = Array.from({ length: 19 }, (_, index) => ({
    branch: `old${index}`,
    label: "",
    entries: [1, 2, 3].map(entry),
  }));
  for (const time of [4, 5, 6])
    for (const label of ["api", "web"]) all = withEntry(all, { branch: "main", label }, entry(time), NOW);
  expect(all).toHaveLength(HISTORY_LIMITS.series);
  expect(all.filter(({ branch }) => branch === "main").map(({ entries }) => entries.length)).toEqual([3, 3]);
});

test("entries and series are bounded, a burst of branches costs no long history, and no two series share a folder", () => {
  let all = [];
  for (let time = 0; time < 2010; time++) all = withEntry(all, { branch: "main", label: "" }, entry(time), NOW);
  for (let index = 0; index < 30; index++) all = withEntry(all, { branch: `topic/${index}`, label: "" }, entry(1), NOW);
  const { entries } = all.find(({ branch }) => branch === "main");
  expect([all.length, entries.length, entries[0].time]).toEqual([HISTORY_LIMITS.series, HISTORY_LIMITS.entries, 10]);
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
