// The role of every path: the user's patterns first, then `.gitattributes`, then convention.
import type { Workspace } from "../git/workspace.js";
import { languageOf } from "../languages/registry.js";
import type { Options } from "../options/schema.js";
import { memoize } from "../util/collections.js";
import { globList, isWithin } from "../util/paths.js";
import { exemptionOf, testRoleOf } from "./built-in.js";
import type { Classify, FileRole } from "./conventions.js";
import { indexFolders } from "./folders.js";
import { hasGeneratedHeader } from "./generated.js";
import { parseTestPatterns } from "./test-patterns.js";

const SOURCE: FileRole = { role: "source", why: "it is code that no rule sets aside" };
const NOT_CODE: FileRole = { role: "other", why: "it is not in a known language, and no report measures it" };

const BY_HEADER: FileRole = { role: "generated", why: "its header says that a tool wrote it" };
const OUT_OF_SCOPE: FileRole = { role: "other", why: "it lies outside `working-directory`" };

/** A run has two classifiers, from before and after the reports are read. */
const foldersOf = memoize((workspace: Workspace) => indexFolders(workspace.paths), new WeakMap());

/** @param measured The paths that a coverage report lists, which makes a file of any language a source. */
export function createClassifier(
  workspace: Workspace,
  options: Pick<Options, "includePatterns" | "excludePatterns" | "testPatterns">,
  measured: { has(path: string): boolean } = new Set(),
): Classify {
  const folders = foldersOf(workspace);
  const patterns = parseTestPatterns(options.testPatterns);
  const isExcluded = globList(options.excludePatterns.map(fromAnyDepth));
  const isIncluded = globList(options.includePatterns);
  const includesByDefault = options.includePatterns.every((glob) => glob.startsWith("!"));

  function setAside(path: string): FileRole | null {
    const mark = workspace.marks.get(path);
    if (mark === "generated") return { role: "generated", why: "`.gitattributes` marks it `linguist-generated`" };
    if (mark === "vendored") return { role: "other", why: "`.gitattributes` marks it `linguist-vendored`" };
    const exemption = exemptionOf(path, folders);
    return mark === "not-generated" && exemption?.role === "generated" ? null : exemption;
  }

  const byPath = memoize((path: string): FileRole => {
    const isCode = languageOf(path)?.syntax !== undefined || measured.has(path) || patterns.namesAsCode(path);
    const isTest = patterns.isTest(path);
    if (isTest) return { role: isCode ? "test" : "test-support", why: "it matches `test-patterns`" };

    const excluded = isExcluded(path);
    const isReincluded = excluded === false;
    const exemption = isReincluded ? null : setAside(path);
    if (exemption) return exemption;
    const testRole = isTest === false ? null : testRoleOf(path, folders, workspace);
    if (testRole && (testRole.role === "test" || !isReincluded)) return testRole;

    if (!isCode) return NOT_CODE;
    if (excluded) return { role: "other", why: "it matches `exclude-patterns`" };
    if (!(isIncluded(path) ?? includesByDefault)) return { role: "other", why: "it is outside `include-patterns`" };
    return isReincluded ? { role: "source", why: "`exclude-patterns` re-includes it" } : SOURCE;
  });

  return (path, versions = []) => {
    const found = byPath(path);
    const texts = versions.filter(Boolean);
    if (found !== SOURCE || texts.length === 0 || workspace.marks.get(path) === "not-generated") return found;
    // Both sides of a change must carry the header, or a pasted comment would take any file past the gates.
    return texts.every(hasGeneratedHeader) ? BY_HEADER : found;
  };
}

/** Outside `scope` only tests keep their role, since one there may test a source inside. */
export function withinScope(classify: Classify, scope: string): Classify {
  return (path, versions) => {
    const found = classify(path, versions);
    return found.role === "test" || isWithin(scope, path) ? found : OUT_OF_SCOPE;
  };
}

/** Test-Guard and coverage.py let a leading star span folders, and exclusions are usually copied from them. */
function fromAnyDepth(glob: string): string {
  return glob.replace(/^(!?)\*\//, "$1*/**/");
}
