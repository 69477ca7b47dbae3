// Writes a copy of the working tree: its files, links to its dependencies, and a git folder of its own.
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import type { Git } from "../git/git.js";
import { pathInside } from "../util/paths.js";
import { copyIfReadable } from "../worktree/backup.js";
import type { Entry } from "../worktree/survey.js";
import { namesIn } from "../worktree/survey.js";

export interface Roots {
  checkout: string;
  copy: string;
}

/** Tools write these inside `node_modules`, so a copy gets its own. */
const CACHES = /^\.(?:cache|vite|vite-temp|vitest|tmp)$/;

/** Node also looks for packages in the folders above the checkout, so the copy lies below links to those. */
export function placeCopy(checkout: string, parent: string): string {
  const hoisted: string[] = [];
  for (let folder = checkout; folder !== dirname(folder); folder = dirname(folder))
    if (fs.existsSync(join(dirname(folder), "node_modules"))) hoisted.unshift(join(dirname(folder), "node_modules"));
  let folder = parent;
  for (const modules of hoisted) {
    folder = join(folder, "_");
    fs.mkdirSync(folder, { recursive: true });
    link(modules, join(folder, "node_modules"));
  }
  return join(folder, basename(checkout) || "root");
}

export function copyEntry({ checkout, copy }: Roots, { path, stats }: Entry): void {
  const [from, to] = [join(checkout, path), join(copy, path)];
  if (stats.isDirectory()) fs.mkdirSync(to, { recursive: true });
  else if (stats.isSymbolicLink()) copyLink({ checkout, copy }, path);
  // Build tools compare the times of their files.
  else if (copyIfReadable(from, to)) fs.utimesSync(to, stats.atimeMs / 1000, stats.mtimeMs / 1000);
}

/** A link into the checkout leads into the copy, and any other to where it led before. */
function copyLink({ checkout, copy }: Roots, path: string): void {
  const from = join(checkout, path);
  const written = fs.readlinkSync(from);
  const target = resolve(fs.realpathSync(dirname(from)), written);
  const inside = pathInside(checkout, target);
  const staysAsWritten = inside !== null && !isAbsolute(written) && process.platform !== "win32";
  link(staysAsWritten ? written : inside === null ? target : join(copy, inside), join(copy, path), target);
}

/** On Windows, a link to a file takes a privilege that a junction and a copy do not. */
function link(target: string, path: string, existing = target): void {
  const isWindowsFile = process.platform === "win32" && fs.statSync(existing, { throwIfNoEntry: false })?.isFile();
  if (isWindowsFile) fs.copyFileSync(existing, path);
  else fs.symlinkSync(target, path, "junction");
}

/** `node_modules` is linked package by package, so that the packages of a workspace can lead into the copy. */
export function linkDependencies(roots: Roots, folder: string): void {
  const [from, to] = [join(roots.checkout, folder), join(roots.copy, folder)];
  fs.mkdirSync(dirname(to), { recursive: true });
  if (!/(?:^|\/)node_modules(?:\/(?:@[^/]+|\.bin))?$/.test(folder)) {
    link(from, to);
    return;
  }
  fs.mkdirSync(to);
  for (const name of namesIn(from).filter((each) => !CACHES.test(each))) {
    const stats = fs.lstatSync(join(from, name));
    if (stats.isDirectory()) linkDependencies(roots, `${folder}/${name}`);
    else copyEntry(roots, { path: `${folder}/${name}`, stats });
  }
}

/** Returns a function that gives a copy its own index and refs. It reads the user's objects, and writes its own. */
export async function prepareGitCopy(git: Git): Promise<(copy: string) => void> {
  const folders = (await git.answer(["rev-parse", "--git-common-dir", "--git-dir"])) ?? "";
  const [common = "", own = ""] = folders.split(/\r?\n/).map((folder) => resolve(git.root, folder));
  const isOwn = (name: string): boolean => /^(?:HEAD|index|sharedindex\..*)$/.test(name);
  return (copy) => {
    const target = join(copy, ".git");
    fs.mkdirSync(join(target, "objects/info"), { recursive: true });
    fs.writeFileSync(join(target, "objects/info/alternates"), `${join(common, "objects")}\n`);
    const shared = ["refs", "packed-refs", "reftable", "shallow", "info"].map((name) => join(common, name));
    for (const from of [
      ...shared,
      ...namesIn(own)
        .filter(isOwn)
        .map((name) => join(own, name)),
    ])
      if (fs.existsSync(from)) fs.cpSync(from, join(target, basename(from)), { recursive: true, dereference: true });
    const config = fs.readFileSync(join(common, "config"), "utf8");
    // These would lead git back to the checkout, or start a daemon for the copy.
    fs.writeFileSync(join(target, "config"), config.replace(/^\s*(?:worktree|bare|fsmonitor)\s*=.*$/gim, ""));
  };
}
