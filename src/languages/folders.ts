// What each folder of a repository is for. A name alone rarely says: `build`, `spec` and `test` are also what
// products call their own parts, so the folder's place and contents decide.
import { FOLDERS, MANIFEST, testNameOf } from "./conventions.js";
import { familyOf, fileNameOf, inFolder } from "./file-name.js";
import type { RoleFinding } from "./role.js";

export interface Folder {
  /** The top of the repository, or of a project in it. */
  isTop: boolean;
  /** At or below `src`, `lib` and the like, or a Python package. */
  inSource: boolean;
  /** At or below `src/main`, where the build tool itself says that everything is product code. */
  inMain: boolean;
  /** The outermost test folder around it. */
  testRoot: string | null;
  /** Holds what tests use: `helpers` may have tests among them, `data` never does. */
  support: { kind: "helpers" | "data"; why: string } | null;
  /** Why nothing in it owes a test. */
  exempt: RoleFinding | null;
}

export interface Folders {
  at(folder: string): Folder;
  hasFile(path: string): boolean;
  /** Whether the tests of this family under a test folder carry an affix, so that a file without one is a helper. */
  usesAffixes(testRoot: string, family: string): boolean;
}

const TOP: Folder = { isTop: true, inSource: false, inMain: false, testRoot: null, support: null, exempt: null };

export function surveyFolders(paths: readonly string[]): Folders {
  const files = new Set(paths);
  const tops = new Set<string>();
  const holdingTests = new Set<string>();
  const holdingRust = new Set<string>();
  const codeByFolder = new Map<string, { family: string; affixed: boolean }[]>();

  for (const path of paths) {
    const { folder, name, stem } = fileNameOf(path);
    if (MANIFEST.test(name)) tops.add(folder);
    const family = familyOf(name);
    if (!family) continue;
    const testName = testNameOf(stem);
    if (family === "rust") holdingRust.add(folder);
    // A test beside its subject shows a source folder with tests in it, and `TestList` may be anything.
    if (testName && !/^[Tt]est$/.test(testName.prefix) && testName.subject) {
      for (let above = folder; above && !holdingTests.has(above); above = fileNameOf(above).folder)
        holdingTests.add(above);
    }
    const code = codeByFolder.get(folder) ?? [];
    code.push({ family, affixed: testName !== null });
    codeByFolder.set(folder, code);
  }

  const isGoPackage = (path: string): boolean => codeByFolder.get(path)?.[0]?.family === "go";

  function isTestFolder(path: string, name: string, parent: Folder, parentName: string): boolean {
    if (FOLDERS.certainTests.test(name)) return true;
    if (parent.inMain) return false;
    if (FOLDERS.testProject.test(name)) return true;
    if (FOLDERS.tests.test(name)) {
      const isPublished = parentName === "packages" && tops.has(path);
      if (!parent.inSource) return !isPublished;
      return parentName === "src" || holdingTests.has(path) || holdingRust.has(path);
    }
    if (parentName === "src" && FOLDERS.testSourceSet.test(name))
      return codeByFolder.get(path) === undefined && (name === "testFixtures" || holdingTests.has(path));
    if (parent.inSource) return false;
    if (FOLDERS.namedTests.test(name)) return true;
    const isPlaced = parent.isTop || /tests$/i.test(name);
    return isPlaced && FOLDERS.likelyTests.test(name) && holdingTests.has(path) && !isGoPackage(path);
  }

  function exemption(path: string, name: string, parent: Folder, parentName: string): RoleFinding | null {
    const other = (what: string): RoleFinding => ({ role: "other", why: `\`${path}\` holds ${what}` });
    const isVendor = name === "vendor" && (parent.isTop || /^(?:static|assets|public|js)$/.test(parentName));
    if (isVendor || FOLDERS.vendored.test(name)) return other("vendored code");
    if (FOLDERS.generated.test(name) || (parent.isTop && name === "dist"))
      return { role: "generated", why: `\`${path}\` holds generated code` };
    if (name.startsWith(".") && !parent.inSource) return other("tool settings");
    if (FOLDERS.benchmarks.test(name) && (parent.isTop || parent.testRoot !== null || name.includes(".")))
      return other("benchmarks or fuzz targets");
    if (!parent.isTop || parent.testRoot !== null) return null;
    if (FOLDERS.samples.test(name)) return other("examples");
    if (name === "project" && files.has(inFolder(fileNameOf(path).folder, "build.sbt"))) return other("the build");
    const isProduct = holdingTests.has(path) || (name === "build" && isGoPackage(path));
    return FOLDERS.tooling.test(name) && !isProduct ? other("documentation or build scripts") : null;
  }

  function supportIn(path: string, name: string, parent: Folder): Folder["support"] {
    const why = `\`${path}\` holds what tests use`;
    const amongTests = parent.testRoot !== null;
    if (name === "testdata" || (FOLDERS.data.test(name) && amongTests && /fixture|snapshot|data/i.test(name)))
      return { kind: "data", why };
    if (amongTests) return FOLDERS.helpers.test(name) || FOLDERS.data.test(name) ? { kind: "helpers", why } : null;
    if (parent.inMain || tops.has(path)) return null;
    if (parent.isTop && name === "fixtures" && !isGoPackage(path)) return { kind: "data", why };
    return FOLDERS.support.test(name) ? { kind: "helpers", why } : null;
  }

  const known = new Map<string, Folder>([["", TOP]]);
  function at(path: string): Folder {
    const cached = known.get(path);
    if (cached) return cached;
    const { folder: above, name } = fileNameOf(path);
    const parent = at(above);
    const parentName = fileNameOf(above).name;
    const isTop = tops.has(path) && !parent.inMain && !FOLDERS.source.test(name);
    const support = supportIn(path, name, parent);
    const folder: Folder = {
      isTop,
      inSource: !isTop && (parent.inSource || FOLDERS.source.test(name) || files.has(`${path}/__init__.py`)),
      inMain: parent.inMain || (parentName === "src" && /^main$|[a-z]Main$/.test(name) && !codeByFolder.has(path)),
      testRoot: parent.testRoot ?? (isTestFolder(path, name, parent, parentName) ? path : null),
      support: parent.support?.kind === "data" ? parent.support : (support ?? parent.support),
      exempt: parent.exempt ?? exemption(path, name, parent, parentName),
    };
    known.set(path, folder);
    return folder;
  }

  // Positive where more than two thirds of the files carry an affix.
  const affixBalance = new Map<string, number>();
  for (const [path, code] of codeByFolder) {
    const { testRoot, support } = at(path);
    if (testRoot === null || support) continue;
    for (const { family, affixed } of code) {
      const key = `${family}:${testRoot}`;
      affixBalance.set(key, (affixBalance.get(key) ?? 0) + (affixed ? 1 : -2));
    }
  }

  return {
    at,
    hasFile: (path) => files.has(path),
    usesAffixes: (testRoot, family) => (affixBalance.get(`${family}:${testRoot}`) ?? 0) > 0,
  };
}
