// What `init` knows of a stack: how to recognise it, and how to run its tests with coverage.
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
  /** The packages of the whole repository, whose folders start at its top. */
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
  /** Where it runs, from the stack's folder, if not there. The paths and globs below start there. */
  folder?: string;
  coverageCommand: string;
  /** The same for a developer's machine, if it can do without a tool that only writes JUnit XML. */
  localCommand?: string;
  report: string;
  /** JUnit XML, if the runner can write it. */
  results?: string;
  testCommand: string;
}

interface Outcome {
  name: string;
  /** From the top of the repository, if it is not the folder that the stack was asked about. */
  folder?: string;
}

/** Steps that leave coverage reports. */
export interface Recipe extends Outcome {
  setup: SetupStep[];
  /** What installs and builds. It runs in the stack's folder, before the test setups. */
  prepare: string[];
  /** A glob for the names of the sources that it tests. */
  sources: string;
  testSetups: TestSetup[];
  /** What `init` had to guess or leave out, each as sentences that say what to check. */
  doubts?: string[];
}

/** A stack that cannot write a report as it stands. Guessing would give a workflow that fails, or that misleads. */
export interface Obstacle extends Outcome {
  advice: string;
}

/** Null if the folder is not of this stack, and a list if it only holds projects that are each set up alone. */
export type Stack = (folder: Folder) => Recipe | Obstacle | (Recipe | Obstacle)[] | null;

/** A folder's name goes into YAML, a list, a glob and a command, so it must mean nothing in any of them. */
const PLAIN_NAME = /^[\p{L}\p{N}_@][\p{L}\p{M}\p{N}_. -]*$/u;
const NOT_THE_PRODUCT =
  /^_?(docs?|examples?|samples?|tests?|_*fixtures_*|templates?|testdata|bench\w*|vendor|third_party|node_modules|playgrounds?|e2e)$/;

const SHOWCASE = /^_?(?:docs?|examples?|samples?)\//;

export const isPlainPath = (folder: string): boolean => folder.split("/").every((name) => PLAIN_NAME.test(name));

const isProduct = (folder: string): boolean => !folder.split("/").some((name) => NOT_THE_PRODUCT.test(name));

export const mayHoldProduct = (folder: string): boolean => isPlainPath(folder) && isProduct(folder);

/** The folder as `Package` spells it, with "" for the top of the repository. */
export const placeOf = (folder: Folder): string => folder.fromRoot(".").replace(/^\.$/, "");

/** The way from a folder to a package: "." for its own. */
export const pathTo = (folder: Folder, target: Pick<Package, "folder">): string =>
  posix.relative(`/${placeOf(folder)}`, `/${target.folder}`) || ".";

export interface TestedPackages {
  /** The folder's tests that belong to no package below it, without those of examples and the like. */
  ownTests: string[];
  /** The packages below it that have tests, without examples and the like. */
  below: Package[];
  doubts: string[];
}

/** @param testName Tells this ecosystem's tests from another's. */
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

/** The outcomes of a stack for packages that are each set up alone. A workspace among them is set up from its top. */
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

/** For a toolchain whose own action keeps no downloads. The key changes with the files that match `lockFiles`. */
export function cacheStep(name: string, path: string, lockFiles: string): SetupStep {
  const key = `${name}-\${{ runner.os }}-\${{ hashFiles('${lockFiles}') }}`;
  return { uses: "actions/cache@v5", with: { path, key } };
}
