import { spawnSync } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { shellWord } from "../../src/process/shell.js";
import { runAction } from "../support/action.js";
import { pullRequest } from "../support/github-events.js";
import { startGitHub } from "../support/github-stand-in.js";
import { bundlePath, checkJson, runCli, startNode } from "../support/process.js";
import { createBranch, lcov, type Repo, tempFolder } from "../support/repo.js";
import { hangingWhenReverted, NEW_PRICE, OLD_PRICE, priceChange, scripted, treeState } from "../support/revert.js";
import { eventually, isRunning } from "../support/waiting.js";

const onWindows = process.platform === "win32";
const REPORT = { "lcov.info": lcov({ "src/price.js": { 2: 1 } }) };

function start({ root }: Repo, command: string, isolation = "in-place") {
  const args = ["check", "--base", "main", "--json", "--test-command", command, "--isolation", isolation];
  return startNode(bundlePath("cli.js"), args, { cwd: root });
}

test("with node:test, a fully covered change that no test notices is caught", async () => {
  const repo = priceChange({ noticed: false }).write(REPORT);
  const args = ["check", "--base", "main", "--test-command", "node --test {tests}", "--revert-verdict", "fail"];
  const { status, stdout, stderr } = await runCli(repo.root, args);
  expect(status).toBe(1);
  expect(stdout).toContain("The tests pass without this change");
  expect(stderr).toContain("Revert check: ");
});

test("with Vitest, a fix and a new function are noticed, and a function that is only called is not", async () => {
  const source = (name, body) => `export function ${name}(x: number): number {\n  return ${body};\n}\n`;
  const spec = (name, statement) =>
    `import { expect, test } from "vitest";\nimport { ${name} } from "./${name}";\ntest("${name}", () => {\n  ${statement};\n});\n`;
  const repo = createBranch(
    {
      ".gitignore": "node_modules\n",
      "package.json": '{"type":"module"}',
      "total.ts": source("total", "x"),
      "gross.ts": source("net", "x"),
    },
    {
      "total.ts": source("total", "x * 2"),
      "total.test.ts": spec("total", "expect(total(2)).toBe(4)"),
      "gross.ts": source("net", "x") + source("gross", "x + 1"),
      "gross.test.ts": spec("gross", "expect(() => gross(1)).not.toThrow()"),
      "rate.ts": source("rate", "x / 5"),
      "rate.test.ts": spec("rate", "expect(rate(5)).toBe(1)"),
    },
  );
  const vitest = fileURLToPath(new URL("../../node_modules/vitest", import.meta.url));
  repo.write({ "node_modules/.keep": "" });
  symlinkSync(vitest, join(repo.root, "node_modules/vitest"), "junction");
  const command = `node ${shellWord(join(vitest, "vitest.mjs"))} run --no-isolate --maxWorkers=1 {tests}`;
  const { files } = await checkJson(repo.root, ["--test-command", command]);
  expect(files.map(({ path, revert }) => [path, revert])).toEqual([
    ["gross.ts", "unnoticed"],
    ["rate.ts", "noticed"],
    ["total.ts", "noticed"],
  ]);
  expect(repo.git("status", "--porcelain")).toBe("");
});

test.skipIf(onWindows).each(["SIGINT", "SIGTERM", "SIGHUP"] as const)(
  "in place, %s restores the files and ends the tests",
  async (signal) => {
    const repo = priceChange().write({ "src/price.js": `${NEW_PRICE}// uncommitted\n`, ...REPORT });
    const [before, tests] = [treeState(repo), hangingWhenReverted("fs.rmSync('lcov.info')")];
    const { child, ended } = start(repo, tests.command);
    const pid = await tests.started();
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, stdout: "" });
    expect(treeState(repo)).toEqual(before);
    await eventually(() => !isRunning(pid));
  },
);

test.skipIf(onWindows)(
  "in place, after SIGKILL the tests end, and the next run restores the files before it judges",
  async () => {
    const repo = priceChange().write({ "src/price.js": `${NEW_PRICE}// uncommitted\n`, ...REPORT });
    const [before, tests] = [treeState(repo), hangingWhenReverted("fs.writeFileSync('lcov.info', 'cut off')")];
    const { child, ended } = start(repo, tests.command);
    const pid = await tests.started();
    child.kill("SIGKILL");
    await ended;
    await eventually(() => !isRunning(pid));
    expect(repo.read("src/price.js")).toBe(OLD_PRICE);
    const { files, notices } = await checkJson(repo.root);
    expect(files).toMatchObject([{ path: "src/price.js", gate: "covered" }]);
    expect(notices).toMatchObject([{ id: "revert-recovered" }]);
    expect(treeState(repo)).toEqual(before);
  },
);

