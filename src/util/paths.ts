// Repository paths, which are relative and use `/`, and the globs that match them.
import { isAbsolute, relative, sep } from "node:path";
import { Minimatch } from "minimatch";

/** `file` relative to `root` with `/`: "" for the root itself, null for what lies outside it. */
export function pathInside(root: string, file: string): string | null {
  const path = relative(root, file).split(sep).join("/");
  return isAbsolute(path) || path === ".." || path.startsWith("../") ? null : path;
}

/** Whether a repository path is `folder` or lies in it. The root is "". */
export function isWithin(folder: string, path: string): boolean {
  return folder === "" || path === folder || path.startsWith(`${folder}/`);
}

/**
 * A test for repository-relative paths. A glob without `/` matches at any depth, and one that names a folder
 * matches all that is in it. Backslashes count as `/`.
 */
export function globMatcher(glob: string): (path: string) => boolean {
  const written = glob.normalize("NFC").replaceAll("\\", "/").replace(/\/+$/, "");
  if (written === ".") return () => true;
  const pattern = written.includes("/") ? written.replace(/^\.?\//, "") : `**/${written}`;
  const forms = [pattern, `${pattern}/**`].map(
    (form) => new Minimatch(form, { dot: true, nonegate: true, nocomment: true }),
  );
  return (path) => forms.some((form) => form.match(path.normalize("NFC")));
}

/** What a list says of a path: the last glob that fits decides, true or, for `!glob`, false. Undefined if none fits. */
export function globList(globs: readonly string[]): (path: string) => boolean | undefined {
  const rules = globs.map((glob) => ({ says: !glob.startsWith("!"), fits: globMatcher(glob.replace(/^!/, "")) }));
  return (path) => rules.findLast((rule) => rule.fits(path))?.says;
}

export interface FileName {
  /** "" at the top of the repository. */
  folder: string;
  name: string;
  /** The name without its last extension. */
  stem: string;
  /** In lower case, with the dot; "" if there is none. */
  extension: string;
}

/** Cheaper than node:path, which matters when every path of a repository is read. */
export function fileNameOf(path: string): FileName {
  const slash = path.lastIndexOf("/");
  const name = path.slice(slash + 1);
  const dot = name.lastIndexOf(".");
  return {
    folder: slash < 0 ? "" : path.slice(0, slash),
    name,
    stem: dot > 0 ? name.slice(0, dot) : name,
    extension: dot > 0 ? name.slice(dot).toLowerCase() : "",
  };
}

export function inFolder(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

/** How many folders two paths have in common from the top. */
export function sharedDepth(a: string, b: string): number {
  let depth = 0;
  for (let index = 0; index < a.length && a[index] === b[index]; index++) if (a[index] === "/") depth++;
  return depth;
}
