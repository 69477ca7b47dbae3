// Remembers how the last check for a coding agent came out, so that it need not be repeated on the same files.
import * as z from "zod";
import { InputError } from "../../model/errors.js";
import type { Result } from "../../model/result.js";
import { resultSchema } from "../../model/result-schema.js";
import type { Memory } from "./memory.js";
import { stampFiles, stampReports } from "./stamps.js";
import type { TreeState } from "./tree-state.js";
import { findEdits } from "./tree-state.js";

const outcomeSchema = z.union([
  z.object({ result: resultSchema }),
  z.object({
    failure: z.object({ id: z.string(), problem: z.string(), remedy: z.string(), output: z.array(z.string()) }),
  }),
]);

/**
 * - `hook`: an outcome that the stop hook may answer with.
 * - `late`: one that came after its call had been answered, and waits for the next call.
 * - `partial`: one for which a call's time ran out.
 */
type Purpose = "hook" | "late" | "partial";

export class LastCheck {
  private constructor(
    private readonly memory: Memory,
    /** The files that a check reads and does not make itself. */
    private readonly inputs: readonly string[],
  ) {}

  static async open(memory: Memory): Promise<LastCheck> {
    const { context, tree } = memory;
    const { coverageCommand, baseline, testMap, testResults, metricsFile } = context.options;
    const given = await stampFiles(context, [baseline ?? [], testMap ?? []].flat());
    if (coverageCommand !== null) return new LastCheck(memory, given);
    const made = [stampFiles(context, [...testResults, ...metricsFile]), stampReports(context, tree.workspace)];
    return new LastCheck(memory, [...given, ...(await Promise.all(made)).flat()]);
  }

  /** Null if anything that bears on the outcome has changed since it was saved. */
  get(purpose: Purpose): Result | InputError | null {
    const saved = this.memory.read(purpose, this.keyOf(this.memory.tree), outcomeSchema);
    if (!saved || "result" in saved) return saved?.result ?? null;
    const { id, problem, remedy, output } = saved.failure;
    return new InputError(id, problem, remedy, output);
  }

  /** Saves the outcome of a check that began after `open`, unless the code was edited while it ran. */
  async save(purpose: Purpose, outcome: Result | InputError): Promise<void> {
    const { tree, isSame } = await findEdits(this.memory.context, this.memory.tree);
    const record = outcome instanceof InputError ? { failure: outcome } : { result: outcome };
    if (isSame) this.memory.write(purpose, this.keyOf(tree), record);
  }

  forget(purpose: Purpose): void {
    this.memory.write(purpose, null, null);
  }

  private keyOf({ files }: TreeState): unknown {
    return [this.memory.settings, [...files], this.inputs];
  }
}
