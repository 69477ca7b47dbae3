// The modules that a file imports, and the files that they mean.
import { posix } from "node:path";
import type { Workspace } from "../git/workspace.js";
import { familyOf } from "../languages/registry.js";
import { addTo, groupBy, highest, memoize } from "../util/collections.js";
import { fileNameOf, inFolder, sharedDepth } from "../util/paths.js";
import type { Family, Import, ImportRules } from "./language.js";
import { INDEX_STEM } from "./language.js";

export type Resolve = (importer: string, module: string) => readonly string[];

/** Past this many sources that fit one import, it identifies none. */
const MAX_FITS = 50;

/** One spelling for `Ecto.QueryBuilder` and `ecto/query_builder.ex`, and for a header and its implementation. */
function moduleKey(path: string): string {
  const { folder, stem, name } = fileNameOf(path);
  const bare = familyOf(name) ? stem : name;
  const isFolder = bare === "" || bare === "." || (INDEX_STEM.test(bare) && bare !== "lib");
  return (isFolder ? folder.replace(/^\.$/, "") : inFolder(folder, bare)).replaceAll("_", "").toLowerCase();
}

export function importsOf(family: Family | null, text: string): Import[] {
  return family?.imports?.readers.flatMap((read) => read(text)) ?? [];
}

export function createResolver(workspace: Workspace, family: Family | null, sources: readonly string[]): Resolve {
  if (family?.imports?.importsFolders) return createFolderResolver(workspace, family.imports, sources);
  const byKey = new Map<string, string[]>();
  const byLastPart = new Map<string, string[]>();
  for (const source of sources) {
    const key = moduleKey(source);
    if (!byKey.has(key)) addTo(byLastPart, fileNameOf(key).name, key);
    addTo(byKey, key, source);
  }
  const { aliases, endings = (module: string) => [module], hasSearchPath } = family?.imports ?? {};
  const aliasesOf = aliases?.(workspace);
  const at = (path: string): string[] => byKey.get(moduleKey(path)) ?? [];

  const endingIn = memoize((module: string): string[] => {
    const ending = moduleKey(module);
    const keys = byLastPart.get(fileNameOf(ending).name) ?? [];
    const fits = keys.filter((key) => `/${key}`.endsWith(`/${ending}`)).flatMap((key) => byKey.get(key) ?? []);
    // `import json` means the standard library, not `app/codecs/json.py`.
    const reachable = hasSearchPath || ending.includes("/") ? fits : fits.filter(isAtImportRoot);
    return reachable.length > MAX_FITS ? [] : reachable;
  });

  return (importer, module) => {
    const { folder } = fileNameOf(importer);
    if (module.startsWith(".")) return at(posix.join(folder, module));
    const isFound = (files: readonly string[]): boolean => files.length > 0;
    const fits = aliasesOf?.(folder, module).map(at).find(isFound) ?? endings(module).map(endingIn).find(isFound) ?? [];
    return highest(fits, (source) => sharedDepth(source, importer));
  };
}

function createFolderResolver(workspace: Workspace, { aliases }: ImportRules, sources: readonly string[]): Resolve {
  const byFolder = groupBy(sources, (source) => fileNameOf(source).folder);
  const foldersOf = aliases?.(workspace);
  return (importer, module) =>
    foldersOf?.(fileNameOf(importer).folder, module).flatMap((folder) => byFolder.get(folder) ?? []) ?? [];
}

function isAtImportRoot(source: string): boolean {
  return /(?:^|\/)(?:src|lib|lua)$|^$/.test(fileNameOf(moduleKey(source)).folder);
}
