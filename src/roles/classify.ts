// The role of every path: the user's patterns first, then `.gitattributes`, then signs that a file is a source, then convention.
import type { Workspace } from "../git/workspace.js";
import { languageOf } from "../languages/registry.js";
import type { Options } from "../options/schema.js";
import { memoize, once } from "../util/collections.js";
import { fileNameOf, globList, globMatcher, inFolder, isWithin } from "../util/paths.js";
import { exemptionsOf, testRoleOf } from "./built-in.js";
import type { Classify, FileRole, Presumption } from "./conventions.js";
import { indexFolders } from "./folders.js";
import { hasGeneratedHeader } from "./generated.js";
import type { MeasuredFiles } from "./source-signs.js";
import { createSourceSigns } from "./source-signs.js";
import { parseTestPatterns } from "./test-patterns.js";

export interface Roles {
  classify: Classify;
  /**
   * The same for some paths and their own tests, and by name alone for all others. It serves to sort a whole
   * repository, for which looking for signs in every file would take too long.
   */
  focusedOn(paths: readonly string[]): Classify;
  /** Whether a source was renamed from a path at which it was set aside. */
  entersProduct(moved: { path: string; oldPath: string | null }): boolean;
}

type RoleOptions = Pick<Options, "includePatterns" | "excludePatterns" | "testPatterns">;

const SOURCE: FileRole = { role: "source", why: "it is code that no rule sets aside" };
const NOT_CODE: FileRole = { role: "other", why: "it is not in a known language, and no report measures it" };
const NOT_MEASURED: FileRole = {
  role: "other",
  why: "there is no grammar for its language, and no report measures its kind",
};
const BY_HEADER: FileRole = { role: "generated", why: "its header says that a tool wrote it" };
const OUT_OF_SCOPE: FileRole = { role: "other", why: "it lies outside `working-directory`" };
export const NOT_INCLUDED: FileRole = { role: "other", why: "it is outside `include-patterns`" };

/** A run sorts its files twice, before and after the reports are read. */
const foldersOf = memoize((workspace: Workspace) => indexFolders(workspace.paths), new WeakMap());

const roleOnly = (found: FileRole | Presumption): FileRole =>
  "kind" in found ? { role: found.role, why: found.why } : found;

const isSamePresumption = (a: FileRole | Presumption, b: FileRole | Presumption): boolean =>
  "kind" in a && "kind" in b && a.kind === b.kind && a.role === b.role && a.folder === b.folder;

