// Which changed files the revert check can speak about, and which tests it runs for them.
import { posix } from "node:path";
import { languageOf } from "../../languages/registry.js";
import type { JudgedFile } from "../../patch/judged.js";
import type { ChangedTest } from "../../patch/model.js";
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

/** Runners that take one family of languages, and that run the whole suite when given no path. */
const RUNNERS: Record<string, RegExp> = {
  python: /\b(pytest|unittest)\b/,
  javascript: /\b(vitest|jest|mocha)\b|\bnode\b[^&;|]* --test\b/,
  go: /\bgo test\b|\bgotestsum\b/,
  rust: /\bcargo (test|nextest)\b/,
  ruby: /\brspec\b/,
  php: /\bphpunit\b/,
};

/** Removed code owes no test, but a pull request that changes a test along with it claims to have one. */
export function needsRevertCheck({ analysis, result }: JudgedFile, changedTests: readonly ChangedTest[]): boolean {
  if (analysis.kind !== "removal") return analysis.kind === "code" && result.verdict !== "skip";
  return [analysis.inlineTests, ...changedTests.map((test) => test.analysis)].some((test) => test?.changedInSubstance);
}

/** @param folder Where the command runs, from the repository's top folder. */
export function selectTests(
  command: string,
  folder: string,
  wanted: readonly JudgedFile[],
  changedTests: readonly ChangedTest[],
): Selection {
  const families = Object.entries(RUNNERS).flatMap(([family, runner]) => (runner.test(command) ? [family] : []));
  // Handed another language's tests, a runner would fail or quietly pass. An unknown one, such as make, could run any.
  const isInReach = (path: string): boolean => {
    const family = languageOf(path)?.family;
    return families.length === 0 || family === undefined || families.includes(family);
  };
  const [chosen, whole]: [Round, Round] = [
    { files: [], tests: [] },
    { files: [], tests: [] },
  ];
  const obstacles = new Map<string, string>();
  for (const file of wanted) {
    const { path } = file.change;
    const own = testsFor(file, changedTests)
      .filter(isInReach)
      .map((test) => posix.relative(`/${folder}`, `/${test}`))
      .filter((test) => !test.startsWith("../"));
    // Coverage shows that some test runs the change, though not which.
    const isRunBySomeTest = Boolean(file.result.lines?.covered.length);
    if (!isInReach(path)) obstacles.set(path, "The test command runs another language's tests.");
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
function testsFor({ change, analysis, result }: JudgedFile, changedTests: readonly ChangedTest[]): string[] {
  const family = languageOf(change.path)?.family;
  const changed = changedTests
    .filter((test) => test.change.status !== "deleted")
    .map((test) => test.change.path)
    .filter((path) => family === undefined || languageOf(path)?.family === family);
  const linked = result.tests.filter((test) => test.linked).map((test) => test.path);
  return [...changed, ...linked, ...(analysis.inlineTests ? [change.path] : [])];
}
