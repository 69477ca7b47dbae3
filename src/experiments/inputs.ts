// Fingerprints of all that a test run can depend on, to tell whether an earlier outcome still holds.
import { readlinkSync } from "node:fs";
import { join } from "node:path";
import type { Git } from "../git/git.js";
import type { Workspace } from "../git/workspace.js";
import { familyOf, languageOf } from "../languages/registry.js";
import { groupBy } from "../util/collections.js";
import { hashText } from "../util/hash.js";
import { fileNameOf, isWithin } from "../util/paths.js";
import { fingerprintOf } from "../worktree/files.js";
import type { Entry, Survey } from "../worktree/survey.js";
import { namesIn } from "../worktree/survey.js";

declare const VERSION: string;

export interface Inputs {
  /** Of everything but the test files. Tests read data too, so any file that is not known to be irrelevant counts. */
  shared: string;
  /** By path. */
  tests: Record<string, string>;
}

export interface InputSources {
  git: Git;
  workspace: Workspace;
  env: NodeJS.ProcessEnv;
  isTest(path: string): boolean;
  /** Files that runs write and no test reads, such as coverage reports. */
  outputs: readonly string[];
  /** The commands, and all else that bears on the runs. */
  settings: unknown;
}

/** At the top of a repository or a package. It counts after all if any code names it. */
const PROSE =
  /^(?:readme|changelog|changes|history|news|licen[cs]e|authors|contributing|security|code_of_conduct)(?:\.(?:md|rst|txt))?$/i;
/** What test runners and coverage tools rewrite on every run. It counts after all if git tracks it. */
const BY_PRODUCT =
  /(?:^|\/)(?:\.(?:pytest|mypy|ruff)_cache|\.nyc_output|\.gradle|\.turbo|\.nx|htmlcov|\.coverage(?:\..+)?|[^/]*\.log|\.DS_Store)(?:\/|$)/;
const VARIABLES =
  /^(?:PATH|TZ|LANG|LC_\w+|NODE_\w+|PYTHON\w+|PYTEST_\w+|VIRTUAL_ENV|GO(?:FLAGS|OS|ARCH|DEBUG|TOOLCHAIN)|JAVA_HOME)$/;
/** A larger ignored file goes by its size and time. */
const MAX_HASHED_BYTES = 4 * 1024 * 1024;

export async function fingerprintInputs(
  sources: InputSources,
  { own, ignored, dependencyFolders }: Survey,
): Promise<Inputs> {
  const { git, workspace, env, isTest, outputs, settings } = sources;
  const blobs = await readUnmodifiedBlobs(git);
  const fingerprint = ({ path, stats }: Entry): string => {
    const file = join(workspace.root, path);
    if (stats.isSymbolicLink()) return readlinkSync(file);
    return blobs.get(path) ?? (stats.size > MAX_HASHED_BYTES ? `${stats.size} ${stats.mtimeMs}` : fingerprintOf(file));
  };
  // A report's folder holds its HTML pages too.
  const outputFolders = outputs
    .map((path) => fileNameOf(path).folder)
    .filter((folder) => /cov/i.test(fileNameOf(folder).name));
  const isOutput = (path: string): boolean =>
    !workspace.tracked.has(path) &&
    !isTest(path) &&
    (BY_PRODUCT.test(path) || [...outputs, ...outputFolders].some((each) => isWithin(each, path)));
  const isBuildCache = (path: string): boolean => namesIn(join(workspace.root, path)).includes("CACHEDIR.TAG");

  const ignoredEntries = ignored.flatMap(({ path, entries }) => (isBuildCache(path) ? [] : (entries ?? [])));
  const files = [...own, ...ignoredEntries].filter(({ path, stats }) => !stats.isDirectory() && !isOutput(path));
  const unread = await findUnreadProse(
    git,
    files.map(({ path }) => path),
    JSON.stringify(settings),
  );
  const tests = files.filter(({ path }) => isTest(path));
  const others = files.filter(({ path }) => !isTest(path) && !unread.has(path));
  const shared = [
    VERSION,
    process.version,
    process.platform,
    settings,
    Object.entries(env)
      .filter(([name]) => VARIABLES.test(name))
      .sort(),
    dependencyFolders.map((folder) => listInstalled(join(workspace.root, folder))),
    others.map((entry) => [entry.path, fingerprint(entry)]).sort(),
  ];
  // In Go and Java, the test files of a folder can use each other without an import.
  const units = groupBy(tests, ({ path }) => (familyOf(path)?.packageScope ? `${fileNameOf(path).folder}/` : path));
  const hashes = [...units.values()].flatMap((unit) => {
    const hash = hashText(JSON.stringify(unit.map((entry) => [entry.path, fingerprint(entry)]).sort()));
    return unit.map(({ path }) => [path, hash]);
  });
  return { shared: hashText(JSON.stringify(shared)), tests: Object.fromEntries(hashes) };
}

/** Git knows the content of a tracked file that is not modified, so it need not be read. */
async function readUnmodifiedBlobs(git: Git): Promise<Map<string, string>> {
  const [staged, modified] = await Promise.all([
    git.fields(["ls-files", "-z", "-v", "--stage"]),
    git.fields(["ls-files", "-z", "--modified"]),
  ]);
  // Any other letter marks a file whose changes git is told to overlook.
  const watched = staged.filter((entry) => entry.startsWith("H "));
  const blobs = new Map(
    watched.map((entry) => [entry.slice(entry.indexOf("\t") + 1), entry.slice(0, entry.indexOf("\t"))]),
  );
  for (const path of modified) blobs.delete(path);
  return blobs;
}

async function findUnreadProse(git: Git, paths: readonly string[], commands: string): Promise<Set<string>> {
  const prose = paths.filter((path) => PROSE.test(fileNameOf(path).name) && !/test|spec|fixture/i.test(path));
  const names = [...new Set(prose.map((path) => fileNameOf(path).name))];
  if (names.length === 0 || commands.includes("doctest")) return new Set();
  const { stdout } = await git.attempt(["grep", "--untracked", "-IFoz", ...names.flatMap((name) => ["-e", name])]);
  const mentions = stdout
    .toString()
    .split("\n")
    .map((line) => line.split("\0"));
  const named = new Set(mentions.filter(([path = ""]) => languageOf(path)).map(([, name]) => name));
  return new Set(prose.filter((path) => !named.has(fileNameOf(path).name)));
}

/** Lock files are tracked, so this only has to show that something was installed or removed by hand. */
function listInstalled(folder: string): unknown {
  const sitePackages = namesIn(join(folder, "lib")).map((python) =>
    namesIn(join(folder, "lib", python, "site-packages")),
  );
  const names = [...namesIn(folder), ...sitePackages.flat()].filter((name) => !/^(?:\.|__pycache__)/.test(name));
  return [names.sort(), fingerprintOf(join(folder, ".package-lock.json"))];
}
