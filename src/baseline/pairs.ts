// Pairs each source with its entry in the baseline, so that both totals are over the same files and suites.
import type { CoverageByPath } from "../coverage/model/coverage.js";
import { testNameOf } from "../roles/conventions.js";
import { fileNameOf, isWithin } from "../util/paths.js";
import type { ChangedTree } from "./changed-tree.js";
import { type LineMarks, MISSED, measureOf, mergeMeasures, NOTHING, RAN } from "./line-marks.js";
import type { SortedSuites, StoredSuite } from "./suites.js";

export interface FilePair {
  path: string;
  now: LineMarks;
  /** Null if the baseline did not measure the file. */
  before: LineMarks | null;
  /**
   * What `before` describes: the base commit, or the base's text of this file under another commit's tests,
   * or a text that has changed since.
   */
  match: "exact" | "same-text" | "other-text";
}

export interface Pairing {
  pairs: FilePair[];
  /** Sources that the baseline measured and this run did not. They are in neither total. */
  unmeasured: string[];
}

export function pairFiles(current: CoverageByPath, suites: SortedSuites, base: string, tree: ChangedTree): Pairing {
  const stored = [...suites.compared, ...suites.carried].flatMap(({ files }) => [...files.keys()]);
  const paths = new Set([...[...current.keys()].filter((path) => tree.isSource(path)), ...stored]);
  const lostItsTest = testLossDetector(current, tree);
  const pairing: Pairing = { pairs: [], unmeasured: [] };
  for (const path of paths) {
    const entriesIn = (list: readonly StoredSuite[]) => list.flatMap(({ files }) => files.get(path) ?? []);
    const compared = entriesIn(suites.compared);
    // If a file changed since a carried suite measured it, drop that suite from both sides to avoid a false loss.
    const carried = entriesIn(suites.carried).filter(({ hash }) => hash === tree.hash(path));
    const isSameText = compared.every(({ hash }) => hash === tree.hashAtBase(path));
    const isFromBase = suites.compared.every(({ commit, files }) => commit === base || !files.has(path));
    const match = isSameText ? (isFromBase ? "exact" : "same-text") : "other-text";
    const pair = (now: LineMarks[], before: LineMarks[] | null): void => {
      pairing.pairs.push({ path, now: mergeMeasures(now), before: before && mergeMeasures(before), match });
    };

    const measured = current.get(path);
    const status = tree.change(path)?.status;
    if (status === "deleted") {
      if (compared.length > 0) pair([], compared);
    } else if (measured) {
      const unseen = status ? [] : suites.unseen.flatMap((files) => files.get(path) ?? []).map(measureOf);
      const known = [...compared, ...carried];
      const before = known.length > 0 ? [...known, ...unseen] : null;
      pair([measureOf(measured), ...carried], status === "added" ? [NOTHING] : before);
    } else if (carried.length > 0) pair(carried, carried);
    else if (compared.length > 0 && match === "exact" && lostItsTest(path)) pair(compared.map(neverRun), compared);
    else if (compared.length > 0 && tree.hash(path) !== null) pairing.unmeasured.push(path);
  }
  return pairing;
}

/**
 * Many tools list only the files that a test loads, so deleting a file's one test takes it out of the report.
 * A file is taken for such a case, and not for part of a package that did not run, if a deleted test is named after it
 * and other files in its folder are measured.
 */
function testLossDetector(current: CoverageByPath, tree: ChangedTree): (path: string) => boolean {
  const subjects = new Set(
    tree
      .changedTests()
      .filter(({ status }) => status === "deleted")
      .flatMap(({ path }) => testNameOf(fileNameOf(path).stem)?.subject ?? []),
  );
  return (path) => {
    const { folder, stem } = fileNameOf(path);
    return !tree.change(path) && subjects.has(stem) && [...current.keys()].some((other) => isWithin(folder, other));
  };
}

function neverRun({ total, lines }: LineMarks): LineMarks {
  return { covered: 0, total, lines: lines?.replaceAll(RAN, MISSED) ?? null };
}
