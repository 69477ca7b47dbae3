// What each folder of a repository is for. A name alone rarely says: `build`, `spec` and `test` are also what
// products call their own parts, so the folder's place and contents decide.
import type { Family, RepositoryLayout } from "../languages/language.js";
import { FAMILIES } from "../languages/registry.js";
import { fileNameOf, isWithin } from "../util/paths.js";
import type { Presumption } from "./conventions.js";
import { FOLDERS } from "./conventions.js";
import { indexPaths, type PathIndex } from "./path-index.js";

export interface Folder {
  path: string;
  name: string;
  hasManifest: boolean;
  /** The top of the repository, or of a project in it. */
  isTop: boolean;
  /** At or below `src`, `lib` and the like, or a Python package. */
  inSource: boolean;
  /** At or below `src/main`, where the build tool itself says that everything is product code. */
  inMain: boolean;
  /** The outermost test folder around it. */
  testRoot: string | null;
  /** Holds what tests use: `helpers` may have tests among them, `data` never does. */
  support: { kind: "helpers" | "data"; folder: string } | null;
  /** The package around it whose name says that it serves the tests. */
  testPackage: string | null;
  /** Why nothing in it needs a test. */
  exempt: Presumption | null;
}

export interface Folders extends RepositoryLayout {
  at(folder: string): Folder;
  /** Whether a file in or below it is named as a test. */
  holdsTests(folder: string): boolean;
  /** Whether the tests of this family under a test folder carry an affix, so that a file without one is a helper. */
  usesAffixes(testRoot: string, family: Family): boolean;
}

/** A folder that is about to be judged. */
interface Child {
  path: string;
  name: string;
  parent: Folder;
  /** The language family of the code directly in it. */
  family: Family | undefined;
}

const ROOT: Folder = {
  path: "",
  name: "",
  hasManifest: true,
  isTop: true,
  inSource: false,
  inMain: false,
  testRoot: null,
  support: null,
  testPackage: null,
  exempt: null,
};

export function indexFolders(paths: readonly string[]): Folders {
  const index = indexPaths(paths);
  const known = new Map([["", ROOT]]);
  function at(path: string): Folder {
    let folder = known.get(path);
    if (!folder) {
      const { folder: above, name } = fileNameOf(path);
      folder = judge({ path, name, parent: at(above), family: index.code.get(path)?.[0]?.family }, index);
      known.set(path, folder);
    }
    return folder;
  }

  // Positive where more than two thirds of the files carry an affix.
  const affixBalance = new Map<string, number>();
  for (const [path, code] of index.code) {
    const { testRoot, support } = at(path);
    if (testRoot === null || support) continue;
    for (const { family, hasTestAffix } of code) {
      const key = `${family.id}:${testRoot}`;
      affixBalance.set(key, (affixBalance.get(key) ?? 0) + (hasTestAffix ? 1 : -2));
    }
  }

  return {
    at,
    hasFile: (path) => index.files.has(path),
    holdsTests: (path) => index.withTests.has(path),
    hasManifest: (path) => at(path).hasManifest,
    isTop: (path) => at(path).isTop,
    usesAffixes: (testRoot, family) => (affixBalance.get(`${family.id}:${testRoot}`) ?? 0) > 0,
  };
}

function judge(child: Child, index: PathIndex): Folder {
  const { path, name, parent, family } = child;
  const hasManifest = index.withManifest.has(path);
  const hasMarker = index.withSourceMarker.has(path);
  const isTop = hasManifest && !hasMarker && !parent.inMain && (name === "app" || !FOLDERS.source.test(name));
  const isSourceRoot = FOLDERS.source.test(name) || hasMarker;
  return {
    path,
    name,
    hasManifest,
    isTop,
    inSource: !isTop && (parent.inSource || isSourceRoot),
    inMain: parent.inMain || (parent.name === "src" && /^main$|[a-z]Main$/.test(name) && family === undefined),
    testRoot: parent.testRoot ?? (isTestFolder(child, index) ? path : null),
    support: parent.support?.kind === "data" ? parent.support : (supportIn(child, index) ?? parent.support),
    testPackage: parent.testPackage ?? (isTestPackage(child, index) ? path : null),
    exempt: parent.exempt ?? exemptionOf(child, index),
  };
}

function isTestFolder({ path, name, parent, family }: Child, index: PathIndex): boolean {
  if (FOLDERS.certainTests.test(name)) return true;
  if (parent.inMain) return false;
  if (FOLDERS.testProject.test(name)) return true;
  const holdsTests = index.withLoneTests.has(path);
  if (FOLDERS.tests.test(name)) {
    if (parent.inSource)
      return parent.name === "src" || holdsTests || (name === "tests" && family?.tests.collects === "folder");
    // `packages/test` is a package that happens to be called so.
    return !(parent.name === "packages" && name === "test" && index.withManifest.has(path));
  }
  if (parent.name === "src" && FOLDERS.testSourceSet.test(name)) return family === undefined && holdsTests;
  if (parent.inSource) return false;
  if (FOLDERS.namedTests.test(name)) return true;
  return FOLDERS.likelyTests.test(name) && (parent.isTop || /tests$/i.test(name)) && holdsTests && !isPackage(family);
}

