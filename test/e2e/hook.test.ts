import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { nextEntry } from "../../src/agents/hook/rounds.js";
import { runCli } from "../support/process.js";
import { createBranch, lcov, type Repo, tempFolder } from "../support/repo.js";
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
