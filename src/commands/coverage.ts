// `testwarden coverage [PATH...]`: what the reports state once resolved and merged, before any exclusion or syntax rule.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { noticesOn, reportPathsOf } from "../coverage/diagnostics.js";
import { mergeRecords } from "../coverage/model/merge.js";
import { fileOf, type LoadedReports, loadReports, mergeEntries, type ReportEntry } from "../coverage/reports.js";
import { fold, isAbsolute } from "../coverage/resolve/paths.js";
import { InputError } from "../model/errors.js";
import { sumCounts } from "../model/percent.js";
import type { Inventory, ListedFile } from "../model/queries.js";
import type { Context } from "../pipeline/context.js";
import { groupBy } from "../util/collections.js";
import { isWithin } from "../util/paths.js";
import { compareText } from "../util/text.js";
import { openUneditedWorkspace } from "../worktree/recover.js";
import { toRepositoryPath } from "./paths.js";

/** @param typed The files, folders or report paths that the user asked for. An empty list shows all. */
export async function listCoverage(context: Context, typed: readonly string[]): Promise<Inventory> {
  const loaded = await loadReports(await openUneditedWorkspace(context.git), context.cwd, context.options);
  if (!loaded || loaded.reports.length + loaded.absentSuites.length === 0)
    throw nothingToShow(loaded ? undefined : "`coverage-file` is `none`.");
  const filters = typed.map((written) => filterFor(context, written));
  const inventory = takeInventory(loaded, (file) => filters.length === 0 || filters.some((fits) => fits(file)));
  for (const [index, fits] of filters.entries())
    if (!inventory.files.some((file) => file.path === typed[index] || (file.resolved && fits(file))))
      inventory.notices.push({
        id: "not-in-reports",
        level: "warning",
        message: `No report lists \`${typed[index]}\`. ${whyUnlisted(context, typed[index] ?? "")}`,
      });
  return inventory;
}

export function nothingToShow(problem = "No coverage report was found."): InputError {
  return new InputError(
    "nothing-to-show",
    problem,
    "Run the tests with coverage, or name a report with `--coverage-file`.",
  );
}

function whyUnlisted({ cwd }: Context, typed: string): string {
  return existsSync(resolve(cwd, typed.replaceAll("\\", "/")))
    ? "Some tools leave out a file that no test loads."
    : "There is no such file.";
}

/** A typed path asks for a file or folder of the repository, or for a path as a report wrote it. */
function filterFor(context: Context, typed: string): FileFilter {
  const isWritten: FileFilter = ({ origins }) => origins.some(({ written }) => written === typed);
  let wanted: string;
  try {
    wanted = toRepositoryPath(context, typed);
  } catch {
    return isWritten;
  }
  // Unresolved paths with the same file name are shown too, since one may be the file that the user is looking for.
  const name = wanted.slice(wanted.lastIndexOf("/") + 1);
  return (file) =>
    isWritten(file) || (file.resolved ? isWithin(wanted, file.path) : file.path.split(/[\\/]/).at(-1) === name);
}

export type FileFilter = (file: Pick<ListedFile, "path" | "resolved" | "origins">) => boolean;

/** Only the files that `isWanted` are listed and added up. */
export function takeInventory(loaded: LoadedReports, isWanted: FileFilter): Inventory {
  const files = [...groupBy(loaded.entries, identityOf).values()].flatMap((entries): ListedFile[] => {
    const resolved = fileOf(entries[0]) !== undefined;
    const path = fileOf(entries[0]) ?? entries[0].record.path;
    const origins = reportPathsOf(entries, loaded.repository);
    if (!isWanted({ path, resolved, origins })) return [];
    const records = entries.map(({ record }) => record);
    const file = mergeRecords(path, records);
    const { lines, branches, functions } = file.totals;
    return [{ path, resolved, ...lines, lines: file.lines(), branches, functions, origins }];
  });
  const ours = files.filter(({ resolved }) => resolved);
  return {
    reports: loaded.reports.map(({ path, format, suite }) => ({ path, format: format.name, suite: suite || null })),
    totals: {
      lines: sumCounts(ours),
      branches: sumCounts(ours.map(({ branches }) => branches)),
      functions: sumCounts(ours.map(({ functions }) => functions)),
    },
    files: files.sort((a, b) => Number(b.resolved) - Number(a.resolved) || compareText(a.path, b.path)),
    notices: noticesOn(loaded, mergeEntries(loaded.entries)),
  };
}

/**
 * The key that groups entries into one file. An unresolved relative path may mean a different file in each report and
 * module.
 */
function identityOf(entry: ReportEntry): string {
  const { report, record } = entry;
  const scope = isAbsolute(fold(record.path)) || report.format.comesInParts ? "" : `${report.path}\0${record.module}`;
  return fileOf(entry) ?? `\0${scope}\0${record.path}`;
}
