// Inputs for the pure stages.
import { withHunks } from "../../src/git/line-diff.js";
import type { Workspace } from "../../src/git/workspace.js";
import { DEFAULT_OPTIONS, type Options } from "../../src/options/schema.js";

/** Pairs of texts with their hunks. */
export const diffed = (pairs) => withHunks(pairs, process.env);

export const optionsWith = (given: Partial<Options> = {}): Options => ({ ...DEFAULT_OPTIONS, ...given });

/** A workspace whose files are all tracked and held in memory. */
export function workspaceOf(files: Record<string, string>, rest: Partial<Workspace> = {}): Workspace {
  const paths = Object.keys(files);
  const read = (path, maxBytes) => (Object.hasOwn(files, path) ? files[path].slice(0, maxBytes) : null);
  return { root: "/repo", paths, tracked: new Set(paths), links: new Map(), marks: new Map(), read, ...rest };
}
