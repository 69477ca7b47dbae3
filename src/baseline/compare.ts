// This run's coverage against a snapshot: per file, per suite and in all.
import type { Count } from "../model/percent.js";
import { percentOf, shareOf, sumCounts } from "../model/percent.js";
import type { ComparedShare, Notice, SuiteResult } from "../model/result.js";
import { codeList, plural, shortSha } from "../util/text.js";
import { attribute, type ComparedFile } from "./attribute.js";
import type { ChangedTree } from "./changed-tree.js";
import { type FilePair, pairFiles } from "./pairs.js";
import type { Snapshot } from "./snapshot.js";
import { type Measured, type StoredSuite, sortSuites, unchangedFiles } from "./suites.js";

/** Counts now, in the baseline, and in the baseline as far as the change causes the difference. */
export interface Movement {
  now: Count;
  before: Count;
  reference: Count;
}

export interface BaselineComparison {
  commit: string;
  exact: boolean;
  total: Movement;
  files: ReadonlyMap<string, ComparedFile>;
  suites: SuiteResult[];
  carried: StoredSuite[];
  notices: Notice[];
}

/** Null if the snapshot measures nothing that can be compared with this run. */
export function compareWithSnapshot(
  run: Measured,
  snapshot: Snapshot,
  base: string,
  tree: ChangedTree,
): BaselineComparison | null {
  const sorted = sortSuites(snapshot, run, tree);
  const { pairs, unmeasured } = pairFiles(run.files, sorted, base, tree);
  const total = totalsOf(pairs);
  if (!total.before) return null;
  const files = attribute(pairs, tree);

  const named = [...run.suites].filter(([name]) => name !== "");
  const ranSuites = named.map(([name, measured]): SuiteResult => {
    const compared = sorted.compared.filter((suite) => suite.name === name);
    const { now, before } = totalsOf(pairFiles(measured, { compared, carried: [], unseen: [] }, base, tree).pairs);
    return { name, ...comparedShare(now, before), carried: false };
  });
  const carriedSuites = sorted.carried.map((suite): SuiteResult => {
    const count = sumCounts(unchangedFiles(suite, tree));
    return { name: suite.name, ...comparedShare(count, count), carried: true };
  });

  return {
    commit: snapshot.commit,
    exact: snapshot.commit === base,
    total: { now: total.now, before: total.before, reference: sumCounts(files.map(({ reference }) => reference)) },
    files: new Map(files.map((file) => [file.path, file])),
    suites: [...ranSuites, ...carriedSuites],
    carried: sorted.carried,
    notices: [...sorted.carried.map(carriedNotice), ...(unmeasured.length > 0 ? [unmeasuredNotice(unmeasured)] : [])],
  };
}

export function comparedShare(now: Count, before: Count | null): ComparedShare {
  return { ...shareOf(now), basePercent: before && percentOf(before) };
}

/** A file that the baseline did not measure enters both sides at its present figure. */
function totalsOf(pairs: readonly FilePair[]): { now: Count; before: Count | null } {
  const isComparable = pairs.some(({ before }) => before !== null && before.total > 0);
  return {
    now: sumCounts(pairs.map(({ now }) => now)),
    before: isComparable ? sumCounts(pairs.map(({ now, before }) => before ?? now)) : null,
  };
}

function carriedNotice({ name, commit }: StoredSuite): Notice {
  const message = `Suite \`${name}\` did not run. Its figures from ${shortSha(commit)} are used for the files that have not changed.`;
  return { id: "suite-carried", level: "info", message };
}

function unmeasuredNotice(paths: readonly string[]): Notice {
  const names = codeList(paths);
  const message = `The comparison leaves out ${plural(paths.length, "file")} that the baseline measures and this run does not (${names}).`;
  return { id: "not-measured", level: "info", message };
}
