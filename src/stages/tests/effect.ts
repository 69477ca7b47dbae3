// What each new test makes of the change: whether it fails without it, and whether it fails on anything at all.
import type { Budget } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import { switchesFor } from "../../experiments/reach.js";
import type { Variant } from "../../experiments/variant.js";
import { toTheEnd } from "../../experiments/variant.js";
import type { Site } from "../../instrument/site.js";
import { within } from "../../model/ranges.js";
import type { Unit } from "../../patch/tests/model.js";
import type { TestId } from "../../runners/runner.js";
import { selectTests, testKey, testOfHit, wholeFiles } from "../../runners/runner.js";
import type { Harness } from "../../runners/setting.js";
import { mentions } from "../../util/text.js";
import type { MutantVariant } from "../mutation/stage.js";
import { MUTATION_RULES } from "../mutation/stage.js";
import type { ClassifyFailure } from "../revert/dismissals.js";
import type { ChangedFunction } from "../revert/functions.js";
import type { Reversal, RevertTarget, Testable } from "../revert/plan.js";
import { isTestable, takeBack } from "../revert/plan.js";
import { wholeChange } from "../revert/search.js";
import { revertLimit } from "../revert/stage.js";
import { ownName, siteOf } from "../revert/versions.js";

/** A test that checks that nothing happens passes when a function does nothing, and rightly so. */
const EXPECTS_NOTHING =
  /(?:^|[^a-z])(?:not?|never|without|nothing|noop|unchanged|untouched|ignor|skip|smoke|safe|accept|allow|valid|succe|ok|idempotent)|n't|(?:No|Not|Never|Without)[A-Z]|notThrow/;

/** For each test, whether it fails without the change; undefined if no way of taking the change out gave a verdict. */
export async function findFailingWithoutChange(
  tests: readonly TestId[],
  harness: Harness,
  targets: readonly RevertTarget[],
  classify: ClassifyFailure,
  lab: Lab,
  budget: Budget,
): Promise<Map<string, boolean>> {
  const verdicts = new Map<string, boolean>();
  const subject = targets.find(isTestable)?.subject;
  if (!subject) return verdicts;
  // A test of a new function cannot even load on the base, so there the function is emptied instead.
  const withStubs = (index: number): Reversal["parts"] =>
    targets.map((target) => ({ target, stub: target.stubs[index] ?? target.stubs[0] ?? null }));
  const attempts = [wholeChange(targets), withStubs(0), withStubs(1)].filter(
    (parts, index, all) => all.findIndex((other) => other.every(({ stub }, at) => stub === parts[at]?.stub)) === index,
  );
  for (const parts of attempts) {
    const open = tests.filter((test) => !verdicts.has(testKey(test)));
    if (open.length === 0) break;
    const reversal = takeBack(subject, parts);
    const files = wholeFiles(open.flatMap(({ file }) => file ?? []));
    const run = await lab.observe(reversal, harness, files, toTheEnd(revertLimit), budget);
    const isExact = parts.every(({ stub }) => !stub || stub.isComplete);
    const wanted = new Set(open.map(testKey));
    for (const test of run.tests)
      if (test.status === "passed" && isExact && wanted.has(testKey(test))) verdicts.set(testKey(test), false);
    for (const failure of run.failures)
      if (failure.test && wanted.has(testKey(failure.test)) && !classify(failure, reversal, harness.output))
        verdicts.set(testKey(failure.test), true);
  }
  return verdicts;
}

/** The switches that make a changed function do nothing, and give the opposite of nothing. */
export function probingSites({ file, reversible }: RevertTarget): Site[] {
  return reversible.functions.flatMap((found) => sitesFor(file.change.path, found));
}

const sitesFor = (path: string, found: ChangedFunction): Site[] =>
  (["empty", "opposite"] as const).flatMap((replacement) => siteOf(path, found, replacement) ?? []);

export interface Suspect extends TestId {
  unit: Unit;
}

/**
 * Of some tests that pass without the change, those that fail on some variant of a changed function that they run,
 * and those that call one by name and pass whatever it does.
 */
export async function findIneffective(
  suspects: readonly Suspect[],
  harness: Harness,
  targets: readonly Testable[],
  mutants: readonly MutantVariant[],
  lab: Lab,
  budget: Budget,
): Promise<{ effective: Set<string>; ineffective: Map<string, string[]> }> {
  const baseline = lab.baselineOf(harness);
  const [effective, called, unsure] = [new Set<string>(), new Map<string, string[]>(), new Set<string>()];
  for (const { file, reversible, subject } of targets)
    for (const found of reversible.functions) {
      const probes = sitesFor(file.change.path, found).map(
        (site): Variant => ({ id: "", subject, edits: [], sites: [site], functionName: found.name }),
      );
      const switched = probes.map((probe) => switchesFor(probe, baseline, lab.switches));
      const reaching = new Set(baseline.hitsOf(switched.flat()).map(testOfHit).map(testKey));
      const tests = suspects.filter((test) => reaching.has(testKey(test)));
      const own = mutants.filter(
        (mutant) => mutant.subject.file.path === file.change.path && within([found], mutant.candidate.mutant.line),
      );
      for (const test of tests) {
        if (probes.length < 2 || switched.some(({ length }) => length === 0)) unsure.add(testKey(test));
        if (mentions(test.unit.words.join(" "), ownName(found)))
          called.set(testKey(test), [...(called.get(testKey(test)) ?? []), found.name]);
      }
      for (const variant of [...probes, ...own].filter(
        (each) => switchesFor(each, baseline, lab.switches).length > 0,
      )) {
        const left = tests.filter((test) => !effective.has(testKey(test)));
        if (!lab.narrow(variant, harness, selectTests(left))) continue;
        const run = await lab.observe(variant, harness, selectTests(left), toTheEnd(MUTATION_RULES.limitFor), budget);
        const passed = new Set(run.tests.filter(({ status }) => status !== "failed").map(testKey));
        for (const test of run.status === "passed" ? [] : left)
          if (!passed.has(testKey(test))) effective.add(testKey(test));
      }
    }
  const saysSo = ({ name, unit }: Suspect): boolean =>
    [name, ...unit.assertions.map(({ code }) => code)].some((text) => EXPECTS_NOTHING.test(text));
  const isIneffective = (test: Suspect): boolean =>
    ![effective, unsure].some((set) => set.has(testKey(test))) && called.has(testKey(test)) && !saysSo(test);
  return {
    effective,
    ineffective: new Map(
      suspects.filter(isIneffective).map((test) => [testKey(test), called.get(testKey(test)) ?? []]),
    ),
  };
}
