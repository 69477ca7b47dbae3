// The tests that a change loses while what they tested stays.
import { anyWithin } from "../../model/ranges.js";
import { testNameOf } from "../../roles/conventions.js";
import { groupBy, memoize, sortedIndex } from "../../util/collections.js";
import { fileNameOf } from "../../util/paths.js";
import type { Claim } from "./claims/model.js";
import { expectsError } from "./claims/strength.js";
import type { TestFlaw } from "./model.js";
import type { FileRows } from "./rows.js";
import { flawAt, isOff, isReshaped, type PlacedUnit, shareIn, whereNow, wordsOfAll } from "./units.js";
import type { Vanished } from "./vanished.js";

/** How many of its words a test must share with new tests that stand in its very place. */
const MIN_SHARE_IN_PLACE = 0.5;
/** How many of its values must stand in new rows. */
const MIN_SHARE_IN_ROWS = 0.75;

interface Succession {
  olds: readonly PlacedUnit[];
  news: readonly PlacedUnit[];
  /** For each of `news`, what it was. */
  formers: ReadonlyMap<PlacedUnit, PlacedUnit>;
  /** Those of `news` that are weakened, and so take over from no other test. */
  flawed: ReadonlySet<PlacedUnit>;
  /** By path. */
  rows: ReadonlyMap<string, FileRows>;
}

/** The new tests of one file. */
interface Newcomers {
  /** Their first lines, ascending. */
  starts: number[];
  words: ReadonlySet<string>;
}

export function findRemovals({ olds, news, formers, flawed, rows }: Succession, vanished: Vanished): TestFlaw[] {
  const kept = new Set(formers.values());
  const called = wordsOfAll(news);
  // A capitalised name is a macro's, which may well declare a test.
  const isIdle = (unit: PlacedUnit): boolean =>
    unit.kind === "helper" && !formers.has(unit) && !called.has(unit.title) && /[a-z]/.test(unit.title);
  const idle = groupBy(news.filter(isIdle), ({ body }) => body);
  const running = news.filter((unit) => !isOff(unit) && !(flawed.has(unit) && formers.has(unit)));
  const rewritten = wordsOfAll(running.filter((unit) => formers.get(unit)?.words.join() !== unit.words.join()));
  const newTests = groupBy(
    running.filter((unit) => unit.kind === "test" && !formers.has(unit)),
    ({ change }) => change,
  );
  const newcomersIn = memoize((change: PlacedUnit["change"]): Newcomers => {
    const units = newTests.get(change) ?? [];
    return { starts: units.map(({ start }) => start), words: wordsOfAll(units) };
  });
  const helpers = groupBy(
    olds.filter(({ kind, change }) => kind === "helper" && change.status === "deleted"),
    ({ change }) => change,
  );
  const helpersWent = memoize((change: PlacedUnit["change"]) =>
    vanished.isNamedIn([...wordsOfAll(helpers.get(change) ?? [])]),
  );
  // A helper in a file that stays may go with a feature too, and take its callers along.
  const remaining = new Set(news.map(({ title }) => title));
  const goneHelpers = new Set(
    olds.flatMap(({ kind, title, words }) =>
      kind === "helper" && !remaining.has(title) && vanished.isNamedIn(words) ? title : [],
    ),
  );

  return olds.flatMap((old): TestFlaw[] => {
    if (kept.has(old) || !wasRun(old) || wentWithItsSubject(old, vanished) || helpersWent(old.change)) return [];
    if (old.words.some((word) => goneHelpers.has(word))) return [];
    const [shelved] = idle.get(old.body) ?? [];
    if (shelved) return [flawAt("uncollected", shelved, shelved.start, old.title)];
    const livesOn =
      isReshaped(old.words, old, rewritten) ||
      isReplaced(old, newcomersIn(old.change)) ||
      becameRow(old, rows.get(old.change.path), rewritten);
    return livesOn ? [] : [flawAt("removed", old, whereNow(old, old.start))];
  });
}

/** A script of bare assertions is a test too. */
function wasRun(old: PlacedUnit): boolean {
  if (old.kind === "top-level") return old.assertions.length > 0 && old.change.status === "deleted";
  return old.kind === "test" && !isOff(old) && !old.hasTwin;
}

/** Where errors are values, a test expects one by saying that it is not nil. */
const isOnError = (claim: Claim): boolean =>
  expectsError(claim) || (claim.relation === "defined" && /^err/i.test(claim.subject));

function wentWithItsSubject(test: PlacedUnit, vanished: Vanished): boolean {
  const { change, words, assertions } = test;
  const { stem } = fileNameOf(change.path);
  // A warning is a feature of its own. An error's message is not: a guard must not go unseen with its test.
  const warnings = assertions.filter(({ code }) => /warn|deprecat/i.test(code)).flatMap((each) => each.words);
  return (
    vanished.isSubjectGone(testNameOf(stem)?.subject ?? stem) ||
    vanished.isNamedIn(words) ||
    (vanished.isPassedBy(test) && !assertions.some(({ claims }) => claims.some(isOnError))) ||
    warnings.some((word) => word.includes(" ") && vanished.isTextGone(word))
  );
}

/** Whether its values are now in new rows of a table, in code that shares a name with it. */
function becameRow(
  { literals, words }: PlacedUnit,
  rows: FileRows | undefined,
  rewritten: ReadonlySet<string>,
): boolean {
  // `nil`, `true` and `""` say how a test asserts, and not what on.
  const values = literals.filter((literal) => !/^[a-z]|^""$/.test(literal));
  const sharesName = words.some(
    (word) => /^\p{L}{2}/u.test(word) && rewritten.has(word) && !literals.includes(JSON.stringify(word)),
  );
  return rows !== undefined && sharesName && shareIn(values, rows.newLiterals) >= MIN_SHARE_IN_ROWS;
}

/** Whether new tests have taken its place in the diff, and do much the same. */
function isReplaced({ change, start, words, assertions }: PlacedUnit, newcomers: Newcomers): boolean {
  const onlyStartsRunner = assertions.length === 0 && words.length <= 3;
  if (onlyStartsRunner) return newcomers.starts.length > 0;
  const hunk = change.hunks[sortedIndex(change.hunks, ({ oldStart, oldCount }) => oldStart + oldCount > start)];
  if (!hunk || hunk.oldStart > start) return false;
  const isInPlace = anyWithin(newcomers.starts, { start: hunk.newStart, end: hunk.newStart + hunk.newCount - 1 });
  return isInPlace && shareIn(words, newcomers.words) >= MIN_SHARE_IN_PLACE;
}
