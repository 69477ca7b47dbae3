// What is wrong with a test that a change writes or edits.
import { toOldLine } from "../../git/diff.js";
import { groupBy } from "../../util/collections.js";
import { compareAssertions } from "./assertion-changes.js";
import type { Switch, TestFlaw } from "./model.js";
import { flawAt, isOff, type PlacedUnit, whereNow } from "./units.js";

/** Whether an assertion on these words went elsewhere, or went with its subject. */
type IsExplained = (words: readonly string[]) => boolean;

export function flawsInEdited(old: PlacedUnit | undefined, fresh: PlacedUnit, isExplained: IsExplained): TestFlaw[] {
  if (old && isOff(old)) return [];
  const existed = old !== undefined;
  const switched = newSwitches(old, fresh).map(({ kind, line, owner }) => ({
    ...flawAt(kind === "focus" ? "focused" : kind, fresh, line, owner),
    existed,
  }));
  if (isOff(fresh)) return switched;

  const [first] = fresh.assertions;
  if (!old && fresh.swallowsAll && first) {
    const assertions = fresh.assertions.map(({ code }) => ({ was: code, is: code }));
    return [...switched, { ...flawAt("assertion-swallowed", fresh, first.line), assertions, existed }];
  }

  const weakened = old ? weakenedAssertions(old, fresh, isExplained) : [];
  const lostItsLast = fresh.kind === "test" && fresh.assertions.length === 0 && weakened.length > 0;
  if (!lostItsLast && (fresh.mayAssert || old?.mayAssert === false)) return [...switched, ...weakened];
  const assertions = weakened.flatMap((flaw) => flaw.assertions);
  return [...switched, { ...flawAt("no-assertion", fresh, fresh.start), assertions, existed }];
}

/** One flaw of each kind. */
function weakenedAssertions(old: PlacedUnit, fresh: PlacedUnit, isExplained: IsExplained): TestFlaw[] {
  const changes = compareAssertions(old, fresh).filter(({ was, is }) => is || !isExplained(was.words));
  return [...groupBy(changes, ({ kind }) => kind)].map(([kind, alike]) => {
    const [{ was, is }] = alike;
    const line = is?.line ?? (old.change === fresh.change ? whereNow(old, was.line) : fresh.start);
    return {
      ...flawAt(kind, fresh, line),
      assertions: alike.map((each) => ({ was: each.was.code, is: each.is?.code ?? null })),
    };
  });
}

function newSwitches(old: PlacedUnit | undefined, fresh: PlacedUnit): Switch[] {
  // A new test may be for one platform. So may one that moves, into a file that is.
  const counts = ({ kind, owner }: Switch): boolean =>
    kind !== "condition" || (old !== undefined && (old.change === fresh.change || owner === fresh.title));
  // A new test in a suite that was already switched off is not this change's doing.
  const isNew = ({ shape, line }: Switch): boolean =>
    old ? !old.switches.some((each) => each.shape === shape) : toOldLine(fresh.change.hunks, line) === null;
  return [...groupBy(fresh.switches.filter(counts), ({ kind }) => kind)].flatMap(([kind, alike]) => {
    const before = old?.switches.filter((each) => each.kind === kind).length ?? 0;
    return alike.length > before ? alike.filter(isNew).slice(0, 1) : [];
  });
}
