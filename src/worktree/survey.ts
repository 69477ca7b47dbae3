// Everything that lies in the working tree, whether or not git knows it.
import type { Stats } from "node:fs";
import { existsSync, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Workspace } from "../git/workspace.js";
import { fileNameOf, inFolder } from "../util/paths.js";

export interface Entry {
  path: string;
  stats: Stats;
}

/** A file or folder that git ignores, with all that is in it. */
export interface IgnoredGroup {
  path: string;
  bytes: number;
  /** Null if it holds more than the limit, so that the rest was not looked at. */
  entries: Entry[] | null;
}

/** A folder comes before what it holds. */
export interface Survey {
  /** The tracked and untracked files, their folders, and the files of submodules. */
  own: Entry[];
  ignored: IgnoredGroup[];
  /** `node_modules` and Python's virtual environments. */
  dependencyFolders: string[];
}

/** Bytecode holds the path of its source, and a copy of `.git` would share the user's repository. */
const LEFT_OUT = [".git", "__pycache__"];
/** Copying a file costs about as much as this many bytes, however small it is. */
const BYTES_PER_FILE = 16 * 1024;

/** @param skipped An absolute folder to leave out. */
export function surveyWorktree({ root, paths }: Workspace, maxGroupBytes: number, skipped: string): Survey {
  const survey: Survey = { own: [], ignored: [], dependencyFolders: [] };
  const known = new Set(paths);
  const ownFolders = new Set<string>();
  for (let folder of paths)
    while (folder !== "" && !ownFolders.has(fileNameOf(folder).folder)) {
      folder = fileNameOf(folder).folder;
      ownFolders.add(folder);
    }

  function* entriesIn(folder: string): Generator<Entry> {
    for (const name of namesIn(join(root, folder)).filter((each) => !LEFT_OUT.includes(each))) {
      const path = inFolder(folder, name);
      const stats = join(root, path) === skipped ? undefined : lstatSync(join(root, path), { throwIfNoEntry: false });
      if (!stats || !(stats.isFile() || stats.isDirectory() || stats.isSymbolicLink())) continue;
      if (stats.isFile() || ownFolders.has(path) || !holdsDependencies(root, path)) yield { path, stats };
      else survey.dependencyFolders.push(path);
    }
  }

  function* withContents(entry: Entry): Generator<Entry> {
    yield entry;
    if (entry.stats.isDirectory()) for (const inner of entriesIn(entry.path)) yield* withContents(inner);
  }

  function groupOf(top: Entry): IgnoredGroup {
    const entries: Entry[] = [];
    let bytes = 0;
    for (const entry of withContents(top)) {
      entries.push(entry);
      bytes += Math.max(entry.stats.size, BYTES_PER_FILE);
      if (bytes > maxGroupBytes) return { path: top.path, bytes, entries: null };
    }
    return { path: top.path, bytes, entries };
  }

  function visit(folder: string): void {
    for (const entry of entriesIn(folder)) {
      if (known.has(entry.path)) for (const each of withContents(entry)) survey.own.push(each);
      else if (ownFolders.has(entry.path)) {
        survey.own.push(entry);
        if (entry.stats.isDirectory()) visit(entry.path);
      } else survey.ignored.push(groupOf(entry));
    }
  }
  visit("");
  return survey;
}

function holdsDependencies(root: string, path: string): boolean {
  const holds = (name: string): boolean => existsSync(join(root, path, name));
  return fileNameOf(path).name === "node_modules" ? holds(".") : holds("pyvenv.cfg") || holds("conda-meta");
}

/** Nothing for a folder that cannot be read, or that has just gone. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Differs once anything has written to the file, or replaced it. */
export const stampOf = (stats: Stats | undefined): string =>
  stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : "";
