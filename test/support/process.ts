// The built bundle as a process. Asynchronous, so that stand-in servers in the test's own process can answer it.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

export const bundlePath = (name: string) => fileURLToPath(new URL(`../../dist/${name}`, import.meta.url));

/** What a process needs from the machine. CI variables stay out, so tests behave the same everywhere. */
const INHERITED =
  /^(PATH|PATHEXT|HOME|USERPROFILE|SYSTEMROOT|COMSPEC|TMPDIR|TEMP|TMP|GIT_CONFIG_(GLOBAL|NOSYSTEM)|NODE_V8_COVERAGE)$/i;

export const inheritedEnv = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name)));

export interface Spawned {
  cwd: string;
  env?: Record<string, string>;
  input?: string | Uint8Array;
}

/** Starts a Node script; `ended` resolves with how it went. */
export function startNode(script: string, args: string[], { cwd, env = {}, input = "" }: Spawned) {
  const child = spawn(process.execPath, [script, ...args], { cwd, env: { ...inheritedEnv(), ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const)
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  child.stdin.on("error", () => {}).end(input);
  const ended = new Promise<{ status: number | null; signal: string | null; stdout: string; stderr: string }>(
    (resolve, reject) =>
      child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output })),
  );
  return { child, output, ended };
}

export function runCli(cwd: string, args: string[], rest: Omit<Spawned, "cwd"> = {}) {
  return startNode(bundlePath("cli.js"), args, { cwd, ...rest }).ended;
}

/** `testwarden check --base main --json`: the Result, with the exit code as `status`. */
export async function checkJson(cwd: string, args: string[] = [], rest: Omit<Spawned, "cwd"> = {}) {
  const { status, stdout, stderr } = await runCli(cwd, ["check", "--base", "main", "--json", ...args], rest);
  if (status !== 0 && status !== 1) throw new Error(`testwarden exited with ${status}: ${stderr}`);
  return { ...JSON.parse(stdout), status };
}
