import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type ProcessCall, runProcess } from "../../../src/process/run.js";
import { shellWord } from "../../../src/process/shell.js";
import { tempFolder } from "../../support/repo.js";
import { eventually, isRunning } from "../../support/waiting.js";

const onWindows = process.platform === "win32";
const run = (call: Partial<ProcessCall>) =>
  runProcess({ command: process.execPath, cwd: tempFolder(), env: process.env, timeoutMs: 60_000, ...call });
const runScript = (script: string, call: Partial<ProcessCall> = {}) => run({ args: ["-e", script], ...call });

/** Starts a child that ignores SIGTERM and then writes its id to the file `pid`. */
const startsChild = (options: string) => `
  const child = 'process.on("SIGTERM", () => {}); setInterval(() => {}, 1000);' +
    'fs.writeFileSync("new", String(process.pid)); fs.renameSync("new", "pid")';
  require("child_process").spawn(process.execPath, ["-e", child], ${options});`;

async function childOf(cwd: string) {
  await eventually(() => existsSync(join(cwd, "pid")));
  return Number(readFileSync(join(cwd, "pid"), "utf8"));
}

test("a program gets its input and environment, and its output and exit code come back", async () => {
  const script = "process.stdin.pipe(process.stdout); console.error(process.env.WORD); process.exitCode = 3";
  expect(await runScript(script, { input: "héllo", env: { ...process.env, WORD: "given" } })).toEqual({
    ending: "exited",
    exitCode: 3,
    signal: null,
    peakBytes: 0,
    stdout: "héllo",
    stderr: "given\n",
  });
});

test("a missing program is an ending, not an exception", async () => {
  expect(await run({ command: "no-such-program", args: [] })).toMatchObject({ ending: "not-started", exitCode: null });
});

test("input that the program never reads does no harm", async () => {
  expect(await runScript("", { input: "x".repeat(5_000_000) })).toMatchObject({ exitCode: 0 });
});

test("a flood of output keeps its start and its end", async () => {
  const { stdout } = await runScript('process.stdout.write("start" + "x".repeat(3e6) + "end")', {
    maxOutputBytes: 20,
  });
  expect(stdout).toBe("startxxxxx\n…\nxxxxxxxend");
});

test("quoted words pass through the shell unchanged", async () => {
  const words = ["a b", "it's", "$(echo x)", "`x`", "a&b|c;d", "%PATH%", "*", "é", "", "back\\"];
  const line = [process.execPath, "-p", "JSON.stringify(process.argv.slice(1))", ...words].map((word) =>
    shellWord(word),
  );
  expect(JSON.parse((await run({ command: line.join(" ") })).stdout)).toEqual(words);
});

test("cmd.exe is given no % inside quotes", () => {
  expect(shellWord("a %PATH% & b", "win32")).toBe('"a "^%"PATH"^%" & b"');
});

test("a program that never ends times out", async () => {
  expect(await runScript("setInterval(() => {}, 1000)", { timeoutMs: 200 })).toMatchObject({ ending: "timed-out" });
});

test.each(["{}", "{ detached: true }"])(
  "stopping a program kills a stubborn child started with %s",
  async (options) => {
    const [cwd, controller] = [tempFolder(), new AbortController()];
    const running = runScript(startsChild(options), { cwd, signal: controller.signal });
    const pid = await childOf(cwd);
    controller.abort();
    expect(await running).toMatchObject({ ending: "aborted", exitCode: null });
    await eventually(() => !isRunning(pid));
  },
);

test.skipIf(onWindows)("a child left in the background neither delays the result nor survives", async () => {
  const cwd = tempFolder();
  const exitOnceStarted = 'setInterval(() => fs.existsSync("pid") && process.exit(0), 10)';
  expect(await runScript(startsChild('{ stdio: "inherit" }') + exitOnceStarted, { cwd })).toMatchObject({
    exitCode: 0,
  });
  const pid = await childOf(cwd);
  await eventually(() => !isRunning(pid));
});

test.skipIf(onWindows)("a program that a signal ends has no exit code", async () => {
  expect(await runScript('process.kill(process.pid, "SIGKILL")')).toMatchObject({ ending: "killed", exitCode: null });
});

test.skipIf(process.platform === "win32")("a program that eats memory is ended", async () => {
  const script = "const kept = []; setInterval(() => kept.push(Buffer.alloc(2 ** 24, 1)), 20)";
  expect(await runScript(script, { maxMemoryBytes: 2 ** 27 })).toMatchObject({ ending: "out-of-memory" });
});
