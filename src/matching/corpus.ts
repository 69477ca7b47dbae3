// The tests of one language family, read once and indexed by name, by identifier and by import.
import type { Workspace } from "../workspace.js";
import { memoize } from "./collections.js";
import { declarationsOf } from "./declarations.js";
import { createImportGraph, type ImportGraph } from "./import-graph.js";
import { indexNamesakes, type Namesakes } from "./namesakes.js";
import { Vocabulary } from "./vocabulary.js";

/** What a file holds beyond this is a table of data, and says nothing new. */
const MOST_BYTES = 1024 * 1024;

export interface Corpus {
  family: string;
  /** Tests go by their number in every index. */
  numberOf(test: string): number | undefined;
  names: Namesakes;
  vocabulary: Vocabulary;
  imports: ImportGraph;
  read(source: string): string;
  declaredBy(source: string): ReadonlySet<string>;
}

export function readCorpus(workspace: Workspace, family: string, sources: string[], tests: string[]): Corpus {
  const vocabulary = new Vocabulary();
  const imports = createImportGraph(workspace, family, sources);
  const numbers = new Map<string, number>();
  for (const path of tests) {
    const text = workspace.read(path, MOST_BYTES);
    // Git still lists a test that was deleted from the working tree.
    if (text === null) continue;
    vocabulary.add(text);
    imports.add(numbers.size, path, text);
    numbers.set(path, numbers.size);
  }
  const read = memoize((source: string) => workspace.read(source, MOST_BYTES) ?? "");
  return {
    family,
    numberOf: (test) => numbers.get(test),
    names: indexNamesakes(sources, [...numbers.keys()]),
    vocabulary,
    imports,
    read,
    declaredBy: memoize((source) => declarationsOf(read(source))),
  };
}
