// What the hook and the MCP server keep between checks of one working tree. Losing any of it only costs time.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type * as z from "zod";
import type { Context } from "../../pipeline/context.js";
import { compareText, parseJson } from "../../util/text.js";
import { digestOf, replaceFile } from "../../worktree/files.js";
import { stateFolder, takeLock } from "../../worktree/lock.js";
import type { TreeState } from "./tree-state.js";
import { readTreeState } from "./tree-state.js";

declare const VERSION: string;

/** A claim ends with its process. This only bounds the wait for one in another container. */
const LOCK_MS = 2 * 60 * 60_000;

const digestOfJson = (value: unknown): string => digestOf(Buffer.from(JSON.stringify(value)));

export class Memory {
  private constructor(
    readonly context: Context,
    /** As it was when the memory was opened. */
    readonly tree: TreeState,
    /** The start of its files' paths. Null if the git folder cannot be written. */
    private readonly stem: string | null,
  ) {}

  /**
   * Calls `work` while no other agent's check runs in this working tree. A host that has the hook registered twice may
   * start both at once, and the second then finds what the first has saved.
   * @param timeUp Ends the wait for another check.
   */
  static async open<Value>(
    context: Context,
    timeUp: AbortSignal,
    work: (memory: Memory) => Promise<Value>,
  ): Promise<Value> {
    const { git, cwd, options, given, env, progress } = context;
    const signal = AbortSignal.any([context.signal, timeUp]);
    const folder = join(await stateFolder(git), "agents");
    const onWait = (): void => progress("Waiting for an earlier check of this working tree.");
    const lock = await takeLock(folder, LOCK_MS, { env, signal, onWait }).catch(() => signal.throwIfAborted());
    try {
      // Agents that are registered with other flags do not overwrite each other's records.
      const flags = [...given].filter((key) => key !== "base" && key !== "workingDirectory").sort(compareText);
      const name = digestOfJson([cwd, flags.map((key) => [key, options[key]])]).slice(0, 16);
      return await work(new Memory(context, await readTreeState(context), lock ? join(folder, name) : null));
    } finally {
      lock?.release();
    }
  }

  /** Equal while testwarden's version, the base and the options are. */
  get settings(): unknown {
    const { scope, options } = this.context;
    return [VERSION, { ...options, base: this.tree.base, workingDirectory: scope }];
  }

  /** Undefined unless the record was written under an equal key. */
  read<Schema extends z.ZodType>(record: string, key: unknown, schema: Schema): z.output<Schema> | undefined {
    if (this.stem === null) return undefined;
    try {
      const stored = Object(parseJson(readFileSync(`${this.stem}.${record}.json`, "utf8")));
      return stored.key === digestOfJson(key) ? schema.parse(stored.value) : undefined;
    } catch {
      return undefined;
    }
  }

  write(record: string, key: unknown, value: unknown): void {
    if (this.stem === null) return;
    try {
      replaceFile(`${this.stem}.${record}.json`, Buffer.from(JSON.stringify({ key: digestOfJson(key), value })));
    } catch {
      // The next check does the work again.
    }
  }
}
