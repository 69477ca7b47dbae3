import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as toml from "smol-toml";
import { expect, test } from "vitest";
import { runCli } from "../support/process.js";
import { createBranch, createRepo, type Repo } from "../support/repo.js";
import { treeState } from "../support/revert.js";

const init = ({ root }: Repo, agent: string, ...flags: string[]) => runCli(root, ["init", "--agent", agent, ...flags]);
const installed = { "node_modules/testwarden/package.json": "{}" };
/** sh, `cmd.exe` and PowerShell all read these quotes alike. */
const HOOK = 'npx --no "--" testwarden hook --test-command "npm test"';

test.each([
  [
    "claude",
    ".mcp.json",
    ".claude/settings.json",
    { hooks: { Stop: [{ hooks: [{ type: "command", command: HOOK, timeout: 900 }] }] } },
  ],
  [
    "codex",
    ".codex/config.toml",
    ".codex/hooks.json",
    { hooks: { Stop: [{ hooks: [{ type: "command", command: HOOK, timeout: 900 }] }] } },
  ],
  [
    "copilot",
    ".mcp.json",
    ".github/hooks/testwarden.json",
    { version: 1, hooks: { agentStop: [{ type: "command", command: HOOK, timeoutSec: 900 }] } },
  ],
  [
    "cursor",
    ".cursor/mcp.json",
    ".cursor/hooks.json",
    { version: 1, hooks: { stop: [{ command: HOOK, timeout: 900 }] } },
  ],
  [
    "gemini",
    ".gemini/settings.json",
    ".gemini/settings.json",
    {
      mcpServers: expect.anything(),
      hooks: { AfterAgent: [{ hooks: [{ type: "command", command: HOOK, timeout: 900_000 }] }] },
    },
  ],
])("%s gets %s and %s, once", async (agent, serverFile, hookFile, hooks) => {
  const repo = createRepo(installed);
  const { stdout } = await init(repo, agent, "--test-command", "npm test");
  expect(stdout).toContain(`Added the stop hook to ${hookFile}`);
  expect(JSON.parse(repo.read(hookFile))).toEqual(hooks);
  const servers =
    agent === "codex" ? toml.parse(repo.read(serverFile)).mcp_servers : JSON.parse(repo.read(serverFile)).mcpServers;
  expect(servers.testwarden).toMatchObject({
    command: "npx",
    args: ["--no", "--", "testwarden", "mcp", "--test-command", "npm test"],
    ...({ codex: { tool_timeout_sec: 900 }, cursor: {} }[agent] ?? { timeout: 900_000 }),
  });

  const before = treeState(repo);
  expect((await init(repo, agent)).stdout).toContain("already has the stop hook");
  expect(treeState(repo)).toEqual(before);
});

test("what the files hold stays, in its order, layout and encoding", async () => {
  const own = [
    "\ufeff{",
    "\t// Café.",
    '\t"z": [1,  2],',
    '\t"hooks": {',
    '\t\t"Stop": [',
    "\t\t\t{",
    '\t\t\t\t"hooks": []',
    "\t\t\t}",
  ].join("\r\n");
  const rest = ["\t\t]", "\t},", '\t"a": 1.0', "}", ""].join("\r\n");
  const repo = createRepo().write({
    ...installed,
    ".claude/settings.json": `${own}\r\n${rest}`,
    ".codex/config.toml": '# Mine.\nmodel = "x"\n',
  });
  await init(repo, "Claude-Code");
  await init(repo, "codex");
  const settings = readFileSync(join(repo.root, ".claude/settings.json"), "utf8");
  expect([settings.startsWith(own), settings.endsWith(rest), /[^\r]\n/.test(settings)]).toEqual([true, true, false]);
  expect(repo.read(".codex/config.toml")).toMatch(/^# Mine.\nmodel = "x"\n\n\[mcp_servers.testwarden\]/);
});

test.each(['{ "hooks": ', "[]", '{ "hooks": { "Stop": 1 } }'])(
  "with %s in one file, neither is touched",
  async (text) => {
    const repo = createRepo({ ".claude/settings.json": text });
    expect(await init(repo, "claude")).toMatchObject({ status: 2, stderr: expect.stringContaining("(agent-file)") });
    expect([repo.read(".claude/settings.json"), existsSync(join(repo.root, ".mcp.json"))]).toEqual([text, false]);
  },
);

test("an unknown agent gets the list", async () => {
  expect((await init(createRepo(), "constructor")).stderr).toContain("claude, codex, copilot, cursor, gemini");
});

test("the entry runs in a shell as it is, and a flag that no quoting can share is pointed out", async () => {
  const repo = createBranch({}, { "src/a.js": "f();" });
  const { stdout } = await init(repo, "copilot", "--coverage-command", `echo "it's $((1 + 1))" && exit 1`);
  expect(stdout).toMatch(/fits only this system's shell.*passes only PATH to an MCP server/s);
  const [{ command }] = JSON.parse(repo.read(".github/hooks/testwarden.json")).hooks.agentStop;
  const answer = execSync(command, { cwd: repo.root, input: "{}", encoding: "utf8", stdio: "pipe" });
  expect(JSON.parse(answer).reason).toContain(process.platform === "win32" ? "it's" : "| it's 2");
});
