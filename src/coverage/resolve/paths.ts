// Normalises the paths in reports, and reads hints about them from the report's own location.
import { posix } from "node:path";

/** A path with forward slashes, in Unicode NFC, and with `.` and `..` resolved where possible. */
export function normalise(written: string): string {
  if (!/[^ -~]|[\\:?!]|(^|\/)\.\.?(\/|$)|\/\//.test(written)) return written;
  const path = withoutBundlerMarks(withoutScheme(written))
    .normalize("NFC")
    .replaceAll("\\", "/")
    .replace(/^(\/\/\?)?\/(?=[a-z]:\/)/i, "");
  return posix.normalize(path).replace(/^\.\/?$/, "");
}

/** Removes what a bundler adds to a path: loaders before it, each ending in `!`, and a query after it. */
function withoutBundlerMarks(path: string): string {
  return path
    .replace(/^(?:.*(?:loader|node_modules|\?)[^!]*|-|!)?!(?=.)/s, "")
    .replace(/^\0|^\/@fs(?=\/)/, "")
    .replace(/(?<=\.\w{1,8})\?(?![^/=&]*\.\w+$).*/s, "");
}

function withoutScheme(path: string): string {
  if (!path.startsWith("file://")) return path.replace(/^webpack:\/\/[^/]*\//, "");
  const plain = path.slice("file://".length);
  try {
    return decodeURIComponent(plain);
  } catch {
    return plain;
  }
}

/**
 * A "folded" path is normalised and in lower case. Paths are compared in this form, because tools on Windows and macOS
 * may change a name's case.
 */
export function fold(written: string): string {
  return normalise(written).toLowerCase();
}

export const isAbsolute = (path: string): boolean => /^([a-z]:)?\//i.test(path);

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** A path's folder with its final `/`, or "" for a path without one. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

/** A folder as a prefix: with a final `/`, or "" for the top. */
export const asPrefix = (folder: string): string => (folder === "" || folder.endsWith("/") ? folder : `${folder}/`);

/** A prefix and each folder above it, up to "". */
export function ancestorsOf(prefix: string): string[] {
  return prefix === "" ? [""] : [prefix, ...ancestorsOf(folderOf(prefix.slice(0, -1)))];
}

/** The length of the longest common suffix of two paths that is made of whole names. */
export function sharedTail(a: string, b: string): number {
  let shared = 0;
  for (let length = 1; length <= a.length && a[a.length - length] === b[b.length - length]; length++)
    if ((a[a.length - length - 1] ?? "/") === "/" && (b[b.length - length - 1] ?? "/") === "/") shared = length;
  return shared;
}

/** Folder names that are too common to identify a package. */
const COMMON_NAME = /^(src|lib|main|tests?|java|kotlin|build|target|site|out|reports?|coverage|debug|release)$/;

export interface ReportLocation {
  /** Folders that the tool may have run in: the report's own, those above it, and the working directory. */
  bases: ReadonlySet<string>;
  /** The part of the report's own path that may name its package. */
  hint: string;
  /** Scores how much of a repository folder's path occurs in the report's own, as `packages/ui/` does in `coverage-ui/`. */
  closeness(folder: string): number;
}

/** `workingFolder` is repository-relative. */
export function locationOf(reportPath: string, workingFolder: string): ReportLocation {
  const working = asPrefix(fold(workingFolder));
  const folder = folderOf(fold(reportPath));
  const isOutside = isAbsolute(reportPath);
  // For a report outside the repository, only the last three names can be a hint. The rest describe the machine.
  const telling = fold(reportPath)
    .split("/")
    .slice(isOutside ? -3 : 0);
  const hint = telling.join("/").replace(/\.\w+$/, "");
  return {
    bases: new Set([...ancestorsOf(isOutside ? working : folder), working]),
    hint,
    closeness: closenessTo(hint),
  };
}

/** Scores a folder by the length of its names that occur in `hint` as whole words. */
export function closenessTo(hint: string): (folder: string) => number {
  const asWords = (text: string): string => `-${text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}-`;
  const words = asWords(hint);
  return (folder) =>
    [...new Set(folder.split("/"))]
      .filter((name) => name !== "" && !COMMON_NAME.test(name) && words.includes(asWords(name)))
      .reduce((score, name) => score + name.length, 0);
}
