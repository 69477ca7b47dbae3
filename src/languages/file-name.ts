// The parts of a repository path. Cheaper than node:path, which matters when every path of a repository is read.
import { languageOf } from "./registry.js";

export interface FileName {
  /** "" at the top of the repository. */
  folder: string;
  name: string;
  /** The name without its last extension. */
  stem: string;
  /** In lower case, with the dot; "" if there is none. */
  extension: string;
}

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

/** Languages without a grammar whose tests are written in another language, or under another extension. */
const BORROWED_FAMILIES = new Map([
  [".vue", "javascript"],
  [".svelte", "javascript"],
  [".astro", "javascript"],
  [".groovy", "jvm"],
  [".m", "c"],
  [".mm", "c"],
  [".sh", "shell"],
  [".bash", "shell"],
  [".bats", "shell"],
  [".ps1", "powershell"],
  [".psm1", "powershell"],
]);

/** The group of languages whose tests can exercise this file; null for what is not known to be code. */
export function familyOf(path: string): string | null {
  return languageOf(path)?.family ?? BORROWED_FAMILIES.get(path.slice(path.lastIndexOf(".")).toLowerCase()) ?? null;
}
