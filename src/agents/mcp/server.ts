// `testwarden mcp`. It is a bundle of its own, and holds no engine: each call runs in a child process, so that memory
// stays flat, nothing is read from an earlier call, and no call waits for another.
import { once } from "node:events";
import type { CallToolResult, ServerContext, ToolAnnotations } from "@modelcontextprotocol/server";
import { McpServer } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { callInChild } from "../../library/parent.js";
import { runsTests } from "../../options/runs-tests.js";
import { oneLine, renderError } from "../brief.js";
import type { Ask, Tool } from "./tools.js";
import { CHECK_TOOL, QUERY_TOOLS } from "./tools.js";

declare const VERSION: string;

export interface ServerSettings {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The server's flags, in camel case. Commands come from nowhere else. */
  options: Record<string, unknown>;
}

/** Clients give up on a call that is silent for too long. */
const HEARTBEAT_MS = 10_000;

/** Resolves when the client closes standard input. */
export async function serve(settings: ServerSettings): Promise<void> {
  serveStdio(() => createServer(settings));
  await once(process.stdin, "end");
}

function createServer(settings: ServerSettings): McpServer {
  const { options } = settings;
  const server = new McpServer({ name: "testwarden", version: VERSION });
  const register = (tool: Tool, annotations: ToolAnnotations): void => {
    const { name, title, description, inputSchema, outputSchema } = tool;
    server.registerTool(name, { title, description, inputSchema, outputSchema, annotations }, (input, context) =>
      call(tool, input, settings, context),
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
  input: Record<string, unknown>,
  { cwd, env, options }: ServerSettings,
  { mcpReq }: ServerContext,
): Promise<CallToolResult> {
  const progressToken = mcpReq._meta?.progressToken;
  let count = 0;
  const progress = (line: string): void => {
    if (progressToken === undefined) return;
    const params = { progressToken, progress: ++count, message: oneLine(line.trim()) };
    mcpReq.notify({ method: "notifications/progress", params }).catch(() => {});
  };
  const ask: Ask = (name, own) =>
    callInChild(
      { name, cwd, ...own, options: { ...options, ...own?.options } },
      { env, signal: mcpReq.signal, progress },
    );
  const heartbeat = setInterval(() => progress("Still running"), HEARTBEAT_MS);
  try {
    progress(tool.title);
    const answer = await tool.answer(input, ask);
    return { content: [{ type: "text", text: tool.render(answer) }], structuredContent: answer };
  } catch (error) {
    return { content: [{ type: "text", text: renderError(error) }], isError: true };
  } finally {
    clearInterval(heartbeat);
  }
}
