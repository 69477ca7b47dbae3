// Paths as reports write them, brought into one form.
import { posix } from "node:path";

/** With `/`, composed accents, and no `.` or `..` that can be worked out. */
export function normalise(written: string): string {
  if (!/[^ -~]|[\\:]|(^|\/)\.\.?(\/|$)|\/\//.test(written)) return written;
  const path = withoutScheme(written)
    .normalize("NFC")
    .replaceAll("\\", "/")
    .replace(/^(\/\/\?)?\/(?=[a-z]:\/)/i, "");
  return posix.normalize(path).replace(/^\.\/?$/, "");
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

/** The form in which paths are compared. Windows and macOS tools do not keep to the case of a name. */
export function fold(written: string): string {
  return normalise(written).toLowerCase();
}

export const isAbsolute = (path: string): boolean => /^([a-z]:)?\//i.test(path);

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** With its final `/`; "" at the top. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

/** A folder as a prefix: with a final `/`, or "" for the top. */
export const asPrefix = (folder: string): string => (folder === "" || folder.endsWith("/") ? folder : `${folder}/`);

/** A prefix and each folder above it, up to "". */
export function ancestorsOf(prefix: string): string[] {
  return prefix === "" ? [""] : [prefix, ...ancestorsOf(folderOf(prefix.slice(0, -1)))];
}

/** How many characters, in whole names, two paths share at their ends. */
export function sharedTail(a: string, b: string): number {
  let shared = 0;
  for (let length = 1; length <= a.length && a[a.length - length] === b[b.length - length]; length++)
    if ((a[a.length - length - 1] ?? "/") === "/" && (b[b.length - length - 1] ?? "/") === "/") shared = length;
  return shared;
}
