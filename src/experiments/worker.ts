// A worker runs tests in one tree, in any of the ways that a harness allows.
import type { Instrumented } from "../instrument/instrumented.js";
import { ColdRunner } from "../runners/cold.js";
import { GoRunner } from "../runners/go/runner.js";
import { ProbeChannel } from "../runners/protocol.js";
import type { Runner, RunRequest, RunResult } from "../runners/runner.js";
import type { Harness, RunnerSetting } from "../runners/setting.js";
import { WarmRunner } from "../runners/warm.js";
import type { Tree } from "../trees/tree.js";
import type { FileEdits } from "../worktree/editor.js";
import type { Edit, Original } from "./variant.js";
import { applyEdits, NoAnswer } from "./variant.js";

/**
 * - `shared`: the runner stays warm, and test files share its worker processes.
 * - `warm`: the runner stays warm, or its binaries are built once.
 * - `switched`: the command starts afresh, on code with the switches built in.
 * - `plain`: the command starts afresh, on edited code. It is the reference for the others.
 */
export type Way = "shared" | "warm" | "switched" | "plain";

/** The fastest first. */
export function waysFor({ command: { runners } }: Harness, platform = process.platform): Way[] {
  const [only] = runners.length === 1 ? runners : [];
  if (only?.probe === "go") return ["warm", "plain"];
  // pytest stays warm by forking.
  const staysWarm = only?.staysWarm && !(only.probe === "python" && platform === "win32");
  const warm: Way[] = !staysWarm ? [] : only.id === "vitest" ? ["shared", "warm"] : ["warm"];
  return runners.some(({ probe }) => probe && probe !== "go") ? [...warm, "switched", "plain"] : ["plain"];
}

/** A warm runner of JavaScript loads the sources again for each run. The others have loaded or compiled them for good. */
export const loadsAfresh = ({ command }: Harness, way: Way): boolean =>
  way === "plain" || way === "switched" || command.runners[0]?.probe === "node";

export interface Trial extends RunRequest {
  harness: Harness;
  way: Way;
  edits: readonly Edit[];
}

export interface Worker {
  /** Throws `NoAnswer` if someone else has acted on the tree. */
  run(trial: Trial): Promise<RunResult>;
  /** Clears whatever earlier runs may have left: files, processes and warm runners. */
  reset(): Promise<void>;
}

/** What the tests run on, besides a trial's own edits. */
export interface Code {
  instrumented: Instrumented;
  /** In place for every run. */
  edits: readonly Edit[];
  read(path: string): string | null;
}

export class TreeWorker implements Worker {
  private readonly channel: ProbeChannel;
  private readonly runners = new Map<Harness, Map<Way, { runner: Runner; files: FileEdits }>>();
  private served: object | null = null;

  constructor(
    readonly tree: Tree,
    private code: Code,
    checkout: string,
    private readonly env: NodeJS.ProcessEnv,
    private readonly signal: AbortSignal,
  ) {
    this.channel = new ProbeChannel(tree.scratch, tree.root, checkout);
  }

  async run({ harness, way, edits, ...request }: Trial): Promise<RunResult> {
    this.signal.throwIfAborted();
    const files = this.filesFor(way, edits);
    await this.tree.apply(files);
    this.throwIfDisturbed();
    const entry = await this.runnerFor(harness, way, files);
    const edited = [...new Set([...files.keys(), ...entry.files.keys()])].filter(
      (path) => files.get(path) !== entry.files.get(path),
    );
    entry.files = files;
    const result = await entry.runner.run(request, edited);
    this.signal.throwIfAborted();
    this.throwIfDisturbed();
    return result;
  }

  async reset(): Promise<void> {
    await this.stop();
    await this.tree.reset();
  }

  async switchTo(code: Code): Promise<void> {
    // A warm runner has listed the test files for good.
    const addsFiles = [...this.code.edits, ...code.edits].some(({ file }) => file.text === null);
    const loadsAllAfresh = [...this.runners].every(([harness, ways]) =>
      [...ways.keys()].every((way) => loadsAfresh(harness, way)),
    );
    if (addsFiles || !loadsAllAfresh) await this.stop();
    this.code = code;
  }

  async stop(): Promise<void> {
    for (const ways of this.runners.values()) for (const { runner } of ways.values()) await runner.stop();
    this.runners.clear();
  }

  private filesFor(way: Way, edits: readonly Edit[]): FileEdits {
    const build = way === "plain" ? null : this.code.instrumented.buildFor(this.channel.folder);
    if (this.served !== build) this.channel.servePython(build?.served ?? {});
    this.served = build;
    const instrumented = [...(build?.written.keys() ?? [])].map(
      (path): Original => ({ path, text: this.code.read(path) }),
    );
    for (const { path, text } of [...instrumented, ...[...this.code.edits, ...edits].map(({ file }) => file)])
      if (!this.tree.admit(path, text)) throw new NoAnswer({ cause: "edited", path });
    return new Map([...(build?.written ?? []), ...applyEdits(this.code.edits), ...applyEdits(edits)]);
  }

  private async runnerFor(harness: Harness, way: Way, files: FileEdits): Promise<{ runner: Runner; files: FileEdits }> {
    const ways = this.runners.get(harness) ?? new Map<Way, { runner: Runner; files: FileEdits }>();
    this.runners.set(harness, ways);
    const known = ways.get(way);
    if (known) return known;
    if (way === "warm") await ways.get("shared")?.runner.stop();
    const setting: RunnerSetting = {
      harness,
      channel: this.channel,
      // ts-node would check the types of the instrumented code's callers.
      env: this.tree.adapt(way === "plain" ? this.env : { ...this.env, TS_NODE_TRANSPILE_ONLY: "true" }),
      signal: this.signal,
      heartbeatFile: this.tree.heartbeatFile,
    };
    const entry = { runner: createRunner(setting, way), files };
    ways.set(way, entry);
    return entry;
  }

  private throwIfDisturbed(): void {
    const disturbance = this.tree.findDisturbance();
    if (disturbance) throw new NoAnswer(disturbance);
  }
}

function createRunner(setting: RunnerSetting, way: Way): Runner {
  if (way === "plain" || way === "switched") return new ColdRunner(setting);
  return setting.harness.command.runners[0]?.probe === "go"
    ? new GoRunner(setting)
    : new WarmRunner(setting, way === "shared");
}
