// The role of every path: the user's patterns first, then `.gitattributes`, then convention.
import type { Workspace } from "../git/workspace.js";
import { languageOf } from "../languages/registry.js";
import type { Options } from "../options/schema.js";
import { memoize } from "../util/collections.js";
import { globList } from "../util/paths.js";
import { exemptionOf, testRoleOf } from "./built-in.js";
import type { Classify, FileRole } from "./conventions.js";
import { type Folders, indexFolders } from "./folders.js";
import { parseTestPatterns } from "./test-patterns.js";

const SOURCE: FileRole = { role: "source", why: "it is code that no rule sets aside" };
const NOT_CODE: FileRole = { role: "other", why: "it is not in a known language, and no report measures it" };

/** A run has two classifiers, from before and after the reports are read. */
const foldersOf = memoize((workspace: Workspace) => indexFolders(workspace.paths), new WeakMap());

/** @param isMeasured Whether a coverage report lists the path, which makes a file of any language a source. */
export function createClassifier(
  workspace: Workspace,
  options: Pick<Options, "includePatterns" | "excludePatterns" | "testPatterns">,
  isMeasured: (path: string) => boolean = () => false,
): Classify {
  const patterns = parseTestPatterns(options.testPatterns);
  const isExcluded = globList(options.excludePatterns.map(fromAnyDepth));
  const isIncluded = globList(options.includePatterns);
  const includesByDefault = options.includePatterns.every((glob) => glob.startsWith("!"));

  function setAside(path: string, known: Folders): FileRole | null {
    const mark = workspace.marks.get(path);
    if (mark === "generated") return { role: "generated", why: "`.gitattributes` marks it `linguist-generated`" };
    if (mark === "vendored") return { role: "other", why: "`.gitattributes` marks it `linguist-vendored`" };
    const exemption = exemptionOf(path, known);
    return mark === "not-generated" && exemption?.role === "generated" ? null : exemption;
  }

  function decide(path: string): FileRole {
    const isCode = languageOf(path) !== null || isMeasured(path) || patterns.namesAsCode(path);
    const isTest = patterns.isTest(path);
    if (isTest) return { role: isCode ? "test" : "test-support", why: "it matches `test-patterns`" };

    const folders = foldersOf(workspace);
    const excluded = isExcluded(path);
    const takenBack = excluded === false;
    const exemption = takenBack ? null : setAside(path, folders);
    if (exemption) return exemption;
    const testRole = isTest === false ? null : testRoleOf(path, folders, workspace);
    if (testRole && (testRole.role === "test" || !takenBack)) return testRole;

    if (!isCode) return NOT_CODE;
    if (excluded) return { role: "other", why: "it matches `exclude-patterns`" };
    if (!(isIncluded(path) ?? includesByDefault)) return { role: "other", why: "it is outside `include-patterns`" };
    if (takenBack) return { role: "source", why: "`exclude-patterns` takes it back", pinned: true };
    return workspace.marks.get(path) === "not-generated" ? { ...SOURCE, pinned: true } : SOURCE;
  }

  return memoize(decide);
}

/** Test-Guard and coverage.py let a leading star span folders, and exclusions are usually copied from them. */
function fromAnyDepth(glob: string): string {
  return glob.replace(/^(!?)\*\//, "$1*/**/");
}
