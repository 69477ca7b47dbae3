// Matches the baseline's suites with this run's, and takes this run's snapshot. A suite is a named group of coverage
// reports, such as `backend` in `coverage-file: backend:api/lcov.info`.
import type { Coverage, CoverageByPath } from "../coverage/model/coverage.js";
import { compareText } from "../util/text.js";
import type { ChangedTree } from "./changed-tree.js";
import { measureOf } from "./line-marks.js";
import type { Snapshot, SnapshotFile, SnapshotSuite } from "./snapshot.js";

/** A suite of the baseline, with its sources under the paths that they have now. */
export interface StoredSuite extends Omit<SnapshotSuite, "files"> {
  files: ReadonlyMap<string, SnapshotFile>;
}

export interface SortedSuites {
  /** Ran at the base and again now, perhaps under another name. */
  compared: StoredSuite[];
  /** Did not run this time. Their old figures are carried over for the files that have not changed since. */
  carried: StoredSuite[];
  /**
   * Not in the baseline. They are added to both sides of the comparison, so that a partial baseline does not look like
   * a gain.
   */
  unseen: CoverageByPath[];
}

/** This run's coverage. */
export interface Measured extends Pick<Coverage, "files" | "suites"> {
  /** The suites that `coverage-file` names, whether or not they ran. */
  declared: readonly string[];
}

export function sortSuites(snapshot: Snapshot, { suites: ran, declared }: Measured, tree: ChangedTree): SortedSuites {
  const stored = snapshot.suites.map((suite) => followRenames(suite, tree));
  const isStored = (name: string): boolean => stored.some((suite) => suite.name === name);
  const unseen = [...ran].filter(([name]) => !isStored(name)).map(([, files]) => files);
  const isTakenOver = (path: string): boolean => unseen.some((files) => files.has(path)) || tree.hash(path) === null;
  // Carrying a suite that only changed its name would hide every line that it loses from then on.
  const isRenamed = ({ name, files }: StoredSuite): boolean =>
    unseen.length > 0 && !declared.includes(name) && (name === "" || [...files.keys()].every(isTakenOver));
  const absent = stored.filter(({ name }) => !ran.has(name));
  const renamed = absent.filter(isRenamed);
  // A suite that was split, of which a part did not run, cannot be compared with the rest.
  const isWhole = declared.every((name) => ran.has(name) || isStored(name));
  return {
    compared: [...stored.filter(({ name }) => ran.has(name)), ...(isWhole ? renamed : [])],
    carried: absent.filter((suite) => suite.name !== "" && !renamed.includes(suite)),
    unseen: renamed.length > 0 ? [] : unseen,
  };
}

function followRenames({ name, commit, files }: SnapshotSuite, tree: ChangedTree): StoredSuite {
  const newPaths = new Map(tree.changedPaths.map(({ path, oldPath }) => [oldPath, path]));
  // What an older baseline holds under the path of a new or renamed file was some other file.
  const isTaken = (path: string): boolean => ["added", "renamed"].includes(tree.change(path)?.status ?? "");
  const entries = files
    .filter(({ path }) => newPaths.has(path) || !isTaken(path))
    .map((file) => ({ ...file, path: newPaths.get(file.path) ?? file.path }))
    .filter(({ path }) => tree.isSource(path));
  return { name, commit, files: new Map(entries.map((file) => [file.path, file])) };
}

/** The files of a carried suite that have not changed since it measured them. */
export function unchangedFiles({ files }: StoredSuite, tree: ChangedTree): SnapshotFile[] {
  return [...files.values()].filter(({ path, hash }) => hash === tree.hash(path));
}

export function takeSnapshot(
  commit: string,
  ran: ReadonlyMap<string, CoverageByPath>,
  carried: readonly StoredSuite[],
  tree: ChangedTree,
): Snapshot {
  const entriesOf = (files: CoverageByPath): SnapshotFile[] =>
    [...files].flatMap(([path, file]) => {
      const hash = tree.isSource(path) ? tree.hash(path) : null;
      return hash === null ? [] : [{ path, hash, ...measureOf(file) }];
    });
  const suites = [
    ...[...ran].map(([name, files]) => ({ name, commit, files: entriesOf(files) })),
    ...carried.map((suite) => ({ ...suite, files: unchangedFiles(suite, tree) })),
  ];
  for (const { files } of suites) files.sort((a, b) => compareText(a.path, b.path));
  return { version: 1, commit, suites: suites.sort((a, b) => compareText(a.name, b.name)) };
}
