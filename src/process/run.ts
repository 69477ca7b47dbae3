// Runs another program so that it cannot hang us, flood us, or outlive us.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import crossSpawn from "cross-spawn";
import { messageOf } from "../model/errors.js";
import { type ProcessTree, watchTree } from "./tree.js";

export interface ProcessCall {
  /** A program if `args` is given, and otherwise a line for the shell: `sh`, or `cmd.exe` on Windows. */
  command: string;
  args?: readonly string[];
  cwd: string;
  /** The whole environment; nothing is inherited. */
  env: NodeJS.ProcessEnv;
  /** Standard input, which is then closed. */
  input?: string;
  timeoutMs: number;
  /** For all its processes together. */
  maxMemoryBytes?: number;
  /** For each stream. Past it, the start and the end are kept. */
  maxOutputBytes?: number;
  signal?: AbortSignal;
  /** A file to touch if we are killed while the program runs, so that a later run knows when. Not on Windows. */
  heartbeatFile?: string;
}

type CutShort = "timed-out" | "out-of-memory" | "aborted";

export interface ProcessResult {
  /** `killed` is by a signal that we did not send. After `not-started`, `stderr` says why. */
  ending: "exited" | "killed" | CutShort | "not-started";
  /** Null unless it `exited`. */
  exitCode: number | null;
  /** Null unless it was `killed`. */
  signal: NodeJS.Signals | null;
  /** The most memory that its processes were seen to hold together. 0 without `maxMemoryBytes`, and on Windows. */
  peakBytes: number;
  stdout: string;
  stderr: string;
}

const MAX_OUTPUT_BYTES = 1024 * 1024;
/** How long a process gets to end by itself once asked, and its pipes to drain once it has. */
const GRACE_MS = 1000;
/** Measuring memory reads every process of the machine, so it is done less often while the limit is far off. */
const [MIN_POLL_MS, MAX_POLL_MS] = [250, 1500];
/** About as fast as a runaway loop can allocate. */
const GROWTH_BYTES_PER_MS = 2 * 1024 * 1024;

/** Never rejects. By the time it resolves, the processes that the command started have been ended too. */
export async function runProcess(call: ProcessCall): Promise<ProcessResult> {
  if (call.signal?.aborted) return withoutRunning("aborted", "");
  let child: ChildProcessWithoutNullStreams;
  try {
    child = start(call);
    if (child.pid === undefined) await once(child, "spawn");
  } catch (error) {
    return withoutRunning("not-started", messageOf(error));
  }
  const limit = call.maxOutputBytes ?? MAX_OUTPUT_BYTES;
  const [stdout, stderr] = [new Capture(child.stdout, limit), new Capture(child.stderr, limit)];
  // A program may end without reading its input.
  child.stdin.on("error", () => {}).end(call.input ?? "");
  const tree = watchTree(child, call.env, call.heartbeatFile);
  const ending = await supervise(child, tree, call);
  return {
    ending,
    exitCode: ending === "exited" ? child.exitCode : null,
    signal: ending === "killed" ? child.signalCode : null,
    peakBytes: tree.peakBytes,
    stdout: stdout.text(),
    stderr: stderr.text(),
  };
}

function withoutRunning(ending: ProcessResult["ending"], stderr: string): ProcessResult {
  return { ending, exitCode: null, signal: null, peakBytes: 0, stdout: "", stderr };
}

function start({ command, args, cwd, env }: ProcessCall): ChildProcessWithoutNullStreams {
  const isWindows = process.platform === "win32";
  // Detached, a child leads a process group of its own. On Windows it would open a console instead.
  const options = { cwd, env, detached: !isWindows, windowsHide: true };
  // cross-spawn starts a batch file, such as one of npm's shims, through `cmd.exe` with its arguments escaped.
  return (
    args ? crossSpawn(command, args, options) : spawn(command, { ...options, shell: true })
  ) as ChildProcessWithoutNullStreams;
}

async function supervise(
  child: ChildProcessWithoutNullStreams,
  tree: ProcessTree,
  call: ProcessCall,
): Promise<ProcessResult["ending"]> {
  const exited = new Promise<"exited" | "killed">((resolve) =>
    child.once("exit", (code) => resolve(code === null ? "killed" : "exited")),
  );
  const drained = new Promise((resolve) => child.once("close", resolve));
  const atMostGrace = (event: Promise<unknown>) => Promise.race([event, sleep(GRACE_MS, null, { ref: false })]);

  const ending = await unlessCutShort(exited, tree, call);
  if (ending === "timed-out" || ending === "aborted") {
    tree.askToEnd();
    await atMostGrace(exited);
  }
  tree.kill();
  // A daemon that left the tree may hold the pipes open for ever.
  await atMostGrace(drained);
  child.stdout.destroy();
  child.stderr.destroy();
  return ending;
}

function unlessCutShort<Value>(
  event: Promise<Value>,
  tree: ProcessTree,
  { timeoutMs, maxMemoryBytes, signal }: ProcessCall,
): Promise<Value | CutShort> {
  return new Promise((resolve) => {
    const settle = (value: Value | CutShort): void => {
      clearTimeout(timer);
      clearTimeout(poll);
      signal?.removeEventListener("abort", abort);
      resolve(value);
    };
    const abort = (): void => settle("aborted");
    const timer = setTimeout(() => settle("timed-out"), Math.max(0, timeoutMs));
    const checkMemory = (): void => {
      const spareBytes = (maxMemoryBytes ?? 0) - tree.measureMemory();
      if (spareBytes < 0) settle("out-of-memory");
      else
        poll = setTimeout(checkMemory, Math.min(MAX_POLL_MS, Math.max(MIN_POLL_MS, spareBytes / GROWTH_BYTES_PER_MS)));
    };
    let poll = maxMemoryBytes ? setTimeout(checkMemory, MIN_POLL_MS) : undefined;
    signal?.addEventListener("abort", abort);
    void event.then(settle);
  });
}

/** Keeps the start and the end, which is where programs say what went wrong. */
class Capture {
  private readonly head: Buffer[] = [];
  private tail: Buffer = Buffer.alloc(0);
  private size = 0;

  constructor(
    stream: Readable,
    private readonly limit: number,
  ) {
    stream.on("data", (chunk: Buffer) => this.add(chunk));
  }

  text(): string {
    const gap = Buffer.from(this.size > this.limit ? "\n…\n" : "");
    return Buffer.concat([...this.head, gap, this.tail]).toString();
  }

  private add(chunk: Buffer): void {
    const tailLimit = Math.min(Math.ceil(this.limit / 2), 64 * 1024);
    const room = Math.max(0, this.limit - tailLimit - this.size);
    this.size += chunk.length;
    if (room > 0) this.head.push(chunk.subarray(0, room));
    if (chunk.length > room) this.tail = Buffer.concat([this.tail, chunk.subarray(room)]).subarray(-tailLimit);
  }
}
