// What `init` knows of a stack: how to recognise it, and how to run its tests with coverage.
import { shellWord } from "../../process/shell.js";

/** One folder of the checkout. Paths are relative to it. */
export interface Folder {
  /** Every file in or below it. */
  paths: readonly string[];
  has(path: string): boolean;
  /** "" if there is no such file. */
  read(path: string): string;
  /** The text of all the files whose path matches; "" if there is none. */
  textOf(pattern: RegExp): string;
  /** The repository-relative path, which is what an action's inputs take. */
  fromRoot(path: string): string;
}

export interface SetupStep {
  uses: string;
  with?: Record<string, string>;
}

/** What one run of a test runner leaves, and how testwarden can run it again. */
export interface Suite {
  /** Where it runs, from the stack's folder, if not there. The paths and globs below start there. */
  folder?: string;
  report: string;
  /** JUnit XML, if the runner can write it. */
  results?: string;
  testCommand: string;
}

/** Steps that leave coverage reports. */
export interface Recipe {
  name: string;
  setup: SetupStep[];
  /** Run in the stack's folder. */
  commands: string[];
  /** A glob for the names of the sources that it tests. */
  sources: string;
  suites: Suite[];
}

/** A stack that cannot write a report as it stands. Guessing would give a workflow that fails, or that misleads. */
export interface Obstacle {
  name: string;
  advice: string;
}

/** Null if the folder is not of this stack. */
export type Stack = (folder: Folder) => Recipe | Obstacle | null;

/** A folder's name goes into YAML, a list, a glob and a command, so it must mean nothing in any of them. */
const PLAIN_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]*$/u;
const NOT_THE_PRODUCT =
  /^_?(docs?|examples?|samples?|tests?|fixtures|testdata|bench\w*|vendor|third_party|node_modules|playgrounds?|e2e)$/;

export const mayHoldProduct = (folder: string): boolean =>
  folder.split("/").every((name) => PLAIN_NAME.test(name) && !NOT_THE_PRODUCT.test(name));

/** The folders below this one that have a manifest of their own. */
export function packagesIn({ paths }: Folder, manifest: string): string[] {
  return paths
    .flatMap((path) => (path.endsWith(`/${manifest}`) ? path.slice(0, -manifest.length - 1) : []))
    .filter(mayHoldProduct)
    .sort();
}

export const inSubfolder = (folder: string | undefined, command: string): string =>
  folder ? `(cd ${shellWord(folder, "linux")} && ${command})` : command;
