// Roots that are stated rather than inferred: by `path-map`, and by the `module` line of each `go.mod`.
import { InputError } from "../../model/errors.js";
import { asPrefix, fold, folderOf } from "./paths.js";
import type { Repository } from "./repository.js";
import type { Root } from "./roots.js";

const longestFirst = (a: Root, b: Root): number => b.from.length - a.from.length;

export function parsePathMap(entries: readonly string[]): Root[] {
  const roots = entries.map((entry) => {
    const [, from, to] = /^(.*?)\s*=>?\s*([^=]*)$/.exec(entry) ?? [];
    if (from === undefined || to === undefined)
      throw new InputError(
        "bad-path-map",
        `\`path-map\` cannot be \`${entry}\`.`,
        "Write a prefix of the report's paths, `=` and the repository's folder, as in `/app=backend`.",
      );
    return { from: asPrefix(fold(from)), to: asPrefix(fold(to)).replace(/^\/$/, "") };
  });
  return roots.sort(longestFirst);
}

export function goModules(repository: Repository): Root[] {
  const roots = repository.namesakes("go.mod").flatMap((key) => {
    const [file = key] = repository.filesAt(key);
    const name = /^\s*module\s+(?:\(\s*)?"?([^\s"]+)/m.exec(repository.workspace.read(file) ?? "")?.[1];
    return name ? { from: asPrefix(fold(name)), to: folderOf(key) } : [];
  });
  return roots.sort(longestFirst);
}
