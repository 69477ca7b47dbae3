import { rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCommitChange, readWorktreeChange } from "../../../src/git/change.js";
import { addedLines, removedLines, toNewLine } from "../../../src/git/diff.js";
import { Git } from "../../../src/git/git.js";
import { changeFromDiff } from "../../../src/git/unified-diff.js";
import { openWorkspace } from "../../../src/git/workspace.js";
import { diffed } from "../../support/model.js";
import { createBranch, createRepo } from "../../support/repo.js";

const onWindows = process.platform === "win32";
const numbered = (name, edits = {}) =>
  Array.from({ length: 12 }, (_, i) => `${edits[i + 1] ?? `${name}(${i + 1});`}\n`).join("");

async function summary(change) {
  const files = await change.read(change.paths);
  return files.map(({ path, oldPath, status, hunks }) => [
    status,
    oldPath,
    path,
    addedLines(hunks),
    removedLines(hunks),
  ]);
}

async function inWorktree(repo) {
  const git = new Git(repo.root, process.env);
  return summary(await readWorktreeChange(git, "main", await openWorkspace(git)));
}

const ODD = onWindows ? "a/é b.js" : 'a/é "b"\t.js';
const BASE = { [ODD]: numbered("odd"), "gone.js": "x\n", "old.js": numbered("moved"), "tail.js": "a\nb" };
const CHANGE = {
  [ODD]: numbered("odd", { 2: "++ two", 4: "@@ four" }),
  "gone.js": null,
  "old.js": null,
  "new.js": numbered("moved", { 5: "five", 6: "six" }),
  "tail.js": "a\nb\nc",
  "zero.js": "z\n",
};
const EXPECTED = [
  ["modified", null, ODD, [2, 4], [2, 4]],
  ["deleted", null, "gone.js", [], [1]],
  ["renamed", "old.js", "new.js", [5, 6], [5, 6]],
  ["modified", null, "tail.js", [3], []],
  ["added", null, "zero.js", [1], []],
];

describe("from git", () => {
  test("commits give each file's status and lines", async () => {
    expect(
      await summary(await readCommitChange(new Git(createBranch(BASE, CHANGE).root, process.env), "main", "HEAD")),
    ).toEqual(EXPECTED);
  });

  test("uncommitted and untracked work gives the same, and the index is untouched", async () => {
    const repo = createRepo(BASE).write(CHANGE);
    const status = repo.git("status", "--porcelain");
    expect(await inWorktree(repo)).toEqual(EXPECTED);
    expect(repo.git("status", "--porcelain")).toBe(status);
  });

  test("no git setting or attribute changes the answer", async () => {
    const repo = createBranch({ ...BASE, ".gitattributes": "*.js -diff\n", "same.js": "same\n" }, CHANGE);
    const settings = {
      "color.ui": "always",
      "diff.noprefix": "true",
      "diff.external": "false",
      "diff.renames": "false",
      "diff.renameLimit": "1",
      "diff.context": "9",
      "diff.interHunkContext": "9",
      "diff.relative": "true",
      "diff.autoRefreshIndex": "false",
      "core.bigFileThreshold": "1",
      "core.abbrev": "4",
    };
    for (const setting of Object.entries(settings)) repo.git("config", ...setting);
    utimesSync(join(repo.root, "same.js"), 1, 1);
    expect(await inWorktree(repo)).toEqual(EXPECTED);
  });

  test("line ends and encodings are no change", async () => {
    const repo = createRepo({ "a.js": "é\nb\n" }).write({ "a.js": Buffer.from("\ufeffé\r\nb\r\nc\r\n", "utf16le") });
    expect(await inWorktree(repo)).toEqual([["modified", null, "a.js", [3], []]]);
  });

  test("ignored and binary files are left out", async () => {
    const repo = createRepo({ ".gitignore": "out.js\n" }).write({
      "out.js": "x",
      "clip.ts": Buffer.from([71, 64, 0, 255]),
    });
    expect(await inWorktree(repo)).toEqual([]);
  });

  test.skipIf(onWindows)("a link is no file", async () => {
    const repo = createRepo({ "a.js": "a\n", "b.js": "b\n" });
    rmSync(join(repo.root, "a.js"));
    for (const name of ["a.js", "c.js"]) symlinkSync("b.js", join(repo.root, name));
    expect(await inWorktree(repo)).toEqual([["deleted", null, "a.js", [], [1]]]);
  });
});

