// Which changed files the revert check can speak about, and which tests it runs for them.
import { posix } from "node:path";
import type { ChangedTest, JudgedFile } from "../gates/judged.js";
import { languageOf } from "../languages/registry.js";
import { compareText } from "../text/words.js";
import { selectsTests } from "./command.js";

export interface Selection {
  /** The files that have tests to run. */
  files: JudgedFile[];
  /** Their tests together, from the folder that the command runs in. Every run takes them all. */
  tests: string[];
  /** Why each other file has none, by path. */
  obstacles: Map<string, string>;
}

/** Runners that take one family of languages. Handed another's tests, they would fail or quietly pass. */
const RUNNERS: Record<string, RegExp> = {
  python: /\b(pytest|unittest)\b/,
  javascript: /\b(vitest|jest|mocha)\b|\bnode\b[^&;|]* --test\b/,
  go: /\bgo test\b|\bgotestsum\b/,
  rust: /\bcargo (test|nextest)\b/,
  ruby: /\brspec\b/,
  php: /\bphpunit\b/,
};

/** Removed code owes no test, but a pull request that changes a test along with it claims to have one. */
export function owesNotice({ analysis, result }: JudgedFile, changedTests: readonly ChangedTest[]): boolean {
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
  const isInReach = withinReachOf(command);
  const files: JudgedFile[] = [];
  const tests = new Set<string>();
  const obstacles = new Map<string, string>();
  for (const file of wanted) {
    const { path } = file.change;
    const own = testsFor(file, changedTests)
      .filter(isInReach)
      .map((test) => posix.relative(`/${folder}`, `/${test}`))
      .filter((test) => !test.startsWith("../"));
    if (!isInReach(path)) obstacles.set(path, "The test command runs another language's tests.");
    else if (own.length === 0 && selectsTests(command)) obstacles.set(path, "No test was found to run for this file.");
    else {
      files.push(file);
      for (const test of own) tests.add(test);
    }
  }
  return { files, tests: [...tests].sort(compareText), obstacles };
}

/** Whether the command could run a file. One that names no runner we know, such as `make test`, could run any. */
function withinReachOf(command: string): (path: string) => boolean {
  const families = Object.entries(RUNNERS).flatMap(([family, runner]) => (runner.test(command) ? [family] : []));
  return (path) => {
    const family = languageOf(path)?.family;
    return families.length === 0 || family === undefined || families.includes(family);
  };
}

/** The changed tests of a file's language, the linked ones, and its own. Without a link, the likely ones stand in. */
function testsFor({ change, analysis, result }: JudgedFile, changedTests: readonly ChangedTest[]): string[] {
  const family = languageOf(change.path)?.family;
  const changed = changedTests
    .filter((test) => test.change.status !== "deleted")
    .map((test) => test.change.path)
    .filter((path) => family === undefined || languageOf(path)?.family === family);
  const linked = result.tests.filter((test) => test.linked);
  const related = (linked.length > 0 ? linked : result.tests).map((test) => test.path);
  return [...new Set([...changed, ...related, ...(analysis.inlineTests ? [change.path] : [])])];
}
