// What to tell people about the reports: how each path was resolved, which were not, and what a report cannot show.
import { InputError } from "../model/errors.js";
import type { ReportPath } from "../model/queries.js";
import type { Notice } from "../model/result.js";
import { groupBy, highest } from "../util/collections.js";
import { codeList, plural } from "../util/text.js";
import type { CoverageByPath } from "./model/coverage.js";
import type { Report } from "./read.js";
import { fileOf, type LoadedReports, type ReportEntry, skippedNotice } from "./reports.js";
import { fold, isAbsolute, normalise, sharedTail } from "./resolve/paths.js";
import type { Repository } from "./resolve/repository.js";

/** The reports that match no repository file, each with its error. The parts that one run wrote count as one report. */
export function unmatchedReports({
  entries,
  repository,
}: LoadedReports): { reports: Set<Report>; error: InputError }[] {
  const runs = groupBy(entries, ({ report }) =>
    report.format.comesInParts ? `${report.format.name} ${report.suite}` : report,
  );
  return [...runs.values()]
    .filter((run) => !run.some(fileOf))
    .map((run) => ({
      reports: new Set(run.map(({ report }) => report)),
      error: unmatchedError(run, repository),
    }));
}

function unmatchedError(entries: [ReportEntry, ...ReportEntry[]], repository: Repository): InputError {
  const likelihood = ({ record, resolution }: ReportEntry): number =>
    resolution.by === "dependency" ? -1 : Math.min(1, repository.namesakes(fold(record.path)).length);
  const [{ report, record, resolution } = entries[0]] = highest(entries, likelihood);
  const written = normalise(record.path);
  const similar = resolution.files[0] ?? similarFile(written, repository);
  const ours =
    resolution.files.length > 1
      ? `which fits ${codeList(resolution.files)} equally`
      : `while the repository has ${similar ? `paths like \`${similar}\`` : "no files"}`;
  const tail = similar ? sharedTail(written, similar) : 0;
  const example = similar && tail > 0 ? `${written.slice(0, -tail)}=${similar.slice(0, -tail)}` : "from=to";
  return new InputError(
    "report-unmatched",
    `The coverage report \`${report.path}\` matches no file of the repository: it names \`${record.path}\`, ${ours}.`,
    `If it is this repository's report, set \`path-map\` to turn its paths into the repository's, as in \`${example}\`.`,
  );
}

/** A repository file to show as an example: one with the same name, else with the same extension, else any. */
function similarFile(path: string, repository: Repository): string | undefined {
  const [namesake] = highest(repository.namesakes(fold(path)), (key) => sharedTail(key, fold(path)));
  if (namesake) return repository.filesAt(namesake)[0];
  const { paths, tracked } = repository.workspace;
  const extension = path.slice(path.lastIndexOf("."));
  return paths.find((other) => other.endsWith(extension)) ?? paths.find((other) => tracked.has(other));
}

export function noticesOn(loaded: LoadedReports, files: CoverageByPath): Notice[] {
  return [
    ...loaded.skipped.map(skippedNotice),
    ...ambiguityNotices(loaded),
    ...unresolvedNotices(loaded, files),
    ...summaryNotices(loaded, files),
  ];
}

/** An empty file, such as an `__init__.py`, loses nothing by staying unresolved. */
const hasData = ({ record }: ReportEntry): boolean => record.lines.length > 0 || record.summary !== undefined;

function ambiguityNotices({ entries }: LoadedReports): Notice[] {
  const ambiguous = entries.filter((entry) => entry.resolution.files.length > 1 && hasData(entry));
  const [first] = ambiguous;
  if (!first) return [];
  const others = new Set(ambiguous.map(({ record }) => record.path)).size - 1;
  const more = others > 0 ? `, as is that of ${plural(others, "more path")}` : "";
  const message =
    `\`${first.record.path}\` in \`${first.report.path}\` fits ${codeList(first.resolution.files)} equally, ` +
    `so its coverage is left out${more}. Set \`path-map\`, or keep each report in its own package's folder.`;
  return [{ id: "ambiguous-paths", level: "warning", message }];
}

