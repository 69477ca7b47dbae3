import { execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Git } from "../../../src/git/git.js";
import { openWorkspace } from "../../../src/git/workspace.js";
import { Copy } from "../../../src/trees/copy.js";
import { cannotCopy, claimSlot, slotsFolder } from "../../../src/trees/slots.js";
import { surveyWorktree } from "../../../src/worktree/survey.js";
import { createRepo, Repo, tempFolder } from "../../support/repo.js";
import { treeState } from "../../support/revert.js";
import { eventually, isRunning } from "../../support/waiting.js";

async function copyOf(repo: Repo) {
  const git = new Git(repo.root, process.env);
  const copy = await Copy.create(
    git,
    surveyWorktree(await openWorkspace(git), Number.POSITIVE_INFINITY, slotsFolder()),
  );
  onTestFinished(() => void copy.close());
  return Object.assign(new Repo(copy.root), {
    tree: copy,
    has: (path: string) => fs.existsSync(join(copy.root, path)),
  });
}

const project = () =>
  createRepo({ ".gitignore": "build\nnode_modules\n.venv\n", "src/a.js": "committed" }).write({
    "src/a.js": "uncommitted",
    "notes.txt": "untracked",
    "build/limits.json": "ignored",
  });

test("it holds uncommitted, untracked and ignored files, and git sees in it what it sees in the checkout", async () => {
  const repo = project();
  const copy = await copyOf(repo);
  expect(["src/a.js", "notes.txt", "build/limits.json"].map((path) => copy.read(path))).toEqual([
    "uncommitted",
    "untracked",
    "ignored",
  ]);
  for (const args of ["status --porcelain", "log --format=%H", "branch"])
    expect(copy.git(...args.split(" "))).toBe(repo.git(...args.split(" ")));
});

test("a linked worktree's copy has a git folder of its own", async () => {
  const [repo, linked] = [project(), new Repo(join(tempFolder(), "linked"))];
  repo.git("worktree", "add", "--quiet", "-b", "side", linked.root);
  const copy = await copyOf(linked);
  copy.commit({ "new.txt": "" });
  expect([copy.git("branch", "--show-current"), linked.git("log", "--format=%s")]).toEqual(["side", "base"]);
});

test("nothing that is done in it reaches the checkout, and it comes back even if all of it is deleted", async () => {
  const repo = project();
  const [before, head] = [treeState(repo), repo.git("rev-parse", "HEAD")];
  const copy = await copyOf(repo);
  copy.commit({ "build/limits.json": "spoilt" });
  fs.rmSync(copy.root, { recursive: true });
  await copy.tree.apply(new Map());
  expect([treeState(repo), repo.git("rev-parse", "HEAD"), copy.read("notes.txt")]).toEqual([before, head, "untracked"]);
});

test("the next run finds no leftover and no damage, but keeps what was built", async () => {
  const copy = await copyOf(project());
  expect(copy.tree.admit("src/a.js", "uncommitted")).toBe(true);
  await copy.tree.apply(new Map([["src/a.js", "mutant"]]));
  copy.write({ "src/a.lock": "", "notes.txt": null, ".gitignore": "spoilt", "build/out.js": "built" });
  await copy.tree.apply(new Map());
  expect([copy.has("src/a.lock"), copy.read("notes.txt"), copy.read("src/a.js"), copy.has("build/out.js")]).toEqual([
    false,
    "untracked",
    "uncommitted",
    true,
  ]);
  await copy.tree.reset();
  expect(copy.has("build/out.js")).toBe(false);
});

describe.skipIf(process.platform === "win32")("links", () => {
  test("packages are linked, and those of the workspace lead into the copy", async () => {
    const repo = project().write({
      "node_modules/dep/index.js": "",
      "node_modules/@shop/.keep": "",
      ".venv/pyvenv.cfg": "",
    });
    fs.symlinkSync("../../src", join(repo.root, "node_modules/@shop/core"));
    fs.symlinkSync(join(repo.root, "notes.txt"), join(repo.root, "absolute"));
    const copy = await copyOf(repo);
    expect(
      ["node_modules/dep", ".venv", "node_modules/@shop/core", "absolute"].map((path) =>
        fs.realpathSync(join(copy.root, path)),
      ),
    ).toEqual([
      join(repo.root, "node_modules/dep"),
      join(repo.root, ".venv"),
      join(copy.root, "src"),
      join(copy.root, "notes.txt"),
    ]);
    fs.rmSync(join(copy.root, "node_modules"), { recursive: true });
    await copy.tree.close();
    expect(fs.existsSync(join(repo.root, "node_modules/dep/index.js"))).toBe(true);
  });

  test("a package that is hoisted above the repository is found", async () => {
    const outer = new Repo(tempFolder()).write({ "node_modules/dep/index.js": "console.log('found')" });
    outer.git("clone", "--quiet", project().root, "deep/repo");
    const copy = await copyOf(new Repo(join(outer.root, "deep/repo")));
    expect(String(execFileSync(process.execPath, ["-e", "require('dep')"], { cwd: copy.root }))).toBe("found\n");
  });

  test("a run that puts a link where a folder was does not make the repair write through it", async () => {
    const [copy, outside] = [await copyOf(project()), tempFolder()];
    fs.rmSync(join(copy.root, "src"), { recursive: true });
    fs.symlinkSync(outside, join(copy.root, "src"));
    await copy.tree.apply(new Map());
    expect([fs.readdirSync(outside), copy.read("src/a.js")]).toEqual([[], "uncommitted"]);
  });
});

test("variables that name the checkout name the copy", async () => {
  const repo = project();
  const { tree } = await copyOf(repo);
  expect(tree.adapt({ PYTHONPATH: join(repo.root, "src"), OTHER: "src" })).toMatchObject({
    PYTHONPATH: join(tree.root, "src"),
    OTHER: "src",
  });
});

test("it has the same path each time, and goes when it is closed", async () => {
  const repo = project();
  const [first, beside] = [await copyOf(repo), await copyOf(repo)];
  await first.tree.close();
  expect([fs.existsSync(first.root), beside.root === first.root]).toEqual([false, false]);
  expect((await copyOf(repo)).root).toBe(first.root);
});

test.skipIf(process.platform !== "linux")(
  "the folder and the daemon that a killed run left are cleared by the next",
  async () => {
    vi.stubEnv("TMPDIR", tempFolder());
    const slot = claimSlot("/some/repository");
    fs.mkdirSync(slot.folder);
    const daemon = spawn("sleep", ["600"], { detached: true, stdio: "ignore", env: { ...process.env, ...slot.env } });
    const [host, pid] = fs.readFileSync(`${slot.folder}.owner`, "utf8").split(" ");
    fs.writeFileSync(`${slot.folder}.owner`, `${host} ${pid} 1`);
    claimSlot("/another").release();
    expect(fs.readdirSync(slotsFolder())).toEqual([]);
    await eventually(() => !isRunning(daemon.pid));
  },
);

test("a full disk is an error that names the cause and the remedy", () => {
  expect(cannotCopy(Object.assign(new Error(), { code: "ENOSPC" })).message).toMatch(/the disk is full.*TMPDIR/);
});
