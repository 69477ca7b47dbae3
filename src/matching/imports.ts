// Which tests import a source, directly or through a barrel such as `index.ts` or `__init__.py`.
import type { Workspace } from "../git/workspace.js";
import type { Family } from "../languages/language.js";
import { INDEX_STEM } from "../languages/language.js";
import { createResolver, importsOf } from "../languages/modules.js";
import { addTo, memoize } from "../util/collections.js";
import { fileNameOf } from "../util/paths.js";

export interface ImportGraph {
  add(test: number, path: string, text: string): void;
  /** Through a barrel, a test imports the source only if it takes one of the source's `names`. */
  importersOf(source: string, names: Iterable<string>): Set<number>;
  /** The sources behind the barrels that a test imports. */
  reachedThroughBarrels(test: number): string[];
  /** The sources that a test imports directly. */
  importsOf(test: number): readonly string[];
}

export function createImportGraph(
  workspace: Workspace,
  family: Family | null,
  sources: readonly string[],
): ImportGraph {
  const resolve = createResolver(workspace, family, sources);
  const barrels = new Set(sources.filter((source) => INDEX_STEM.test(fileNameOf(source).stem)));
  const direct = new Map<string, number[]>();
  const imported = new Map<number, string[]>();
  const barrelsOver = new Map<string, string[]>();

  const importedBy = memoize((barrel: string): string[] =>
    importsOf(family, workspace.read(barrel) ?? "").flatMap(({ module }) => resolve(barrel, module)),
  );
  const behind = memoize((barrel: string): string[] => {
    const reached = new Set([barrel]);
    for (const source of reached) if (barrels.has(source)) for (const next of importedBy(source)) reached.add(next);
    return [...reached];
  });
  /** The tests that take each name from a barrel. The first use of a barrel records what lies behind it. */
  const takenFrom = memoize((barrel: string): Map<string, number[]> => {
    for (const source of behind(barrel)) addTo(barrelsOver, source, barrel);
    return new Map();
  });

  return {
    add(test, path, text) {
      // Importing a whole package ties a test to no one file.
      if (family?.imports?.importsFolders) return;
      for (const { module, names } of importsOf(family, text))
        for (const source of resolve(path, module)) {
          addTo(direct, source, test);
          addTo(imported, test, source);
          if (barrels.has(source)) for (const name of names) addTo(takenFrom(source), name, test);
        }
    },
    reachedThroughBarrels: (test) => (imported.get(test) ?? []).filter((source) => barrels.has(source)).flatMap(behind),
    importsOf: (test) => imported.get(test) ?? [],
    importersOf(source, names) {
      const uses = (barrelsOver.get(source) ?? []).map(takenFrom);
      const indirect = [...names].flatMap((name) => uses.flatMap((taken) => taken.get(name) ?? []));
      return new Set([...(direct.get(source) ?? []), ...indirect]);
    },
  };
}
