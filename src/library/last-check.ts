// Remembers how the last check for a coding agent came out, so that the stop hook need not repeat it on the same files.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { discoverReports } from "../coverage/locate/discover.js";
import { filesBelow } from "../coverage/locate/files.js";
import { expand, namedReports } from "../coverage/locate/named.js";
import { readWorktreeChange } from "../git/change.js";
import type { Workspace } from "../git/workspace.js";
import { openWorkspace } from "../git/workspace.js";
import { resultSchema } from "../model/result-schema.js";
import { localComparison } from "../pipeline/change.js";
import type { Context } from "../pipeline/context.js";
import { pathInside } from "../util/paths.js";
import { compareText, parseJson } from "../util/text.js";
import { digestOf, fingerprintOf, replaceFile, statOf } from "../worktree/files.js";
import { stateFolder, takeLock } from "../worktree/lock.js";

declare const VERSION: string;

const outcomeSchema = z.union([
  z.object({ result: resultSchema }),
  z.object({
    failure: z.object({
      id: z.string(),
      problem: z.string(),
      remedy: z.string(),
      output: z.array(z.string()).readonly(),
    }),
  }),
]);
const recordSchema = z.object({ version: z.literal(1), key: z.string(), outcome: outcomeSchema });

export type CheckOutcome = z.output<typeof outcomeSchema>;

/** The working tree, as far as it differs from the base. A commit or `git add` changes nothing in it. */
export interface TreeState {
  base: string;
  workspace: Workspace;
  /** Each path that differs, with a fingerprint of what stands there. */
  files: Map<string, string>;
}

/** A claim ends with its process. This only bounds the wait for one in another container. */
const LOCK_MS = 2 * 60 * 60_000;

export async function readTreeState(context: Context): Promise<TreeState> {
  const { git } = context;
  const [{ base }, workspace] = await Promise.all([localComparison(context), openWorkspace(git)]);
  const { paths } = await readWorktreeChange(git, base, workspace);
  const names = paths.flatMap(({ path, oldPath }) => (oldPath ? [path, oldPath] : path)).sort(compareText);
  return { base, workspace, files: new Map(names.map((path) => [path, fingerprintOf(join(git.root, path))])) };
}

/** The size and time of each coverage report. Git usually ignores them, so they are no part of the tree's state. */
export async function stampReports({ git, cwd, scope, options }: Context, workspace: Workspace): Promise<string> {
  const reports =
    options.coverageFile.length === 0
      ? await discoverReports(workspace, scope, pathInside(git.root, cwd) ?? "")
      : ((await namedReports(git.root, cwd, options.coverageFile).catch(() => null))?.files ?? []);
  return stampFiles(reports.map(({ location }) => location));
}

const stampFiles = (files: readonly string[]): string =>
  JSON.stringify(files.map((file) => [file, statOf(file)?.size, statOf(file)?.mtimeMs]));

export class LastCheck {
  private constructor(
    private readonly context: Context,
    private readonly file: string,
    private readonly before: { tree: TreeState; inputs: string },
  ) {}

  /**
   * Calls `work` while no other agent's check runs in this working tree. A host that has the hook registered twice may
   * start both at once, and the second then finds what the first has saved.
   */
  static async open<Value>(context: Context, work: (last: LastCheck | null) => Promise<Value>): Promise<Value> {
    const { git, cwd, options, given, env, signal, progress } = context;
    const folder = join(await stateFolder(git), "agents");
    const onWait = (): void => progress("Waiting for another agent's check in this working tree.");
    // A git folder that cannot be written costs only the memory.
    const lock = await takeLock(folder, LOCK_MS, { env, signal, onWait }).catch(() => signal.throwIfAborted());
    if (!lock) return work(null);
    try {
      // Agents that are registered with other flags do not overwrite each other's record.
      const flags = [...given].filter((key) => key !== "base" && key !== "workingDirectory").sort(compareText);
      const name = digestOfJson([cwd, flags.map((key) => [key, options[key]])]).slice(0, 16);
      const tree = await readTreeState(context);
      return await work(
        new LastCheck(context, join(folder, `${name}.json`), { tree, inputs: await stampInputs(context, tree) }),
      );
    } finally {
      lock.release();
    }
  }

  /** Null if anything that bears on the outcome has changed since it was saved. */
  get(): CheckOutcome | null {
    const saved = statOf(this.file)
      ? recordSchema.safeParse(parseJson(readFileSync(this.file, "utf8"))).data
      : undefined;
    return saved?.key === this.keyOf(this.before.tree) ? saved.outcome : null;
  }

  /** Saves the outcome of a check that began after `open`, unless the code was edited while it ran. */
  async save(outcome: CheckOutcome): Promise<void> {
    const after = await readTreeState(this.context);
    if (await this.wasEdited(after)) return;
    try {
      replaceFile(this.file, Buffer.from(JSON.stringify({ version: 1, key: this.keyOf(after), outcome })));
    } catch {
      // The worst that follows is that the hook runs the check again.
    }
  }

  /** Test runs leave untracked reports and caches behind. Any other difference is someone's edit. */
  private async wasEdited({ base, workspace, files }: TreeState): Promise<boolean> {
    const { tree } = this.before;
    const paths = [...tree.files.keys(), ...files.keys()].filter((path) => tree.files.get(path) !== files.get(path));
    if (paths.length === 0) return base !== tree.base;
    const { classify } = (await import("../roles/classify.js")).createRoles(workspace, this.context.options);
    const isEdit = (path: string): boolean =>
      workspace.tracked.has(path) || /^(?:source|test)$/.test(classify(path).role);
    return base !== tree.base || paths.some(isEdit);
  }

  private keyOf({ base, files }: TreeState): string {
    const { scope, options } = this.context;
    const settings = { ...options, base, workingDirectory: scope };
    return digestOfJson([VERSION, settings, [...files], this.before.inputs]);
  }
}

/** The files that a check reads and does not make itself. */
async function stampInputs(context: Context, { workspace }: TreeState): Promise<string> {
  const { cwd, options } = context;
  const makesReports = options.coverageCommand !== null;
  const named = [
    options.baseline ?? [],
    options.testMap ?? [],
    makesReports ? [] : [...options.testResults, ...options.metricsFile],
  ];
  const files = await Promise.all(named.flat().map((pattern) => expand(cwd, pattern, filesInFolder)));
  return stampFiles(files.flat()) + (makesReports ? "" : await stampReports(context, workspace));
}

const filesInFolder = async (folder: string): Promise<string[]> =>
  Array.from(
    filesBelow(folder, () => true),
    (path) => join(folder, path),
  );

const digestOfJson = (value: unknown): string => digestOf(Buffer.from(JSON.stringify(value)));
