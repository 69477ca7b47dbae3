// An agent's way from a finding to a confirmed fix, through the built server and the official MCP client.
import { describe, expect, test } from "vitest";
import { connect, connectImpatiently, countedRuns, gatedRuns } from "../support/agents.js";
import { runCli } from "../support/process.js";
import { createBranch, lcov, type Repo } from "../support/repo.js";
import { hangingWhenReverted, moduleOf, priceChange, testOf } from "../support/revert.js";
import { eventually, isRunning } from "../support/waiting.js";

const WITH_TESTS = ["--test-command", "node --test {tests}", "--mutation", "warn"];
const [LOOSE, BOUNDARY] = ["ok(price.free(90)); ok(!price.free(1))", "ok(price.free(50))"];
const PRICE = moduleOf({ free: "return x >= 50" });

const priceTests = (...statements: string[]) => ({ "test/price.test.js": testOf("price", ...statements) });
const freeShipping = (more = {}) => createBranch({}, { "src/price.js": PRICE, ...priceTests(LOOSE), ...more });
const writing = (report: string) => `fs.writeFileSync("lcov.info", ${JSON.stringify(report)})`;
const COVERED = writing(lcov({ "src/price.js": { 2: 1 } }));

async function stop({ root }: Repo, flags: string[]) {
  return JSON.parse((await runCli(root, ["hook", "--base", "main", ...flags], { input: "{}" })).stdout);
}

test("a survivor is found, one test fixes it, and nothing runs that this test cannot change", async () => {
  const [repo, coverage] = [freeShipping(), countedRuns(COVERED)];
  const flags = [...WITH_TESTS, "--coverage-command", coverage.command];
  const { check } = await connect(repo, ...flags);
  const first = await check();
  expect(first.data).toMatchObject({
    verdict: "warning",
    complete: true,
    fixed: [],
    tasks: [{ mutant: { replacement: "x > 50", cause: "missing-input" }, testFile: { path: "test/price.test.js" } }],
  });
  expect(first.text).toContain("No test has `x` equal to 50");

  repo.write(priceTests(LOOSE, BOUNDARY));
  const second = await check();
  expect(second.data).toMatchObject({
    verdict: "pass",
    passed: true,
    tasks: [],
    fixed: [{ path: "src/price.js", function: "free" }],
  });
  expect(second.text).toMatch(/Fixed in src\/price.js.*x > 50/);
  expect([await stop(repo, flags), (await check()).data.fixed, coverage.count()]).toEqual([{}, [], 1]);
});

describe("the coverage command runs again", () => {
  test.each([
    ["a source is edited", { "src/price.js": moduleOf({ free: "return x >= 60" }) }],
    ["a source is written anew, and so is newer than its report", { "src/price.js": PRICE }],
    ["a test is edited", priceTests("ok(price.free(91))")],
    ["an added test fails", priceTests(LOOSE, "ok(price.free(2))")],
    ["a test comes with a hook", { "test/price.test.js": `${testOf("price", LOOSE, BOUNDARY)}test.before(() => {});` }],
    ["a test comes with data", { ...priceTests(LOOSE, BOUNDARY), "rates.json": "1" }],
  ])("when %s", async (_, edit) => {
    const [repo, coverage] = [freeShipping(), countedRuns(COVERED)];
    const { check } = await connect(
      repo,
      "--test-command",
      "node --test {tests}",
      "--coverage-command",
      coverage.command,
    );
    await check();
    repo.write(edit);
    await check();
    expect(coverage.count()).toBe(2);
  });

  test("when a test is added for lines that never ran, which it then fixes", async () => {
    const repo = createBranch({}, { "src/price.js": PRICE });
    const missed = writing(lcov({ "src/price.js": { 2: 0 } }));
    const coverage = countedRuns(`if (fs.existsSync("test/price.test.js")) ${COVERED}; else ${missed}`);
    const { check } = await connect(repo, "--coverage-command", coverage.command);
    expect((await check()).data.verdict).toBe("fail");
    repo.write(priceTests(LOOSE));
    expect((await check()).data).toMatchObject({ verdict: "pass", fixed: [{ function: "free" }] });
  });

  test("when leaving it out would bring in an older report", async () => {
    const repo = freeShipping().write({ "coverage/lcov.info": lcov({ "src/price.js": { 2: 1 } }) });
    const { check } = await connect(
      repo,
      "--coverage-command",
      countedRuns(writing(lcov({ "src/price.js": { 2: 0 } }))).command,
    );
    expect([(await check()).data.verdict, (await check()).data.verdict]).toEqual(["fail", "fail"]);
  });
});

test("a finding that is only out of sight is not called fixed, until it is", async () => {
  const repo = freeShipping().write({ "lcov.info": lcov({ "src/price.js": { 2: 1 } }) });
  const { check } = await connect(repo, ...WITH_TESTS);
  const after = async (files: Record<string, string>, hits: number) => {
    repo.write(files).write({ "lcov.info": lcov({ "src/price.js": { 2: hits } }) });
    return (await check()).data.fixed.map(({ problem }) => problem).filter((problem) => problem.includes("x > 50"));
  };
  await check();
  expect(await after({ "src/price.js": PRICE.replace("50;", "50; // testwarden:no-mutate") }, 1)).toEqual([]);
  expect(await after({ "src/price.js": PRICE, ...priceTests("ok(price.free)") }, 0)).toEqual([]);
  expect(await after(priceTests(LOOSE, BOUNDARY), 1)).toHaveLength(1);
});

