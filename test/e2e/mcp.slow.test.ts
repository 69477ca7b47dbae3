// The built server as a process, spoken to by the SDK's own client.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { connect, connectIn, countedRuns } from "../support/agents.js";
import { runCli } from "../support/process.js";
import { createBranch, createRepo, lcov, Repo, tempFolder } from "../support/repo.js";
import { hangingWhenReverted, moduleOf, priceChange, testOf, treeState } from "../support/revert.js";
import { eventually, isRunning } from "../support/waiting.js";

const refunds = () =>
  createBranch(
    { "src/price.js": moduleOf({ total: "return x" }), "test/price.test.js": testOf("price", "ok(price.total(1))") },
    { "src/price.js": moduleOf({ total: "return x", refund: "return -x" }) },
  ).write({ "lcov.info": lcov({ "src/price.js": { 2: 1, 6: 0, 9: 1 } }) });

const TEST_FILE = { path: "test/price.test.js", exists: true };

test("it offers four tools with schemas, and owns up to running commands", async () => {
  const toolsOf = async (...flags: string[]) => (await (await connect(refunds(), ...flags)).client.listTools()).tools;
  const tools = await toolsOf();
  expect(tools.map(({ name }) => name)).toEqual(["check_change", "file_coverage", "related_tests", "rank_files"]);
  for (const tool of tools)
    expect(tool).toMatchObject({ outputSchema: { type: "object" }, annotations: { readOnlyHint: true } });
  expect((await toolsOf("--test-command", "true"))[0].annotations).toMatchObject({
    readOnlyHint: false,
    destructiveHint: false,
  });
});

test("check_change says what to test, and sees a new report without a restart", async () => {
  const repo = refunds();
  const { call } = await connect(repo);
  const { data, text, isError } = await call("check_change");
  expect(isError).toBeFalsy();
  expect(data).toMatchObject({
    verdict: "fail",
    tasks: [{ path: "src/price.js", function: "refund", lines: "6", testFile: TEST_FILE }],
  });
  expect(text).toMatch(/^Verdict: fail.*\n1\. src\/price.js:6: .*refund.*Extend test\/price.test.js/);
  repo.write({ "lcov.info": lcov({ "src/price.js": { 2: 1, 6: 1, 9: 1 } }) });
  expect((await call("check_change")).data).toMatchObject({ verdict: "pass", tasks: [] });
});

test("a surviving mutant comes with its function, and progress is reported", async () => {
  const change = {
    "src/price.js": moduleOf({ free: "return x >= 50" }),
    "test/price.test.js": testOf("price", "ok(price.free(90))"),
  };
  const { call } = await connect(
    createBranch({}, change),
    "--test-command",
    "node --test {tests}",
    "--mutation",
    "warn",
  );
  const messages: string[] = [];
  const { data } = await call("check_change", {}, { onprogress: ({ message }) => messages.push(message) });
  expect(data.tasks).toMatchObject([
    {
      function: "free",
      mutant: { original: "x >= 50", replacement: "x > 50", cause: "missing-input" },
      testFile: TEST_FILE,
    },
  ]);
  expect(messages).toContainEqual(expect.stringContaining("Mutation: "));
});

test("the answer to a huge change is short, and says what was cut", async () => {
  const files = Array.from({ length: 300 }, (_, index) => [
    `src/módulo-${index}.js`,
    moduleOf({ [`f${index}`]: "return x" }),
  ]);
  const { data, text } = await (await connect(createBranch({}, Object.fromEntries(files)))).call("check_change");
  expect(Buffer.byteLength(JSON.stringify(data) + text)).toBeLessThan(20_000);
  expect(data.omitted).toBeGreaterThan(200);
  expect(text).toContain(`${data.omitted} more tasks were cut`);
});

test("the queries answer for a file and for the project", async () => {
  const { call } = await connect(refunds());
  const path = "src/price.js";
  expect((await call("file_coverage", { path })).data).toMatchObject({
    uncoveredLines: ["6"],
    uncoveredFunctions: ["refund (line 5)"],
  });
  expect((await call("related_tests", { path })).data).toMatchObject({
    tests: [{ path: TEST_FILE.path, linked: true }],
  });
  expect((await call("rank_files", { paths: [path] })).data).toMatchObject({
    projectPercent: 66.66,
    projectPercentIfCovered: 100,
    quickWins: [{ path, missedLines: 1 }],
  });
});

test("bad input is an error result, and the server lives on", async () => {
  const { call } = await connect(refunds());
  const bad = [
    ["file_coverage", { path: "../elsewhere.js" }, "outside the repository"],
    ["related_tests", { path: "nothing.js" }, "does not exist"],
    ["rank_files", { paths: ["/"] }, "outside the repository"],
    ["rank_files", { top: 0 }, "top"],
    ["check_change", { base: "no-such-branch" }, "no-such-branch"],
    ["check_change", { paths: ["nothing.js"] }, "no file at"],
    ["check_change", { paths: [".."] }, "outside the repository"],
    ["check_change", { accept: ["k3f9qa"] }, "accept"],
    ["check_change", { testCommand: "echo" }, "testCommand"],
  ] as const;
  for (const [name, input, words] of bad)
    expect(await call(name, input)).toMatchObject({ isError: true, text: expect.stringContaining(words) });
  expect((await call("check_change")).data.verdict).toBe("fail");
});

