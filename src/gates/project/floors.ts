// Minimum coverage for the project and for whole files.

import type { KnownCheck } from "../../model/checks.js";
import type { Count } from "../../model/percent.js";
import { formatPercent, percentOf, reaches } from "../../model/percent.js";
import { type Thresholds, thresholdsByPath } from "../../options/rules.js";
import { plural } from "../../util/text.js";
import type { JudgedFile } from "../file/judge.js";
import { changesCoverable, type ProjectFacts, pointsCaused } from "./facts.js";

const figure = (count: Count): string => formatPercent(percentOf(count));

export function projectFloor(facts: ProjectFacts, floor: number): KnownCheck {
  const name = "project-threshold";
  const { total, tree, files, compared, missingSuites } = facts;
  // An empty change is not excused: such a run asks whether the branch itself reaches the minimum.
  const isDrift = tree.changedPaths.length > 0 && !changesCoverable(facts);
  if (!total || total.total === 0) {
    const reason = `No source is measured, so the floor of ${floor}% was not checked.`;
    return { name, verdict: isDrift ? "skip" : "warning", reason };
  }
  if (reaches(total, floor))
    return { name, verdict: "pass", reason: `Project coverage is ${figure(total)}; the floor is ${floor}%.` };

  const under = `Project coverage is ${figure(total)}, under the floor of ${floor}%`;
  if (isDrift) return { name, verdict: "skip", reason: `${under}, but nothing coverable changed.` };
  const [missing] = missingSuites;
  if (missing) return { name, verdict: "skip", reason: `${under}, but suite \`${missing}\` did not run.` };
  const addsCode = files.some(({ analysis }) => analysis.kind === "code");
  const losesNothing = compared ? pointsCaused(compared.total) === 0 : !touchesTests(facts);
  if (tree.changedPaths.length > 0 && !addsCode && losesNothing)
    return { name, verdict: "skip", reason: `${under}, but this change adds no code and takes no coverage away.` };
  return { name, verdict: "fail", reason: `${under}. ${shortfall(total, floor)}` };
}

function touchesTests({ tree, files }: ProjectFacts): boolean {
  return (
    tree.changedTests().some(({ status }) => status !== "added") || files.some(({ analysis }) => analysis.inlineTests)
  );
}

function shortfall({ covered, total }: Count, floor: number): string {
  const needed = Math.ceil((Math.round(floor * 10_000) * total) / 1_000_000) - covered;
  return `${plural(needed, "more line")} must run.`;
}

/** For `file-threshold` and `new-file-threshold` each: a check for every file that misses it, or else a single pass. */
export function wholeFileFloors(facts: ProjectFacts): KnownCheck[] {
  const thresholdsOf = thresholdsByPath(facts.options);
  const checks = facts.files
    .filter(({ analysis }) => analysis.kind === "code")
    .flatMap((file) => fileFloor(file, thresholdsOf(file.change.path), facts) ?? []);
  return (["file-threshold", "new-file-threshold"] as const).flatMap((name): KnownCheck[] => {
    const own = checks.filter((check) => check.name === name);
    const under = own.filter(({ verdict }) => verdict !== "pass");
    if (under.length > 0) return under;
    if (own.length <= 1) return own;
    return [{ name, verdict: "pass", reason: `${plural(own.length, "file")} reach the floor.` }];
  });
}

function fileFloor(file: JudgedFile, thresholds: Thresholds, facts: ProjectFacts): KnownCheck | null {
  const { path, status } = file.change;
  const { fileThreshold, newFileThreshold, rule } = thresholds;
  const isNew = status === "added" && newFileThreshold !== null;
  const name = isNew ? "new-file-threshold" : "file-threshold";
  const floor = isNew ? newFileThreshold : fileThreshold;
  const count = wholeFile(file, facts);
  if (floor === null || !count) return null;

  const stands = `\`${path}\` is ${figure(count)} covered`;
  const limit = `${floor}%${rule ? ` (rule \`${rule}\`)` : ""}`;
  if (reaches(count, floor)) return { name, path, verdict: "pass", reason: `${stands}; the floor is ${limit}.` };
  const under = `${stands}, under the floor of ${limit}`;
  const absent = facts.compared?.carried.find(({ files }) => files.has(path))?.name ?? facts.missingSuites[0];
  if (absent) return { name, path, verdict: "skip", reason: `${under}, but suite \`${absent}\` did not run.` };
  return { name, path, verdict: "fail", reason: `${under}. ${shortfall(count, floor)}` };
}

/** Coverage of the whole file. Many tools omit a file that no test loads, so a new file in no report counts as 0%. */
function wholeFile({ change, estimated, lines }: JudgedFile, { fileCoverage }: ProjectFacts): Count | null {
  const unexecuted = estimated && lines ? { covered: 0, total: lines.uncovered.length } : null;
  const count = fileCoverage(change.path) ?? (change.status === "added" ? unexecuted : null);
  return count && count.total > 0 ? count : null;
}
