// `testwarden init --agent`: adds the MCP server and the stop hook to an agent's settings, and leaves the rest as it is.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { which } from "@actions/io";
import * as toml from "smol-toml";
import { InputError, messageOf } from "../../model/errors.js";
import { runsTests } from "../../options/runs-tests.js";
import type { Context } from "../../pipeline/context.js";
import { shellWord } from "../../process/shell.js";
import { assetUrl } from "../../util/assets.js";
import { decodeText, encodeLike } from "../../util/encoding.js";
import { parseJsonc, withJsonValue } from "../../util/jsonc.js";
import { clip } from "../../util/text.js";
import { AGENT_TIMEOUT_SECONDS } from "./timeout.js";

/** Adds our entry to a settings file's text. `command` starts testwarden. Returns null if the entry is already there. */
type Edit = (text: string, command: readonly string[]) => string | null;

interface Agent {
  server: [path: string, edit: Edit];
  hook: [path: string, edit: Edit];
  nextStep: string;
  /** Advice on passing environment variables to the MCP server, for an agent that withholds them. */
  environment?: string;
}

const TIMEOUT_MS = AGENT_TIMEOUT_SECONDS * 1000;

function serverInJson(settings: object): Edit {
  return (text, [command, ...args]) =>
    valueAt(text, ["mcpServers", "testwarden"])
      ? null
      : withJsonValue(text, ["mcpServers", "testwarden"], { command, args, ...settings });
}

/** Claude Code, Copilot and Gemini CLI all count a server's `timeout` in milliseconds. */
const serverWithTimeout = serverInJson({ timeout: TIMEOUT_MS });

const serverInToml: Edit = (text, [command, ...args]) => {
  const servers = toml.parse(text).mcp_servers;
  if (typeof servers === "object" && "testwarden" in servers) return null;
  const table = toml.stringify({
    mcp_servers: { testwarden: { command, args, tool_timeout_sec: AGENT_TIMEOUT_SECONDS } },
  });
  const edited = `${text.trim() === "" ? "" : `${text.trimEnd()}\n\n`}${table.trimEnd()}\n`;
  // This throws if `mcp_servers` is an inline table, which TOML does not allow to be extended.
  toml.parse(edited);
  return edited;
};

