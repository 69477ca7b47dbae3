// The working tree: its files, their attributes and their text.
import { closeSync, constants, fstatSync, lstatSync, openSync, readSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { decodeSource } from "../util/encoding.js";
import { pathInside } from "../util/paths.js";
import type { Marks } from "./attributes.js";
import { linguistMarks } from "./attributes.js";
import type { Git } from "./git.js";

/** The checkout as the pure stages see it. Paths are repository-relative with `/`. */
export interface Workspace {
  /** The repository's top folder, absolute. */
  readonly root: string;
  /** Every file that git tracks, and the untracked ones that it does not ignore. */
  readonly paths: readonly string[];
  readonly tracked: ReadonlySet<string>;
  /** The symbolic links that git tracks, each with the repository path that it leads to. */
  readonly links: ReadonlyMap<string, string>;
  readonly marks: Marks;
  /**
   * A file's text with LF line ends, or only its first `maxBytes`. Not cached.
   * Null for what is missing, binary, a link, or larger than any source.
   */
  read(path: string, maxBytes?: number): string | null;
}

/** Larger files are data, whatever their name says. */
export const MAX_SOURCE_BYTES = 32 * 1024 * 1024;

export async function openWorkspace(git: Git): Promise<Workspace> {
  const entries = await git.fields(["ls-files", "-z", "-t", "--stage", "--others", "--exclude-standard"]);
  const links = new Map<string, string>();
  const tracked = new Set<string>();
  const untracked: string[] = [];
  for (const entry of entries) {
    const isTracked = !entry.startsWith("?");
    const path = entry.slice(isTracked ? entry.indexOf("\t") + 1 : "? ".length);
    const target = isTracked && entry.startsWith(LINK_MODE, 2) ? targetOf(git.root, path) : null;
    if (target) links.set(path, target);
    if (isTracked) tracked.add(path);
    // An untracked repository inside this one is listed as a folder.
    else if (!path.endsWith("/")) untracked.push(path);
  }
  const paths = [...untracked, ...tracked];
  const read = (path: string, maxBytes?: number): string | null => {
    const bytes = readBytes(join(git.root, path), maxBytes);
    return bytes && decodeSource(bytes);
  };
  const hasMarks = paths.some((path) => path.endsWith(".gitattributes") && read(path)?.includes("linguist-"));
  return { root: git.root, paths, tracked, links, marks: hasMarks ? await linguistMarks(git, paths) : new Map(), read };
}

const LINK_MODE = "120000";

function targetOf(root: string, link: string): string | null {
  try {
    return pathInside(root, realpathSync.native(join(root, link)));
  } catch {
    return null;
  }
}

export function isRegularFile(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
}

/** A regular file's bytes. Links are not followed, since a pull request can point one anywhere. */
export function readBytes(file: string, maxBytes = Number.POSITIVE_INFINITY): Buffer | null {
  let descriptor: number;
  try {
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  } catch {
    return null;
  }
  try {
    const stats = fstatSync(descriptor);
    const size = Math.min(stats.size, maxBytes);
    if (!stats.isFile() || size > MAX_SOURCE_BYTES) return null;
    const bytes = Buffer.allocUnsafe(size);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, size, 0));
  } finally {
    closeSync(descriptor);
  }
}
