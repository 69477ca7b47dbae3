// From an import to the sources that it means.
import { posix } from "node:path";
import { familyOf, fileNameOf } from "../languages/file-name.js";
import type { Workspace } from "../workspace.js";
import { createAliases } from "./aliases.js";
import { addTo, bestOf, memoize } from "./collections.js";
import { ENTRY_STEM, sharedDepth } from "./names.js";

export type Resolve = (importer: string, module: string) => string[];

/** Past this many sources that fit one import, it identifies none. */
const MOST_FITS = 50;

/** One spelling for `Ecto.QueryBuilder` and `ecto/query_builder.ex`, and for a header and its implementation. */
function moduleKey(path: string): string {
  const { folder, stem, name } = fileNameOf(path);
  const bare = familyOf(name) ? stem : name;
  const module = ENTRY_STEM.test(bare) && bare !== "lib" ? folder : `${folder}/${bare}`;
  return module.replace(/^\.?\/|^\.$|\/\.?$|_/g, "").toLowerCase();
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
    return reachable.length > MOST_FITS ? [] : reachable;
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
    } else fits = endingIn(module);
    return bestOf(fits, (source) => sharedDepth(source, importer));
  };
}

function isAtImportRoot(source: string): boolean {
  return /(?:^|\/)(?:src|lib|lua)$|^$/.test(fileNameOf(moduleKey(source)).folder);
}
