// Finds and reads the reports, and resolves their paths. The caller decides what to do about paths that match no file.
import { statSync } from "node:fs";
import type { Workspace } from "../git/workspace.js";
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import type { Options } from "../options/schema.js";
import { groupBy } from "../util/collections.js";
import { pathInside } from "../util/paths.js";
import { followIndexes } from "./indexed.js";
import { discoverReports } from "./locate/discover.js";
import type { ReportFile } from "./locate/files.js";
import { type NamedReports, namedReports, requireExpectedReports } from "./locate/named.js";
import type { FileCoverage, SkippedReport } from "./model/coverage.js";
import { mergeRecords } from "./model/merge.js";
import type { FileRecord } from "./model/records.js";
import { emptyReportError, type Report, readReport } from "./read.js";
import { folderOf } from "./resolve/paths.js";
import type { Repository } from "./resolve/repository.js";
import { parsePathMap, type Resolution, Resolver } from "./resolve/resolver.js";

export type CoverageOptions = Pick<Options, "coverageFile" | "expectedReports" | "pathMap" | "workingDirectory"> & {
  /** When `coverage-command` started, in milliseconds since the epoch. */
  reportsSince?: number;
};

/** One file's entry in a report, and the repository file that it resolves to. */
export interface ReportEntry {
  report: Report;
  record: FileRecord;
  resolution: Resolution;
}

export interface LoadedReports {
  /** The reports were discovered, not named in `coverage-file`. A bad one among good ones is then skipped with a notice. */
  discovered: boolean;
  reports: Report[];
  entries: ReportEntry[];
  /** The entries of reports that only say which tests ran a line. `reports` and `entries` leave those reports out. */
  testEntries: ReportEntry[];
  absentSuites: string[];
  repository: Repository;
  skipped: SkippedReport[];
}

/** Null if coverage is switched off. */
export async function loadReports(
  workspace: Workspace,
  cwd: string,
  options: CoverageOptions,
): Promise<LoadedReports | null> {
  const patterns = options.coverageFile;
  if (patterns.length === 1 && patterns[0]?.toLowerCase() === "none") return null;
  const discovered = patterns.length === 0;
  const workingFolder = pathInside(workspace.root, cwd) ?? "";
  const scope = options.workingDirectory ? workingFolder : "";
  const pathMap = parsePathMap(options.pathMap);
  const { files, absentSuites }: NamedReports = discovered
    ? { files: await discoverReports(workspace, scope, workingFolder), absentSuites: [] }
    : await namedReports(workspace.root, cwd, patterns);

  const skipped: SkippedReport[] = [];
  const refuse = (path: string, error: unknown): void => {
    if (!discovered || !(error instanceof InputError)) throw error;
    skipped.push({ path, error });
  };
  const read: Report[] = [];
  for (const file of writtenSince(options.reportsSince, files, discovered))
    await readReport(file).then(
      (report) => read.push(report),
      (error: unknown) => refuse(file.path, error),
    );
  // `go test` writes a profile with no blocks for a package with no statements.
  const mayBeEmpty = ({ format }: Report): boolean =>
    (format.comesInParts || format.name === "go") && read.some((other) => other.format === format && isFilled(other));
  const empty = new Set(read.filter((report) => !isFilled(report) && !mayBeEmpty(report) && !report.format.onlyTests));
  for (const { path } of empty) refuse(path, emptyReportError(path));
  const reports = read.filter((report) => !empty.has(report) && !report.format.onlyTests);
  if (reports.length === 0 && skipped[0]) throw unusableFind(skipped[0].error);
  requireExpectedReports(options.expectedReports, { files: reports, absentSuites });

  const resolver = new Resolver(workspace, workingFolder, pathMap);
  const entries = resolveReports(reports, resolver);
  const testReports = read.filter(({ format }) => format.onlyTests);
  const testEntries = resolveReports(await followIndexes(testReports, workspace.root), resolver);
  return { discovered, reports, entries, testEntries, absentSuites, repository: resolver.repository, skipped };
}

/**
 * Requires that `coverage-command` wrote a report. Older discovered reports are dropped. Older named ones stay, since
 * they may belong to other suites.
 */
function writtenSince(start: number | undefined, files: ReportFile[], discovered: boolean): ReportFile[] {
  // This uses ctime, because a build cache may restore a report with its old mtime.
  const fresh = files.filter(({ location }) => start === undefined || statSync(location).ctimeMs >= start);
  if (fresh.length > 0 || start === undefined) return discovered ? fresh : files;
  throw new InputError(
    "coverage-not-written",
    "`coverage-command` ended without writing a report where testwarden looks.",
    "Turn coverage on in the command, or name its report in `coverage-file`.",
  );
}

const isFilled = ({ records }: Report): boolean => records.some(({ lines, summary }) => lines.length > 0 || summary);

/** The error when every discovered report is unusable. To go on without coverage would hide a broken coverage step. */
export function unusableFind({ id, problem, remedy }: InputError): InputError {
  return new InputError(id, problem, `${remedy} To judge without it, set \`coverage-file\` to \`none\`.`);
}

export function skippedNotice({ error }: SkippedReport): Notice {
  return {
    id: "report-skipped",
    level: "warning",
    message: `A coverage report was found but not used. ${error.message}`,
  };
}

/** The parts that one run wrote into a folder are resolved together, as one report. */
function resolveReports(reports: readonly Report[], resolver: Resolver): ReportEntry[] {
  const wholes = groupBy(reports, (report) =>
    report.format.comesInParts ? `${report.format.name} ${folderOf(report.listedIn ?? report.path)}` : report,
  );
  return [...wholes.values()].flatMap((parts) => {
    const [{ format, listedIn, path: firstPath }] = parts;
    const path = listedIn ?? firstPath;
    const records = parts.flatMap((report) => report.records);
    const resolutions = resolver.resolve(records, parts.length > 1 ? folderOf(path) : path, !!format.namesPackages);
    let index = 0;
    return parts.flatMap((report) =>
      report.records.map((record) => ({ report, record, resolution: resolutions[index++] as Resolution })),
    );
  });
}

/** The repository file that an entry is about, if there is exactly one. */
export function fileOf({ resolution: { files } }: ReportEntry): string | undefined {
  return files.length === 1 ? files[0] : undefined;
}

/** The resolved entries, merged by repository file. */
export function mergeEntries(entries: readonly ReportEntry[]): Map<string, FileCoverage> {
  const files = new Map<string, FileCoverage>();
  for (const [path, same] of groupBy(entries, fileOf)) {
    const records = same.map(({ record }) => record);
    if (path !== undefined) files.set(path, mergeRecords(path, records));
  }
  return files;
}