export function isUnresolved(entry: ReportEntry): boolean {
  return entry.resolution.files.length === 0 && entry.resolution.by !== "dependency" && hasData(entry);
}

function unresolvedNotices({ entries, repository }: LoadedReports, files: CoverageByPath): Notice[] {
  const lost = entries.filter(isUnresolved);
  if (lost.length === 0) return [];
  const paths = new Set(lost.map(({ record }) => record.path));
  // Generated files are often unresolved. But if an unmeasured file has the same name, its coverage was probably lost.
  const isSuspect = (path: string): boolean => {
    const [only, other] = repository.namesakes(fold(path));
    return only !== undefined && other === undefined && !repository.filesAt(only).some((file) => files.has(file));
  };
  const suspects = [...paths].filter(isSuspect);
  const message =
    `The repository has no file for ${plural(paths.size, "path")} in the reports: ${codeList([...suspects, ...paths])}. ` +
    "`testwarden coverage` shows why, and `path-map` can map them to repository paths.";
  return [{ id: "unresolved-paths", level: suspects.length > 0 ? "warning" : "info", message }];
}

function summaryNotices({ entries }: LoadedReports, files: CoverageByPath): Notice[] {
  const bare = entries.filter((entry) => entry.record.summary && files.get(fileOf(entry) ?? "")?.lines() === null);
  if (bare.length === 0) return [];
  const message =
    `Changed lines cannot be judged from ${codeList(bare.map(({ report }) => report.path))}, which gives no lines ` +
    `for ${plural(new Set(bare.map(fileOf)).size, "file")}. Have the tool write a full report, such as LCOV.`;
  return [{ id: "summary-only", level: "warning", message }];
}

/** Where a file's coverage comes from. */
export const describeReportPath = ({ report, written, reason }: ReportPath): string =>
  `\`${written}\` in ${report}: ${reason}`;

export function reportPathsOf(entries: readonly ReportEntry[], repository: Repository): ReportPath[] {
  const distinct = groupBy(entries, ({ report, record }) => `${report.path}\0${record.path}`);
  return [...distinct.values()].map(([entry]) => ({
    report: entry.report.path,
    written: entry.record.path,
    reason: reasonFor(entry, repository),
  }));
}

function reasonFor({ record, resolution: { files, by, root } }: ReportEntry, repository: Repository): string {
  if (files.length > 1) return `it fits ${codeList(files)} equally; set \`path-map\``;
  if (by === "dependency") return "it belongs to the system or a dependency";
  if (by === "package") return "found by its package";
  if (!root) {
    const namesakes = repository.namesakes(fold(record.path)).slice(0, 50);
    if (namesakes.length === 0) return "the repository has no file of this name, or git ignores it";
    const names = codeList(namesakes.flatMap((key) => repository.filesAt(key)));
    return `nothing in the report ties it to ${names}; if it is the same file, set \`path-map\``;
  }
  // Prefixes are kept in lower case. For the message, their original case is taken from a path that starts with them.
  const asIn = (path: string | undefined, prefix: string): string =>
    [path, ...(record.roots ?? [])]
      .map((text) => `${text}/`.slice(0, prefix.length))
      .find((text) => text.toLowerCase() === prefix) ?? prefix;
  const to = root.to === "" ? "the repository's root" : `\`${asIn(files[0], root.to)}\``;
  const exchange = root.from === "" ? `the path starts at ${to}` : `\`${asIn(record.path, root.from)}\` is ${to}`;
  const isJoined = record.roots?.some((folder) => folder !== ".") && !isAbsolute(fold(record.path));
  if (by === "root") return isJoined ? `it lies in a folder that the report names, and ${exchange}` : exchange;
  return `by \`${by}\`, ${exchange}${files.length === 0 ? ", which has no such file" : ""}`;
}
