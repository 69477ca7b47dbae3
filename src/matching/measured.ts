// Links that per-test coverage shows, which beat any guess.
import type { TestMap } from "../coverage/per-test/map.js";
import type { RelatedTest } from "../model/result.js";
import { groupBy, highest } from "../util/collections.js";
import { compareText } from "../util/text.js";
import type { TestLocator } from "./test-names.js";

const MAX_CASES = 20;

export interface MeasuredTest {
  /** Null if the test's name fits no single file. */
  path: string | null;
  /** Those that ran the lines, the most of them first. None if the map is older than the file. */
  cases: string[];
}

/** The test files that run some lines of a source, or any, the closest first. */
export function measuredTests(
  map: TestMap,
  locator: TestLocator,
  source: string,
  lines?: readonly number[],
): MeasuredTest[] {
  const isOutdated = map.outdated.has(source);
  const counts = [...map.testsOf(source, isOutdated ? undefined : lines)].sort(
    ([a, m], [b, n]) => n - m || compareText(a, b),
  );
  const byFile = groupBy(counts, ([id]) => {
    const [only = null, other] = locator.byName(id);
    return other === undefined ? only : null;
  });
  return [...byFile]
    .sort(([, a], [, b]) => b[0][1] - a[0][1] || b.length - a.length)
    .map(([path, own]) => ({ path, cases: isOutdated ? [] : own.map(([id]) => id) }));
}

/** Among the tests that run the change, one that is also named after the file stays first. */
export function withMeasured(
  guessed: readonly RelatedTest[],
  measured: readonly MeasuredTest[],
  changed: ReadonlySet<string>,
): RelatedTest[] {
  const guesses = new Map(guessed.map((test) => [test.path, test]));
  const linked = measured.flatMap(({ path, cases }): RelatedTest[] => {
    if (path === null) return [];
    const evidence = ["coverage", ...(guesses.get(path)?.evidence ?? [])];
    guesses.delete(path);
    return [{ path, changed: changed.has(path), linked: true, evidence, cases: cases.slice(0, MAX_CASES) }];
  });
  const isNamed = ({ evidence }: RelatedTest): number => Number(evidence.includes("name"));
  return [...linked.sort((a, b) => isNamed(b) - isNamed(a)), ...guesses.values()];
}

/** The measured line that lies nearest to some that no test runs. */
export function nearestMeasured(map: TestMap, source: string, lines: readonly number[]): readonly number[] {
  const [first = 0] = lines;
  return highest([...(map.files.get(source)?.keys() ?? [])], (line) => -Math.abs(line - first)).slice(0, 1);
}
