// Starts the user's command once. Its probe takes over the runner's main loop, and runs one plan after another.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import type { AddressInfo, Socket } from "node:net";
import { createServer } from "node:net";
import { totalmem } from "node:os";
import type { ProcessResult } from "../process/run.js";
import { interpret } from "./cold.js";
import { outputLines } from "./command/output.js";
import type { Server } from "./protocol.js";
import type { Runner, RunRequest, RunResult } from "./runner.js";
import { emptyResult } from "./runner.js";
import type { RunnerSetting } from "./setting.js";
import { runCommand } from "./setting.js";

/** A runner's memory grows with each run, Jest's by 8 MB, so it starts afresh after this many. */
const MAX_RUNS = 200;
/** How long a runner gets for its own teardown. */
const STOP_MS = 3000;
const MAX_TIMER_MS = 2 ** 31 - 1;

interface Session {
  server: Server;
  socket: Socket;
  ended: Promise<ProcessResult>;
  controller: AbortController;
  runs: number;
}

export class WarmRunner implements Runner {
  private session: Session | null = null;

  /** @param keepsWorkers Test files may share a worker process. */
  constructor(
    private readonly setting: RunnerSetting,
    private readonly keepsWorkers: boolean,
  ) {}

  async run(request: RunRequest, edited: readonly string[]): Promise<RunResult> {
    if (this.session && (this.session.runs >= MAX_RUNS || this.session.socket.destroyed)) await this.stop();
    const session = this.session ?? (await this.start(request));
    if ("status" in session) return session;
    const { channel, harness } = this.setting;
    channel.writePlan(request, session.server, session.runs++ > 0 ? edited : []);

    const started = performance.now();
    const done = new Promise<"done">((resolve) => session.socket.once("data", () => resolve("done")));
    session.socket.write("run\n");
    const ending = await raceWithTimer(request.limitMs, done, session.ended);
    const ms = performance.now() - started;
    if (ending !== "done") await this.stop(0);
    const events = channel.readEvents();
    const result = { ...emptyResult("timeout"), tests: events.tests, hits: events.hits, ms };
    if (events.reachedHitLimit) return { ...result, status: "endless-loop" };
    if (ending === "timeout") return result;
    // A variant can end the whole process, as with `process.exit`, and then the tests did not pass.
    if (ending !== "done") return { ...result, ...interpret({ ...ending, exitCode: 1 }, events, harness.output) };
    if (events.failures.length > 0) return { ...result, status: "failed", failures: events.failures };
    return { ...result, status: events.tests.some(({ status }) => status === "passed") ? "passed" : "no-tests" };
  }

  async stop(graceMs = STOP_MS): Promise<void> {
    const { session } = this;
    this.session = null;
    if (!session) return;
    session.socket.end();
    await raceWithTimer(graceMs, session.ended);
    session.controller.abort();
    await session.ended;
    session.socket.destroy();
  }

  private async start(request: RunRequest): Promise<Session | RunResult> {
    const listener = createServer().listen(0, "127.0.0.1");
    await once(listener, "listening");
    const { port } = listener.address() as AddressInfo;
    const server = { port, token: randomUUID(), keepsWorkers: this.keepsWorkers };
    const connected = new Promise<Socket>((resolve) =>
      listener.on("connection", (socket) => {
        socket.on("error", () => {}).setNoDelay();
        socket.once("data", (data) => (String(data).trim() === server.token ? resolve(socket) : socket.destroy()));
      }),
    );

    // What runs while the tests are collected is recorded, and no variant is on yet.
    this.setting.channel.writePlan({ ...request, tests: "all", switches: [], records: true }, server);
    const controller = new AbortController();
    const signal = AbortSignal.any([controller.signal, this.setting.signal]);
    const ended = runCommand(this.setting, [], { timeoutMs: MAX_TIMER_MS, maxMemoryBytes: totalmem() / 2, signal });
    const socket = await raceWithTimer(request.startLimitMs, connected, ended);
    listener.close();
    if (socket !== "timeout" && !("ending" in socket)) {
      this.session = { server, socket, ended, controller, runs: 0 };
      return this.session;
    }
    controller.abort();
    const { stdout, stderr } = await ended;
    return emptyResult(socket === "timeout" ? socket : "not-started", outputLines(stdout, stderr));
  }
}

async function raceWithTimer<Events extends Promise<unknown>[]>(
  ms: number,
  ...events: Events
): Promise<Awaited<Events[number]> | "timeout"> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<"timeout">((resolve) => {
    timer = setTimeout(() => resolve("timeout"), ms);
  });
  return Promise.race([...events, timeout]).finally(() => clearTimeout(timer)) as Promise<Awaited<Events[number]>>;
}
