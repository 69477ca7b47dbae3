// Sources and tests by name: which tests are named after a source, and which source a test is named after.
import { acrossFamilies } from "../languages/registry.js";
import { addTo, highest, memoize } from "../util/collections.js";
import { fileNameOf, sharedDepth } from "../util/paths.js";
import type { PathName } from "./names.js";
import { createNamer, folderAffinity, keysOf } from "./names.js";

export interface Namesakes {
  sources: readonly string[];
  tests: readonly PathName[];
  nameOf(source: string): PathName;
  /** The numbers of the tests that carry the source's name. */
  testsNamedAfter(source: PathName): number[];
  /** Of the sources whose name a test carries, the closest. Several if they are equally close. */
  ownersOf(test: number): readonly PathName[];
}

/** Among more namesakes than this, only those that share a folder are compared. */
const MANY_NAMESAKES = 32;
const MAX_NAMESAKES = 200;

const HEADER = acrossFamilies(({ files }) => files.header);

export function indexNamesakes(sources: readonly string[], testPaths: readonly string[]): Namesakes {
  const name = createNamer();
  const nameOf = memoize((source: string) => name(source, false));
  const tests = testPaths.map((path) => name(path, true));
  const testsNear = indexByKey([...tests.keys()], (number) => tests[number]);
  const sourcesNear = indexByKey(sources.map(nameOf), (source) => source);

  function ownersOf(test: PathName): readonly PathName[] {
    // The test's first words may spell out folders.
    const endings = test.words.map((_, start) => test.words.slice(start).join(""));
    const named = endings.flatMap((key) => sourcesNear(key, test)).filter((source) => keysOf(source).has(test.key));
    const nearness = ({ path }: PathName): number => sharedDepth(path, test.path) + Number(isBeside(path, test.path));
    return highest(
      named,
      nearness,
      (source) => Number(isSpelledAlike(source, test)),
      (source) => closeness(source, test),
    );
  }

  return {
    sources,
    tests,
    nameOf,
    testsNamedAfter: (source) => [...keysOf(source).keys()].flatMap((key) => testsNear(key, source)),
    ownersOf: memoize((number) => (tests[number] ? ownersOf(tests[number]) : [])),
  };
}

/** The folder affinity of a source and a test, where a test's name may spell out the source's last folders. */
export function closeness(source: PathName, test: PathName): number {
  const spelled = test.key.endsWith(source.key) ? keysOf(source).get(test.key) : undefined;
  return folderAffinity(source.folders, [...test.folders, ...(spelled ?? [])]);
}

/** False for a header and its implementation, which are one unit in whatever folders they lie. */
export function areRivals(a: string, b: string): boolean {
  return a !== b && HEADER.test(a) === HEADER.test(b);
}

/** Whether a test's path alone shows it to be this source's: no rival is as close, and one lies in the other's folders. */
export function ownsByPath(names: Namesakes, source: PathName, number: number): boolean {
  const [test, owners] = [names.tests[number], names.ownersOf(number)];
  if (!test || !owners.includes(source) || owners.some(({ path }) => areRivals(path, source.path))) return false;
  const strays = (a: PathName, b: PathName): boolean => a.folders.some((folder) => !b.folders.includes(folder));
  return !(strays(source, test) && strays(test, source));
}

/** Keys ignore plurals, but `ElementTest` is the test of `Element` and not of `Elements`. */
export function isSpelledAlike(source: PathName, test: PathName): boolean {
  return source.isPlural === test.isPlural;
}

export function isBeside(a: string, b: string): boolean {
  return fileNameOf(a).folder === fileNameOf(b).folder;
}

/** Finds items by key and, in a crowd, by folder: a thousand files called `utils` must not cost a million comparisons. */
function indexByKey<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => PathName | undefined,
): (key: string, near: PathName) => Item[] {
  const byKey = new Map<string | undefined, Item[]>();
  for (const item of items) addTo(byKey, nameOf(item)?.key, item);
  const byFolder = memoize((crowd: Item[]) => {
    const groups = new Map<string, Item[]>();
    for (const item of crowd) for (const folder of new Set(nameOf(item)?.folders)) addTo(groups, folder, item);
    return groups;
  });
  return (key, near) => {
    const all = byKey.get(key) ?? [];
    if (all.length <= MANY_NAMESAKES) return all;
    const groups = [...near.folders, ...near.words].map((folder) => byFolder(all).get(folder) ?? all);
    return highest([all, ...groups], (group) => -group.length)[0]?.slice(0, MAX_NAMESAKES) ?? [];
  };
}
