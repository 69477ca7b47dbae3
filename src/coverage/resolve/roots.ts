// Infers which path prefixes of a report stand for which folders of the repository. Each such pair is a "root".
import { highest } from "../../util/collections.js";
import type { ReportLocation } from "./paths.js";
import { folderOf, isAbsolute, normalise, sharedTail } from "./paths.js";
import type { Repository } from "./repository.js";

/** Paths that start with `from` lie under `to`. Both are folded prefixes; an empty `from` takes every relative path. */
export interface Root {
  from: string;
  to: string;
}

/** The folded paths that one file of a report may have: one for each source folder that the report names. */
type Spellings = readonly string[];

interface Scored extends Root {
  /** How many of the report's files this root maps to a repository file. */
  votes: number;
  /** The deepest repository folder that holds all those files. */
  home: string;
  /** At least one of those files matches by a folder too, and not only by its name. */
  sharesFolder: boolean;
}

/** How many files are sampled to propose roots in one round, and how many pairs of file and root are tried in it. */
const SAMPLE_SIZE = 12;
const TRIALS_PER_ROUND = 300_000;
const MAX_ROUNDS = 500;
const MAX_IDLE_ROUNDS = 3;
const BUILD_OUTPUT = /(^|[^/]\/)(dist|build|out|lib|target|obj)\/$/;

/** Replaces a root's prefix in a path. The file may not exist. Returns null if the path lacks the prefix. */
export function applyRoot({ from, to }: Root, path: string): string | null {
  if (from === "" ? isAbsolute(path) : !path.startsWith(from)) return null;
  const moved = to + path.slice(from.length);
  return path.startsWith("../") ? normalise(moved) : moved;
}

/**
 * Takes the root that explains the report best, then goes on with the files that are left, as a joined report needs.
 * Roots that the evidence cannot tell apart are all returned, so a file that fits several shows as ambiguous.
 */
export function inferRoots(files: readonly Spellings[], repository: Repository, location: ReportLocation): Root[] {
  const roots: Root[] = [];
  let open = files;
  const accept = (accepted: readonly Root[]): void => {
    roots.push(...accepted);
    // A missing file under an accepted root was generated or ignored, so it is not matched to another file of that name.
    const closed = accepted.filter(({ from, to }) => from !== "" || location.bases.has(to));
    open = open
      .filter((paths) => !accepted.some((root) => find(root, paths, repository)))
      .map((paths) => paths.filter((path) => closed.every((root) => applyRoot(root, path) === null)))
      .filter((paths) => paths.length > 0);
  };
  const source = { from: repository.top, to: "" };
  if (files.some((paths) => find(source, paths, repository))) accept([source]);

  const sampled = new Set<string | undefined>();
  for (let round = 0, idle = 0; open.length > 0 && round < MAX_ROUNDS && idle < MAX_IDLE_ROUNDS; round++) {
    const untried = open.filter(([path]) => !sampled.has(path));
    const sample = sampleOf(untried, repository);
    const credible = propose(sample.flat(), Math.max(50, TRIALS_PER_ROUND / open.length), repository, location)
      .map((root) => score(root, open, repository))
      .filter(
        (root) => isCredible(root, roots.length === 0, location) && !isCoincidence(root, open, repository, location),
      );
    if (credible.length > 0) accept(best(credible, location));
    else {
      idle++;
      for (const [path] of sample) sampled.add(path);
    }
  }
  return roots;
}

function find(root: Root, paths: Spellings, repository: Repository): string | null {
  for (const path of paths) {
    const key = applyRoot(root, path);
    if (key !== null && repository.has(key)) return key;
  }
  return null;
}

/** Samples files evenly from the report. Rare names are preferred, since each has few candidate roots. */
function sampleOf(files: readonly Spellings[], repository: Repository): Spellings[] {
  const known: Spellings[] = [];
  const rare: Spellings[] = [];
  for (const paths of files) {
    const { length } = repository.namesakes(paths[0] ?? "");
    if (length > 0) known.push(paths);
    if (length > 0 && length <= 3) rare.push(paths);
  }
  const pool = rare.length >= known.length / 2 ? rare : known;
  const step = Math.ceil(pool.length / SAMPLE_SIZE);
  return pool.filter((_, index) => index % step === 0);
}

