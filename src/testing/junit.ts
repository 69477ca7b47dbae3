// Test results in JUnit XML. It has no standard: each runner names cases and writes retries in its own way.
import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { withChunks } from "../coverage/input/chunks.js";
import { readXml, type XmlElement, type XmlShape } from "../coverage/input/xml.js";
import { filesBelow, type ReportFile, reportFileAt } from "../coverage/locate/files.js";
import { expand } from "../coverage/locate/named.js";
import { explained } from "../coverage/read.js";
import { InputError } from "../model/errors.js";
import { groupBy } from "../util/collections.js";
import { codeList } from "../util/text.js";

export interface TestCase {
  className: string;
  name: string;
  /** As the runner wrote it, if it did. */
  file: string | undefined;
  seconds: number;
  status: "passed" | "failed" | "flaky" | "skipped";
  /** The start of what a failure says. */
  message: string;
}

interface Attempt extends TestCase {
  /** Attempts with the same key are of one test. */
  key: unknown;
  /** Only their number shows that attempts failed, as with pytest-rerunfailures. */
  hidesFailures: boolean;
}

const ROOT = /<(testsuites?)[\s/>]/;
const FAILURES = ["failure", "error"];
const RETRIES = ["flakyFailure", "flakyError"];
const MAX_MESSAGE = 1000;

const shapeOf = (root: string): XmlShape => ({
  root,
  containers: ["testsuite"],
  units: ["testcase", "skipped", ...RETRIES],
  texts: FAILURES,
  lines: { tags: [], fields: [] },
});

/** @param since When `coverage-command` started. Older files are left out. */
export async function readTestResults(
  root: string,
  cwd: string,
  patterns: readonly string[],
  since = 0,
): Promise<TestCase[]> {
  const locations = new Set<string>();
  for (const pattern of patterns) {
    const found = (await expand(cwd, pattern, resultsInFolder)).filter(
      (location) => statSync(location).ctimeMs >= since,
    );
    if (found.length === 0)
      throw new InputError(
        "results-missing",
        `No test results match \`${pattern}\`${since > 0 ? " that `coverage-command` wrote" : ""}.`,
        "Have the runner write JUnit XML there first, or correct `test-results`.",
      );
    for (const location of found) locations.add(location);
  }
  const attempts: Attempt[][] = [];
  for (const location of locations) attempts.push(await readFile(reportFileAt(root, location, "")));
  if (attempts.every(({ length }) => length === 0))
    throw new InputError(
      "results-empty",
      `The test results in ${codeList(patterns)} hold no test.`,
      "Check that the runner finds the tests.",
    );
  return [...groupBy(attempts.flat(), ({ key }) => key).values()].flatMap(merged);
}

async function resultsInFolder(folder: string): Promise<string[]> {
  const found: string[] = [];
  for (const path of filesBelow(folder, () => true)) {
    const location = join(folder, path);
    const isXml = /\.xml(?:\.gz)?$/i.test(path);
    // One that is named as results counts even if it is broken, so that a lost shard does not go unnoticed.
    if (
      isXml &&
      (/^(?:TEST-|junit)/i.test(basename(path)) ||
        (await withChunks(location, async (head) => ROOT.test(head.toString("latin1")))))
    )
      found.push(location);
  }
  return found;
}

async function readFile(file: ReportFile): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  const visit = (element: XmlElement, producer: string): void => {
    const own = `${producer} ${element.attribute("name") ?? ""}`;
    for (const child of element.children("testcase")) attempts.push(attemptOf(child, element, own, file));
    for (const child of element.children("testsuite")) visit(child, own);
  };
  await withChunks(file.location, async (head, chunks) => {
    const root = ROOT.exec(head.toString("latin1"))?.[1];
    if (root) return readXml(chunks, shapeOf(root), (element) => visit(element, ""));
    throw new InputError(
      "results-unknown",
      `\`${file.path}\` is not JUnit XML.`,
      "Name the file that the runner's JUnit reporter writes.",
    );
  }).catch((error: unknown) => Promise.reject(explained(error, file.path, "test report")));
  return attempts;
}

/** @param suites The names of the suites around it, which give some runners away. */
function attemptOf(element: XmlElement, suite: XmlElement, suites: string, { location }: ReportFile): Attempt {
  const [className = "", name = ""] = [element.attribute("classname"), element.attribute("name")];
  const has = (tags: readonly string[]): XmlElement | undefined =>
    element.children().find((child) => tags.includes(child.name));
  const failure = has(FAILURES);
  const status = failure ? "failed" : has(["skipped"]) ? "skipped" : has(RETRIES) ? "flaky" : "passed";
  // Go's runner gives every failure the same message, and the cause in its text. PHPUnit's text opens with the test's name.
  const said = [
    failure?.attribute("message")?.replace(/^Failed$/, ""),
    failure?.text.replace(/^=== .*|^[\w\\]+::test\w*(?: with data set .*)?$/gm, ""),
  ].find((text) => text?.trim());
  // Vitest and Jest write no retries, so there two cases of one name are two tests. So are Gradle's `[1] a`.
  const isAlone = /^ (?:vitest|jest) tests\b/.test(suites) || name.startsWith("[");
  // Surefire can spread the attempts over the files of one folder. Other files are other runs.
  const run = basename(location).startsWith("TEST-") ? dirname(location) : location;
  return {
    className,
    name,
    file: element.attribute("file") ?? suite.attribute("file"),
    seconds: Number(element.attribute("time")?.replaceAll(",", "")) || 0,
    status,
    message: (said ?? "").trim().slice(0, MAX_MESSAGE),
    key: isAlone ? Symbol() : JSON.stringify([run, className, name]),
    hidesFailures: /\bpytest\b/.test(suites) || /(?:^|\.)test_\w+(?:\.|$)/.test(className),
  };
}

function merged(attempts: [Attempt, ...Attempt[]]): TestCase[] {
  const withStatus = (status: TestCase["status"]): Attempt[] => attempts.filter((attempt) => attempt.status === status);
  const [[failed], passed] = [withStatus("failed"), withStatus("passed")];
  const [{ hidesFailures }] = attempts;
  if (failed) return [{ ...failed, status: passed.length > 0 && !hidesFailures ? "flaky" : "failed" }];
  return hidesFailures && passed.length > 1 ? [{ ...attempts[0], status: "flaky" }] : attempts;
}

export const secondsOf = (cases: readonly TestCase[]): number => cases.reduce((sum, { seconds }) => sum + seconds, 0);
