import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { show } from "../../../src/cli/views/init.js";
import { openContext } from "../../../src/pipeline/context.js";
import { createBranch, createRepo, hostAt, Repo, tempFolder } from "../../support/repo.js";

const WORKFLOW = ".github/workflows/testwarden.yml";

async function init(cwd: string, flags = {}) {
  const printed = [];
  const print = (value) => void printed.push(value);
  await show(await openContext({}, "cli", hostAt(cwd)), { flags }, { print, displayPath: String });
  return printed[0];
}

test("the workflow goes to the repository's root, and the output says to replace the placeholder", async () => {
  const repo = createRepo({ "go.mod": "", "pkg/a.go": "" });
  expect(await init(join(repo.root, "pkg"))).toMatch(/testwarden\.yml for Go\.\n.*Replace OWNER\/testwarden@v1/s);
  expect(repo.read(WORKFLOW)).toContain("uses: OWNER/testwarden@v1");
  expect(repo.git("status", "--porcelain", "--untracked-files=all")).toBe(`?? ${WORKFLOW}`);
});

test.each(["acme/testwarden@v1.2.0", "./tools/testwarden"])("--uses %s leaves nothing to replace", async (uses) => {
  const repo = createRepo();
  expect(await init(repo.root, { uses })).not.toContain("Replace");
  expect(repo.read(WORKFLOW)).toContain(`uses: ${uses}\n`);
});

test.each(["acme/testwarden", "a/b@v1\nrun: x"])("--uses %j is refused before anything is written", async (uses) => {
  const repo = createRepo();
  await expect(init(repo.root, { uses })).rejects.toMatchObject({ id: "bad-uses" });
  expect(existsSync(join(repo.root, ".github"))).toBe(false);
});

test("what stands in the way of coverage is among the next steps", async () => {
  const printed = await init(createRepo({ "api/build.gradle": "" }).root);
  expect(printed).toMatch(/Gradle in api is judged by its test files alone.*Kover/);
  expect(await init(createRepo({ "main.c": "" }).root)).toContain("No known test setup was found");
});

test("a manifest saved as UTF-16 is read like any other", async () => {
  const manifest = Buffer.from('\ufeff{\r\n"scripts": {"test": "jest"}}', "utf16le");
  expect(await init(createRepo({ "package.json": manifest }).root)).toContain("for Jest.");
});

test("a manifest that cannot be parsed is named, unless it is a fixture, and lone CRs are line breaks", async () => {
  const files = {
    "package.json": '{"scripts":{"test":"jest"},}',
    "test/fixtures/package.json": "{",
    "pnpm-workspace.yaml": "packages:\r  - a\r  - b\r",
  };
  expect(await init(createRepo(files).root)).toContain("- `package.json` cannot be parsed");
});

test("the push trigger names the main branch, not the one that is checked out", async () => {
  const [local, cloned] = [createBranch({}, {}), createBranch({}, {})];
  cloned.git("update-ref", "refs/remotes/origin/release/1", "HEAD");
  cloned.git("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/release/1");
  const unborn = new Repo(tempFolder());
  unborn.git("init", "--initial-branch", "trunk");
  for (const repo of [local, cloned, unborn]) await init(repo.root);
  const branches = [local, cloned, unborn].map((repo) => /branches: \["(.*)"\]/.exec(repo.read(WORKFLOW))[1]);
  expect(branches).toEqual(["main", "release/1", "trunk"]);
});

test("an existing workflow is left as it is", async () => {
  const repo = createRepo({ [WORKFLOW]: "mine" });
  await expect(init(repo.root)).rejects.toMatchObject({ id: "workflow-exists" });
  expect(repo.read(WORKFLOW)).toBe("mine");
});

test.skipIf(process.platform === "win32")("a link in the workflow's place is not written through", async () => {
  const [repo, target] = [createRepo(), join(tempFolder(), "target")];
  mkdirSync(join(repo.root, ".github/workflows"), { recursive: true });
  symlinkSync(target, join(repo.root, WORKFLOW));
  await expect(init(repo.root)).rejects.toMatchObject({ id: "workflow-exists" });
  expect(existsSync(target)).toBe(false);
});

test("a file in the folder's place is an error with a remedy", async () => {
  const repo = createRepo({ ".github/workflows": "" });
  await expect(init(repo.root)).rejects.toMatchObject({ id: "workflow-not-written" });
});