describe("from a ready diff", () => {
  const fromDiff = async (repo, diff, folder = "") =>
    summary(changeFromDiff(diff, await openWorkspace(new Git(repo.root, process.env)), folder, process.env));

  test.each([[[]], [["-U0"]], [["--no-prefix"]], [["--color"]]])("git diff %j gives what git gives", async (flags) => {
    const repo = createBranch(BASE, CHANGE);
    expect(await fromDiff(repo, repo.git("diff", ...flags, "main"))).toEqual(EXPECTED);
  });

  test("a deleted file is not taken for its namesake one folder up", async () => {
    const repo = createBranch({ "a.js": "a\n", "lib/a.js": "b\n" }, { "lib/a.js": null });
    expect(await fromDiff(repo, repo.git("diff", "main"))).toEqual([["deleted", null, "lib/a.js", [], [1]]]);
  });

  test("paths may carry another prefix, or start at the working directory", async () => {
    const repo = createRepo({ "src/a.js": "b\n" });
    const diff = (from, to) =>
      `--- ${from}\t2026-01-01 10:00:00\n+++ ${to}\t2026-01-01 10:00:01\n@@ -1 +1 @@\n-a\n+b\n`;
    const expected = [["modified", null, "src/a.js", [1], [1]]];
    expect(await fromDiff(repo, diff("old/src/a.js", "new/src/a.js"))).toEqual(expected);
    expect(await fromDiff(repo, diff("a.js", "a.js"), "src")).toEqual(expected);
  });

  test.each([
    ["", "The diff is empty."],
    ["fatal: bad revision\n", "The diff names no file."],
    ["--- a/a.js\n+++ b/a.js\n@@ -1 +1 @@\n-a\n+other\n", "Line 1 of `a.js` is not what the diff says."],
    ["--- a/a.js\n+++ b/a.js\n@@ -1,2 +1,2 @@\n-a\n+b\n", "The diff of `a.js` is cut off."],
    ["--- a/a.js\n+++ b/a.js\n@@ -900000000 +900000000 @@\n-a\n+b\n", "do not fit"],
    ["--- a/b.js\n+++ b/b.js\n@@ -1 +1 @@\n-a\n+b\n", "`b.js` is in the diff but not in the working tree."],
  ])("%j is refused", async (diff, message) => {
    await expect(fromDiff(createRepo({ "a.js": "b\nc\n" }), diff)).rejects.toThrow(message);
  });
});

test("every line that the hunks keep is the same line on the new side", async () => {
  const lines = fc.array(fc.constantFrom("a", "b", "c", "", "-- x", "diff --git a b", "\\ no"), { maxLength: 12 });
  const samples = fc.sample(fc.tuple(lines, lines), 200);
  const text = (list) => list.map((line) => `${line}\n`).join("");
  const pairs = await diffed(samples.map(([old, now]) => ({ old, now, before: text(old), after: text(now) })));
  for (const { old, now, hunks } of pairs) {
    const rebuilt = now.map((line, index) => (addedLines(hunks).includes(index + 1) ? line : undefined));
    for (const [index, line] of old.entries()) {
      const moved = toNewLine(hunks, index + 1);
      if (moved !== null) rebuilt[moved - 1] = line;
    }
    expect(rebuilt).toEqual(now);
  }
});

test("text that looks like a diff's headers is only text", async () => {
  const headers = "diff --git before/1 after/1\n@@ -7,2 +7,2 @@\nx\r@@ -9 +9 @@\n";
  const pairs = await diffed([
    { before: "a\n", after: `a\n${headers}` },
    { before: "a\nb\n", after: "a\nc\n" },
  ]);
  expect(pairs.map(({ hunks }) => hunks)).toEqual([
    [{ oldStart: 1, oldCount: 0, newStart: 2, newCount: 3 }],
    [{ oldStart: 2, oldCount: 1, newStart: 2, newCount: 1 }],
  ]);
});

test("`.gitattributes` marks files as generated or vendored", async () => {
  const attributes = "gen/** linguist-generated\ngen/own.js -linguist-generated\nlib/** linguist-vendored=true\n";
  const repo = createRepo({
    ".gitattributes": attributes,
    "gen/a.js": "",
    "gen/own.js": "",
    "lib/b.js": "",
    "c.js": "",
  });
  expect(Object.fromEntries((await openWorkspace(new Git(repo.root, process.env))).marks)).toEqual({
    "gen/a.js": "generated",
    "gen/own.js": "not-generated",
    "lib/b.js": "vendored",
  });
});

test("an edit in the second in which the index was written is seen beside a possible rename", async () => {
  const repo = createRepo({ "a.js": "1\n", "gone.js": "gone\n" });
  repo.git("config", "core.trustctime", "false");
  const backdate = (path) => utimesSync(join(repo.root, path), 1000, 1000);
  backdate("a.js");
  repo.git("update-index", "--refresh");
  repo.write({ "a.js": "2\n", "gone.js": null, "new.js": "other\n" });
  for (const path of ["a.js", ".git/index"]) backdate(path);
  expect(await inWorktree(repo)).toContainEqual(["modified", null, "a.js", [1], [1]]);
});
