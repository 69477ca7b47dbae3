// Commands and a client for the tests of the hook and the server.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { onTestFinished } from "vitest";
import { shellWord } from "../../src/process/shell.js";
import { bundlePath } from "./process.js";
import { Repo, tempFolder } from "./repo.js";

/** A command that runs a script, in which `fs` is loaded, and counts its runs outside the repository. */
export function countedRuns(script: string) {
  const folder = tempFolder();
  const counter = join(folder, "runs");
  const program = `const fs = require("fs"); fs.appendFileSync(${JSON.stringify(counter)}, "x");\n${script}`;
  new Repo(folder).write({ runs: "", "command.cjs": program });
  return { command: `node ${shellWord(join(folder, "command.cjs"))}`, count: () => readFileSync(counter).length };
}

/** The same, but each run waits until the gate is opened. */
export function gatedRuns(script: string) {
  const folder = tempFolder();
  const [gate, mark] = [join(folder, "gate"), join(folder, "pid")];
  writeFileSync(mark, "");
  const runs = countedRuns(`fs.writeFileSync(${JSON.stringify(mark)}, String(process.pid));
    const timer = setInterval(() => {
      if (!fs.existsSync(${JSON.stringify(gate)})) return;
      clearInterval(timer);
      ${script}
    }, 20);`);
  return { ...runs, open: () => writeFileSync(gate, ""), pid: () => Number(readFileSync(mark, "utf8")) };
}

/** The built server as a process, with the SDK's own client. */
export const connectIn = (place: { cwd: string; env?: Record<string, string> }, flags: string[] = []) =>
  connectTo([bundlePath("cli.js"), "mcp", "--base", "main", ...flags], place);

export const connect = ({ root }: Repo, ...flags: string[]) => connectIn({ cwd: root }, flags);

/** The same server, for a host that waits only so long. */
export function connectImpatiently({ root }: Repo, options: Record<string, string>, patienceMs: number) {
  const settings = JSON.stringify({ cwd: root, options: { base: "main", ...options }, patienceMs });
  const program = `require(${JSON.stringify(bundlePath("mcp.js"))}).serve({ ...${settings}, env: process.env })`;
  return connectTo(["--eval", program], { cwd: root });
}

async function connectTo(args: string[], place: { cwd: string; env?: Record<string, string> }) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command: process.execPath, args, ...place }));
  onTestFinished(() => client.close());
  const call = async (name: string, input = {}, options = {}) => {
    const { structuredContent, content, isError } = await client.callTool({ name, arguments: input }, options);
    return { data: structuredContent, text: content[0].text, isError };
  };
  return { client, call, check: (input = {}) => call("check_change", input) };
}
