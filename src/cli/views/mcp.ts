// Starts the MCP server, from its own bundle.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { findProjectFolder } from "../../agents/checkout.js";
import type { serve as serveMcp } from "../../agents/mcp/server.js";
import { parseOptions } from "../../options/parse.js";
import { inKebabCase } from "../../options/schema.js";
import { assetUrl } from "../../util/assets.js";
import type { Service } from "../output.js";

/** After two minutes Claude Code moves a call to the background, and the agent carries on without the answer. */
const PATIENCE_MS = 95_000;

export const serve: Service = async (options, { cwd, env }) => {
  // A wrong flag should stop the server now, and not fail every call.
  parseOptions(inKebabCase(options), "cli");
  const bundle: { serve: typeof serveMcp } = createRequire(import.meta.url)(fileURLToPath(assetUrl("mcp.js")));
  await bundle.serve({ cwd: await findProjectFolder(cwd, env), env, options, patienceMs: PATIENCE_MS });
};
