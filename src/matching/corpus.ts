// The tests of one language family, read once and indexed by name, by identifier and by import.
import type { Workspace } from "../git/workspace.js";
import type { Family } from "../languages/language.js";
import { FAMILIES } from "../languages/registry.js";
import { packageFolders, packageOf } from "../roles/packages.js";
import { memoize } from "../util/collections.js";
import { isWithin } from "../util/paths.js";
import type { ImportGraph } from "./imports.js";
import { createImportGraph } from "./imports.js";
import type { Namesakes } from "./namesakes.js";
import { Vocabulary } from "./vocabulary.js";

/** What a file holds beyond this is a table of data, and says nothing new. */
const MAX_BYTES = 1024 * 1024;

export interface Corpus {
  family: Family | null;
  /** Tests go by their number in every index. One that was deleted from the working tree has none here. */
  numberOf(test: string): number | undefined;
  names: Namesakes;
  vocabulary: Vocabulary;
  imports: ImportGraph;
  /** Whether a test lies in a package that has sources of its own, and that does not hold this one. */
  isInSiblingPackage(test: string, source: string): boolean;
  read(source: string): string;
  declaredBy(source: string): ReadonlySet<string>;
}

export function readCorpus(workspace: Workspace, family: Family | null, names: Namesakes): Corpus {
  const vocabulary = new Vocabulary();
  const imports = createImportGraph(workspace, family, names.sources);
  const numbers = new Map<string, number>();
  for (const [number, { path }] of names.tests.entries()) {
    const text = workspace.read(path, MAX_BYTES);
    vocabulary.add(text ?? "");
    imports.add(number, path, text ?? "");
    if (text !== null) numbers.set(path, number);
  }
  const read = memoize((source: string) => workspace.read(source, MAX_BYTES) ?? "");
  const packages = packageFolders(workspace.paths);
  const withSources = new Set(names.sources.map((source) => packageOf(source, packages)));
  return {
    family,
    isInSiblingPackage(test, source) {
      const home = packageOf(test, packages);
      return withSources.has(home) && !isWithin(home, source);
    },
    numberOf: (test) => numbers.get(test),
    names,
    vocabulary,
    imports,
    read,
    declaredBy: memoize((source) => declarationsOf(read(source), family)),
  };
}

/** Finds the name after a declaring keyword. A receiver, or the owner in `M.name` or `self.name`, is skipped. */
const keywordPatternOf = memoize((family: Family | null) => {
  const lists = family?.declaringKeywords ?? FAMILIES.flatMap((each) => each.declaringKeywords ?? []).join(" ");
  const keywords = [...new Set(lists.split(" "))].join("|").replaceAll("*", "\\*");
  return new RegExp(
    String.raw`^[ \t]*(?:[a-z]+(?:\(\w+\))? ){0,5}?(?:${keywords}) (?:\([^)\n]{0,80}\) |<[^>\n]{0,80}> )?(?:\w+[.:])*(\w+)`,
    "gm",
  );
});

function declarationsOf(text: string, family: Family | null): Set<string> {
  const names = new Set<string>();
  for (const pattern of [keywordPatternOf(family), ...(family?.declarations ?? [])])
    for (const [, name = ""] of text.matchAll(pattern)) if (name.length > 2) names.add(name);
  return names;
}
