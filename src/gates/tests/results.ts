// What the test results say of a change: failures, retries, and changed tests that never ran.
import type { Workspace } from "../../git/workspace.js";
import { familyOf } from "../../languages/registry.js";
import type { TestLocator } from "../../matching/test-names.js";
import { titlesIn } from "../../matching/test-names.js";
import type { KnownCheck } from "../../model/checks.js";
import type { Notice, Result } from "../../model/result.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import { packageFolders, packageOf } from "../../roles/packages.js";
import type { TestCase } from "../../runners/junit.js";
import { secondsOf } from "../../runners/junit.js";
import { highest, memoize, once } from "../../util/collections.js";
import { fileNameOf, isWithin } from "../../util/paths.js";
import { codeList, formatCount, masked, plural, quotable } from "../../util/text.js";

export interface ResultsInput {
  cases: readonly TestCase[];
  changedTests: readonly ChangedTest[];
  workspace: Workspace;
  locator: TestLocator;
  /** Masked wherever a failure's message quotes them. */
  secrets: readonly (string | null)[];
}

type FilesOf = (found: TestCase) => readonly string[];

const MAX_FAILURES = 10;
const MAX_QUOTED = 160;
const MIN_SECONDS_SHOWN = 0.01;
const SLOWEST_SHOWN = 3;

