// What is wrong with a test that a change writes or edits.
import { toOldLine } from "../../git/diff.js";
import { groupBy } from "../../util/collections.js";
import { identifiersOf } from "../../util/text.js";
import { type AssertionChange, compareAssertions } from "./assertion-changes.js";
import { keyOfClaim } from "./claims/strength.js";
import type { Switch, TestFlaw } from "./model.js";
import type { FileRows } from "./rows.js";
import { STRING, withoutStrings } from "./test-case.js";
import { flawAt, isOff, type PlacedUnit, whereNow } from "./units.js";

/** Whether an assertion on these words went elsewhere, or went with its subject. */
type IsExplained = (words: readonly string[]) => boolean;

export interface Surroundings {
  isExplained: IsExplained;
  /** Of the test's file. */
  rows: FileRows | undefined;
}

/** Whether a new condition only makes way for new rows: it asks about the row, and names no value of an old one. */
function isForNewRows(condition: string, { loopWords }: PlacedUnit, rows: FileRows | undefined): boolean {
  const names = identifiersOf(withoutStrings(condition)).filter(
    (name) => !/^(?:if|unless|for|in|range|func|def|const)$/.test(name),
  );
  const namesOldRow = (condition.match(STRING) ?? []).some((text) =>
    rows?.oldLiterals.has(JSON.stringify(text.slice(1, -1))),
  );
  return Boolean(rows?.hasNewRows) && names.some((name) => loopWords.includes(name)) && !namesOldRow;
}

export function flawsInEdited(old: PlacedUnit | undefined, fresh: PlacedUnit, surroundings: Surroundings): TestFlaw[] {
  if (old && isOff(old)) return [];
  const existed = old !== undefined;
  const switched = newSwitches(old, fresh, surroundings).map(({ kind, line, owner, isOnGroup }) => ({
    ...flawAt(kind === "focus" ? "focused" : kind, fresh, line, owner),
    affected: kind === "condition" && !isOnGroup ? 1 : fresh.cases,
    isOnGroup,
    existed,
  }));
  if (isOff(fresh)) return switched;

  const [first] = fresh.assertions;
  if (!old && fresh.swallowsAll && first) {
    const assertions = fresh.assertions.map(({ code }) => ({ was: code, is: code }));
    return [...switched, { ...flawAt("assertion-swallowed", fresh, first.line), assertions, existed }];
  }

  const weakened = old ? weakenedAssertions(old, fresh, surroundings) : [];
  const lostItsLast = fresh.kind === "test" && fresh.assertions.length === 0 && weakened.length > 0;
  if (!lostItsLast && (fresh.mayAssert || old?.mayAssert === false)) return [...switched, ...weakened];
  const assertions = weakened.flatMap((flaw) => flaw.assertions);
  return [...switched, { ...flawAt("no-assertion", fresh, fresh.start), assertions, existed }];
}

/** One flaw of each kind. */
function weakenedAssertions(old: PlacedUnit, fresh: PlacedUnit, { isExplained, rows }: Surroundings): TestFlaw[] {
  const conditionOf = ({ kind, was, is }: AssertionChange): string => {
    if (kind === "assertion-conditional") return is?.guard ?? "";
    const known = new Set(was.claims.map(keyOfClaim));
    const options = is?.claims.flatMap((claim) => claim.options ?? []) ?? [];
    return options
      .flatMap((option) => (known.has(keyOfClaim(option)) ? [] : `${option.subject} ${option.expected}`))
      .join(" ");
  };
  const changes = compareAssertions(old, fresh).filter((change) =>
    change.is ? !isForNewRows(conditionOf(change), fresh, rows) : !isExplained(change.was.words),
  );
  return [...groupBy(changes, ({ kind }) => kind)].map(([kind, alike]) => {
    const [{ was, is }] = alike;
    const line = is?.line ?? (old.change === fresh.change ? whereNow(old, was.line) : fresh.start);
    return {
      ...flawAt(kind, fresh, line),
      assertions: alike.map((each) => ({ was: each.was.code, is: each.is?.code ?? null })),
    };
  });
}

function newSwitches(old: PlacedUnit | undefined, fresh: PlacedUnit, { rows }: Surroundings): Switch[] {
  // A new test may be for one platform. So may one that moves, into a file that is.
  const counts = ({ kind, owner, code, isOnGroup }: Switch): boolean =>
    kind !== "condition" ||
    (old !== undefined &&
      (old.change === fresh.change || owner === fresh.title) &&
      !(code.startsWith("if") && !isOnGroup && isForNewRows(code, fresh, rows)));
  // A new test in a group that was already switched off is not this change's doing.
  const isNew = ({ shape, line }: Switch): boolean =>
    old ? !old.switches.some((each) => each.shape === shape) : toOldLine(fresh.change.hunks, line) === null;
  return [...groupBy(fresh.switches.filter(counts), ({ kind }) => kind)].flatMap(([kind, alike]) => {
    const before = old?.switches.filter((each) => each.kind === kind).length ?? 0;
    return alike.length > before ? alike.filter(isNew).slice(0, 1) : [];
  });
}
