// The tests that a runner's configuration selected before a change, and no longer does.
import type { FileChange } from "../../../git/diff.js";
import { addedLines } from "../../../git/diff.js";
import type { Workspace } from "../../../git/workspace.js";
import { familyOf } from "../../../languages/registry.js";
import { titlesIn } from "../../../matching/test-names.js";
import type { TestFlaw } from "../../../patch/tests/model.js";
import { testNameOf } from "../../../roles/conventions.js";
import { fileNameOf, inFolder } from "../../../util/paths.js";
import { JAVASCRIPT_SELECTORS, testScript } from "./javascript.js";
import { conftest, OTHER_SELECTORS } from "./others.js";
import type { Selection, Selector } from "./selector.js";

type Files = Pick<Workspace, "paths" | "read">;

interface RunnerConfig extends Selection {
  path: string;
  selector: Selector;
}

/** These narrow what the others select. */
const NARROWING = [testScript, conftest];
const SELECTORS = [...JAVASCRIPT_SELECTORS, ...OTHER_SELECTORS, ...NARROWING];
/** A test of another runner, which this one must leave out. */
const OTHER_RUNNER = /["']@playwright\/test["']|\bcy\.\w+\(/;

const selectorsOf = (path: string): Selector[] => SELECTORS.filter(({ files }) => files.test(fileNameOf(path).name));

/** A file that cannot be parsed says nothing: its own runner will complain of it. */
async function readConfigurations(
  { paths, read }: Files,
  isWanted: (path: string) => boolean,
): Promise<RunnerConfig[]> {
  const found: RunnerConfig[] = [];
  for (const path of paths.filter(isWanted))
    for (const selector of selectorsOf(path)) {
      const text = read(path);
      const selection = text ? await selector.read(text, fileNameOf(path).name).catch(() => undefined) : undefined;
      if (selection) found.push({ ...selection, path, selector });
    }
  return found;
}

const homeOf = (path: string): string => inFolder(fileNameOf(path).folder, "");
const governs = ({ path, selector }: RunnerConfig, test: string): boolean =>
  test.startsWith(homeOf(path)) && familyOf(test)?.id === selector.family;

function selects({ path, include, exclude }: RunnerConfig, test: string): boolean {
  const own = test.slice(homeOf(path).length);
  return !exclude.some(({ fits }) => fits(own)) && (include.length === 0 || include.some(({ fits }) => fits(own)));
}

/** One configuration that selects a test is enough, so tests may move to a configuration of their own. */
function isRun(test: string, all: readonly RunnerConfig[]): boolean {
  const own = all.filter((each) => governs(each, test));
  const choosing = own.filter(({ selector }) => !NARROWING.includes(selector));
  const isChosen =
    choosing.length > 0 ? choosing.some((each) => selects(each, test)) : testNameOf(fileNameOf(test).stem) !== null;
  return isChosen && own.every((each) => choosing.includes(each) || selects(each, test));
}

export interface SelectionInput {
  edited: readonly FileChange[];
  before: Files;
  after: Files;
  /** The test files that are there before and after the change. */
  oldTests(): readonly string[];
}

export async function findLeftOut({ edited, before, after, oldTests }: SelectionInput): Promise<TestFlaw[]> {
  const changes = edited.filter(({ path, status }) => status !== "deleted" && selectorsOf(path).length > 0);
  const isRelated = (path: string): boolean =>
    selectorsOf(path).length > 0 &&
    changes.some((change) => path.startsWith(homeOf(change.path)) || change.path.startsWith(homeOf(path)));
  const [olds, news] = [await readConfigurations(before, isRelated), await readConfigurations(after, isRelated)];
  const oldFilters = new Set(olds.flatMap(({ filters }) => filters));
  const reported = new Set<string>();

  return changes.flatMap((change) => {
    const own = news.filter(({ path }) => path === change.path);
    const governed = own.length > 0 ? oldTests().filter((test) => own.some((each) => governs(each, test))) : [];
    const lost = governed
      .filter(
        (test) =>
          !reported.has(test) && own.some((each) => !selects(each, test)) && isRun(test, olds) && !isRun(test, news),
      )
      .filter((test) => !OTHER_RUNNER.test(after.read(test) ?? ""));
    for (const test of lost) reported.add(test);
    const place = {
      path: change.path,
      line: addedLines(change.hunks)[0] ?? 1,
      isInHelper: false,
      assertions: [],
      existed: true,
    };
    const affected = lost.reduce((sum, test) => sum + Math.max(1, titlesIn(after.read(test) ?? "").length), 0);
    const filters =
      governed.length > 0 ? own.flatMap(({ filters }) => filters).filter((filter) => !oldFilters.has(filter)) : [];
    return [
      ...(lost.length > 0 ? [{ ...place, kind: "left-out" as const, names: lost, affected }] : []),
      ...filters.map((filter) => ({ ...place, kind: "filtered" as const, names: [filter] })),
    ];
  });
}
