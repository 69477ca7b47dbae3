// A stack is a language with its build tool, such as Maven. It says how `init` recognises a project and runs its tests
// with coverage.
import { posix } from "node:path";
import { shellWord } from "../../process/shell.js";
import type { Ecosystem, Package } from "../../roles/workspaces.js";
import { packageAt } from "../../roles/workspaces.js";
import { isWithin } from "../../util/paths.js";
import { codeList } from "../../util/text.js";

/** One folder of the checkout. Paths are relative to it. */
export interface Folder {
  /** Every file in or below it. */
  paths: readonly string[];
  /** Those of the paths that are tests. */
  tests(): readonly string[];
  /** All packages of the repository. Their folders are relative to the repository's root, not to this folder. */
  packages: readonly Package[];
  has(path: string): boolean;
  /** "" if there is no such file. */
  read(path: string): string;
  /** The text of all the files whose path matches; "" if there is none. */
  textOf(pattern: RegExp): string;
  /** The repository-relative path, which is what an action's inputs take. */
  fromRoot(path: string): string;
  enter(subfolder: string): Folder;
}

export type SetupStep = { uses: string; with?: Record<string, string | undefined> } | { run: string };

/** How a test runner writes a report, and how testwarden can run it again. */
export interface TestSetup {
  /**
   * The folder in which the commands run, relative to the stack's folder, which is the default. The paths below are
   * relative to it.
   */
  folder?: string;
  coverageCommand: string;
  /** `coverageCommand` for a developer's machine, without the tools that only write JUnit XML. */
  localCommand?: string;
  report: string;
  /** JUnit XML, if the runner can write it. */
  results?: string;
  testCommand: string;
}

interface Outcome {
  name: string;
  /** Relative to the repository's root. By default, the folder that the stack was asked about. */
  folder?: string;
}

/** The workflow steps that test one project and write its coverage reports. */
export interface Recipe extends Outcome {
  setup: SetupStep[];
  /** The commands that install and build. They run in the stack's folder, before the test setups. */
  prepare: string[];
  /** A glob for the names of the sources that it tests. */
  sources: string;
  testSetups: TestSetup[];
  /** What `init` had to guess or leave out, each as sentences that say what to check. */
  doubts?: string[];
}

/** A project that cannot write a coverage report yet. `init` gives advice, since a guessed workflow would fail or mislead. */
export interface Obstacle extends Outcome {
  advice: string;
}

/** Returns null if the folder holds no project of this stack, and a list if it holds several independent ones. */
export type Stack = (folder: Folder) => Recipe | Obstacle | (Recipe | Obstacle)[] | null;

/**
 * A folder's name goes into YAML, a list, a glob and a command, so it must hold no character that is special in any of
 * them.
 */
const PLAIN_NAME = /^[\p{L}\p{N}_@][\p{L}\p{M}\p{N}_. -]*$/u;
const NOT_THE_PRODUCT =
  /^_?(docs?|examples?|samples?|tests?|_*fixtures_*|templates?|testdata|bench\w*|vendor|third_party|node_modules|playgrounds?|e2e)$/;

const SHOWCASE = /^_?(?:docs?|examples?|samples?)\//;

export const isPlainPath = (folder: string): boolean => folder.split("/").every((name) => PLAIN_NAME.test(name));

const isProduct = (folder: string): boolean => !folder.split("/").some((name) => NOT_THE_PRODUCT.test(name));

export const mayHoldProduct = (folder: string): boolean => isPlainPath(folder) && isProduct(folder);

/** The folder as `Package` spells it, with "" for the top of the repository. */
export const placeOf = (folder: Folder): string => folder.fromRoot(".").replace(/^\.$/, "");

/** A package's path relative to a folder: "." if the package is that folder. */
export const pathTo = (folder: Folder, target: Pick<Package, "folder">): string =>
  posix.relative(`/${placeOf(folder)}`, `/${target.folder}`) || ".";

export interface TestedPackages {
  /** The folder's tests that belong to no package below it, without those of examples and the like. */
  ownTests: string[];
  /** The packages below it that have tests, without examples and the like. */
  below: Package[];
  doubts: string[];
}

/** @param testName Matches the paths of this ecosystem's test files. */
export function findTestedPackages(folder: Folder, ecosystem: Ecosystem, testName: RegExp): TestedPackages {
  const place = placeOf(folder);
  const inner = folder.packages.filter(
    (each) => each.ecosystem === ecosystem && each.folder !== place && isWithin(place, each.folder),
  );
  const tests = folder.tests().filter((path) => testName.test(path));
  const owners = new Set(tests.map((path) => packageAt(inner, folder.fromRoot(path))));
  const tested = inner.filter((each) => owners.has(each) && isProduct(pathTo(folder, each)));
  const odd = tested.map((each) => pathTo(folder, each)).filter((path) => !isPlainPath(path));
  return {
    ownTests: tests.filter((path) => !packageAt(inner, folder.fromRoot(path)) && !SHOWCASE.test(path)),
    below: tested.filter((each) => isPlainPath(pathTo(folder, each))),
    doubts:
      odd.length > 0
        ? [`The tests in ${codeList(odd)} do not run, because of special characters in the path. Add them by hand.`]
        : [],
  };
}

/** Applies a stack to each of some independent packages. The members of a workspace are handled once, at its root. */
export function stackIn(folder: Folder, packages: readonly Package[], stack: Stack): (Recipe | Obstacle)[] {
  const place = placeOf(folder);
  const isBelow = (outer: string, inner: string): boolean => inner !== outer && isWithin(outer, inner);
  const tops = [
    ...new Set(packages.map((each) => (isBelow(place, each.workspace ?? place) && each.workspace) || each.folder)),
  ];
  return tops
    .filter((top) => !tops.some((other) => isBelow(other, top)))
    .flatMap((top) =>
      [stack(folder.enter(pathTo(folder, { folder: top }))) ?? []]
        .flat()
        .map((outcome) => ({ folder: top, ...outcome })),
    );
}

export const inSubfolder = (folder: string, command: string): string =>
  folder === "." ? command : `(cd ${shellWord(folder, "linux")} && ${command})`;

export const installing = (names: string): string[] => ["sudo apt-get update", `sudo apt-get install --yes ${names}`];

/** A step that caches downloads, for a toolchain whose setup action does not. The key is a hash of the `lockFiles`. */
export function cacheStep(name: string, path: string, lockFiles: string): SetupStep {
  const key = `${name}-\${{ runner.os }}-\${{ hashFiles('${lockFiles}') }}`;
  return { uses: "actions/cache@v5", with: { path, key } };
}
