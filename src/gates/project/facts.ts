// What the project checks are decided on.
import type { ChangedTree } from "../../baseline/changed-tree.js";
import type { BaselineComparison, Movement } from "../../baseline/compare.js";
import type { Count } from "../../model/percent.js";
import type { Options } from "../../options/schema.js";
import type { JudgedFile } from "../file/judge.js";

export interface ProjectFacts {
  options: Options;
  tree: ChangedTree;
  files: readonly JudgedFile[];
  /** The sources' lines; null without coverage. */
  total: Count | null;
  /** Optional suites that did not run and that no baseline stands in for: with any, a figure may be too low. */
  missingSuites: readonly string[];
  hasBaseline: boolean;
  compared: BaselineComparison | null;
  fileCoverage(path: string): Count | null;
}

/** Whether this file's change could alter what runs. */
export function affectsCoverage({ analysis }: JudgedFile): boolean {
  return analysis.inlineTests !== null || !["inert", "no-code", "refactoring"].includes(analysis.kind);
}

/** False when only docs, config, comments and the like changed: whatever the figures did then is drift. */
export function changesCoverable({ files, tree }: ProjectFacts): boolean {
  return files.some(affectsCoverage) || tree.changedTests().length > 0;
}

/** Points lost, or 0. One division of whole numbers, so that equal shares give exactly 0. */
export function pointsLost(before: Count, now: Count): number {
  if (before.total === 0 || now.total === 0) return 0;
  return Math.max(0, ((before.covered * now.total - now.covered * before.total) * 100) / (before.total * now.total));
}

/** The part of a fall that the change causes. It is never more than the fall that the report shows. */
export function pointsCaused({ now, before, reference }: Movement): number {
  return Math.min(pointsLost(before, now), pointsLost(reference, now));
}
