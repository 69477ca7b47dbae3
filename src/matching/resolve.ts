// From an import to the sources that it means.
import { posix } from "node:path";
import type { Workspace } from "../git/workspace.js";
import { familyOf } from "../languages/registry.js";
import { createAliases } from "../languages/tsconfig.js";
import { addTo, highest, memoize } from "../util/collections.js";
import { fileNameOf, inFolder } from "../util/paths.js";
import { ENTRY_STEM, sharedDepth } from "./names.js";

export type Resolve = (importer: string, module: string) => readonly string[];

/** Past this many sources that fit one import, it identifies none. */
const MAX_FITS = 50;

/** One spelling for `Ecto.QueryBuilder` and `ecto/query_builder.ex`, and for a header and its implementation. */
function moduleKey(path: string): string {
  const { folder, stem, name } = fileNameOf(path);
  const bare = familyOf(name) ? stem : name;
  const isFolder = bare === "" || bare === "." || (ENTRY_STEM.test(bare) && bare !== "lib");
  return (isFolder ? folder.replace(/^\.$/, "") : inFolder(folder, bare)).replaceAll("_", "").toLowerCase();
}

export function createResolver(workspace: Workspace, family: string, sources: readonly string[]): Resolve {
  const byKey = new Map<string, string[]>();
  const byLastPart = new Map<string, string[]>();
  for (const source of sources) {
    const key = moduleKey(source);
    if (!byKey.has(key)) addTo(byLastPart, fileNameOf(key).name, key);
    addTo(byKey, key, source);
  }
  const aliases = family === "javascript" ? createAliases(workspace) : null;
  const at = (path: string): string[] => byKey.get(moduleKey(path)) ?? [];

  const endingIn = memoize((module: string): string[] => {
    const ending = moduleKey(module);
    const keys = byLastPart.get(fileNameOf(ending).name) ?? [];
    const fits = keys.filter((key) => `/${key}`.endsWith(`/${ending}`)).flatMap((key) => byKey.get(key) ?? []);
    // `import json` means the standard library, not `app/codecs/json.py`.
    const reachable = family === "c" || ending.includes("/") ? fits : fits.filter(isAtImportRoot);
    return reachable.length > MAX_FITS ? [] : reachable;
  });

  return (importer, module) => {
    const { folder } = fileNameOf(importer);
    if (module.startsWith(".")) return at(posix.join(folder, module));
    let fits: string[];
    if (aliases) {
      const aliased = aliases(folder, module)
        .map(at)
        .find((found) => found.length > 0);
      // Bundlers define `@/` and the like in code, which cannot be read.
      fits = aliased ?? (/^(?:[@~#]|\$lib)\//.test(module) ? endingIn(module.replace(/^(?:.\/|\$)/, "")) : []);
    } else
      fits =
        spellingsOf(family, module)
          .map(endingIn)
          .find((found) => found.length > 0) ?? [];
    return highest(fits, (source) => sharedDepth(source, importer));
  };
}

/** The paths that a module's file may end in, most likely first. */
function spellingsOf(family: string, module: string): string[] {
  // A Rust path may go on to an item of the module.
  if (family === "rust") return [module, fileNameOf(module).folder].filter(Boolean);
  if (family !== "php") return [module];
  // Composer maps the first parts of a namespace to a folder.
  const parts = module.split("/");
  const tails = [1, 2, 3].filter((count) => count < parts.length).map((count) => parts.slice(count).join("/"));
  return [module, ...tails.flatMap((tail) => [`src/${tail}`, `lib/${tail}`])];
}

function isAtImportRoot(source: string): boolean {
  return /(?:^|\/)(?:src|lib|lua)$|^$/.test(fileNameOf(moduleKey(source)).folder);
}
