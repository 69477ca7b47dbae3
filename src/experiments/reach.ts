// Which tests to run on a variant, in what order and in which way.
import type { Instrumented } from "../instrument/instrumented.js";
import type { Hit, Selection, TestFiles } from "../runners/runner.js";
import { groupBy, topOf } from "../util/collections.js";
import type { Baseline } from "./baseline.js";
import type { Attempt } from "./examiner.js";
import type { Survived, Variant } from "./variant.js";
import type { Way } from "./worker.js";
import { loadsAfresh } from "./worker.js";

export type Switches = Pick<Instrumented, "switchAt" | "switchesIn">;

const MAX_HITS_KEPT = 10;

/** None if a site has no switch, or if no test has been seen to load the instrumented file. */
export function switchesFor({ sites, subject }: Variant, baseline: Baseline, switches: Switches): number[] {
  const ids = sites.flatMap((site) => switches.switchAt(site) ?? []);
  return ids.length === sites.length && baseline.hasHit(switches.switchesIn(subject.file.path)) ? ids : [];
}

/** A test can tell a variant from the original only if it hits one of these. None if that is unknown. */
function switchesToReach(variant: Variant, baseline: Baseline, switches: Switches): number[] {
  const own = switchesFor(variant, baseline, switches);
  return own.length > 0 ? own : switchesFor({ ...variant, sites: variant.bounds ?? [] }, baseline, switches);
}

/** The hits of the tests that can tell a variant from the original. Null if that is unknown. */
export function reachOf(variant: Variant, baseline: Baseline, switches: Switches): Hit[] | null {
  const ids = switchesToReach(variant, baseline, switches);
  return ids.length > 0 ? baseline.hitsOf(ids) : null;
}

/** No passing test reaches the variant, and a failing one may. Its survival would blame the tests for a gap that they may not have. */
export function isLeftToFailingTests(variant: Variant, baselines: readonly Baseline[], switches: Switches): boolean {
  const ownFiles = variant.subject.scopes.flatMap(({ near }) => near);
  const reach = baselines.map((baseline) => ({ baseline, ids: switchesToReach(variant, baseline, switches) }));
  return (
    reach.every(({ baseline, ids }) => ids.length > 0 && baseline.hitsOf(ids).length === 0) &&
    reach.some(({ baseline, ids }) => baseline.mayFailingTestReach(ids, ownFiles))
  );
}

/** The fastest way to run these tests on a variant. */
export function attemptOn(variant: Variant, baseline: Baseline, tests: Selection, switches: Switches): Attempt {
  const ids = switchesFor(variant, baseline, switches);
  const { harness, way } = baseline;
  if (ids.length === 0)
    return { variant, baseline, way: wayForEdits(variant, baseline, switches), tests, switches: [] };
  // pytest has imported everything before it forks.
  const needsNewProcess =
    harness.command.runners[0]?.probe === "python" &&
    tellingHits(ids, baseline, tests).some(({ test }) => test === null);
  return { variant, baseline, way: needsNewProcess ? "switched" : way, tests, switches: ids };
}

function wayForEdits({ edits }: Variant, { harness, way }: Baseline, switches: Switches): Way {
  if (way === "plain" || way === "switched") return "plain";
  // A warm runner does not see new files.
  if (loadsAfresh(harness, way)) return edits.every(({ file }) => file.text !== null) ? way : "plain";
  // With only tests edited, a compiler's cache has the instrumented sources, and not the plain ones.
  return edits.every(({ file }) => switches.switchesIn(file.path).length === 0) ? "switched" : "plain";
}

/**
 * Of some test files, only the tests in which a variant can make a difference. Null if there is none.
 * @param likelihood Of killing it. The likeliest file goes first.
 */
export function planAttempt(
  variant: Variant,
  baseline: Baseline,
  among: Selection,
  switches: Switches,
  likelihood: (file: string) => number,
): Attempt | null {
  const attempt = attemptOn(variant, baseline, among, switches);
  const tests = attempt.switches.length > 0 ? testsOf(tellingHits(attempt.switches, baseline, among), baseline) : among;
  if (tests === "all") return attempt;
  const inOrder = new Map([...tests].sort(([a], [b]) => likelihood(b) - likelihood(a)));
  return inOrder.size > 0 ? { ...attempt, tests: inOrder } : null;
}

function tellingHits(switches: readonly number[], baseline: Baseline, among: Selection): Hit[] {
  return baseline
    .hitsOf(switches)
    .filter(({ file, effect }) => effect !== "same" && (among === "all" || among.has(file ?? "")));
}

function testsOf(hits: readonly Hit[], { indivisible }: Baseline): TestFiles {
  const files = [...groupBy(hits, ({ file }) => file ?? "")].map(([file, own]): [string, string[] | null] => {
    const names = own.flatMap(({ test }) => test ?? []);
    // What runs outside any test, as while the file loads, may bear on all its tests.
    return [file, names.length < own.length || indivisible.has(file) ? null : [...new Set(names)]];
  });
  return new Map(files);
}

/** Those that say most about why a variant survived: where it gave another value, and where its boundary came nearest. */
export function mostTelling(hits: NonNullable<Survived["hits"]> | Hit[]): NonNullable<Survived["hits"]> {
  const weight = { differs: 4, unknown: 2, same: 0 };
  const strongest = topOf(hits, MAX_HITS_KEPT, ({ effect, test }) => weight[effect] + Number(test !== null));
  const nearest = (["below", "above"] as const).flatMap((side) =>
    topOf(
      hits.filter((hit) => hit[side]),
      1,
      ({ [side]: [left, right] = [0, 0] }) => -Math.abs(left - right),
    ),
  );
  return [...new Set([...strongest, ...nearest])].map(({ file, test, effect, original, mutated, below, above }) => ({
    file,
    test,
    effect,
    original,
    mutated,
    below,
    above,
  }));
}
