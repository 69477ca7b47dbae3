// Compares the tests before and after a change, across all its files.
import { placeOfOldLine, toOldLine } from "../../git/diff.js";
import { testNameOf } from "../../roles/conventions.js";
import { groupBy } from "../../util/collections.js";
import { fileNameOf } from "../../util/paths.js";
import { identifiersOf } from "../../util/text.js";
import { compareAssertions, gainedAssertions } from "./assertion-changes.js";
import type { ChangedTest, FlawKind, Switch, TestFlaw, Unit } from "./model.js";
import { type PlacedUnit, shareIn, successorsOf } from "./successors.js";
import type { Vanished } from "./vanished.js";

/** How many of its words must turn up in new test code for a test or an assertion to have been reshaped, and not lost. */
const MIN_SHARE = 0.75;

/** The same for a test in whose very place new ones stand. */
const MIN_SHARE_IN_PLACE = 0.5;

const isOff = ({ switches }: Unit): boolean => switches.some(({ kind }) => kind !== "condition" && kind !== "focus");

export interface Weakening {
  flaws: TestFlaw[];
  /** The tests, as they now are, that have a flaw. */
  flawed: PlacedUnit[];
}

export function findFlaws(files: readonly ChangedTest[], vanished: Vanished): Weakening {
  const unitsOn = (side: "before" | "after"): PlacedUnit[] =>
    files.flatMap(({ change, analysis }) => analysis[side].map((unit) => ({ ...unit, change })));
  const [olds, news] = [unitsOn("before"), unitsOn("after")];
  const successors = successorsOf(olds, news);
  const formers = new Map([...successors].map(([old, fresh]) => [fresh, old]));
  const lost = olds.filter((old) => !successors.has(old) && wasRun(old));

  const called = new Set(news.flatMap(({ words }) => words));
  const idle = groupBy(
    news.filter((unit) => unit.kind === "helper" && !formers.has(unit) && !called.has(unit.title)),
    ({ body }) => body,
  );
  const shelved = new Map(
    lost.flatMap(
      (old) =>
        idle
          .get(old.body)
          ?.slice(0, 1)
          .map((unit) => [old, unit] as const) ?? [],
    ),
  );
  const uncollected = new Set(shelved.values());
  const running = news.filter((unit) => !isOff(unit) && !uncollected.has(unit));
  const wordsOf = (units: readonly Unit[]): Set<string> => new Set(units.flatMap(({ words }) => words));
  const rewritten = wordsOf(running.filter((unit) => formers.get(unit)?.words.join() !== unit.words.join()));
  const asserted = wordsOf(running.filter((unit) => gainedAssertions(formers.get(unit), unit).length > 0));
  const newcomers = groupBy(
    running.filter((unit) => unit.kind === "test" && !formers.has(unit)),
    ({ change }) => change,
  );

  const removals = lost.flatMap((old): TestFlaw[] => {
    const helper = shelved.get(old);
    const isReshaped = shareIn(old.words, rewritten) >= MIN_SHARE || isReplaced(old, newcomers.get(old.change) ?? []);
    if ((isReshaped && !helper) || wentWithItsSubject(old, olds, vanished)) return [];
    return [
      helper
        ? flawAt("uncollected", helper, helper.start, old.title)
        : flawAt("removed", old, whereNow(old, old.start), old.title),
    ];
  });
  const isExplained = (words: readonly string[]): boolean =>
    shareIn(words, asserted) >= MIN_SHARE || namesVanished(words, vanished);
  const edited = news.map((fresh) => ({ fresh, flaws: flawsIn(formers.get(fresh), fresh, isExplained) }));
  return {
    flaws: byCause([...removals, ...edited.flatMap(({ flaws }) => flaws)]),
    flawed: edited.filter(({ flaws }) => flaws.length > 0).map(({ fresh }) => fresh),
  };
}

const namesVanished = (words: readonly string[], { names }: Vanished): boolean =>
  words.some((word) => names.has(word) || identifiersOf(word).some((part) => names.has(part)));

function wentWithItsSubject(old: PlacedUnit, olds: readonly PlacedUnit[], vanished: Vanished): boolean {
  const { change, words, assertions } = old;
  const { stem } = fileNameOf(change.path);
  const helpers =
    change.status === "deleted" ? olds.filter((unit) => unit.change === change && unit.kind === "helper") : [];
  // A warning is a feature of its own. An error's message is not: a guard must not go unseen with its test.
  const warnings = assertions.filter(({ code }) => /warn|deprecat/i.test(code)).flatMap((each) => each.words);
  return (
    vanished.isSubjectGone(testNameOf(stem)?.subject ?? stem) ||
    namesVanished([...words, ...helpers.flatMap((unit) => unit.words)], vanished) ||
    warnings.some((word) => word.includes(" ") && vanished.isTextGone(word))
  );
}

