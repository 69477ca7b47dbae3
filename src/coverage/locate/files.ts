// Report files on disk: walking folders, and picking the reports out of what is there.
import { type Dirent, readdirSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { parsedFamilyOf } from "../../languages/registry.js";
import { groupBy, highest } from "../../util/collections.js";
import { pathInside } from "../../util/paths.js";
import { compareText } from "../../util/text.js";
import { detectFormat, FORMATS } from "../formats/registry.js";
import { withChunks } from "../input/chunks.js";

export interface ReportFile {
  /** Absolute. */
  location: string;
  /** Repository-relative or, outside the repository, absolute; with `/` either way. */
  path: string;
  /** "" when its entry in `coverage-file` names none. */
  suite: string;
  modifiedAt: number;
}

export function reportFileAt(root: string, location: string, suite: string): ReportFile {
  const path = pathInside(root, location) ?? location.replaceAll(sep, "/");
  return { location, path, suite, modifiedAt: statsOf(location)?.mtimeMs ?? 0 };
}

export function statsOf(location: string): Stats | null {
  try {
    return statSync(location);
  } catch {
    return null;
  }
}

/**
 * The files below a folder, relative to it and in order. `enters` picks the folders to look into, and `follows` the
 * links to folders among them. It must follow no link that could lead back to one that it has followed.
 */
export function* filesBelow(
  top: string,
  enters: (folder: string) => boolean,
  follows: (link: string) => boolean = () => false,
  folder = "",
): Generator<string> {
  for (const entry of entriesOf(join(top, folder))) {
    const path = folder + entry.name;
    const target = entry.isSymbolicLink() ? statsOf(join(top, path)) : entry;
    if (target?.isFile()) yield path;
    else if (target?.isDirectory() && entry.name !== "node_modules" && entry.name !== ".git" && enters(path))
      if (target === entry || follows(path)) yield* filesBelow(top, enters, follows, `${path}/`);
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
  } catch {
    return [];
  }
}

interface Candidate {
  location: string;
  /** The index of the report's format in FORMATS. The lowest is preferred. */
  rank: number;
  /** The language family of the first source file that the report names. */
  family: string | undefined;
  modifiedAt: number;
}

const REPORT_EXTENSION = /(\.(info|lcov|dat|xml|json|out|txt|cov|coverprofile|gcov)|(^|[\\/])lcov)(\.gz)?$|\.gz$/i;
/** A file of such a name is a report even if it cannot be read as one, so that a broken shard does not go unnoticed. */
const SURELY_A_REPORT =
  /^(lcov\.info|.*\.lcov|coverage(-final)?\.(json|xml|info)|\.resultset\.json|.*(cobertura.*|clover|jacoco(TestReport)?|opencover)\.xml|cover(age)?\.out)$/i;
/** HTML pages and raw data that tools keep beside their reports. */
const BYPRODUCTS = /(^|\/)(lcov-report|html|htmlcov|assets|\.?tmp|\.nyc_output)$/;
/** The formats of one run are written within this time of each other. */
const ONE_RUN_MS = 60_000;

export const mayBeReport = (path: string): boolean => REPORT_EXTENSION.test(path);

export const mayHoldReports = (folder: string): boolean => !BYPRODUCTS.test(folder);

export function reportsInFolder(folder: string): Promise<string[]> {
  const paths = [...filesBelow(folder, mayHoldReports)].filter(mayBeReport);
  return selectReports(paths.map((path) => join(folder, path)));
}

/**
 * Picks the files that are reports. If a folder holds several formats for one language, only the preferred format of
 * the latest run is kept.
 */
export async function selectReports(locations: readonly string[]): Promise<string[]> {
  const candidates: Candidate[] = [];
  const broken: string[] = [];
  for (const location of locations) {
    const candidate = await inspect(location).catch(() => null);
    if (candidate) candidates.push(candidate);
    else if (SURELY_A_REPORT.test(basename(location))) broken.push(location);
  }
  const runs = groupBy(candidates, ({ location, family }) => `${family} ${dirname(location)}`);
  const chosen = [...runs.values()].flatMap((run) => {
    const newest = run.reduce((time, { modifiedAt }) => Math.max(time, modifiedAt), 0);
    const recent = run.filter(({ modifiedAt }) => modifiedAt >= newest - ONE_RUN_MS);
    const [best] = highest(recent, ({ rank }) => -rank);
    return run.filter(({ rank }) => rank === best?.rank || FORMATS[rank]?.onlyTests).map(({ location }) => location);
  });
  return [...chosen, ...broken].sort();
}

function inspect(location: string): Promise<Candidate | null> {
  return withChunks(location, async (head) => {
    const detected = detectFormat(head);
    if (!detected) return null;
    const extensions = head.toString("latin1", detected.start).match(/\.\w+(?=["\r\n]|:\d)/g) ?? [];
    const family = extensions.map(parsedFamilyOf).find(Boolean)?.id;
    return { location, rank: FORMATS.indexOf(detected.format), family, modifiedAt: statsOf(location)?.mtimeMs ?? 0 };
  });
}
