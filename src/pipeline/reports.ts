// Decides which reports to trust for a change: an outdated one gives way to others, and a broken one may be an error.
import type { Coverage, SkippedReport } from "../coverage/model/coverage.js";
import type { Exclusions } from "../coverage/settings/exclusions.js";
import type { FileChange } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import { familyOf, languageOf } from "../languages/registry.js";
import { InputError } from "../model/errors.js";
import type { ChangedSource, ParsedSource } from "../patch/model.js";
import { whyStale } from "../patch/source/staleness.js";
import { HINTS_AT_TESTS } from "../roles/conventions.js";
import { packageFolders, packageOf } from "../roles/packages.js";
import type { TestCase } from "../runners/junit.js";
import { isWithin } from "../util/paths.js";
import { codeList } from "../util/text.js";

export interface ParsedChangedSource {
  file: FileChange;
  source: ParsedSource;
}

/** A file's last edit, in milliseconds since the epoch. */
type EditTime = (path: string) => number;

/**
 * If several reports list a changed file, those made from an older version of it must not mark its lines as covered.
 */
export function withoutOutdated(
  coverage: Coverage,
  changed: readonly ParsedChangedSource[],
  editedAt: EditTime,
): Coverage {
  if (coverage.reports.length < 2) return coverage;
  const outdated = new Set<string>();
  for (const { file, source } of changed.filter(({ source }) => source.code)) {
    const listings = coverage.byReport(file.path);
    const fitting = listings.length < 2 ? listings : listings.filter((each) => !whyStale(file, source.code, each.file));
    // Named reports may be shards from other machines, whose times mean nothing here.
    const recent = fitting.filter(({ report }) => !coverage.discovered || report.modifiedAt >= editedAt(file.path));
    const best = [recent, fitting, listings].find(({ length }) => length > 0) ?? [];
    for (const listing of listings) if (!best.includes(listing)) outdated.add(listing.report.path);
  }
  if (outdated.size === 0) return coverage;
  const rest = coverage.superseding(outdated);
  const message = `${codeList(outdated)} predates this change, so it is used only for files that no other report lists.`;
  return { ...rest, notices: [...rest.notices, { id: "report-outdated", level: "info", message }] };
}

/** The reports that were found but left out, and that lie in a package with changed code. */
export function skippedReportsOn(
  { skipped }: Coverage,
  sources: readonly ChangedSource[],
  workspace: Workspace,
): SkippedReport[] {
  if (skipped.length === 0) return [];
  const packages = packageFolders(workspace.paths);
  const changed = sources.filter(({ analysis }) => analysis.kind === "code").map(({ change }) => change.path);
  const withSources = new Set(
    workspace.paths
      .filter((path) => !HINTS_AT_TESTS.test(path) && languageOf(path))
      .map((path) => packageOf(path, packages)),
  );
  // A package that holds only tests measures its sibling packages, so its report counts for the package above.
  const homeOf = (path: string): string => {
    const home = packageOf(path, packages);
    return home === "" || withSources.has(home) ? home : homeOf(home);
  };
  return skipped.filter(({ path }) => changed.some((source) => isWithin(homeOf(path), source)));
}

/**
 * Throws for a broken report. One in an unknown format, or that matches no file here, may be another project's, and is
 * let go.
 */
export function requireWholeReports(skipped: readonly SkippedReport[]): void {
  const broken = skipped.find(({ error }) => error.id !== "report-unmatched" && error.id !== "report-unknown");
  if (!broken) return;
  const { id, problem, remedy } = broken.error;
  throw new InputError(
    id,
    problem,
    `${remedy} To judge without it, delete it, or name the others in \`coverage-file\`.`,
  );
}

/**
 * Reads the coverage tools' settings, but only for files that no report lists or whose tool can exclude single lines.
 */
export async function exclusionsFor(
  changed: readonly ParsedChangedSource[],
  coverage: Coverage,
  workspace: Pick<Workspace, "paths" | "read">,
): Promise<Map<string, Exclusions>> {
  const lacking = changed.filter(
    ({ file: { path }, source }) =>
      source.code && (!coverage.files.has(path) || familyOf(path)?.excludesLinesByPattern),
  );
  if (lacking.length === 0) return new Map();
  const exclusionsOf = (await import("../coverage/settings/exclusions.js")).createExclusions(workspace);
  return new Map(
    await Promise.all(lacking.map(async ({ file: { path } }) => [path, await exclusionsOf(path)] as const)),
  );
}

/**
 * Maven and Gradle write no report once a test fails. The user should then hear of the failure, not of the missing
 * report.
 */
export async function unlessTestsFailed<Reports>(
  loading: Promise<Reports>,
  readCases: () => Promise<TestCase[] | null>,
): Promise<Reports | null> {
  try {
    return await loading;
  } catch (error) {
    const isMissing = error instanceof InputError && (error.id === "report-missing" || error.id === "incomplete");
    const cases = isMissing ? await readCases().catch(() => null) : null;
    if (cases?.some(({ status }) => status === "failed")) return null;
    throw error;
  }
}
