// The reports that `coverage-file` names, and the number of them that `expected-reports` asks for.
import { join, resolve } from "node:path";
import { Minimatch } from "minimatch";
import { InputError } from "../../model/errors.js";
import type { Options } from "../../options/schema.js";
import { globMatcher, pathInside } from "../../util/paths.js";
import { codeList, plural } from "../../util/text.js";
import { filesBelow, type ReportFile, reportFileAt, reportsInFolder, statsOf } from "./files.js";

export interface ReportPattern {
  /** "" if the entry names no suite. */
  suite: string;
  mayBeAbsent: boolean;
  /** A path, glob or folder. */
  pattern: string;
}

/** `suite:path` or `suite?:path`. One letter before `:\` or `:/` is a Windows drive. */
const SUITE_PREFIX = /^(?![a-z]:[\\/])([\p{L}\p{N}_@][\p{L}\p{N}_@./ -]*?)\s*(\?)?:\s*(.+)$/iu;

export function parseReportPattern(entry: string): ReportPattern {
  const [, suite = "", mark, pattern = entry] = SUITE_PREFIX.exec(entry) ?? [];
  return { suite, mayBeAbsent: mark !== undefined, pattern: pattern.replace(/^(["'])(.*)\1$/, "$2") };
}

/** The suites that `coverage-file` declares, whether or not their reports are there. */
export function namedSuites({ coverageFile }: Pick<Options, "coverageFile">): string[] {
  return [...new Set(coverageFile.map((entry) => parseReportPattern(entry).suite))].filter(Boolean);
}

export interface NamedReports {
  files: ReportFile[];
  /** Suites marked with `?` of which no report is there. */
  absentSuites: string[];
}

const GLOB_CHARACTER = /[*?[{(]/;

export async function namedReports(root: string, cwd: string, entries: readonly string[]): Promise<NamedReports> {
  const exclusions = entries.filter((entry) => entry.startsWith("!")).map((entry) => globMatcher(entry.slice(1)));
  const isWanted = (location: string): boolean =>
    !exclusions.some((excludes) => excludes(pathInside(cwd, location) ?? location));
  const files = new Map<string, ReportFile>();
  const optional = new Set<string>();
  for (const entry of entries.filter((entry) => !entry.startsWith("!"))) {
    const { suite, mayBeAbsent, pattern } = parseReportPattern(entry);
    const locations = (await expand(cwd, pattern)).filter(isWanted);
    if (mayBeAbsent) optional.add(suite);
    else if (locations.length === 0) throw missingError(cwd, pattern);
    for (const location of locations) files.set(`${suite}:${location}`, reportFileAt(root, location, suite));
  }
  const present = new Set([...files.values()].map(({ suite }) => suite));
  if (present.size + optional.size === 0) throw missingError(cwd, entries.join(", "));
  return { files: [...files.values()], absentSuites: [...optional].filter((suite) => !present.has(suite)) };
}

/** The files that a path, glob or folder stands for. */
export async function expand(cwd: string, written: string, inFolder = reportsInFolder): Promise<string[]> {
  // A path that exists is taken literally, even if it holds glob characters or backslashes.
  const pattern = statsOf(resolve(cwd, written)) ? written : written.replaceAll("\\", "/");
  const literal = resolve(cwd, pattern);
  const locations = statsOf(literal) ? [literal] : matchesOf(cwd, pattern);
  const files = locations.filter((location) => statsOf(location)?.isFile());
  if (files.length > 0) return files;
  return (await Promise.all(locations.map((folder) => inFolder(folder)))).flat();
}

/** The files that a glob matches as a shell would read it or, if there are none, the folders. */
function matchesOf(cwd: string, pattern: string): string[] {
  const segments = pattern.split("/");
  const fixed = segments.findIndex((segment) => GLOB_CHARACTER.test(segment));
  if (fixed < 0) return [];
  const top = resolve(cwd, segments.slice(0, fixed).join("/") + (fixed > 0 ? "/" : ""));
  const rest = segments.slice(fixed).filter(Boolean).join("/");
  const glob = new Minimatch(rest, { dot: true, nonegate: true, nocomment: true });
  const folders: string[] = [];
  const enters = (folder: string): boolean => {
    if (glob.match(folder)) folders.push(folder);
    return glob.match(folder, true);
  };
  const files = [...filesBelow(top, enters)].filter((file) => glob.match(file));
  return (files.length > 0 ? files : folders).map((path) => join(top, path));
}

function missingError(cwd: string, pattern: string): InputError {
  const isFolder = statsOf(resolve(cwd, pattern))?.isDirectory();
  return new InputError(
    "report-missing",
    isFolder ? `The folder \`${pattern}\` holds no coverage report.` : `No coverage report matches \`${pattern}\`.`,
    `Run the tests with coverage first, or correct \`coverage-file\`: its paths are relative to \`${cwd}\`.`,
  );
}

export function requireExpectedReports(expected: readonly string[], { files, absentSuites }: NamedReports): void {
  for (const entry of expected) {
    const [, suite, count] = /^(?:([^:]+?)\s*:\s*)?(\d+)$/.exec(entry) ?? [];
    if (count === undefined)
      throw new InputError(
        "bad-expected-reports",
        `\`expected-reports\` cannot be \`${entry}\`.`,
        "Give a count, as in `6`, or a suite and a count, as in `backend:6`.",
      );
    if (suite !== undefined && absentSuites.includes(suite)) continue;
    const found = new Set(files.filter((file) => suite === undefined || file.suite === suite).map(({ path }) => path));
    if (found.size >= Number(count)) continue;
    const whose = suite === undefined ? "" : ` of the suite \`${suite}\``;
    const names = found.size > 0 ? ` (${codeList(found)})` : "";
    throw new InputError(
      "incomplete",
      `Coverage is incomplete: ${found.size} of ${plural(Number(count), "expected report")}${whose} arrived${names}.`,
      "Run the missing shards again, or correct `expected-reports`.",
    );
  }
}
