// A changed source's tests, as the gates see them.
import type { RelatedTest } from "../model/result.js";
import { addedCodeOf } from "../patch/tests/analyse.js";
import type { ChangedTest } from "../patch/tests/model.js";
import { memoize } from "../util/collections.js";
import { identifiersOf } from "../util/text.js";
import type { Matcher } from "./matcher.js";
import { bareName } from "./names.js";
import type { TestCandidate } from "./score.js";
import { isTypeTest } from "./suggest.js";

/** How many unchanged candidates stand in when none is linked. */
const MAX_GUESSES = 3;

/** A symbol that more changed tests than this use links only those that are candidates already. */
const MAX_USERS = 50;

interface Additions {
  /** The tests that changed in substance. */
  paths: Set<string>;
  /** Those whose added lines hold an identifier. */
  byIdentifier: Map<string, Set<string>>;
}

/** Every source of a change asks about the same list. */
const additionsOf = memoize(findAdditions, new WeakMap());

/** The linked tests, changed ones first, then the unlinked candidates that changed or, without any link, are likeliest. */
export function relatedTests(
  matcher: Matcher,
  source: { path: string; symbols: readonly string[] },
  changedTests: readonly ChangedTest[],
): RelatedTest[] {
  const { paths, byIdentifier } = additionsOf(changedTests);
  const related = new Map<string, RelatedTest>();
  const candidates = matcher.testsFor(source.path).filter(runs);
  const guesses = candidates.some(({ linked }) => linked) ? 0 : MAX_GUESSES;
  for (const [rank, { path, linked, evidence }] of candidates.entries())
    if (linked || paths.has(path) || rank < guesses)
      related.set(path, { path, changed: paths.has(path), linked, evidence });

  for (const symbol of new Set(source.symbols.map(bareName))) {
    const users = byIdentifier.get(symbol) ?? new Set();
    for (const path of users.size > MAX_USERS ? [...related.keys()].filter((test) => users.has(test)) : users) {
      const evidence = related.get(path)?.evidence ?? [];
      if (evidence.includes("changed-symbol") || !matcher.meansSymbolOf(source.path, path, symbol)) continue;
      related.set(path, { path, changed: true, linked: true, evidence: [...evidence, "changed-symbol"] });
    }
  }
  const weight = ({ linked, changed }: RelatedTest): number => 2 * Number(linked) + Number(changed);
  return [...related.values()].sort((a, b) => weight(b) - weight(a));
}

/** For a source whose verdict no test could alter. Reading every test to complete this list would be wasted. */
export function namedTests(matcher: Matcher, source: string, changedTests: readonly ChangedTest[]): RelatedTest[] {
  const { paths } = additionsOf(changedTests);
  const named = matcher.namedTestsFor(source).filter(runs);
  return named.map(({ path, linked, evidence }) => ({ path, changed: paths.has(path), linked, evidence }));
}

/** A type test cannot show what a change does at run time. */
function runs({ path }: TestCandidate): boolean {
  return !isTypeTest(path);
}

function findAdditions(changedTests: readonly ChangedTest[]): Additions {
  const additions: Additions = { paths: new Set(), byIdentifier: new Map() };
  for (const { change, analysis } of changedTests) {
    if (!analysis.changedInSubstance) continue;
    additions.paths.add(change.path);
    for (const name of identifiersOf(addedCodeOf(analysis)))
      additions.byIdentifier.set(name, (additions.byIdentifier.get(name) ?? new Set<string>()).add(change.path));
  }
  return additions;
}
