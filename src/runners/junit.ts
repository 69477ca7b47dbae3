// Finds and reads test results in JUnit XML, and joins the attempts of a test that was retried.
import { statSync } from "node:fs";
import { basename, join } from "node:path";
import { withChunks } from "../coverage/input/chunks.js";
import { readXml, type XmlElement, type XmlShape } from "../coverage/input/xml.js";
import { filesBelow, type ReportFile, reportFileAt } from "../coverage/locate/files.js";
import { expand } from "../coverage/locate/named.js";
import { explained } from "../coverage/read.js";
import { InputError } from "../model/errors.js";
import { groupBy } from "../util/collections.js";
import { codeList } from "../util/text.js";
import type { Attempt, TestCase } from "./junit-cases.js";
import { FAILURES, RETRIES, readAttempt, readSuiteFailure } from "./junit-cases.js";

export type { TestCase };

const ROOT = /<(testsuites?)[\s/>]/;

const DOTNET_REMEDY =
  "Add the package `JunitXml.TestLogger`, run `dotnet test --logger junit`, and name the file that it writes.";

/** Other formats of test results, by their root element. */
// biome-ignore format: one format a line reads as a table
const LOOKALIKES: readonly { what: string; root: RegExp; remedy: string }[] = [
  { what: "Visual Studio's TRX", root: /<TestRun[\s>]/, remedy: DOTNET_REMEDY },
  { what: "NUnit's own XML", root: /<test-(?:run|results)[\s>]/, remedy: DOTNET_REMEDY },
  { what: "xUnit.net's own XML", root: /<assemblies[\s>]/, remedy: DOTNET_REMEDY },
  { what: "TestNG's own XML", root: /<testng-results[\s>]/, remedy: "Name the `TEST-*.xml` files that the same run writes." },
];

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
  return [...groupBy(attempts.flat(), (attempt) => attempt.retryKey ?? attempt).values()].flatMap(joinAttempts);
}

/** If a folder holds only results of another format, it gives those, so that the error can name it. */
async function resultsInFolder(folder: string): Promise<string[]> {
  const [found, lookalikes]: [string[], string[]] = [[], []];
  for (const path of filesBelow(folder, () => true)) {
    if (!/\.(?:xml|trx)(?:\.gz)?$/i.test(path)) continue;
    const location = join(folder, path);
    const head = await withChunks(location, async (bytes) => bytes.toString("latin1")).catch(() => "");
    if (ROOT.test(head)) found.push(location);
    else if (LOOKALIKES.some(({ root }) => root.test(head))) lookalikes.push(location);
    // One that is named as results counts even if it is broken, so that a lost shard does not go unnoticed.
    else if (/^(?:TEST-|junit)/i.test(basename(path))) found.push(location);
  }
  return found.length > 0 ? found : lookalikes;
}

async function readFile({ location, path }: ReportFile): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  let countsErrors: XmlElement | undefined;
  const visit = (suite: XmlElement, outerNames: string): void => {
    const suiteNames = `${outerNames} ${suite.attribute("name") ?? ""}`;
    if (Number(suite.attribute("errors")) > 0) countsErrors = suite;
    for (const child of suite.children()) {
      if (child.name === "testcase") attempts.push(readAttempt(child, { suite, suiteNames, location }));
      else if (child.name === "testsuite") visit(child, suiteNames);
      else if (FAILURES.includes(child.name)) attempts.push(readSuiteFailure(suite, child));
    }
  };
  await withChunks(location, async (head, chunks) => {
    const root = ROOT.exec(head.toString("latin1"))?.[1];
    if (!root) throw unknownFormatError(path, head.toString("latin1"));
    return readXml(chunks, shapeOf(root), (element) => visit(element, ""));
  }).catch((error: unknown) => Promise.reject(explained(error, path, "test report")));
  // RSpec only counts an error outside its examples.
  if (countsErrors && !attempts.some(({ hasFailure }) => hasFailure)) attempts.push(readSuiteFailure(countsErrors));
  return attempts;
}

function unknownFormatError(path: string, head: string): InputError {
  const known = LOOKALIKES.find(({ root }) => root.test(head));
  return new InputError(
    "results-unknown",
    `\`${path}\` is ${known ? `${known.what}, and ` : ""}not JUnit XML.`,
    known?.remedy ?? "Name the file that the runner's JUnit reporter writes.",
  );
}

function joinAttempts(attempts: [Attempt, ...Attempt[]]): TestCase[] {
  const withStatus = (status: TestCase["status"]): Attempt[] => attempts.filter((attempt) => attempt.status === status);
  const [[failed], passed] = [withStatus("failed"), withStatus("passed")];
  const [{ hidesFailures }] = attempts;
  if (failed) return [{ ...failed, status: passed.length > 0 && !hidesFailures ? "flaky" : "failed" }];
  return hidesFailures && passed.length > 1 ? [{ ...attempts[0], status: "flaky" }] : attempts;
}

export const secondsOf = (cases: readonly TestCase[]): number => cases.reduce((sum, { seconds }) => sum + seconds, 0);
