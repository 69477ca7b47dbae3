// The role that convention gives a file of code, before any option has its say.
import type { Workspace } from "../git/workspace.js";
import type { Family } from "../languages/language.js";
import { anyOf } from "../languages/language.js";
import { familyOf } from "../languages/registry.js";
import { memoize } from "../util/collections.js";
import { fileNameOf, inFolder } from "../util/paths.js";
import type { FileRole } from "./conventions.js";
import {
  DESCRIBES,
  HELPER_FILE,
  MIGRATION,
  STORY_FILE,
  SUPPORT_FILE,
  TEST_HELPER,
  TOOL_SCRIPT,
  testNameOf,
} from "./conventions.js";
import type { Folders } from "./folders.js";
import { hasGeneratedName } from "./generated.js";

const PEEK_BYTES = 16_384;

const NAMED_AS_TEST: FileRole = { role: "test", why: "it is named as a test" };
const NAMED_AS_SUPPORT: FileRole = { role: "test-support", why: "it is named as a test helper" };

/** Why a file needs no test although it is neither a test nor a helper; null if it does need one. */
export function exemptionOf(path: string, folders: Folders): FileRole | null {
  const file = fileNameOf(path);
  const { name } = file;
  const folder = folders.at(file.folder);
  const { files, tests } = familyOf(name) ?? {};
  const other = (what: string): FileRole => ({ role: "other", why: `it is ${what}` });
  if (hasGeneratedName(path)) return { role: "generated", why: "it is named as generated files are" };
  if (folder.exempt) return folder.exempt;
  if (files?.benchmark?.test(name)) return other("a benchmark");
  if (folder.testRoot !== null) return /^benchmark[_-](?!test)/.test(name) ? other("a benchmark") : null;
  if (tests?.name?.test(name)) return null;
  if (STORY_FILE.test(name)) return other("a component story");
  if (MIGRATION.test(path)) return other("a migration");
  if (
    TOOL_SCRIPT.test(name) ||
    files?.buildScript?.test(name) ||
    (folder.hasManifest && files?.topBuildScript?.test(name))
  )
    return other("a build or tool script");
  return files?.isConfiguration?.(path, folders) ? other("configuration") : null;
}

/** `test` or `test-support`; null for a file that is not on the test side. */
export function testRoleOf(path: string, folders: Folders, workspace: Workspace): FileRole | null {
  const file = fileNameOf(path);
  const { testRoot, support, inMain } = folders.at(file.folder);
  const family = familyOf(file.name);
  const supporting: FileRole | null = support && { role: "test-support", why: support.why };
  if (support?.kind === "data") return supporting;
  if (family?.tests.name?.test(file.name)) return NAMED_AS_TEST;

  if (testRoot === null) {
    if (inMain || family === null) return supporting;
    if (TEST_HELPER.test(file.name) && SUPPORT_FILE.test(file.stem)) return NAMED_AS_SUPPORT;
    if (family.tests.collects !== "name" && isTestAmongSources(path, folders, workspace)) return NAMED_AS_TEST;
    return SUPPORT_FILE.test(file.stem) ? NAMED_AS_SUPPORT : supporting;
  }

  const inTestFolder: FileRole = { role: "test", why: `it is in \`${testRoot}\`` };
  const helper: FileRole = { role: "test-support", why: `it is in \`${testRoot}\` but not named as a test` };
  if (family === null || family.tests.collects === "name" || family.files.header?.test(file.name)) return helper;
  if (TEST_HELPER.test(file.name)) return NAMED_AS_SUPPORT;
  const testName = testNameOf(file.stem);
  // Where tests take a prefix, `test_utils.py` is the test of `utils.py`.
  if (!family.tests.takesPrefix && SUPPORT_FILE.test(file.stem)) return NAMED_AS_SUPPORT;
  // `TestCart` may be a test, and `TestServer` a stand-in.
  if (testName) return testName.prefix !== "Test" || readsAsTest(path, workspace) ? NAMED_AS_TEST : NAMED_AS_SUPPORT;
  if (supporting) return supporting;
  if (/^(?:__init__|mod)$/.test(file.stem) && readsAsTest(path, workspace)) return inTestFolder;
  if (family.tests.collects === "affix" || HELPER_FILE.test(file.stem)) return helper;
  return family.tests.collects !== "folder" && folders.usesAffixes(testRoot, family) ? helper : inTestFolder;
}

/** An affix outside a test folder may be a word of the product: `ab_test.py`, `PodSpec.kt`. So look for more. */
function isTestAmongSources(path: string, folders: Folders, workspace: Workspace): boolean {
  const { folder, stem, extension } = fileNameOf(path);
  const testName = testNameOf(stem);
  if (!testName) return false;
  const affix = testName.prefix + testName.suffix;
  if (stem === "tests" && familyOf(path)?.tests.collects === "folder") return true;
  const isPlainAffix = /^(?:test_|_(?:unit)?tests?)$/.test(affix);
  if (isPlainAffix && folders.hasFile(inFolder(folder, testName.subject + extension))) return true;
  if (stem === "test" && folders.at(folder).isTop) return true;
  return readsAsTest(path, workspace);
}

const testContentOf = memoize((family: Family | null) => {
  const starts = family?.tests.content ? anyOf(DESCRIBES, family.tests.content) : DESCRIBES;
  return new RegExp(`^[ \\t]*(?:${starts.source})`, "m");
});

function readsAsTest(path: string, workspace: Workspace): boolean {
  return testContentOf(familyOf(path)).test(workspace.read(path, PEEK_BYTES) ?? "");
}
