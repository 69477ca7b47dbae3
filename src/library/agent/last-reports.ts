// Remembers which files `coverage-command` last ran on, so that it runs again only if its reports could differ.
import * as z from "zod";
import type { Result } from "../../model/result.js";
import { editTimes } from "../../worktree/edit-times.js";
import type { Memory } from "./memory.js";
import { stampFiles, stampReports } from "./stamps.js";
import type { TreeState } from "./tree-state.js";
import { classifierFor, differingPaths } from "./tree-state.js";

const pairs = z.array(z.tuple([z.string(), z.string()]));

const recordSchema = z.object({
  startedAt: z.number(),
  files: pairs,
  /** The texts of the changed test files. */
  tests: pairs,
  stamps: z.array(z.string()),
  /** The sources with changed lines that never ran. */
  withGaps: z.array(z.string()),
});

type Measurement = z.output<typeof recordSchema>;

/** What the command writes. */
interface Outputs {
  reports: string[];
  results: string[];
  metrics: string[];
}

export class LastReports {
  private readonly startedAt = Date.now();

  private constructor(
    private readonly memory: Memory,
    private readonly tree: TreeState,
    private readonly before: Outputs,
    /** Undefined if there is none, or if its reports have been touched since. */
    private readonly last: Measurement | undefined,
  ) {}

  static async open(memory: Memory, tree: TreeState): Promise<LastReports> {
    const outputs = await stampOutputs(memory, tree);
    const last = memory.read("reports", memory.settings, recordSchema);
    return new LastReports(memory, tree, outputs, String(last?.stamps) === String(allOf(outputs)) ? last : undefined);
  }

  /**
   * The test files that have gained tests since the reports were written, if that is all that has changed.
   * Null if the command must run.
   * @param isJudged Whether the check is about this source.
   */
  async findAddedTests(isJudged: (path: string) => boolean): Promise<string[] | null> {
    const { last, tree } = this;
    const { context } = this.memory;
    if (!last) return null;
    const [classify, editedAt] = await Promise.all([classifierFor(context, tree), editTimes(context.git)]);
    // A source that was edited and put back would count as newer than its report.
    const isNewer = (path: string): boolean => classify(path).role === "source" && editedAt(path) > last.startedAt;
    if ([...tree.files.keys()].some(isNewer)) return null;
    const [files, texts] = [new Map(last.files), new Map(last.tests)];
    const edited = differingPaths(files, tree.files);
    if (edited.length === 0) return [];
    if (last.withGaps.some(isJudged) || edited.some((path) => classify(path).role !== "test")) return null;

    const changes = await tree.change.read(tree.change.paths.filter(({ path }) => edited.includes(path)));
    const sinceThen = changes.map((change) => ({ ...change, before: texts.get(change.path) ?? change.before }));
    const { onlyAddsTests } = await import("./added-tests.js");
    return changes.length === edited.length && (await onlyAddsTests(sinceThen, context.env)) ? edited : null;
  }

  /** After a check that ran the command, and during which nobody edited the code. */
  async save(result: Result, after: TreeState): Promise<void> {
    const { context } = this.memory;
    const outputs = await stampOutputs(this.memory, after);
    // A check with the command leaves out older files that nobody named. One without it would read them.
    const old = new Set([
      ...(context.options.coverageFile.length > 0 ? [] : this.before.reports),
      ...this.before.results,
    ]);
    if (allOf(outputs).some((stamp) => old.has(stamp))) return;
    const classify = await classifierFor(context, after);
    const tests = [...after.files.keys()].filter((path) => classify(path).role === "test");
    this.write({
      startedAt: this.startedAt,
      files: [...after.files],
      tests: tests.map((path) => [path, after.workspace.read(path) ?? ""]),
      stamps: allOf(outputs),
      withGaps: result.files.filter(({ lines }) => lines?.uncovered.length).map(({ path }) => path),
    });
  }

  /** After a check without the command. Tests that run in the checkout rewrite the reports, which are then put back. */
  async keep(after: TreeState): Promise<void> {
    if (this.last) this.write({ ...this.last, stamps: allOf(await stampOutputs(this.memory, after)) });
  }

  private write(measurement: Measurement): void {
    this.memory.write("reports", this.memory.settings, measurement);
  }
}

const allOf = ({ reports, results, metrics }: Outputs): string[] => [...reports, ...results, ...metrics];

async function stampOutputs({ context }: Memory, { workspace }: TreeState): Promise<Outputs> {
  const [reports, results, metrics] = await Promise.all([
    stampReports(context, workspace),
    stampFiles(context, context.options.testResults),
    stampFiles(context, context.options.metricsFile),
  ]);
  return { reports, results, metrics };
}