test("a query does not wait behind a check, and a cancelled check restores the files", async () => {
  const repo = priceChange({ base: { "src/price.js": moduleOf({ old: "return x" }) } }).write({
    "lcov.info": lcov({ "src/price.js": { 2: 0 } }),
  });
  const [before, tests, controller] = [treeState(repo), hangingWhenReverted(), new AbortController()];
  const { call } = await connect(repo, "--test-command", tests.command, "--isolation", "in-place");
  const check = call("check_change", {}, { signal: controller.signal });
  const pid = await tests.started();
  expect((await call("file_coverage", { path: "src/price.js" })).data.uncoveredFunctions).toEqual(["total (line 1)"]);
  controller.abort();
  await expect(check).rejects.toThrow();
  await eventually(() => !isRunning(pid) && repo.read("src/price.js").includes("* 2"));
  expect(treeState(repo)).toEqual(before);
});

/** A clean first checkout, and a worktree inside it with untested code. */
function withWorktree() {
  const repo = createRepo({ "app/src/price.js": moduleOf({ total: "return x" }), ".gitignore": ".claude" });
  const tree = new Repo(join(repo.root, ".claude/worktrees/é w"));
  repo.git("worktree", "add", "--quiet", "-b", "refunds", tree.root);
  return { repo, tree: tree.write({ "app/src/refund.js": moduleOf({ refund: "return -x" }) }) };
}

test("`cwd` names a worktree, and every answer says which folder and branch it is about", async () => {
  const { repo, tree } = withWorktree();
  const { call } = await connect(repo);
  expect(await call("check_change")).toMatchObject({
    data: { verdict: "skip", folder: repo.root, branch: "main", otherWorktrees: [tree.root] },
    text: expect.stringContaining(`In ${repo.root}, on the branch main. If you work in another worktree`),
  });
  const there = { folder: tree.root, branch: "refunds" };
  expect((await call("check_change", { cwd: tree.root })).data).toMatchObject({ verdict: "fail", ...there });
  expect(
    (await call("related_tests", { cwd: ".claude/worktrees/é w/", path: "app/src/refund.js" })).data,
  ).toMatchObject(there);
  tree.git("switch", "--quiet", "--detach");
  expect(await call("check_change", { cwd: tree.root, base: "none" })).toMatchObject({
    isError: true,
    text: expect.stringContaining(`In ${tree.root}, on a detached HEAD.`),
  });
});

test("any other folder is refused, and nothing runs there", async () => {
  const { repo, tree } = withWorktree();
  const [runs, replaced] = [countedRuns(""), join(tempFolder(), "replaced")];
  repo.git("worktree", "add", "--quiet", "--detach", replaced);
  rmSync(replaced, { recursive: true });
  repo.git("clone", "--quiet", repo.root, replaced);
  const { call } = await connect(repo, "--coverage-command", runs.command);
  for (const cwd of [createRepo().root, replaced, "..", "app/src", ".git", "missing", "a\0b"])
    expect(await call("check_change", { cwd })).toMatchObject({
      isError: true,
      text: expect.stringMatching(new RegExp(`is not a worktree of this repository.*${tree.root.slice(-3)}`)),
    });
  expect(runs.count()).toBe(0);
});

test("the project's folder has its counterpart in a worktree, however it was named", async () => {
  const { repo, tree } = withWorktree();
  const there = { verdict: "fail", folder: join(tree.root, "app") };
  const absolute = await connect(repo, "--working-directory", join(repo.root, "app"));
  expect((await absolute.call("check_change", { cwd: tree.root })).data).toMatchObject(there);
  const startedThere = await connectIn({ cwd: tree.root, env: { CLAUDE_PROJECT_DIR: join(repo.root, "app") } });
  expect((await startedThere.call("check_change")).data).toMatchObject(there);
});

test("neither the hook nor the server runs the coverage command again on the same files", async () => {
  const repo = refunds();
  const runs = countedRuns(`fs.writeFileSync("lcov.info", ${JSON.stringify(repo.read("lcov.info"))})`);
  const flags = ["--coverage-command", runs.command];
  const { call } = await connect(repo, ...flags);
  await call("check_change");
  const { stdout } = await runCli(repo.root, ["hook", ...flags], { input: '{"session_id":"a"}' });
  expect([JSON.parse(stdout).reason, runs.count()]).toEqual([expect.stringContaining("refund"), 1]);
  expect([(await call("check_change")).data.verdict, runs.count()]).toEqual(["fail", 1]);
  repo.write({ "lcov.info": null });
  expect([(await call("check_change")).data.verdict, runs.count()]).toEqual(["fail", 2]);
});