/** A package with a manifest and tests of its own is a product, such as a testing library. */
function isTestPackage({ path, name, parent, family }: Child, index: PathIndex): boolean {
  if (isPackage(family) && FOLDERS.internalTestPackage.test(path)) return true;
  const isBuiltApart = index.withManifest.has(path) || (parent.isTop && index.withSourceMarker.has(path));
  return FOLDERS.testPackage.test(name) && (isPackage(family) || (isBuiltApart && !index.withTests.has(path)));
}

function supportIn({ path, name, parent, family }: Child, index: PathIndex): Folder["support"] {
  const holding = (kind: "helpers" | "data"): Folder["support"] => ({ kind, folder: path });
  if (name === "testdata" || name === "testFixtures") return holding("data");
  if (parent.testRoot !== null)
    return FOLDERS.data.test(name) ? holding("data") : FOLDERS.helpers.test(name) ? holding("helpers") : null;
  if (parent.inMain || index.withManifest.has(path)) return null;
  if (parent.isTop && name === "fixtures" && !isPackage(family) && !anyFamilySays("isProductFolder", path, index))
    return holding("data");
  return FOLDERS.support.test(name) ? holding("helpers") : null;
}

function exemptionOf(child: Child, index: PathIndex): Presumption | null {
  const { path, name, parent } = child;
  const holding = (kind: Presumption["kind"], what: string): Presumption => ({
    role: kind === "output" ? "generated" : "other",
    why: `\`${path}\` holds ${what}`,
    kind,
    folder: path,
  });
  if (anyFamilySays("isProductFolder", path, index)) return null;
  // A folder of other people's packages is not itself a package with tests.
  const isOwnPackage = index.withManifest.has(path) && index.withTests.has(path);
  if (isVendored(child) && !isOwnPackage) return holding("vendored", "vendored code");
  const isHtmlReport = name === "coverage" && index.files.has(`${path}/index.html`);
  if (FOLDERS.generated.test(name) || (parent.isTop && (name === "dist" || isHtmlReport)))
    return holding("output", "generated code");
  if (name.startsWith(".") && !parent.inSource) return holding("auxiliary", "tool settings");
  if (FOLDERS.benchmarks.test(name) && (parent.isTop || parent.testRoot !== null || name.includes(".")))
    return holding("samples", "benchmarks or fuzz targets");
  if (parent.testRoot !== null) return null;
  if (!parent.support && anyFamilySays("isSideFolder", path, index))
    return holding("tooling", "code that is not shipped");
  const isSampleProject = !parent.inSource && index.withManifest.has(path) && FOLDERS.sampleProject.test(name);
  // Project templates call the product itself `demo`.
  if (isSampleProject || (parent.isTop && FOLDERS.samples.test(name)))
    return !name.endsWith("s") && isOnlyCode(path, index) ? null : holding("samples", "examples");
  if (!parent.isTop) return null;
  if (anyFamilySays("isBuildFolder", path, index)) return holding("auxiliary", "the build");
  const mayBeShipped = index.withTests.has(path) || index.withSourceMarker.has(path) || isPackage(child.family);
  if (FOLDERS.performance.test(name) && !mayBeShipped) return holding("samples", "benchmarks");
  const isProduct = index.withTests.has(path) || (name === "build" && isPackage(child.family));
  return FOLDERS.tooling.test(name) && !isProduct ? holding("tooling", "documentation or build scripts") : null;
}

function isVendored({ name, parent }: Child): boolean {
  if (FOLDERS.thirdParty.test(name)) return !parent.inSource;
  if (FOLDERS.dependencies.test(name)) return parent.isTop || /^(?:static|assets|public|js|ios)$/.test(parent.name);
  return FOLDERS.vendored.test(name);
}

/** Whether the code in a folder makes it a package that others can import, whatever it is called. */
function isPackage(family: Family | undefined): boolean {
  return family?.packageScope === "folder";
}

function anyFamilySays(
  rule: "isProductFolder" | "isBuildFolder" | "isSideFolder",
  path: string,
  index: PathIndex,
): boolean {
  return FAMILIES.some(({ files }) => files[rule]?.(path, (file) => index.files.has(file)));
}

function isOnlyCode(path: string, { code }: PathIndex): boolean {
  return [...code.keys()].every((folder) => isWithin(path, folder) || /^(?:tests?|docs?)(?:\/|$)/.test(folder));
}
