// The role that convention gives a file of code, before options and signs of use are considered.
import type { Workspace } from "../git/workspace.js";
import type { Family } from "../languages/language.js";
import { anyOf } from "../languages/language.js";
import { familyOf, languageOf } from "../languages/registry.js";
import { memoize } from "../util/collections.js";
import { fileNameOf, inFolder } from "../util/paths.js";
import type { Presumption, Role } from "./conventions.js";
import {
  BENCHMARK_FILE,
  DESCRIBES,
  HELPER_FILE,
  MIGRATION,
  STORY_FILE,
  SUPPORT_FILE,
  TEST_HELPER,
  TOOL_SCRIPT,
  testNameOf,
} from "./conventions.js";
import type { Folder, Folders } from "./folders.js";
import { hasGeneratedName } from "./generated.js";

const PEEK_BYTES = 16_384;

const NAMED_AS_TEST: Presumption = { role: "test", why: "it is named as a test", kind: "test-name", folder: null };

/** The reasons why a file that is neither a test nor a helper may need no test: its folder's, then its own. */
export function exemptionsOf(path: string, folders: Folders, workspace: Workspace): Presumption[] {
  const folder = folders.at(fileNameOf(path).folder);
  if (hasGeneratedName(path, () => workspace.read(path, PEEK_BYTES) ?? "")) {
    const own: Presumption = {
      role: "generated",
      why: "it is named as generated files are",
      kind: "generated",
      folder: null,
    };
    return folder.exempt ? [own, folder.exempt] : [own];
  }
  return [folder.exempt, exemptionByName(path, folder, folders)].filter((found) => found !== null);
}

function exemptionByName(path: string, folder: Folder, folders: Folders): Presumption | null {
  const { name, stem } = fileNameOf(path);
  const { files, tests, packageScope } = familyOf(name) ?? {};
  const being = (what: string, kind: Presumption["kind"] = "auxiliary"): Presumption => ({
    role: "other",
    why: `it is ${what}`,
    kind,
    folder: null,
  });
  if (files?.benchmark?.test(name)) return being("a benchmark");
  if (folder.testRoot !== null) return /^benchmark[_-](?!test)/.test(name) ? being("a benchmark") : null;
  if (tests?.name?.test(name)) return null;
  // Among sources, or where a folder is one package, it may be a module of the product.
  if (BENCHMARK_FILE.test(stem) && !folder.inSource && packageScope !== "folder")
    return being("a benchmark", "samples");
  if (STORY_FILE.test(name)) return being("a component story");
  if (MIGRATION.test(path)) return being("a migration");
  if (TOOL_SCRIPT.test(name) || files?.buildScript?.test(name)) return being("a build or tool script", "configuration");
  if (folder.hasManifest && files?.topBuildScript?.test(name) && !files.isConfiguration?.(path, folders))
    return being("a build or tool script", "tooling");
  return files?.isConfiguration?.(path, folders) ? being("configuration", "configuration") : null;
}