test("`paths` judges only those files, is never a pass, and does not stand in for the hook's check", async () => {
  const repo = freeShipping({ "src/refund.js": moduleOf({ refund: "return -x" }) });
  repo.write({ "lcov.info": lcov({ "src/price.js": { 2: 1 }, "src/refund.js": { 2: 0 } }) });
  const { check } = await connect(repo, ...WITH_TESTS);
  await check();
  repo.write(priceTests(LOOSE, BOUNDARY));
  expect((await check({ paths: ["src/price.js"] })).data).toMatchObject({
    verdict: "warning",
    passed: false,
    complete: false,
    tasks: [],
    fixed: [{ path: "src/price.js" }],
    open: [expect.stringContaining("left out `src/refund.js`")],
  });
  expect((await check({ paths: ["test"] })).text).toContain("No changed source lies in `paths`");
  expect((await stop(repo, WITH_TESTS)).reason).toContain("src/refund.js");
});

test("the brief shows an edited expectation, and that the checkout is edited in place", async () => {
  const repo = priceChange({
    base: priceTests("equal(price.total(2), 2)"),
    change: priceTests("equal(price.total(2), 4)"),
  });
  const { data, text } = await (
    await connect(repo, "--test-command", "node --test {tests}", "--isolation", "in-place")
  ).check();
  expect(data.changedExpectations).toEqual([expect.stringMatching(/total\(2\), 2.*total\(2\), 4/)]);
  expect(text).toContain(data.changedExpectations[0]);
  expect(text).toContain("Note: The tests run in your checkout");
});

test("an edit during a call is kept, and the answer says that it is about the code before it", async () => {
  const [repo, tests] = [priceChange(), hangingWhenReverted()];
  const answer = (await connect(repo, "--test-command", tests.command)).check();
  await tests.started();
  const edited = moduleOf({ total: "return x * 2", more: "return 1" });
  repo.write({ "src/price.js": edited });
  tests.release();
  expect((await answer).data).toMatchObject({
    passed: false,
    open: [expect.stringContaining("edit of `src/price.js`")],
  });
  expect(repo.read("src/price.js")).toBe(edited);
});

describe("work that takes longer than a call", () => {
  /** The commands below wait at a gate, so this only sets how long the tests take. */
  const PATIENCE_MS = 4000;
  const UNFINISHED = { verdict: "warning", passed: false, complete: false };

  async function untilAnswered(check: () => Promise<{ data; text: string; isError?: boolean }>) {
    for (;;) {
      const answer = await check();
      if (answer.isError || answer.data.complete) return answer;
    }
  }

  test.each([
    ["report", COVERED, /^Verdict: pass/],
    ["failure", "process.exitCode = 3", /exit code 3/],
  ])("goes on, and a later call gets the coverage command's %s", async (_, script, words) => {
    const coverage = gatedRuns(script);
    const { check } = await connectImpatiently(freeShipping(), { coverageCommand: coverage.command }, PATIENCE_MS);
    expect((await check()).data).toMatchObject(UNFINISHED);
    await eventually(async () => coverage.count() === 1 || void (await check()));
    expect((await check()).data).toMatchObject(UNFINISHED);
    coverage.open();
    expect([(await untilAnswered(check)).text, coverage.count()]).toEqual([expect.stringMatching(words), 1]);
  });

  test.each(["the code is edited", "the host leaves"])("ends when %s", async (event) => {
    const [repo, coverage] = [freeShipping(), gatedRuns(COVERED)];
    const { check, client } = await connectImpatiently(repo, { coverageCommand: coverage.command }, PATIENCE_MS);
    await check();
    const pid = await eventually(coverage.pid);
    expect(isRunning(pid)).toBe(true);
    if (event === "the host leaves") await client.close();
    else repo.write(priceTests(BOUNDARY));
    await eventually(() => !isRunning(pid));
  });

  test("gives the findings so far, and ends even if one run of the tests outlasts every call", async () => {
    const repo = priceChange({ change: { "src/refund.js": moduleOf({ refund: "return -x" }) } });
    repo.write({ "lcov.info": lcov({ "src/price.js": { 2: 1 }, "src/refund.js": { 2: 0 } }) });
    const tests = gatedRuns('require("assert").equal(require(process.cwd() + "/src/price.js").total(2), 4)');
    /** On a busy machine, a call may need longer just to read the report. */
    async function firstFindings(patienceMs: number) {
      const { check, client } = await connectImpatiently(repo, { testCommand: tests.command }, patienceMs);
      const partial = await check();
      if (partial.data.tasks.length > 0) return { check, partial };
      await client.close();
      return firstFindings(2 * patienceMs);
    }
    const { check, partial } = await firstFindings(PATIENCE_MS);
    expect(partial.data).toMatchObject({
      complete: false,
      tasks: [{ path: "src/refund.js" }],
      open: [expect.stringMatching(/time ran out.*revert check of `src\/price.js`/)],
    });
    expect(partial.text).not.toContain("timeout");

    await check();
    const pid = await eventually(() => tests.pid() > 0 && isRunning(tests.pid()) && tests.pid());
    expect([(await check()).data.complete, isRunning(pid)]).toEqual([false, true]);
    tests.open();
    expect((await untilAnswered(check)).data).toMatchObject({ tasks: [{ path: "src/refund.js" }], open: [] });
  });
});
