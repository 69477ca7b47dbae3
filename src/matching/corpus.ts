// The tests of one language family, read once and indexed by name, by identifier and by import.
import type { Workspace } from "../model/workspace.js";
import { memoize } from "../util/collections.js";
import { declarationsOf } from "./declarations.js";
import { createImportGraph, type ImportGraph } from "./import-graph.js";
import type { Namesakes } from "./namesakes.js";
import { Vocabulary } from "./vocabulary.js";

/** What a file holds beyond this is a table of data, and says nothing new. */
const MOST_BYTES = 1024 * 1024;

export interface Corpus {
  family: string;
  /** Tests go by their number in every index. One that was deleted from the working tree has none here. */
  numberOf(test: string): number | undefined;
  names: Namesakes;
  vocabulary: Vocabulary;
  imports: ImportGraph;
  read(source: string): string;
  declaredBy(source: string): ReadonlySet<string>;
}

export function readCorpus(workspace: Workspace, family: string, names: Namesakes): Corpus {
  const vocabulary = new Vocabulary();
  const imports = createImportGraph(workspace, family, names.sources);
  const numbers = new Map<string, number>();
  for (const [number, { path }] of names.tests.entries()) {
    const text = workspace.read(path, MOST_BYTES);
    vocabulary.add(text ?? "");
    imports.add(number, path, text ?? "");
    if (text !== null) numbers.set(path, number);
  }
  const read = memoize((source: string) => workspace.read(source, MOST_BYTES) ?? "");
  return {
    family,
    numberOf: (test) => numbers.get(test),
    names,
    vocabulary,
    imports,
    read,
    declaredBy: memoize((source) => declarationsOf(read(source))),
  };
}
