// Sources and tests by name: which tests are named after a source, and which source a test is named after.
import { fileNameOf } from "../languages/file-name.js";
import { addTo, bestOf, memoize } from "./collections.js";
import { createNamer, folderAffinity, keysOf, type PathName, sharedDepth } from "./names.js";

export interface Namesakes {
  tests: readonly PathName[];
  nameOf(source: string): PathName;
  /** The numbers of the tests that carry the source's name. */
  testsNamedAfter(source: PathName): number[];
  /** Of the sources whose name a test carries, the closest. Several if they are equally close. */
  ownersOf(test: number): PathName[];
}

/** Among more namesakes than this, only those that share a folder are compared. */
const CROWD = 32;

const HEADER = /\.(?:h|hh|hpp|hxx|d\.ts|pyi)$/;

export function indexNamesakes(sources: readonly string[], testPaths: readonly string[]): Namesakes {
  const name = createNamer();
  const nameOf = memoize((source: string) => name(source, false));
  const tests = testPaths.map((path) => name(path, true));
  const testsByKey = new Shelf<number>();
  const sourcesByKey = new Shelf<PathName>();
  for (const [number, test] of tests.entries()) testsByKey.add(test.key, test, number);
  for (const source of sources.map(nameOf))
    for (const key of keysOf(source).keys()) sourcesByKey.add(key, source, source);

  return {
    tests,
    nameOf,
    testsNamedAfter: (source) => [...keysOf(source).keys()].flatMap((key) => testsByKey.near(key, source)),
    ownersOf: memoize((number) => {
      const test = tests[number];
      if (!test) return [];
      const nearness = ({ path }: PathName): number => sharedDepth(path, test.path) + Number(isBeside(path, test.path));
      const nearest = bestOf(sourcesByKey.near(test.key, test), nearness);
      return bestOf(nearest, (source) => closeness(source, test));
    }),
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

export function isBeside(a: string, b: string): boolean {
  return fileNameOf(a).folder === fileNameOf(b).folder;
}

/** Items by key and by folder, so that a thousand files called `utils` do not cost a million comparisons. */
class Shelf<Item> {
  private readonly items = new Map<string, Item[]>();

  add(key: string, { folders }: PathName, item: Item): void {
    addTo(this.items, key, item);
    for (const folder of new Set(folders)) addTo(this.items, `${folder}/${key}`, item);
  }

  near(key: string, { folders }: PathName): Item[] {
    const all = this.items.get(key) ?? [];
    if (all.length <= CROWD) return all;
    const groups = folders.map((folder) => this.items.get(`${folder}/${key}`) ?? all);
    return groups.reduce((smallest, group) => (group.length < smallest.length ? group : smallest), all);
  }
}
