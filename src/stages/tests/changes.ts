// Sorts a change's edits of tests, helpers and runner settings by the harness that they bear on.
import type { FileChange } from "../../git/diff.js";
import { addedLines, removedLines } from "../../git/diff.js";
import { parsedFamilyOf } from "../../languages/registry.js";
import { anyWithin } from "../../model/ranges.js";
import type { TestId } from "../../runners/runner.js";
import type { Harness } from "../../runners/setting.js";
import { fileNameOf, isWithin } from "../../util/paths.js";
import { mentions } from "../../util/text.js";
import type { Harnesses } from "../harnesses.js";
import type { StageInput } from "../stage.js";
import { editsToRestore } from "./former.js";
import type { HarnessChange } from "./inventory.js";
import type { Touched } from "./lost-mutants.js";
import { findUnit } from "./titles.js";

const RUNNER_SETTINGS =
  /^(?:(?:vitest|vite|jest)\.(?:config|workspace)\..*|\.mocharc\..*|\.?pytest\.(?:ini|toml)|conftest\.py)$/;
/** These hold much else, so only an edit that may choose tests counts. */
const SHARED_SETTINGS = /^(?:package\.json|pyproject\.toml|setup\.cfg|tox\.ini)$/;
const CHOOSES_TESTS =
  /test_|[./]test|\.spec|\btests?\b[/"']|testpaths|test(?:Match|Regex|Path)|addopts|ignore|exclude|deselect|\bgrep\b| -[km] /;

export async function sortByHarness(input: StageInput, harnesses: Harnesses): Promise<HarnessChange[]> {
  const { changedTests, changedPaths, change, workspace } = input;
  const isHelper = ({ path, role, status }: (typeof changedPaths)[number]): boolean =>
    role === "test-support" && status !== "added" && parsedFamilyOf(path) !== null;
  const isSetting = (path: string): boolean =>
    [RUNNER_SETTINGS, SHARED_SETTINGS].some((names) => names.test(fileNameOf(path).name));
  const support = (await change.read(changedPaths.filter((each) => isHelper(each) || isSetting(each.path)))).filter(
    (file) =>
      !SHARED_SETTINGS.test(fileNameOf(file.path).name) || changedLines(file).some((line) => CHOOSES_TESTS.test(line)),
  );

  const changes = new Map<
    Harness,
    { harness: Harness; tests: HarnessChange["tests"][number][]; support: FileChange[] }
  >();
  const changeOf = (test: string) => {
    const harness = harnesses.isTest(test) || workspace.read(test, 0) === null ? harnesses.harnessOfTest(test) : null;
    if (harness && !changes.has(harness)) changes.set(harness, { harness, tests: [], support: [] });
    return harness ? changes.get(harness) : undefined;
  };
  for (const test of changedTests) changeOf(test.change.path)?.tests.push(test);
  for (const file of support) {
    const family =
      parsedFamilyOf(file.path)?.id ?? (file.path.match(/package\.json|mocharc/) ? "javascript" : "python");
    const tests = workspace.paths.filter((path) => parsedFamilyOf(path)?.id === family && harnesses.isTest(path));
    const home = isSetting(file.path) ? fileNameOf(file.path).folder : "";
    const users = isSetting(file.path) ? tests.filter((path) => isWithin(home, path)) : usersOf(file, tests, input);
    for (const own of new Set(users.map(changeOf))) own?.support.push(file);
  }
  return [...changes.values()];
}

function changedLines({ before, after, hunks }: FileChange): string[] {
  const [old, now] = [before.split("\n"), after.split("\n")];
  return [
    ...removedLines(hunks).map((line) => old[line - 1] ?? ""),
    ...addedLines(hunks).map((line) => now[line - 1] ?? ""),
  ];
}

/** The tests that name a helper, or that lie in the folder which it serves without being named. */
function usersOf(
  { path }: FileChange,
  tests: readonly string[],
  { workspace }: Pick<StageInput, "workspace">,
): string[] {
  const { stem, folder } = fileNameOf(path);
  const name = /^(?:index|__init__)$/.test(stem) ? fileNameOf(folder).name : stem;
  const naming = tests.filter((test) => mentions(workspace.read(test) ?? "", name));
  return naming.length > 0 ? naming : tests.filter((test) => isWithin(folder, test));
}

/** The old tests that may catch less than they did. Null if the change only adds to them. */
export function findTouched({ harness, tests, support }: HarnessChange, input: StageInput): Touched | null {
  const doubted = new Set(input.flaws.filter(({ existed }) => existed).map(({ path }) => path));
  const edited = tests.flatMap(({ change, analysis }) => {
    const removed = removedLines(change.hunks);
    const units = analysis.before.filter((unit) => doubted.has(change.path) || anyWithin(removed, unit));
    return units.length > 0
      ? { file: change.oldPath ?? change.path, units, isWhole: units.some(({ kind }) => kind === "helper") }
      : [];
  });
  const helpers = support.filter(
    ({ path, status }) => status !== "added" && input.classify(path).role === "test-support",
  );
  const helped = new Set(helpers.flatMap((helper) => usersOf(helper, harness.testFiles(), input)));
  const files = [
    ...new Set([
      ...edited.filter(({ units }) => units.some(({ kind }) => kind !== "top-level")).map(({ file }) => file),
      ...helped,
    ]),
  ];
  const isAffected = (test: TestId): boolean =>
    helped.has(test.file ?? "") ||
    edited.some(({ file, units, isWhole }) => file === test.file && (isWhole || findUnit(units, test)));
  const edits = [...tests.map(({ change }) => change), ...helpers].flatMap(editsToRestore);
  return files.length > 0 ? { harness, files, edits, isAffected } : null;
}
