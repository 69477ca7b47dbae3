// Between the machine's paths and the repository's.
import { isAbsolute, relative, sep } from "node:path";

/** `file` relative to `root` with `/`: "" for the root itself, null for what lies outside it. */
export function pathInside(root: string, file: string): string | null {
  const path = relative(root, file).split(sep).join("/");
  return isAbsolute(path) || path === ".." || path.startsWith("../") ? null : path;
}

/** Whether a repository path is `folder` or lies in it. The root is "". */
export function isWithin(folder: string, path: string): boolean {
  return folder === "" || path === folder || path.startsWith(`${folder}/`);
}
