import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseStopEvent } from "../../src/agents/hook/events.js";
import { nextEntry } from "../../src/agents/hook/rounds.js";
import { countedRuns } from "../support/agents.js";
import { runCli } from "../support/process.js";
import { createBranch, createRepo, lcov, Repo, tempFolder } from "../support/repo.js";
import { moduleOf, priceChange, testOf } from "../support/revert.js";

const covering = (hits: number) => priceChange().write({ "lcov.info": lcov({ "src/price.js": { 2: hits } }) });

/** What each agent's documentation says that it sends. */
const EVENTS = {
  claude: (cwd) => ({
    session_id: "a",
    hook_event_name: "Stop",
    cwd,
    stop_hook_active: false,
    last_assistant_message: "Done.",
  }),
  codex: (cwd) => ({ session_id: "a", turn_id: "1", cwd, stop_hook_active: false, last_assistant_message: null }),
  copilot: (cwd) => ({ sessionId: "a", cwd, stopReason: "end_turn", stop_hook_active: false }),
  vscode: (cwd) => ({ timestamp: "2026-01-01T00:00:00Z", hook_event_name: "Stop", session_id: "a", cwd }),
  gemini: (cwd) => ({ timestamp: "2026-01-01T00:00:00Z", hook_event_name: "AfterAgent", session_id: "a", cwd }),
  cursor: (cwd) => ({ conversation_id: "a", workspace_roots: [cwd], status: "completed", loop_count: 0 }),
};

/** It is started elsewhere, so the folder must come from the event. */
async function stop(event: unknown, ...flags: string[]) {
  const input = typeof event === "string" ? event : JSON.stringify(event);
  const { status, stdout } = await runCli(tempFolder(), ["hook", "--base", "main", ...flags], { input });
  expect(status).toBe(0);
  return JSON.parse(stdout || "{}");
}

const stopIn = ({ root }: Repo, ...flags: string[]) => stop(EVENTS.claude(root), ...flags);

describe("it sends an agent back", () => {
  const message = expect.stringMatching(/src\/price.js:2: .*total[\s\S]*Do not delete[\s\S]*tell the person/);

  test.each([
    ["claude", { decision: "block", reason: message }],
    ["codex", { decision: "block", reason: message }],
    ["copilot", { decision: "block", reason: message }],
    ["gemini", { decision: "block", reason: message }],
    [
      "vscode",
      {
        decision: "block",
        reason: message,
        hookSpecificOutput: { hookEventName: "Stop", decision: "block", reason: message },
      },
    ],
    ["cursor", { followup_message: message }],
  ])("in the form of %s", async (agent, answer) => {
    expect(await stop(EVENTS[agent](join(covering(0).root, "src")))).toEqual(answer);
  });

  test("for a weakened test", async () => {
    const tests = testOf("price", "equal(price.total(1), 1)");
    const repo = createBranch(
      { "test/price.test.js": tests },
      { "test/price.test.js": tests.replace('test("', 'test.skip("') },
    );
    expect((await stopIn(repo)).reason).toContain("skip");
  });

  test("for a surviving mutant", async () => {
    const change = {
      "src/price.js": moduleOf({ free: "return x >= 50" }),
      "test/price.test.js": testOf("price", "ok(price.free(90))"),
    };
    const { reason } = await stopIn(
      createBranch({}, change),
      "--test-command",
      "node --test {tests}",
      "--mutation",
      "warn",
    );
    expect(reason).toContain("`x > 50`");
  });

  test("for failing tests, with their output", async () => {
    expect((await stopIn(covering(1), "--coverage-command", "echo expected 4 && exit 1")).reason).toContain(
      "| expected 4",
    );
  });
});

test.each(["/c:/Users/é", "/c%3A/Users/é"])("Cursor's %s is a folder on Windows", (root) => {
  const input = JSON.stringify({ ...EVENTS.cursor(root), cwd: "" });
  expect([parseStopEvent(input, "win32").folder, parseStopEvent(input, "linux").folder]).toEqual(["c:/Users/é", root]);
});

test("in a worktree it judges that worktree's part of the project, and says where", async () => {
  const repo = createRepo({ "app/src/price.js": "", "other/a.js": "" });
  const tree = join(tempFolder(), "tree");
  repo.git("worktree", "add", "--quiet", "-b", "refunds", tree);
  new Repo(tree).write({ "app/src/refund.js": moduleOf({ refund: "return -x" }) });
  const { stdout } = await runCli(repo.root, ["hook"], {
    input: JSON.stringify(EVENTS.claude(join(tree, "other"))),
    env: { CLAUDE_PROJECT_DIR: join(repo.root, "app") },
  });
  expect(JSON.parse(stdout).reason).toContain(`In ${join(tree, "app")}, on the branch refunds.`);
});

