// The role that convention gives a file of code, before any option has its say.
import type { Workspace } from "../git/workspace.js";
import { familyOf } from "../languages/registry.js";
import type { FileName } from "../util/paths.js";
import { fileNameOf, inFolder } from "../util/paths.js";
import type { FileRole } from "./conventions.js";
import {
  BENCHMARK_FILE,
  BUILD_FILE,
  CERTAIN_TEST,
  CONFIG_FILE,
  HELPER_FILE,
  MIGRATION,
  STORY_FILE,
  SUPPORT_FILE,
  TEST_CONTENT,
  TEST_HELPER,
  TOOL_CONFIG,
  TOP_BUILD_FILE,
  testNameOf,
} from "./conventions.js";
import type { Folder, Folders } from "./folders.js";
import { hasGeneratedName } from "./generated.js";

/** Their runners collect only files with an affix. */
const AFFIX_REQUIRED = new Set(["go", "python", "ruby", "dart", "shell", "powershell"]);
const PREFIXING = new Set(["python", "lua", "ruby"]);
const PEEK_BYTES = 16_384;

const NAMED_AS_TEST: FileRole = { role: "test", why: "it is named as a test" };
const NAMED_AS_SUPPORT: FileRole = { role: "test-support", why: "it is named as a test helper" };

/** Why a file owes no test although it is neither a test nor a helper; null if it does owe one. */
export function exemptionOf(path: string, folders: Folders): FileRole | null {
  const file = fileNameOf(path);
  const { name } = file;
  const folder = folders.at(file.folder);
  const other = (what: string): FileRole => ({ role: "other", why: `it is ${what}` });
  if (hasGeneratedName(name) || (name === "schema.rb" && /(?:^|\/)db$/.test(file.folder)))
    return { role: "generated", why: "it is named as generated files are" };
  if (folder.exempt) return folder.exempt;
  if (BENCHMARK_FILE.test(name)) return other("a benchmark");
  if (folder.testRoot !== null) return /^benchmark[_-](?!test)/.test(name) ? other("a benchmark") : null;
  if (CERTAIN_TEST.test(name)) return null;
  if (STORY_FILE.test(name)) return other("a component story");
  if (MIGRATION.test(path)) return other("a migration");
  if (BUILD_FILE.test(name) || (folder.hasManifest && TOP_BUILD_FILE.test(name)))
    return other("a build or tool script");
  return isConfiguration(file, folder, folders) ? other("configuration") : null;
}

function isConfiguration({ folder: path, name, extension }: FileName, folder: Folder, folders: Folders): boolean {
  if (CONFIG_FILE.test(name)) return folder.hasManifest || TOOL_CONFIG.test(name);
  if (extension === ".py") {
    // Django's settings sit beside the project's `wsgi.py`.
    const above = fileNameOf(path);
    const home = name === "settings.py" ? path : above.name === "settings" ? above.folder : null;
    return home !== null && folders.hasFile(inFolder(home, "wsgi.py"));
  }
  // Rails, Laravel and Mix keep theirs in `config`.
  const project = /^\.(?:rb|php|exs)$/.test(extension) ? /^(?:(.*?)\/)??config(?:\/|$)/.exec(path) : null;
  return project !== null && folders.at(project[1] ?? "").isTop;
}

/** `test` or `test-support`; null for a file that is not on the test side. */
export function testRoleOf(path: string, folders: Folders, workspace: Workspace): FileRole | null {
  const file = fileNameOf(path);
  const { testRoot, support, inMain } = folders.at(file.folder);
  const family = familyOf(file.name);
  const supporting: FileRole | null = support && { role: "test-support", why: support.why };
  if (support?.kind === "data") return supporting;
  if (CERTAIN_TEST.test(file.name)) return NAMED_AS_TEST;

  if (testRoot === null) {
    if (inMain || family === null) return supporting;
    if (TEST_HELPER.test(file.name) && SUPPORT_FILE.test(file.stem)) return NAMED_AS_SUPPORT;
    if (family !== "go" && isTestAmongSources(path, folders, workspace)) return NAMED_AS_TEST;
    return SUPPORT_FILE.test(file.stem) ? NAMED_AS_SUPPORT : supporting;
  }

  const inTestFolder: FileRole = { role: "test", why: `it is in \`${testRoot}\`` };
  const helper: FileRole = { role: "test-support", why: `it is in \`${testRoot}\` but not named as a test` };
  if (family === null || family === "go" || /^\.h(?:h|pp)?$/.test(file.extension)) return helper;
  if (TEST_HELPER.test(file.name)) return NAMED_AS_SUPPORT;
  const testName = testNameOf(file.stem);
  // Where tests take a prefix, `test_utils.py` is the test of `utils.py`.
  if (!PREFIXING.has(family) && SUPPORT_FILE.test(file.stem)) return NAMED_AS_SUPPORT;
  // `TestCart` may be a test, and `TestServer` a stand-in.
  if (testName) return testName.prefix !== "Test" || readsAsTest(path, workspace) ? NAMED_AS_TEST : NAMED_AS_SUPPORT;
  if (supporting) return supporting;
  if (/^(?:__init__|mod)$/.test(file.stem) && readsAsTest(path, workspace)) return inTestFolder;
  if (AFFIX_REQUIRED.has(family) || HELPER_FILE.test(file.stem)) return helper;
  return family !== "rust" && folders.usesAffixes(testRoot, family) ? helper : inTestFolder;
}

/** An affix outside a test folder may be a word of the product: `ab_test.py`, `PodSpec.kt`. So look for more. */
function isTestAmongSources(path: string, folders: Folders, workspace: Workspace): boolean {
  const { folder, stem, extension } = fileNameOf(path);
  const testName = testNameOf(stem);
  if (!testName) return false;
  const affix = testName.prefix + testName.suffix;
  if (stem === "tests" && extension === ".rs") return true;
  const isPlainAffix = /^(?:test_|_(?:unit)?tests?)$/.test(affix);
  if (isPlainAffix && folders.hasFile(inFolder(folder, testName.subject + extension))) return true;
  if (stem === "test" && folders.at(folder).isTop) return true;
  return readsAsTest(path, workspace);
}

function readsAsTest(path: string, workspace: Workspace): boolean {
  const text = workspace.read(path, PEEK_BYTES) ?? "";
  // A Rust source holds its own tests in a module, which says nothing about the rest of the file.
  return TEST_CONTENT.test(text) && !text.includes("#[cfg(test)]\nmod ");
}
