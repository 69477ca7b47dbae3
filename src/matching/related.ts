// A changed source's tests, as the gates see them.
import type { ChangedTest } from "../gates/judged.js";
import type { RelatedTest } from "../result.js";
import type { Matcher } from "./model.js";

export function relatedTests(
  matcher: Matcher,
  source: { path: string; symbols: readonly string[] },
  changedTests: readonly ChangedTest[],
): RelatedTest[] {
  const changed = new Set(changedTests.filter((test) => test.analysis.changedInSubstance).map((t) => t.change.path));
  return matcher.testsFor(source.path).map((test) => ({ ...test, changed: changed.has(test.path) }));
}
