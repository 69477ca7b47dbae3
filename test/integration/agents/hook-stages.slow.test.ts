// What the hook makes of the stages that run tests, and what it does when its time is up.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { answerStop } from "../../../src/agents/hook/hook.js";
import { countedRuns } from "../../support/agents.js";
import { createBranch, hostAt, lcov, type Repo, tempFolder } from "../../support/repo.js";
import { moduleOf, priceChange, scripted, testOf } from "../../support/revert.js";
import { eventually } from "../../support/waiting.js";

const NEVER = new AbortController().signal;
const stop = ({ root }: Repo, flags = {}, timeUp = NEVER) => answerStop("{}", flags, hostAt(root), timeUp);

const WITH_TESTS = { "test-command": "node --test {tests}", mutation: "warn" };
const SOUND = "ok(price.free(50)); ok(!price.free(49))";
const freeShipping = (...statements: string[]) =>
  createBranch(
    {},
    { "src/price.js": moduleOf({ free: "return x >= 50" }), "test/price.test.js": testOf("price", ...statements) },
  );

describe("the change's own tests", () => {
  const everyOtherRun = () => {
    const file = JSON.stringify(join(tempFolder(), "runs"));
    return `const fs = require("fs"); fs.appendFileSync(${file}, "x"); ok(price.free(fs.statSync(${file}).size % 2 * 90))`;
  };

  test.each([
    ["fails", () => "ok(price.free(1))", /already fail.*`case 1`/],
    [
      "passes whatever the code does",
      () => "price.free(1); equal(typeof price.free, 'function')",
      /`case 1`.*passes whatever/,
    ],
    ["is flaky", everyOtherRun, /`case 1` passed in some runs and failed in others/],
  ])("send the agent back if one %s", async (_, statementOf, words) => {
    expect((await stop(freeShipping(SOUND, statementOf()), WITH_TESTS)).reason).toMatch(words);
  });

  test("let it go if they are sound, or if their program is missing, even where a warning blocks", async () => {
    const repo = freeShipping(SOUND).write({ "lcov.info": lcov({ "src/price.js": { 2: 1 } }) });
    for (const command of ["node --test {tests}", "no-such-program {tests}"])
      expect(await stop(repo, { ...WITH_TESTS, "test-command": command, "fail-on": "warning" })).toEqual({});
  });
});

describe("while the host reports background work", () => {
  const EVENT = JSON.stringify({ background_tasks: [{ id: "1", type: "subagent", status: "running" }] });

  test.each(["auto", "in-place"])(
    "`isolation: %s` edits nothing in the checkout until that has ended",
    async (isolation) => {
      const [repo, log] = [priceChange({ noticed: false }), join(tempFolder(), "log")];
      // These tests work only in the checkout, and notice nothing.
      const command = scripted(`if (process.cwd() !== ${JSON.stringify(repo.root)}) process.exit(1);
      fs.appendFileSync(${JSON.stringify(log)}, reverted ? "reverted " : ""); load();`);
      const flags = { "test-command": command, "revert-verdict": "fail", isolation };
      const said: string[] = [];
      const host = { ...hostAt(repo.root), progress: (line: string) => said.push(line) };
      expect(await answerStop(EVENT, flags, host, NEVER)).toEqual({});
      expect([existsSync(log), said.at(-1)]).toEqual([false, expect.stringContaining("background")]);
      expect((await stop(repo, flags)).reason).toContain("Note: The tests run in your checkout");
      expect(readFileSync(log, "utf8")).toContain("reverted");
    },
  );

  test("tests that work in a copy still give their findings", async () => {
    const { root } = freeShipping("ok(price.free(90))");
    expect((await answerStop(EVENT, WITH_TESTS, hostAt(root), NEVER)).reason).toContain("x > 50");
  });
});

describe("when its time is up", () => {
  test("during the stages, coverage still gives its findings, and the next stop goes on", async () => {
    const repo = freeShipping("ok(price.free(90))").write({ "src/refund.js": moduleOf({ refund: "return -x" }) });
    const report = lcov({ "src/price.js": { 2: 1 }, "src/refund.js": { 2: 0 } });
    const coverage = countedRuns(`fs.writeFileSync("lcov.info", ${JSON.stringify(report)})`);
    const flags = { ...WITH_TESTS, "coverage-command": coverage.command };
    const { reason } = await answerStop("{}", flags, { ...hostAt(repo.root), deadline: 0 }, NEVER);
    expect(reason).toMatch(/Verdict so far: fail.*src\/refund.js:2.*Open: The time ran out/s);
    expect(reason).not.toMatch(/timeout|x > 50/);
    expect([(await stop(repo, flags)).reason, coverage.count()]).toEqual([expect.stringContaining("x > 50"), 1]);
  });

  test("before there is a report, it lets go, and does not try again on the same files", async () => {
    const repo = createBranch({}, { "src/a.js": "f();" });
    const [coverage, timeUp] = [countedRuns("setInterval(() => {}, 1000)"), new AbortController()];
    const flags = { "coverage-command": coverage.command };
    const first = stop(repo, flags, timeUp.signal);
    await eventually(() => coverage.count() === 1);
    timeUp.abort();
    await expect(first).rejects.toMatchObject({ id: "hook-out-of-time" });
    await expect(stop(repo, flags)).rejects.toMatchObject({ id: "hook-out-of-time" });
    expect(coverage.count()).toBe(1);
  });
});