/** Signs, in a test's path or text, that it is run by a separate command, as end-to-end tests are. */
const APART = /e2e|integration|acceptance|system|browser|bench|smoke|IT\.\w+$|\.cy\./;
const RUN_APART = /^\/\/go:build |@playwright\/test|cypress|^pytestmark\b|@Tag\(|@Category\(|^#!\[cfg/m;

export function countResults(cases: readonly TestCase[]): NonNullable<Result["testResults"]> {
  const counts = { passed: 0, failed: 0, flaky: 0, skipped: 0 };
  for (const { status } of cases) counts[status]++;
  return counts;
}

export function judgeResults(input: ResultsInput): { checks: KnownCheck[]; notices: Notice[] } {
  const { cases, locator } = input;
  const filesOf = memoize((found: TestCase) => locate(found, locator));
  const flaky = cases.filter(({ status }) => status === "flaky").map(titleOf);
  const retried: KnownCheck = {
    name: "flaky-tests",
    verdict: "warning",
    reason: `${codeList(flaky, 5)} passed only on a retry.`,
  };
  return {
    checks: [...failures(input, filesOf), ...(flaky.length > 0 ? [retried] : []), ...notRun(input, filesOf)],
    notices: [summary(input, filesOf)],
  };
}

const titleOf = ({ name }: TestCase): string => quotable(name, MAX_QUOTED);

/**
 * The files that may hold a case. `className` may not name one: Jest writes the test's title there, and Go the package.
 */
function locate({ file, className, name }: TestCase, locator: TestLocator): readonly string[] {
  const isTitle = className === name || /^\s|\s\S+\s/.test(className.replace(/^.*\.\w+$/, ""));
  const isPackage = /^(?:Test|Fuzz|Example)[^a-z]/.test(name) && !/\.[A-Z]\w*$/.test(className);
  const named =
    file || !(isTitle || isPackage) || /\.\w+$/.test(name) ? locator.byName(file ?? (className || name)) : [];
  if (named.length > 0) return named;
  return highest(locator.byTitle(name), (path) => Number(className.endsWith(fileNameOf(path).folder)));
}

function failures({ cases, workspace, secrets }: ResultsInput, filesOf: FilesOf): KnownCheck[] {
  const all = cases.filter(({ status }) => status === "failed");
  // In Go a test fails along with its subtest.
  const parents = new Set(all.map(({ className, name }) => `${className} ${name.slice(0, name.lastIndexOf("/") + 1)}`));
  const failed = all.filter(({ className, name }) => !parents.has(`${className} ${name}/`));
  const check = { name: "failed-tests", verdict: "fail" } as const;
  const shown = failed.slice(0, MAX_FAILURES).map((found): KnownCheck => {
    const said = masked(found.message, secrets);
    const subject = found.name ? `The ${found.isSuite ? "suite" : "test"} \`${titleOf(found)}\`` : "The test run";
    const reason = `${subject} failed${found.isSuite ? " outside its tests" : ""}${said ? `: \`${quotable(said.split("\n")[0] ?? "", MAX_QUOTED)}\`` : ""}.`;
    const [path, other] = filesOf(found);
    return { ...check, reason, ...(path && !other && { path, line: lineOf(found, workspace.read(path) ?? "") }) };
  });
  const rest = failed.slice(MAX_FAILURES).map(titleOf);
  return rest.length > 0
    ? [...shown, { ...check, reason: `${plural(rest.length, "more test")} failed: ${codeList(rest)}.` }]
    : shown;
}

const isNamedBy = (name: string, title: string): boolean =>
  (title !== "" && name.replace(/[[(/].*/, "").endsWith(title)) || name.endsWith(` ${title}`);

function lineOf({ name }: TestCase, text: string): number {
  const lines = text.split("\n");
  const declares = (line: string): boolean => titlesIn(line).some((title) => isNamedBy(name, title));
  const index = lines.findIndex(declares);
  return 1 + Math.max(0, index >= 0 ? index : lines.findIndex((line) => line.includes(name.replace(/[[(].*/, "("))));
}

/**
 * Finds changed test files that are missing from the results although most of the test files next to them are there.
 * If the neighbours are missing too, another command probably runs them all.
 */
function notRun({ cases, changedTests, workspace, locator }: ResultsInput, filesOf: FilesOf): KnownCheck[] {
  const changed = changedTests.filter(
    ({ change, analysis }) =>
      change.status !== "deleted" &&
      analysis.after.some(({ kind, switches }) => kind === "test" && switches.length === 0),
  );
  if (changed.length === 0) return [];
  const held = new Set(cases.flatMap(filesOf));
  const hasUnplaced = cases.some((found) => filesOf(found).length === 0);
  const packages = once(() => packageFolders(workspace.paths));
  const isNew = new Set(changed.filter(({ change }) => change.status !== "modified").map(({ change }) => change.path));
  const testKindOf = (path: string): string =>
    `${familyOf(path)?.id} ${packageOf(path, packages())} ${APART.exec(path)?.[0]}`;

  return changed.flatMap(({ change: { path, after } }): KnownCheck[] => {
    if (held.has(path) || RUN_APART.test(after) || (hasUnplaced && titlesIn(after).length <= 1)) return [];
    const others = locator
      .paths()
      .filter(
        (other) => other !== path && (held.has(other) || !isNew.has(other)) && testKindOf(other) === testKindOf(path),
      );
    let folder = fileNameOf(path).folder;
    while (folder !== "" && !others.some((other) => isWithin(folder, other))) folder = fileNameOf(folder).folder;
    const neighbours = others.filter((other) => isWithin(folder, other));
    if (2 * neighbours.filter((other) => held.has(other)).length <= neighbours.length) return [];
    const reason = `No test of \`${path}\` is in the test results, although the test files next to it are. Check that the runner collects it.`;
    return [{ name: "test-not-run", verdict: "warning", reason, path, line: 1 }];
  });
}

function summary({ cases, changedTests }: ResultsInput, filesOf: FilesOf): Notice {
  const counts = Object.entries(countResults(cases)).flatMap(([status, count]) =>
    count > 0 ? `${formatCount(count)} ${status}` : [],
  );
  const newTitles = new Map(
    changedTests.map(({ change, analysis: { before, after } }) => {
      const known = new Set(before.map(({ title }) => title));
      return [change.path, after.flatMap(({ kind, title }) => (kind === "test" && !known.has(title) ? title : []))];
    }),
  );
  const isNew = (found: TestCase): boolean =>
    filesOf(found).some((path) => newTitles.get(path)?.some((title) => isNamedBy(found.name, title)));
  const slow = newTitles.size > 0 ? cases.filter(({ seconds }) => seconds >= MIN_SECONDS_SHOWN) : [];
  // Finding out whether a case is new takes a search, so start with the slowest and stop once there are enough.
  const slowest: TestCase[] = [];
  for (const found of slow.sort((a, b) => b.seconds - a.seconds))
    if (slowest.length < SLOWEST_SHOWN && isNew(found)) slowest.push(found);
  const times = slowest.map((found) => `\`${titleOf(found)}\` (${found.seconds.toFixed(2)} s)`).join(", ");
  const message = `Tests: ${counts.join(", ")}. Their own times add up to ${secondsOf(cases).toFixed(1)} s.${times && ` The slowest new ones: ${times}.`}`;
  return { id: "test-results", level: "info", message };
}