/** `test` or `test-support`. Null for a file that is not on the test side. */
export function testRoleOf(path: string, folders: Folders, workspace: Workspace): Presumption | null {
  const file = fileNameOf(path);
  const { testRoot, support, testPackage, inMain } = folders.at(file.folder);
  const family = familyOf(file.name);
  const presumed = (role: Role, why: string, folder: string | null): Presumption => ({
    role,
    why,
    kind: "test-side",
    folder,
  });
  const supporting = support && presumed("test-support", `\`${support.folder}\` holds what tests use`, support.folder);
  const namedAsSupport = presumed("test-support", "it is named as a test helper", testRoot);
  if (support?.kind === "data") return supporting;
  if (family?.tests.name?.test(file.name)) return NAMED_AS_TEST;
  const mayBeAnyName = testRoot === null ? folders.at(file.folder).isTop : !testNameOf(file.stem);
  if (mayBeAnyName && family && !family.tests.collects && onlyDeclaresTests(path, workspace))
    return presumed("test", "it declares tests", testRoot);

  if (testRoot === null) {
    const inTestPackage: Presumption | null =
      testPackage === null
        ? null
        : {
            role: "test-support",
            why: `only tests import \`${testPackage}\``,
            kind: "test-package",
            folder: testPackage,
          };
    if (inMain || family === null) return supporting ?? inTestPackage;
    if (TEST_HELPER.test(file.name) && SUPPORT_FILE.test(file.stem)) return namedAsSupport;
    if (family.tests.collects !== "name" && isTestAmongSources(path, family, folders, workspace))
      return { ...NAMED_AS_TEST, kind: "test-affix" };
    return SUPPORT_FILE.test(file.stem) ? namedAsSupport : (supporting ?? inTestPackage);
  }

  const inTestFolder = presumed("test", `it is in \`${testRoot}\``, testRoot);
  const helper = presumed("test-support", `it is in \`${testRoot}\` but not named as a test`, testRoot);
  if (family === null || family.tests.collects === "name" || family.files.header?.test(file.name)) return helper;
  // Cargo runs the `#[test]` functions of a file, whatever it is called.
  if (family.tests.collects === "folder" && declaresTests(path, workspace)) return inTestFolder;
  if (TEST_HELPER.test(file.name)) return namedAsSupport;
  const testName = testNameOf(file.stem);
  // Where tests take a prefix, `test_utils.py` is the test of `utils.py`.
  if (!family.tests.takesPrefix && SUPPORT_FILE.test(file.stem)) return namedAsSupport;
  // `TestCart` may be a test, and `TestServer` a stand-in.
  if (testName?.prefix === "Test" && !declaresTests(path, workspace)) return namedAsSupport;
  if (testName) return presumed("test", NAMED_AS_TEST.why, testRoot);
  if (supporting) return supporting;
  if (/^(?:__init__|mod)$/.test(file.stem) && declaresTests(path, workspace)) return inTestFolder;
  if (family.tests.collects === "affix") return helper;
  // So do runners that go by annotations or macros. In JavaScript a helper may declare tests for its callers.
  if (HELPER_FILE.test(file.stem)) return !family.tests.name && holdsTestCase(path, workspace) ? inTestFolder : helper;
  return family.tests.collects !== "folder" && folders.usesAffixes(testRoot, family) ? helper : inTestFolder;
}

/** An affix outside a test folder may be a word of the product: `ab_test.py`, `test_mode.rb`. So look for more. */
function isTestAmongSources(path: string, family: Family, folders: Folders, workspace: Workspace): boolean {
  const { folder, stem, extension } = fileNameOf(path);
  const testName = testNameOf(stem);
  if (!testName) return false;
  if (stem === "tests" && family.tests.collects === "folder") return true;
  if ((stem === "test" && folders.at(folder).isTop) || declaresTests(path, workspace)) return true;
  const isPlainAffix = /^(?:test_|_(?:unit)?tests?)$/.test(testName.prefix + testName.suffix);
  if (!isPlainAffix || !folders.hasFile(inFolder(folder, testName.subject + extension))) return false;
  // Beside its subject, it may be a deleted test, or a program that checks by hand.
  const text = workspace.read(path, PEEK_BYTES);
  return !text || /^\s*(?:assert|expect|check)|\bmain ?\(/im.test(text);
}

const OPENS_GROUP = new RegExp(`^(?:${DESCRIBES.source})`, "m");

/** Whether a file declares tests as soon as it is loaded, and offers nothing to other files. */
function onlyDeclaresTests(path: string, workspace: Workspace): boolean {
  const text = workspace.read(path, PEEK_BYTES) ?? "";
  return OPENS_GROUP.test(text) && !/^(?:export|module\.exports)\b/m.test(text);
}

const testContentOf = memoize((family: Family | null) => {
  const starts = family?.tests.content ? anyOf(DESCRIBES, family.tests.content) : DESCRIBES;
  return new RegExp(`^[ \\t]*(?:${starts.source})`, "m");
});

export function declaresTests(path: string, workspace: Pick<Workspace, "read">): boolean {
  return testContentOf(familyOf(path)).test(workspace.read(path, PEEK_BYTES) ?? "");
}

/** Stricter than `declaresTests`, for which a framework's import or base class is enough. */
export function holdsTestCase(path: string, workspace: Pick<Workspace, "read">): boolean {
  const declares = languageOf(path)?.syntax?.tests.declares;
  const lines = (workspace.read(path) ?? "").split("\n").map((line) => line.trim());
  // An annotation stands on the line before its function.
  return !declares || lines.some((line, index) => declares.test(`${line} ${lines[index + 1] ?? ""}`));
}