export function createRoles(workspace: Workspace, options: RoleOptions, measured: MeasuredFiles = new Map()): Roles {
  const folders = foldersOf(workspace);
  const patterns = parseTestPatterns(options.testPatterns);
  const isExcluded = globList(options.excludePatterns.map(fromAnyDepth));
  const isIncluded = globList(options.includePatterns);
  const includes = options.includePatterns.filter((glob) => !glob.startsWith("!")).map(globMatcher);
  const measuredKinds = once(() => new Set([...measured.keys()].map((path) => fileNameOf(path).extension)));

  const isCode = (path: string): boolean =>
    languageOf(path)?.syntax !== undefined ||
    measured.has(path) ||
    (languageOf(path) !== null && measuredKinds().has(fileNameOf(path).extension)) ||
    patterns.namesAsCode(path);

  /** `vendor/**` asks for what is in `vendor`. `src/**` does not ask for the stories in `src`. */
  const isAskedFor = (path: string, { folder }: Presumption): boolean =>
    includes.some((fits) => fits(path) && !fits(withPlainName(path, folder)));

  function decide(path: string, isOverturned: (presumption: Presumption) => boolean): FileRole | Presumption {
    const isTest = patterns.isTest(path);
    if (isTest) return { role: isCode(path) ? "test" : "test-support", why: "it matches `test-patterns`" };

    const excluded = isExcluded(path);
    const isReincluded = excluded === false;
    const mark = isReincluded ? undefined : workspace.marks.get(path);
    if (mark === "generated") return { role: "generated", why: "`.gitattributes` marks it `linguist-generated`" };
    if (mark === "vendored") return { role: "other", why: "`.gitattributes` marks it `linguist-vendored`" };

    const stands = (presumed: Presumption): boolean => {
      if (presumed.role === "test") return !isCode(path) || !isOverturned(presumed);
      if (isReincluded || (presumed.role === "generated" && mark === "not-generated")) return false;
      // People include their test folders without meaning the helpers there.
      const isInTests = presumed.kind === "test-side" && folders.at(fileNameOf(path).folder).testRoot !== null;
      return !isCode(path) || !((!isInTests && isAskedFor(path, presumed)) || isOverturned(presumed));
    };
    const exemption = exemptionsOf(path, folders, workspace).find(stands);
    if (exemption) return exemption;
    const testRole = isTest === false ? null : testRoleOf(path, folders, workspace);
    if (testRole && stands(testRole)) return testRole;

    if (!isCode(path)) return languageOf(path) ? NOT_MEASURED : NOT_CODE;
    if (excluded) return { role: "other", why: "it matches `exclude-patterns`" };
    if (!(isIncluded(path) ?? includes.length === 0)) return NOT_INCLUDED;
    return isReincluded ? { role: "source", why: "`exclude-patterns` re-includes it" } : SOURCE;
  }

  const presume = memoize((path: string) => decide(path, () => false));
  const byName = memoize((path: string) => roleOnly(presume(path)));
  const signs = createSourceSigns(workspace, folders, measured, (path) => byName(path).role);
  const bySigns = memoize((path: string): FileRole => {
    const named = byName(path);
    if (named.role === "source") return named;
    const found = decide(path, (presumption) => signs.overturns(path, presumption));
    return found === SOURCE
      ? { role: "source", why: `it is imported, run or tested as a source is, although ${named.why}` }
      : roleOnly(found);
  });

  const classify: Classify = (path, versions = []) => {
    const found = bySigns(path);
    const texts = versions.filter(Boolean);
    const isPinned = isExcluded(path) === false || workspace.marks.get(path) === "not-generated";
    // Both sides of a change must carry the header, or a pasted comment would take any file past the gates.
    return found.role === "source" && !isPinned && texts.length > 0 && texts.every(hasGeneratedHeader)
      ? BY_HEADER
      : found;
  };
  return {
    classify,
    // A path that is gone shows no signs, so a move that keeps its presumption changes nothing.
    entersProduct: ({ path, oldPath }) =>
      oldPath !== null && byName(oldPath).role !== "source" && !isSamePresumption(presume(oldPath), presume(path)),
    focusedOn(paths) {
      const promoted = paths.filter((path) => byName(path).role !== "source" && classify(path).role === "source");
      const focus = new Set([...paths, ...promoted.flatMap(signs.ownTestsOf)]);
      return (path) => (focus.has(path) ? classify(path) : byName(path));
    },
  };
}

/** Outside `scope` only tests keep their role, since one there may test a source inside. */
export function withinScope(classify: Classify, scope: string): Classify {
  return (path, versions) => {
    const found = classify(path, versions);
    return found.role === "test" || isWithin(scope, path) ? found : OUT_OF_SCOPE;
  };
}

/** The path with the name of one of its folders, or else its own, replaced by one that means nothing. */
function withPlainName(path: string, folder: string | null): string {
  if (folder !== null) return inFolder(fileNameOf(folder).folder, "x") + path.slice(folder.length);
  const file = fileNameOf(path);
  return inFolder(file.folder, `x${file.extension}`);
}

/** Test-Guard and coverage.py let a leading star span folders, and exclusions are usually copied from them. */
function fromAnyDepth(glob: string): string {
  return glob.replace(/^(!?)\*\//, "$1*/**/");
}