function hookIn(event: string, entryFor: (command: string) => object, isVersioned = false): Edit {
  return (text, command) => {
    const entries = valueAt(text, ["hooks", event]) ?? [];
    if (!Array.isArray(entries)) throw new Error(`hooks.${event} is no list`);
    const line = command.map(hookWord).join(" ");
    const known = JSON.stringify(entries);
    if (/testwarden[^"]*"? hook\b/.test(known) || known.includes(JSON.stringify(line))) return null;
    const versioned =
      isVersioned && valueAt(text, ["version"]) === undefined ? withJsonValue(text, ["version"], 1) : text;
    return withJsonValue(versioned, ["hooks", event, -1], entryFor(line));
  };
}

const nestedHook = (event: string, timeout: number): Edit =>
  hookIn(event, (command) => ({ hooks: [{ type: "command", command, timeout }] }));

/** Text that sh, `cmd.exe` and PowerShell all read the same way between double quotes. */
const PORTABLE = /^[^"$`%!\\\r\n\u201c-\u201e]*$/;

/**
 * Quotes one word of the hook's command. A team shares the settings file across systems, so this system's quoting is
 * the last resort.
 */
function hookWord(word: string): string {
  // PowerShell drops a bare `--` on its way to a script such as npx.ps1.
  if (word !== "--" && /^[\w./-]+$/.test(word)) return word;
  return PORTABLE.test(word) ? `"${word}"` : shellWord(word);
}

const AGENTS: Record<string, Agent> = {
  claude: {
    server: [".mcp.json", serverWithTimeout],
    hook: [".claude/settings.json", nestedHook("Stop", AGENT_TIMEOUT_SECONDS)],
    nextStep: "Start Claude Code again, and approve the server.",
  },
  codex: {
    server: [".codex/config.toml", serverInToml],
    hook: [".codex/hooks.json", nestedHook("Stop", AGENT_TIMEOUT_SECONDS)],
    nextStep: "Start Codex again, and trust the project and the hook.",
    environment:
      "Codex passes few environment variables to an MCP server. List those that your tests need under `env_vars` in its entry.",
  },
  copilot: {
    server: [".mcp.json", serverWithTimeout],
    hook: [
      ".github/hooks/testwarden.json",
      // The key is `command`, because the key `bash` would apply only on Unix.
      hookIn("agentStop", (command) => ({ type: "command", command, timeoutSec: AGENT_TIMEOUT_SECONDS }), true),
    ],
    nextStep: "Start Copilot again. Its cloud agent takes servers from the repository's settings instead.",
    environment:
      "Copilot passes only PATH to an MCP server. Set the variables that your tests need under `env` in its entry.",
  },
  cursor: {
    server: [".cursor/mcp.json", serverInJson({})],
    hook: [".cursor/hooks.json", hookIn("stop", (command) => ({ command, timeout: AGENT_TIMEOUT_SECONDS }), true)],
    nextStep: "Start Cursor again, and enable the server.",
  },
  gemini: {
    server: [".gemini/settings.json", serverWithTimeout],
    hook: [".gemini/settings.json", nestedHook("AfterAgent", TIMEOUT_MS)],
    nextStep: "Start Gemini CLI again, and trust the folder and the hook.",
    environment:
      "Gemini CLI does not pass DATABASE_URL, or variables that look like secrets, to an MCP server. Set those that your tests need under `env` in its entry.",
  },
};

export interface Registration {
  changes: { what: string; path: string; wasThere: boolean }[];
  nextSteps: string[];
}

/** @param flags The flags for both the MCP server and the stop hook. */
export async function registerAgent(
  { git, options }: Context,
  name: string,
  flags: readonly string[],
): Promise<Registration> {
  const key = name
    .trim()
    .toLowerCase()
    .replace(/[- ](?:code|cli)$/, "");
  const agent = Object.hasOwn(AGENTS, key) ? AGENTS[key] : undefined;
  if (!agent)
    throw new InputError(
      "unknown-agent",
      `\`${clip(name, 80)}\` is not an agent that testwarden knows.`,
      `Name one of ${Object.keys(AGENTS).join(", ")}.`,
    );
  const start = await ownCommand(git.root);
  // Both edits are computed first, so that an error in one leaves both files untouched.
  const server = plan(git.root, agent.server, [...start, "mcp", ...flags]);
  const hook = plan(git.root, agent.hook, [...start, "hook", ...flags], server);
  const planned = [
    { what: "MCP server", ...server },
    { what: "stop hook", ...hook },
  ];
  for (const { path, bytes } of planned)
    orRefuse(path, () => {
      mkdirSync(dirname(join(git.root, path)), { recursive: true });
      if (bytes) writeFileSync(join(git.root, path), bytes);
    });
  const isNew = planned.some(({ bytes }) => bytes);
  const nextSteps = [
    start[0] === "node" &&
      "The agent's settings now contain this machine's path to testwarden. To share them, install testwarden in the project first.",
    options.coverageCommand === null &&
      "Add `--coverage-command` to both the server's and the hook's entry, or the agent must run the tests with coverage itself.",
    !flags.every((flag) => PORTABLE.test(flag)) &&
      "A flag holds characters that shells quote differently, so the hook's entry fits only this system's shell. To share it, move that command into a script.",
    (options.coverageCommand !== null || runsTests(options)) && agent.environment,
    agent.nextStep,
  ].filter((step): step is string => isNew && typeof step === "string");
  return {
    changes: planned.map(({ what, path, bytes }) => ({ what, path, wasThere: !bytes })),
    nextSteps,
  };
}

/** The command that starts testwarden. It is not on npm, so `--no` keeps npx from downloading another package of that name. */
async function ownCommand(root: string): Promise<string[]> {
  if (existsSync(join(root, "node_modules/testwarden"))) return ["npx", "--no", "--", "testwarden"];
  const onPath = await which("testwarden");
  return onPath && !onPath.includes("_npx")
    ? ["testwarden"]
    : ["node", fileURLToPath(assetUrl("cli.js")).replaceAll(sep, "/")];
}

interface PlannedFile {
  path: string;
  /** The new content, or null if the file needs no change. */
  bytes: Buffer | null;
}

/** @param earlier An edit that comes first, and may be to the same file. */
function plan(
  root: string,
  [path, edit]: [string, Edit],
  command: readonly string[],
  earlier?: PlannedFile,
): PlannedFile {
  return orRefuse(path, () => {
    const onDisk = existsSync(join(root, path)) ? readFileSync(join(root, path)) : Buffer.alloc(0);
    const saved = (earlier?.path === path && earlier.bytes) || onDisk;
    const text = edit(decodeText(saved), command);
    return { path, bytes: text === null ? null : encodeLike(saved, text) };
  });
}

function orRefuse<Value>(path: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    const cause = messageOf(error).split("\n")[0];
    throw new InputError(
      "agent-file",
      `\`${path}\` cannot be edited: ${cause}.`,
      "Correct that file, and run this again.",
    );
  }
}

function valueAt(text: string, keys: readonly string[]): unknown {
  const errors: Parameters<typeof parseJsonc>[1] = [];
  const top = text.trim() === "" ? {} : parseJsonc(text, errors);
  if (errors.length > 0 || typeof top !== "object" || top === null || Array.isArray(top))
    throw new Error("it is not a valid JSON object");
  return keys.reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], top);
}
