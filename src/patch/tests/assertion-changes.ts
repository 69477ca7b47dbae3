// What became of the assertions of one test.
import { groupBy, highest } from "../../util/collections.js";
import { identifiersOf } from "../../util/text.js";
import { acceptsMore, expectsError, implies } from "./claims/strength.js";
import type { Assertion, FlawKind, Unit } from "./model.js";
import { shareIn } from "./units.js";

export interface AssertionChange {
  kind: Extract<FlawKind, `assertion-${string}`>;
  was: Assertion;
  is: Assertion | null;
}

/** Past this many pairs, a test is rewritten and not edited. */
const MAX_COMPARISONS = 10_000;

const without = (some: readonly Assertion[], others: readonly Assertion[]): Assertion[] => {
  const shapes = new Set(others.map(({ shape }) => shape));
  return some.filter(({ shape }) => !shapes.has(shape));
};

export const gainedAssertions = (old: Unit | undefined, fresh: Unit): Assertion[] =>
  without(fresh.assertions, old?.assertions ?? []);

export function compareAssertions(old: Unit, fresh: Unit): AssertionChange[] {
  // What the test asserted something about is the code under test, whatever its name.
  const tested = new Set(
    old.assertions.flatMap(({ claims }) => claims.flatMap(({ subject }) => identifiersOf(subject))),
  );
  const gained = gainedAssertions(old, fresh).filter(({ claims, callee }) => claims.length > 0 || !tested.has(callee));
  const lost = withoutImplied(without(old.assertions, fresh.assertions), old, fresh);
  if (lost.length * gained.length > MAX_COMPARISONS) return [];
  const successors = pair(lost, gained);
  const gone = new Set(lost);
  // One assertion on an error can say all that several did, and leaves no result to look at.
  const isRewritten =
    gained.length >= lost.length ||
    fresh.helpers.some((name) => !old.helpers.includes(name) && !tested.has(name)) ||
    gained.some(({ claims }) => claims.some(expectsError));
  const heard = new Set(fresh.assertions.filter(({ muted }) => !muted).map(({ shape }) => shape));
  const kept = new Map(fresh.assertions.map((each) => [each.shape, each]));
  return old.assertions.flatMap((was): AssertionChange[] => {
    const is = kept.get(was.shape) ?? successors.get(was);
    if (!is) return isRewritten || !gone.has(was) ? [] : [{ kind: "assertion-removed", was, is: null }];
    const wasHeard = was.muted === null || (was.muted === "conditional" && is.muted === "swallowed");
    if (wasHeard && is.muted && !heard.has(is.shape) && (is.muted === "swallowed" || is.shape === was.shape))
      return [{ kind: `assertion-${is.muted}`, was, is }];
    if (is.isDangling && !was.isDangling && was.code.endsWith(is.code))
      return [{ kind: "assertion-swallowed", was, is }];
    return is.shape !== was.shape && acceptsMore(was.claims, is.claims)
      ? [{ kind: "assertion-loosened", was, is }]
      : [];
  });
}

/** Leaves out those that said no more than an assertion beside them, which stays. */
function withoutImplied(lost: readonly Assertion[], old: Unit, fresh: Unit): Assertion[] {
  const staying = new Set(fresh.assertions.filter(({ muted }) => !muted).map(({ shape }) => shape));
  const byStep = groupBy(
    old.assertions.filter(({ shape }) => staying.has(shape)),
    ({ step }) => step,
  );
  const isImplied = ({ claims, step }: Assertion): boolean =>
    claims.length > 0 &&
    claims.every((was) => byStep.get(step)?.some((other) => other.claims.some((claim) => implies(claim, was))));
  return lost.filter((was) => !isImplied(was));
}

/** Each takes the one that is most about the same things, and among those one that is as strict. */
function pair(lost: readonly Assertion[], gained: readonly Assertion[]): Map<Assertion, Assertion> {
  const likeness = (was: Assertion, is: Assertion): number =>
    shareIn(was.words, new Set(is.words)) + shareIn(is.words, new Set(was.words));
  const best = (was: Assertion): number => Math.max(0, ...gained.map((is) => likeness(was, is)));
  const free = new Set(gained);
  const successors = new Map<Assertion, Assertion>();
  for (const [was] of lost.map((each) => [each, best(each)] as const).sort((a, b) => b[1] - a[1])) {
    const related = [...free].filter((is) => likeness(was, is) > 0);
    // One that is split in several is not loosened.
    const isSplit = gained.length > lost.length && related.length > 1;
    const strict = (is: Assertion): number => Number(!acceptsMore(was.claims, is.claims));
    const [is] = highest(related, isSplit ? strict : () => 0, (each) => likeness(was, each), strict);
    if (is && free.delete(is)) successors.set(was, is);
  }
  return successors;
}
