// `testwarden mcp`. It is a bundle of its own, and holds no engine: each call runs in a child process, so that memory
// stays flat, and no query waits for a check.
import { once } from "node:events";
import type { CallToolResult, ServerContext, ToolAnnotations } from "@modelcontextprotocol/server";
import { McpServer } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import * as z from "zod";
import { callInChild } from "../../library/parent.js";
import { runsTests } from "../../options/runs-tests.js";
import { oneLine, renderError } from "../brief.js";
import type { Checkout } from "../checkout.js";
import { describeCheckout, openCheckout } from "../checkout.js";
import type { Ask, Tool } from "./tools.js";
import { CHECK_TOOL, QUERY_TOOLS } from "./tools.js";

declare const VERSION: string;

export interface ServerSettings {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The server's flags, in camel case. Commands come from nowhere else. */
  options: Record<string, unknown>;
  /** How long `check_change` may take to answer. */
  patienceMs: number;
}

/** Clients give up on a call that is silent for too long. */
const HEARTBEAT_MS = 10_000;

/** A host keeps its server in the first checkout when the agent moves to a worktree, so every tool takes a folder. */
const PLACE_INPUT = {
  cwd: z
    .string()
    .min(1)
    .max(4096)
    .optional()
    .describe("If you work in another git worktree of this repository, its top folder."),
};
const PLACE_OUTPUT = {
  folder: z.string().describe("The folder that this answer is about."),
  branch: z.string().nullable().describe("Its branch. Null on a detached HEAD."),
  otherWorktrees: z.array(z.string()).optional().describe("If you work in one of these, call again with it as `cwd`."),
};
const MAX_WORKTREES = 5;

/** Resolves when the client closes standard input. */
export async function serve(settings: ServerSettings): Promise<void> {
  const closed = new AbortController();
  serveStdio(() => createServer(settings, closed.signal));
  await once(process.stdin, "end");
  closed.abort();
}

/** @param closed Ends the checks that go on in the background. */
function createServer(settings: ServerSettings, closed: AbortSignal): McpServer {
  const { options } = settings;
  const server = new McpServer({ name: "testwarden", version: VERSION });
  const register = (tool: Tool, annotations: ToolAnnotations): void => {
    const { name, title, description } = tool;
    const [inputSchema, outputSchema] = [tool.inputSchema.extend(PLACE_INPUT), tool.outputSchema.extend(PLACE_OUTPUT)];
    server.registerTool(name, { title, description, inputSchema, outputSchema, annotations }, (input, context) =>
      call(tool, input, settings, context, closed),
    );
  };
  const query = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };
  // The project's own commands may write files and reach the network. Our edits are always undone.
  const runsCommands = runsTests(options) || Boolean(options.coverageCommand);
  const asksModel = Boolean(options.aiProvider || options.aiEndpoint);
  register(CHECK_TOOL, { ...query, readOnlyHint: !runsCommands, openWorldHint: runsCommands || asksModel });
  for (const tool of QUERY_TOOLS) register(tool, query);
  return server;
}

async function call(
  tool: Tool,
  { cwd: asked, ...input }: Record<string, unknown>,
  { cwd, env, options, patienceMs }: ServerSettings,
  { mcpReq }: ServerContext,
  closed: AbortSignal,
): Promise<CallToolResult> {
  const progressToken = mcpReq._meta?.progressToken;
  let count = 0;
  const progress = (line: string): void => {
    if (progressToken === undefined) return;
    const params = { progressToken, progress: ++count, message: oneLine(line.trim()) };
    mcpReq.notify({ method: "notifications/progress", params }).catch(() => {});
  };
  const heartbeat = setInterval(() => progress("Still running"), HEARTBEAT_MS);
  // An error names the place too, once it is known.
  const place: string[] = [];
  try {
    progress(tool.title);
    const project = { cwd, env, workingDirectory: options.workingDirectory };
    const checkout = await openCheckout(project, typeof asked === "string" ? asked : undefined);
    const { folder, branch, workingDirectory } = checkout;
    const others = asked === undefined ? checkout.others.slice(0, MAX_WORKTREES) : [];
    place.push(describePlace(checkout, others));
    const ask: Ask = (name, own) =>
      callInChild(
        { name, cwd: folder, patienceMs, ...own, options: { ...options, workingDirectory, ...own?.options } },
        { env, signal: AbortSignal.any([mcpReq.signal, closed]), progress },
      );
    const answer = await tool.answer(input, ask);
    return {
      content: [{ type: "text", text: [tool.render(answer), ...place].join("\n") }],
      structuredContent: { ...answer, folder, branch, ...(others.length > 0 && { otherWorktrees: others }) },
    };
  } catch (error) {
    return { content: [{ type: "text", text: [renderError(error), ...place].join("\n") }], isError: true };
  } finally {
    clearInterval(heartbeat);
  }
}

function describePlace(checkout: Checkout, others: readonly string[]): string {
  const hint =
    others.length > 0 ? ` If you work in another worktree, call again with it as \`cwd\`: ${others.join(", ")}` : "";
  return oneLine(describeCheckout(checkout) + hint, 1500);
}
