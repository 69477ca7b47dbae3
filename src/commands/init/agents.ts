// `testwarden init --agent`: registers the MCP server and the stop hook in an agent's files, and keeps all else in them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { which } from "@actions/io";
import * as toml from "smol-toml";
import { InputError, messageOf } from "../../model/errors.js";
import type { Context } from "../../pipeline/context.js";
import { shellWord } from "../../process/shell.js";
import { assetUrl } from "../../util/assets.js";
import { decodeText, encodeLike } from "../../util/encoding.js";
import { parseJsonc, withJsonValue } from "../../util/jsonc.js";
import { clip } from "../../util/text.js";

/** The text with our entry, given the command that starts us; null if it has one already. */
type Edit = (text: string, command: readonly string[]) => string | null;

interface Agent {
  server: [path: string, edit: Edit];
  hook: [path: string, edit: Edit];
  nextStep: string;
}

/** The tests may run many times, and the agents' own limits start at 30 seconds. */
const TIMEOUT_SECONDS = 900;

const serverInJson: Edit = (text, [command, ...args]) =>
  valueAt(text, ["mcpServers", "testwarden"])
    ? null
    : withJsonValue(text, ["mcpServers", "testwarden"], { command, args });

const serverInToml: Edit = (text, [command, ...args]) => {
  const servers = toml.parse(text).mcp_servers;
  if (typeof servers === "object" && "testwarden" in servers) return null;
  const table = toml.stringify({ mcp_servers: { testwarden: { command, args, tool_timeout_sec: TIMEOUT_SECONDS } } });
  const edited = `${text.trim() === "" ? "" : `${text.trimEnd()}\n\n`}${table.trimEnd()}\n`;
  // An inline table cannot be added to.
  toml.parse(edited);
  return edited;
};

function hookIn(event: string, entryFor: (command: string) => object, isVersioned = false): Edit {
  return (text, command) => {
    const entries = valueAt(text, ["hooks", event]) ?? [];
    if (!Array.isArray(entries)) throw new Error(`hooks.${event} is no list`);
    const line = command.map((word) => shellWord(word)).join(" ");
    const known = JSON.stringify(entries);
    if (/testwarden[^"]* hook\b/.test(known) || known.includes(JSON.stringify(line))) return null;
    const versioned =
      isVersioned && valueAt(text, ["version"]) === undefined ? withJsonValue(text, ["version"], 1) : text;
    return withJsonValue(versioned, ["hooks", event, -1], entryFor(line));
  };
}

const nestedHook = hookIn("Stop", (command) => ({ hooks: [{ type: "command", command, timeout: TIMEOUT_SECONDS }] }));

const AGENTS: Record<string, Agent> = {
  claude: {
    server: [".mcp.json", serverInJson],
    hook: [".claude/settings.json", nestedHook],
    nextStep: "Start Claude Code again, and approve the server.",
  },
  codex: {
    server: [".codex/config.toml", serverInToml],
    hook: [".codex/hooks.json", nestedHook],
    nextStep: "Start Codex again, and trust the project and the hook.",
  },
  copilot: {
    server: [".mcp.json", serverInJson],
    hook: [
      ".github/hooks/testwarden.json",
      hookIn("agentStop", (bash) => ({ type: "command", bash, timeoutSec: TIMEOUT_SECONDS }), true),
    ],
    nextStep: "Start Copilot again. Its cloud agent takes servers from the repository's settings instead.",
  },
  cursor: {
    server: [".cursor/mcp.json", serverInJson],
    hook: [".cursor/hooks.json", hookIn("stop", (command) => ({ command, timeout: TIMEOUT_SECONDS }), true)],
    nextStep: "Start Cursor again, and enable the server.",
  },
};

export interface Registration {
  changes: { what: string; path: string; wasThere: boolean }[];
  nextSteps: string[];
}

/** @param flags What both commands get. */
export async function registerAgent(
  { git, options }: Context,
  name: string,
  flags: readonly string[],
): Promise<Registration> {
  const key = name
    .trim()
    .toLowerCase()
    .replace(/[- ]code$/, "");
  const agent = Object.hasOwn(AGENTS, key) ? AGENTS[key] : undefined;
  if (!agent)
    throw new InputError(
      "unknown-agent",
      `\`${clip(name, 80)}\` is no agent that testwarden knows.`,
      `Name one of ${Object.keys(AGENTS).join(", ")}.`,
    );
  const start = await ownCommand(git.root);
  // Both files are worked out before either is written.
  const planned = [
    { what: "MCP server", ...plan(git.root, agent.server, [...start, "mcp", ...flags]) },
    { what: "stop hook", ...plan(git.root, agent.hook, [...start, "hook", ...flags]) },
  ];
  for (const { path, bytes } of planned)
    orRefuse(path, () => {
      mkdirSync(dirname(join(git.root, path)), { recursive: true });
      if (bytes) writeFileSync(join(git.root, path), bytes);
    });
  const isNew = planned.some(({ bytes }) => bytes);
  const nextSteps = [
    start[0] === "node" &&
      "The entries hold this machine's path to testwarden. To share them, install testwarden in the project first.",
    options.coverageCommand === null &&
      "Add `--coverage-command` to both entries, or the agent must run the tests with coverage itself.",
    agent.nextStep,
  ].filter((step) => isNew && step !== false);
  return {
    changes: planned.map(({ what, path, bytes }) => ({ what, path, wasThere: !bytes })),
    nextSteps: nextSteps.map(String),
  };
}

/** `--no` keeps npx from fetching a package of our name, which would be a stranger's. */
async function ownCommand(root: string): Promise<string[]> {
  if (existsSync(join(root, "node_modules/testwarden"))) return ["npx", "--no", "--", "testwarden"];
  const onPath = await which("testwarden");
  return onPath && !onPath.includes("_npx") ? ["testwarden"] : ["node", fileURLToPath(assetUrl("cli.js"))];
}

function plan(
  root: string,
  [path, edit]: [string, Edit],
  command: readonly string[],
): { path: string; bytes: Buffer | null } {
  return orRefuse(path, () => {
    const saved = existsSync(join(root, path)) ? readFileSync(join(root, path)) : Buffer.alloc(0);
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
    throw new Error("it is no valid JSON object");
  return keys.reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], top);
}