/**
 * Candidate roots: the folders that the tool may have run in, then those that map a sampled path to a file of the same
 * name.
 */
function propose(paths: readonly string[], max: number, repository: Repository, location: ReportLocation): Root[] {
  const roots = new Map([...location.bases].map((to) => [`\0${to}`, { from: "", to, priority: Number.MAX_VALUE }]));
  for (const path of paths)
    for (const key of repository.likelyNamesakes(path, location.hint)) {
      const tail = sharedTail(path, key);
      const [from, to] = [path.slice(0, -tail), key.slice(0, -tail)];
      const id = `${from}\0${to}`;
      if (!roots.has(id)) roots.set(id, { from, to, priority: tail + location.closeness(to) });
    }
  return [...roots.values()].sort((a, b) => b.priority - a.priority).slice(0, max);
}

function score({ from, to }: Root, files: readonly Spellings[], repository: Repository): Scored {
  const scored = { from, to, votes: 0, home: "", sharesFolder: false };
  for (const paths of files) {
    const key = find(scored, paths, repository);
    if (key === null) continue;
    if (scored.votes++ === 0) scored.home = folderOf(key);
    while (!key.startsWith(scored.home)) scored.home = folderOf(scored.home.slice(0, -1));
    scored.sharesFolder ||= key.includes("/", to.length);
  }
  return scored;
}

/** A root that only adds a prefix is safe. One that removes part of the path needs more evidence. */
function isCredible({ from, to, votes, sharesFolder }: Scored, isFirst: boolean, location: ReportLocation): boolean {
  if (votes === 0) return false;
  if (/^(\.\.\/)*$/.test(from)) return true;
  // Compiled copies have the names of their sources, and other line numbers.
  if (BUILD_OUTPUT.test(from) && !(isAbsolute(from) && to === "")) return false;
  // `packages/a/` never stands for `packages/b/`.
  const parentOf = (prefix: string): string | undefined => prefix.split("/").at(-3);
  if (parentOf(to) !== undefined && parentOf(to) !== "src" && parentOf(to) === parentOf(from)) return false;
  if (!isAbsolute(from) && !location.bases.has(to)) return false;
  return votes > 1 || sharesFolder || (isFirst && isAbsolute(from) && location.bases.has(to));
}

/** Whether a root matches by chance. Another project's report may share an `index.js` or two, but not the files beside them. */
function isCoincidence(
  root: Scored,
  files: readonly Spellings[],
  repository: Repository,
  location: ReportLocation,
): boolean {
  if (root.votes > 2 || (root.from === "" && location.bases.has(root.to))) return false;
  const expected = files.filter((paths) =>
    paths.some((path) => {
      const key = applyRoot(root, path);
      return key !== null && repository.hasFolder(folderOf(key));
    }),
  );
  return expected.length > root.votes * 3;
}

/**
 * Picks the best roots. Closeness to the report counts for more than a few extra matches, since sibling packages often
 * have the same layout.
 */
function best(roots: readonly Scored[], location: ReportLocation): readonly Scored[] {
  const votes = (root: Scored): number => root.votes;
  const closeness = (root: Scored): number => location.closeness(root.home);
  const keptPath = (root: Scored): number => -root.from.length;
  const isAround = (root: Scored): boolean => location.bases.has(root.to);
  const isExact = (root: Scored): number => Number(root.from === "");
  const around = highest(roots.filter(isAround), votes, isExact, closeness, keptPath, (root) => root.to.length);
  const max = roots.reduce((count, root) => Math.max(count, root.votes), 0);
  const contenders = [...around, ...roots.filter((root) => !isAround(root))].filter((root) => root.votes * 2 >= max);
  return highest(contenders, closeness, votes, (root) => Number(isAround(root)), keptPath);
}
