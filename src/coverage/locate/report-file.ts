// A report on disk, before it is read.
import { type Dirent, readdirSync, type Stats, statSync } from "node:fs";
import { join, sep } from "node:path";
import { pathInside } from "../../util/paths.js";
import { compareText } from "../../util/text.js";

export interface ReportFile {
  /** Absolute. */
  location: string;
  /** Repository-relative or, outside the repository, absolute; with `/` either way. */
  path: string;
  /** "" when its entry in `coverage-file` names none. */
  suite: string;
  modifiedAt: number;
}

export function reportFileAt(root: string, location: string, suite: string): ReportFile {
  const path = pathInside(root, location) ?? location.replaceAll(sep, "/");
  return { location, path, suite, modifiedAt: statsOf(location)?.mtimeMs ?? 0 };
}

export function statsOf(location: string): Stats | null {
  try {
    return statSync(location);
  } catch {
    return null;
  }
}

/**
 * The files below a folder, relative to it and in order. `enters` picks the folders to look into. Links to folders
 * are not followed, since they can form loops.
 */
export function* filesBelow(top: string, enters: (folder: string) => boolean, folder = ""): Generator<string> {
  for (const entry of entriesOf(join(top, folder))) {
    const path = folder + entry.name;
    if (entry.isFile() || (entry.isSymbolicLink() && statsOf(join(top, path))?.isFile())) yield path;
    else if (entry.isDirectory() && entry.name !== "node_modules" && entry.name !== ".git" && enters(path))
      yield* filesBelow(top, enters, `${path}/`);
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
  } catch {
    return [];
  }
}
