// Everything that the reports state, resolved or not, with how each path was placed: what `testwarden coverage` shows.
import type { Count, Lines, Notice } from "../result.js";
import { sumCounts } from "../text/percent.js";
import { compareText, listOf } from "../text/words.js";
import { noticesOn } from "./findings.js";
import { groupBy } from "./group.js";
import { mergeRecords } from "./merge.js";
import type { FileCoverage } from "./model.js";
import { fold, isAbsolute } from "./resolve/paths.js";
import type { Repository } from "./resolve/repository.js";
import { fileOf, type Mention, mergeMentions, type Survey } from "./survey.js";

/** Where a file's coverage comes from. */
export interface Origin {
  report: string;
  /** The path as that report wrote it. */
  written: string;
  /** How it was resolved or why it was not, as a phrase. */
  reason: string;
}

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

function originsOf(mentions: readonly Mention[], repository: Repository): Origin[] {
  const distinct = groupBy(mentions, ({ report, record }) => `${report.path}\0${record.path}`);
  return [...distinct.values()].map(([mention]) => ({
    report: mention.report.path,
    written: mention.record.path,
    reason: reasonFor(mention, repository),
  }));
}

function reasonFor({ record, resolution: { files, by, root } }: Mention, repository: Repository): string {
  const quoted = (paths: readonly string[]): string => listOf(paths.map((path) => `\`${path}\``));
  if (files.length > 1) return `it fits ${quoted(files)} equally; set \`path-map\``;
  if (by === "dependency") return "it belongs to the system or a dependency";
  if (by === "package") return "found by its package";
  if (!root) {
    const namesakes = repository.namesakes(fold(record.path)).slice(0, 50);
    if (namesakes.length === 0) return "the repository has no file of this name, or git ignores it";
    const names = quoted(namesakes.flatMap((key) => repository.filesAt(key)));
    return `nothing in the report ties it to ${names}; if it is the same file, set \`path-map\``;
  }
  // Prefixes are compared in lower case, so they are shown as the paths have them where that can be told.
  const asIn = (path: string | undefined, prefix: string): string =>
    [path, ...(record.roots ?? [])]
      .map((text) => `${text}/`.slice(0, prefix.length))
      .find((text) => text.toLowerCase() === prefix) ?? prefix;
  const to = root.to === "" ? "the repository's root" : `\`${asIn(files[0], root.to)}\``;
  const exchange = root.from === "" ? `the path starts at ${to}` : `\`${asIn(record.path, root.from)}\` is ${to}`;
  if (by === "root") return exchange;
  return `by \`${by}\`, ${exchange}${files.length === 0 ? ", which has no such file" : ""}`;
}