describe("it runs nothing", () => {
  test("when nothing differs from the base, even if the tests or the config are broken there", async () => {
    const runs = countedRuns("process.exit(1)");
    expect(await stopIn(createBranch({ "src/a.js": "" }, {}), "--coverage-command", runs.command)).toEqual({});
    expect(await stopIn(createBranch({ ".testwarden.yml": "a: [" }, {}), "--coverage-command", runs.command)).toEqual(
      {},
    );
    expect(runs.count()).toBe(0);
  });

  test("again until a file is edited, though the work is committed or another conversation stops", async () => {
    const repo = priceChange().write({ "src/price.js": moduleOf({ total: "return x * 3" }), "rates.json": "1" });
    const runs = countedRuns(`fs.writeFileSync("lcov.info", ${JSON.stringify(lcov({ "src/price.js": { 2: 0 } }))})`);
    const stopAs = (session_id: string) =>
      stop({ ...EVENTS.claude(repo.root), session_id }, "--coverage-command", runs.command);
    const first = await stopAs("a");
    repo.git("add", "src");
    repo.git("commit", "--quiet", "--message", "work");
    expect([await stopAs("b"), runs.count()]).toEqual([{ decision: "block", reason: first.reason }, 1]);

    for (const edit of [
      { "rates.json": "2" },
      { "test/price.test.js": null },
      { ".testwarden.yml": "fail-on: fail" },
    ]) {
      const before = runs.count();
      repo.write(edit);
      await stopAs("a");
      expect(runs.count()).toBe(before + 1);
    }
  });

  test("again after failing tests, but does after a program was missing", async () => {
    const [failing, missing] = [countedRuns("process.exit(1)"), countedRuns("process.exit(127)")];
    const repo = priceChange();
    for (const { command } of [failing, missing, failing, missing]) await stopIn(repo, "--coverage-command", command);
    expect([failing.count(), missing.count()]).toEqual([1, 2]);
  });

  test("a second time when a host starts two registered hooks at once", async () => {
    const [repo, runs] = [priceChange(), countedRuns("process.exit(1)")];
    const answers = await Promise.all(
      [1, 2].map(() => stop(EVENTS.cursor(repo.root), "--coverage-command", runs.command)),
    );
    expect(runs.count()).toBe(1);
    expect(answers).toContainEqual({ followup_message: expect.stringContaining("coverage-command") });
  });
});

test("a new report is seen, though git ignores it", async () => {
  const repo = priceChange({ base: { ".gitignore": "lcov.info" } });
  const verdictAt = async (hits: number) =>
    (await stopIn(repo.write({ "lcov.info": lcov({ "src/price.js": { 2: hits } }) }))).decision;
  expect([await verdictAt(1), await verdictAt(0)]).toEqual([undefined, "block"]);
});

test("code that was edited while the check ran is checked again", async () => {
  const runs = countedRuns('fs.appendFileSync("src/price.js", "total(1);"); process.exit(1)');
  const repo = priceChange();
  for (const _ of [1, 2]) await stopIn(repo, "--coverage-command", runs.command);
  expect(runs.count()).toBe(2);
});

describe("it lets an agent go", () => {
  test("when the change is tested, or the turn was aborted", async () => {
    expect(await stopIn(covering(1))).toEqual({});
    expect(await stop({ ...EVENTS.cursor(covering(0).root), status: "aborted" })).toEqual({});
  });

  test("when the findings have not changed, but not another conversation", async () => {
    const repo = covering(0);
    expect([await stopIn(repo), await stopIn(repo)]).toMatchObject([
      { decision: "block" },
      expect.not.objectContaining({ decision: "block" }),
    ]);
    expect(await stop({ ...EVENTS.claude(repo.root), session_id: "b" })).toMatchObject({ decision: "block" });
    expect(repo.git("status", "--porcelain")).toBe("?? lcov.info");
  });

  test("after three rounds, until it has been left in peace for a while", () => {
    let entry: ReturnType<typeof nextEntry> | undefined;
    const sentBack = [0, 1, 2, 3, 4, 3_600_000].map((now) => {
      entry = nextEntry(entry, "a", `findings at ${now}`, now);
      return entry.releasedAt === null;
    });
    expect(sentBack).toEqual([true, true, true, false, false, true]);
  });

  test("on any fault of its own", async () => {
    const repo = covering(0);
    expect(await stop("not JSON")).toEqual({});
    expect(await stop(EVENTS.claude(tempFolder()))).toEqual({});
    expect(await stopIn(repo, "--no-such-flag")).toEqual({});
    expect(await stopIn(repo.write({ ".git/testwarden": "a file, so that no count can be kept" }))).toEqual({});
  });
});
