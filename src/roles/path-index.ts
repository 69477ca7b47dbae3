// One pass over a repository's paths, for the facts by which its folders are judged.
import type { Family } from "../languages/language.js";
import { familyOf } from "../languages/registry.js";
import { addTo } from "../util/collections.js";
import { fileNameOf, inFolder } from "../util/paths.js";
import { FOLDERS, testNameOf } from "./conventions.js";
import { isSourceMarker, packageFolders } from "./packages.js";

export interface PathIndex {
  files: ReadonlySet<string>;
  /** Folders with a file such as `package.json`. */
  withManifest: ReadonlySet<string>;
  /** Folders with a file such as `__init__.py`. */
  withSourceMarker: ReadonlySet<string>;
  /** Folders with a file named as a test, at any depth. */
  withTests: ReadonlySet<string>;
  /** The same, not counting tests that lie beside their subject or in `__tests__`, as they do among sources. */
  withLoneTests: ReadonlySet<string>;
  /** The files of code directly in each folder, build scripts aside. */
  code: ReadonlyMap<string, readonly CodeFile[]>;
}

interface CodeFile {
  family: Family;
  hasTestAffix: boolean;
}

export function indexPaths(paths: readonly string[]): PathIndex {
  const files = new Set(paths);
  const withSourceMarker = new Set<string>();
  const withTests = new Set<string>();
  const withLoneTests = new Set<string>();
  const code = new Map<string, CodeFile[]>();

  for (const path of paths) {
    const { folder, name, stem, extension } = fileNameOf(path);
    if (isSourceMarker(name)) withSourceMarker.add(folder);
    const family = familyOf(name);
    if (family === null || family.files.topBuildScript?.test(name)) continue;
    const testName = testNameOf(stem);
    addTo(code, folder, { family, hasTestAffix: testName !== null });
    // `TestList` and `test.ts` may be anything.
    if (!testName?.subject || /^[Tt]est$/.test(testName.prefix)) continue;
    addWithParents(withTests, folder);
    const isAmongSources =
      files.has(inFolder(folder, testName.subject + extension)) || FOLDERS.certainTests.test(fileNameOf(folder).name);
    // Where tests take no prefix, `test-case.ts` is about tests. So is `new-tests.ts`.
    const isUnusual = testName.prefix !== "" || testName.suffix === "-tests";
    const isDoubtful = isUnusual && family.tests.name !== undefined && !family.tests.takesPrefix;
    if (!isAmongSources && !isDoubtful) addWithParents(withLoneTests, folder);
  }
  return { files, withManifest: packageFolders(paths), withSourceMarker, withTests, withLoneTests, code };
}

function addWithParents(folders: Set<string>, folder: string): void {
  for (let path = folder; path !== "" && !folders.has(path); path = fileNameOf(path).folder) folders.add(path);
}
