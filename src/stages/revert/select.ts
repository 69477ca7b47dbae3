// Which changed files the revert check can speak about, and which tests it runs for them.
import { posix } from "node:path";
import type { JudgedFile } from "../../gates/file/judge.js";
import type { Family } from "../../languages/language.js";
import { FAMILIES, parsedFamilyOf } from "../../languages/registry.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import { selectsTests } from "../../testing/command.js";
import { compareText } from "../../util/text.js";

/** Files that are checked together, every run taking all of their tests. */
export interface Round {
  files: JudgedFile[];
  /** From the folder that the command runs in. None stands for the whole suite. */
  tests: string[];
}

export interface Selection {
  rounds: Round[];
  /** Why each other file has no tests to run, by path. */
  obstacles: Map<string, string>;
}

/** Removed code needs no test, but a pull request that changes a test along with it claims to have one. */
export function needsRevertCheck({ analysis, verdict }: JudgedFile, changedTests: readonly ChangedTest[]): boolean {
  if (analysis.kind !== "removal") return analysis.kind === "code" && verdict !== "skip";
  return [analysis.inlineTests, ...changedTests.map((test) => test.analysis)].some((test) => test?.changedInSubstance);
}

const familiesOf = (command: string): Family[] => FAMILIES.filter(({ runner }) => runner?.command?.test(command));

/** Handed another language's tests, a runner would fail or quietly pass. An unknown one, such as make, could run any. */
function canRun(families: readonly Family[], path: string): boolean {
  const family = parsedFamilyOf(path);
  return families.length === 0 || family === null || families.includes(family);
}

/** Gives those of some tests that a command can run, as it would name them in its folder. */
export function pathsFor(command: string, folder: string): (tests: readonly string[]) => string[] {
  const families = familiesOf(command);
  return (tests) =>
    tests
      .filter((test) => canRun(families, test))
      .map((test) => posix.relative(`/${folder}`, `/${test}`))
      .filter((test) => !test.startsWith("../"));
}

/** @param folder Where the command runs, from the repository's top folder. */
export function selectTests(
  command: string,
  folder: string,
  wanted: readonly JudgedFile[],
  changedTests: readonly ChangedTest[],
): Selection {
  const [families, runnable] = [familiesOf(command), pathsFor(command, folder)];
  const [chosen, whole]: [Round, Round] = [
    { files: [], tests: [] },
    { files: [], tests: [] },
  ];
  const obstacles = new Map<string, string>();
  for (const file of wanted) {
    const { path } = file.change;
    const own = runnable(testsFor(file, changedTests));
    // Coverage shows that some test runs the change, though not which.
    const isRunBySomeTest = Boolean(file.lines?.covered.length);
    if (!canRun(families, path)) obstacles.set(path, "The test command runs another language's tests.");
    else if (!selectsTests(command)) whole.files.push(file);
    else if (own.length > 0) {
      chosen.files.push(file);
      chosen.tests.push(...own);
    } else if (isRunBySomeTest && families.length > 0) whole.files.push(file);
    else obstacles.set(path, "No test was found to run for this file.");
  }
  chosen.tests = [...new Set(chosen.tests)].sort(compareText);
  // The whole suite goes last, so that a slow one costs the other files nothing.
  return { rounds: [chosen, whole].filter(({ files }) => files.length > 0), obstacles };
}

/** The changed tests of a file's language, the linked ones, and its own. */
function testsFor({ change, analysis, tests }: JudgedFile, changedTests: readonly ChangedTest[]): string[] {
  const family = parsedFamilyOf(change.path);
  const changed = changedTests
    .filter((test) => test.change.status !== "deleted")
    .map((test) => test.change.path)
    .filter((path) => family === null || parsedFamilyOf(path) === family);
  const linked = tests.filter((test) => test.linked).map((test) => test.path);
  return [...changed, ...linked, ...(analysis.inlineTests ? [change.path] : [])];
}