test.skipIf(onWindows).each(["SIGTERM", "SIGKILL"] as const)(
  "in a copy, %s ends the tests, and the files were never edited",
  async (signal) => {
    const repo = priceChange().write({ "src/price.js": `${NEW_PRICE}// uncommitted\n`, ...REPORT });
    const [before, tests] = [treeState(repo), hangingWhenReverted("fs.rmSync('lcov.info', { force: true })")];
    const { child, ended } = start(repo, tests.command, "auto");
    const pid = await tests.started();
    expect(treeState(repo)).toEqual(before);
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, stdout: "" });
    await eventually(() => !isRunning(pid));
    expect(treeState(repo)).toEqual(before);
  },
);

test("in place, a second run waits, and judges the user's files", async () => {
  const [repo, tests] = [priceChange(), hangingWhenReverted()];
  const first = start(repo, tests.command);
  await tests.started();
  const second = start(repo, "node --test {tests}");
  await eventually(() => second.output.stderr.includes("Waiting for another run of testwarden"));
  tests.release();
  for (const { ended } of [first, second])
    expect(JSON.parse((await ended).stdout).files).toMatchObject([{ revert: "noticed" }]);
});

test("the command gets no key of ours", async () => {
  const command = scripted(
    "load(); process.exit(JSON.stringify(process.env).includes('made-up-key-for-tests') ? 1 : 0)",
  );
  const env = { TESTWARDEN_AI_API_KEY: "made-up-key-for-tests", OTHER_NAME: "made-up-key-for-tests" };
  const { files } = await checkJson(priceChange().root, ["--test-command", command], { env });
  expect(files).toMatchObject([{ revert: "unnoticed" }]);
});

test("a command in the config file never runs", async () => {
  const config = `test-command: ${JSON.stringify(scripted("fs.writeFileSync('ran', '')"))}\n`;
  const repo = priceChange({ change: { ".testwarden.yml": config } });
  const { stdout, stderr } = await runCli(repo.root, ["check", "--base", "main"]);
  expect(stdout + stderr).toContain("test-command");
  expect(existsSync(join(repo.root, "ran"))).toBe(false);
});

test("in the Action the command sees no input or runner file, and the comment gives the outcome", async () => {
  const github = await startGitHub(priceChange());
  const command = scripted(
    "load(); process.exit(Object.keys(process.env).some((name) => /^INPUT_|^GITHUB_OUTPUT/.test(name)) ? 1 : 0)",
  );
  await runAction(pullRequest(github), { inputs: { "test-command": command, cache: "false" } });
  expect(github.comments[0].body).toContain("The tests pass without this change");
});

test("the output of red tests is shown, and issues no workflow command", async () => {
  const command = scripted("console.log('::error::one\\r::add-mask::two ##[error]three'); process.exit(1)");
  const github = await startGitHub(priceChange());
  const { stdout } = await runAction(pullRequest(github), { inputs: { "test-command": command, cache: "false" } });
  expect(stdout.split(/\r?\n/)).toEqual(
    expect.arrayContaining(["  | ::error::one", "  | ::add-mask::two # #[error]three"]),
  );
});

test.skipIf(process.platform !== "linux").each([">/dev/full 2>&1", "2>&1 | true"])(
  "lost output (%s) changes neither the exit code nor the files",
  async (redirection) => {
    const repo = priceChange();
    const before = treeState(repo);
    const line = `set -o pipefail; node "$0" check --base main --isolation in-place --test-command 'node --test {tests}' ${redirection}`;
    expect(spawnSync("bash", ["-c", line, bundlePath("cli.js")], { cwd: repo.root }).status).toBe(0);
    expect(treeState(repo)).toEqual(before);
  },
);

test.skipIf(process.platform === "win32")("a missing TMPDIR is the user's error", async () => {
  const repo = priceChange().write({ "src/new.js": "exports.a = () => 1;\n" });
  const { status, stderr } = await runCli(repo.root, ["check", "--base", "main"], {
    env: { TMPDIR: "/no/such/folder" },
  });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("set `TMPDIR`") });
});

test("in a hook of a linked worktree, a working directory is not taken for the top", async () => {
  const repo = createBranch({ "web/src/price.js": OLD_PRICE }, { "web/src/price.js": NEW_PRICE });
  const linked = join(tempFolder(), "linked");
  repo.git("worktree", "add", "--quiet", "--detach", linked);
  const env = { GIT_DIR: join(repo.root, ".git/worktrees/linked") };
  const { files } = await checkJson(linked, ["--working-directory", "web"], { env });
  expect(files).toMatchObject([{ path: "web/src/price.js", status: "modified" }]);
});