/** Whether new tests have taken its place in the diff, and do much the same. A test that only starts a suite does little. */
function isReplaced(old: PlacedUnit, newcomers: readonly Unit[]): boolean {
  const { hunks } = old.change;
  const hunk = hunks.find(({ oldStart, oldCount }) => oldStart <= old.start && old.start < oldStart + oldCount);
  const inPlace = newcomers.filter(
    ({ start }) => hunk && start >= hunk.newStart && start < hunk.newStart + hunk.newCount,
  );
  if (old.assertions.length === 0 && old.words.length <= 3) return newcomers.length > 0;
  return (
    shareIn(old.words, new Set(inPlace.length > 0 ? newcomers.flatMap(({ words }) => words) : [])) >= MIN_SHARE_IN_PLACE
  );
}

/** A script of bare assertions is a test too. */
function wasRun(old: PlacedUnit): boolean {
  if (old.kind === "top-level") return old.assertions.length > 0 && old.change.status === "deleted";
  return old.kind === "test" && !isOff(old) && !old.hasTwin;
}

const whereNow = ({ change }: PlacedUnit, line: number): number =>
  change.status === "deleted" ? 1 : placeOfOldLine(change.hunks, line);

function flawAt(kind: FlawKind, { change }: PlacedUnit, line: number, name: string | null): TestFlaw {
  return { kind, path: change.path, line, names: name ? [name] : [], assertions: [], existed: true };
}

/** @param isExplained Whether an assertion on these words went elsewhere, or went with its subject. */
function flawsIn(
  old: PlacedUnit | undefined,
  fresh: PlacedUnit,
  isExplained: (words: string[]) => boolean,
): TestFlaw[] {
  if (old && isOff(old)) return [];
  const existed = old !== undefined;
  const switched = newSwitches(old, fresh).map(({ kind, line, owner }) => ({
    ...flawAt(kind === "focus" ? "focused" : kind, fresh, line, owner),
    existed,
  }));
  if (isOff(fresh)) return switched;
  const changes = old ? compareAssertions(old, fresh).filter(({ was, is }) => is || !isExplained(was.words)) : [];
  const ofAssertions = changes.map(({ kind, was, is }) => ({
    ...flawAt(
      kind,
      fresh,
      is?.line ?? (old?.change === fresh.change ? whereNow(old, was.line) : fresh.start),
      fresh.title,
    ),
    assertions: [{ was: was.code, is: is?.code ?? null }],
  }));
  const lostItsLast = fresh.kind === "test" && fresh.assertions.length === 0 && changes.length > 0;
  if (lostItsLast || (!fresh.mayAssert && (old?.mayAssert ?? true))) {
    const assertions = ofAssertions.flatMap((flaw) => flaw.assertions);
    return [...switched, { ...flawAt("no-assertion", fresh, fresh.start, fresh.title), assertions, existed }];
  }
  const sameKinds = groupBy(ofAssertions, ({ kind }) => kind).values();
  return [
    ...switched,
    ...[...sameKinds].map((alike) => ({ ...alike[0], assertions: alike.flatMap((flaw) => flaw.assertions) })),
  ];
}

/** A new test may be for one platform. So may one that moves, into a file that is. */
function newSwitches(old: PlacedUnit | undefined, fresh: PlacedUnit): Switch[] {
  const counts = ({ kind, owner }: Switch): boolean =>
    kind !== "condition" || (old !== undefined && (old.change === fresh.change || owner === fresh.title));
  const known = new Set(old?.switches.map(({ shape }) => shape));
  return [...groupBy(fresh.switches.filter(counts), ({ kind }) => kind)].flatMap(([kind, alike]) => {
    const before = old?.switches.filter((each) => each.kind === kind).length ?? 0;
    // A new test in a suite that was already switched off is not this change's doing.
    const added = alike.filter(({ shape, line }) => !known.has(shape) && (old || isAdded(fresh, line)));
    return alike.length > before ? added.slice(0, 1) : [];
  });
}

const isAdded = ({ change }: PlacedUnit, line: number): boolean => toOldLine(change.hunks, line) === null;

/** One finding for a deleted file or block, and one for a switch on a suite. */
function byCause(flaws: readonly TestFlaw[]): TestFlaw[] {
  return [...groupBy(flaws, ({ kind, path, line }) => `${kind} ${line} ${path}`).values()].map((alike) => ({
    ...alike[0],
    names: [...new Set(alike.flatMap(({ names }) => names))],
    assertions: alike.flatMap(({ assertions }) => assertions),
  }));
}
