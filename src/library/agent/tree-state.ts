// The working tree, as far as it differs from the base. A commit or `git add` changes nothing in it.
import { join } from "node:path";
import { readWorktreeChange } from "../../git/change.js";
import type { Change } from "../../git/diff.js";
import type { Workspace } from "../../git/workspace.js";
import { openWorkspace } from "../../git/workspace.js";
import { localComparison } from "../../pipeline/change.js";
import type { Context } from "../../pipeline/context.js";
import type { Classify } from "../../roles/conventions.js";
import { compareText } from "../../util/text.js";
import { fingerprintOf } from "../../worktree/files.js";

/** Each path that differs from the base, with a fingerprint of what stands there. */
export type Fingerprints = ReadonlyMap<string, string>;

export interface TreeState {
  base: string;
  workspace: Workspace;
  change: Change;
  files: Fingerprints;
}

export async function readTreeState(context: Context): Promise<TreeState> {
  const { git } = context;
  const [{ base }, workspace] = await Promise.all([localComparison(context), openWorkspace(git)]);
  const change = await readWorktreeChange(git, base, workspace);
  const names = change.paths.flatMap(({ path, oldPath }) => (oldPath ? [path, oldPath] : path)).sort(compareText);
  return { base, workspace, change, files: new Map(names.map((path) => [path, fingerprintOf(join(git.root, path))])) };
}

export const differingPaths = (a: Fingerprints, b: Fingerprints): string[] =>
  [...new Set([...a.keys(), ...b.keys()])].filter((path) => a.get(path) !== b.get(path));

/** It is loaded late, since a stop that runs nothing has no use for it. */
export async function classifierFor({ options }: Context, { workspace }: TreeState): Promise<Classify> {
  return (await import("../../roles/classify.js")).createRoles(workspace, options).classify;
}

export interface Edits {
  tree: TreeState;
  /** The sources and tests that differ. */
  code: string[];
  /** Nothing differs but what test runs leave behind: untracked reports and caches. */
  isSame: boolean;
}

/** What has happened to the working tree since an earlier state. */
export async function findEdits(context: Context, before: TreeState): Promise<Edits> {
  const tree = await readTreeState(context);
  const paths = differingPaths(before.files, tree.files);
  const classify = paths.length > 0 ? await classifierFor(context, tree) : null;
  const code = paths.filter((path) => /^(?:source|test)$/.test(classify?.(path).role ?? ""));
  const isTracked = (path: string): boolean => tree.workspace.tracked.has(path);
  return { tree, code, isSame: tree.base === before.base && code.length === 0 && !paths.some(isTracked) };
}
