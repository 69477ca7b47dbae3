// The input of the checks on project coverage, and the calculations that they share.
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
  /**
   * Optional suites that have no report and no figures in the baseline. If there are any, coverage may read too low.
   */
  missingSuites: readonly string[];
  hasBaseline: boolean;
  compared: BaselineComparison | null;
  fileCoverage(path: string): Count | null;
}

/** Whether this file's change could alter what runs. */
export function affectsCoverage({ analysis }: JudgedFile): boolean {
  return analysis.inlineTests !== null || !["inert", "no-code", "refactoring"].includes(analysis.kind);
}

/** False if only docs, config, comments and the like changed. Such a change is not the cause if coverage moves. */
export function changesCoverable({ files, tree }: ProjectFacts): boolean {
  return files.some(affectsCoverage) || tree.changedTests().length > 0;
}

/** Points lost, or 0. One division of whole numbers, so that equal shares give exactly 0. */
export function pointsLost(before: Count, now: Count): number {
  if (before.total === 0 || now.total === 0) return 0;
  return Math.max(0, ((before.covered * now.total - now.covered * before.total) * 100) / (before.total * now.total));
}

/** How much of a drop in coverage the change causes. It is never more than the whole drop. */
export function pointsCaused({ now, before, reference }: Movement): number {
  return Math.min(pointsLost(before, now), pointsLost(reference, now));
}
