// Everything that the reports state, resolved or not, with how each path was placed: what `testwarden coverage` shows.
import { noticesOn } from "../coverage/diagnostics.js";
import type { FileCoverage } from "../coverage/model/coverage.js";
import { mergeRecords } from "../coverage/model/merge.js";
import { type Origin, originsOf } from "../coverage/origins.js";
import { fileOf, type Mention, mergeMentions, type Survey } from "../coverage/reports.js";
import { fold, isAbsolute } from "../coverage/resolve/paths.js";
import { sumCounts } from "../model/percent.js";
import type { Count, Lines, Notice } from "../model/result.js";
import { groupBy } from "../util/collections.js";
import { compareText } from "../util/text.js";

export interface ListedFile extends Count {
  /** Repository-relative if `resolved`, else as a report wrote it. */
  path: string;
  resolved: boolean;
  lines: Lines | null;
  branches: Count;
  functions: Count;
  origins: Origin[];
}

export interface Inventory {
  reports: { path: string; format: string; suite: string | null }[];
  /** Of the resolved files. */
  totals: FileCoverage["totals"];
  files: ListedFile[];
  notices: Notice[];
}

export type FileFilter = (file: Pick<ListedFile, "path" | "resolved" | "origins">) => boolean;

/** Only the files that `isWanted` are listed and added up. */
export function takeInventory(survey: Survey, isWanted: FileFilter): Inventory {
  const files = [...groupBy(survey.mentions, identityOf).values()].flatMap((mentions): ListedFile[] => {
    const resolved = fileOf(mentions[0]) !== undefined;
    const path = fileOf(mentions[0]) ?? mentions[0].record.path;
    const origins = originsOf(mentions, survey.repository);
    if (!isWanted({ path, resolved, origins })) return [];
    const records = mentions.map(({ record }) => record);
    const file = mergeRecords(path, records);
    const { lines, branches, functions } = file.totals;
    return [{ path, resolved, ...lines, lines: file.lines(), branches, functions, origins }];
  });
  const ours = files.filter(({ resolved }) => resolved);
  return {
    reports: survey.reports.map(({ path, format, suite }) => ({ path, format: format.name, suite: suite || null })),
    totals: {
      lines: sumCounts(ours),
      branches: sumCounts(ours.map(({ branches }) => branches)),
      functions: sumCounts(ours.map(({ functions }) => functions)),
    },
    files: files.sort((a, b) => Number(b.resolved) - Number(a.resolved) || compareText(a.path, b.path)),
    notices: noticesOn(survey, mergeMentions(survey.mentions)),
  };
}

/** An unresolved relative path may mean another file in each report and module. */
function identityOf(mention: Mention): string {
  const { report, record } = mention;
  const scope = isAbsolute(fold(record.path)) || report.format.comesInParts ? "" : `${report.path}\0${record.module}`;
  return fileOf(mention) ?? `\0${scope}\0${record.path}`;
}
