// What `init` knows of a stack: how to recognise it, and how to run its tests with coverage.

/** One folder of the checkout. Paths are relative to it. */
export interface Folder {
  /** Every file in or below it. */
  paths: readonly string[];
  has(path: string): boolean;
  /** The text of all the files whose path matches; "" if there is none. */
  textOf(pattern: RegExp): string;
  /** The repository-relative path, which is what an action's inputs take. */
  fromRoot(path: string): string;
}

export interface SetupStep {
  uses: string;
  with?: Record<string, string>;
}

/** Steps that leave a coverage report. */
export interface Recipe {
  name: string;
  setup: SetupStep[];
  /** Run in the stack's folder. */
  commands: string[];
  /** A path or glob, relative to that folder. */
  report: string;
}

/** A stack that cannot write a report as it stands. Guessing would give a workflow that fails, or that misleads. */
export interface Obstacle {
  name: string;
  advice: string;
}

/** Null if the folder is not of this stack. */
export type Stack = (folder: Folder) => Recipe | Obstacle | null;
