// Proves a weakening, or clears it: mutates the code that some old tests reached, and looks for a mutant that they
// killed and today's suite misses.
import * as z from "zod";
import type { Budget } from "../../experiments/budget.js";
import { shareOf } from "../../experiments/budget.js";
import type { OpenLab } from "../../experiments/open.js";
import { switchesFor } from "../../experiments/reach.js";
import type { Edit } from "../../experiments/variant.js";
import { NoAnswer } from "../../experiments/variant.js";
import { wholeFile } from "../../git/line-diff.js";
import type { SourceSites } from "../../instrument/instrumented.js";
import { outlineOf, parsedFamilyOf } from "../../languages/registry.js";
import type { TestId } from "../../runners/runner.js";
import { selectTests } from "../../runners/runner.js";
import type { Suite } from "../../runners/setting.js";
import { linesOf } from "../../util/encoding.js";
import { candidatesOf } from "../mutation/mutants.js";
import type { MutantVariant } from "../mutation/stage.js";
import { MUTATION_RULES, toVariant } from "../mutation/stage.js";
import type { StageInput } from "../stage.js";
import { createSubject } from "../subjects.js";
import type { Suites } from "../suites.js";

/** Old tests that the change edits or removes, or whose helper it edits. */
export interface Touched {
  suite: Suite;
  /** Their files, as they were called. */
  files: readonly string[];
  /** Put the tests and their helpers back as they were. */
  edits: readonly Edit[];
  isAffected(test: TestId): boolean;
}

export const comparisonSchema = z.object({
  lost: z.array(
    z.object({
      test: z.object({ file: z.string().nullable(), name: z.string() }),
      path: z.string(),
      line: z.number(),
      original: z.string(),
      replacement: z.string(),
    }),
  ),
  /** The old tests that killed some mutant. */
  killers: z.array(z.object({ file: z.string().nullable(), name: z.string() })),
  /** Every mutant that they reach was judged on both sides. */
  isComplete: z.boolean(),
});

export type Comparison = z.output<typeof comparisonSchema>;

const MAX_SOURCES = 20;

export async function compareKills(
  touched: Touched,
  input: StageInput,
  suites: Suites,
  openLab: OpenLab,
  budget: Budget,
): Promise<Comparison> {
  const paths = findSourcesTestedBy(touched.files, input);
  const { sources, mutants } = await mutateWholeFiles(paths.slice(0, MAX_SOURCES), input, suites, budget);
  const old = await killWithOldTests(touched, sources, mutants, openLab, shareOf(budget, 1 / 2));
  const killed = [...old.killers.keys()];
  const outcomes =
    killed.length > 0
      ? await (await openLab(sources)).judge(
          killed.map((each) => [each]),
          MUTATION_RULES,
          budget,
        )
      : new Map();
  const survivors = killed.filter(
    (mutant) => outcomes.get(mutant)?.status === "survived" && !outcomes.get(mutant).isPartial,
  );

  // So far each has failed the old tests only once.
  const scopes = [{ suite: touched.suite, near: touched.files, related: null }];
  const onOld = survivors.map((mutant) => ({
    ...mutant,
    subject: { ...mutant.subject, scopes, isLoaded: "known" as const },
  }));
  const verified =
    onOld.length > 0
      ? await (await openLab(sources, touched.edits)).judge(
          onOld.map((each) => [each]),
          MUTATION_RULES,
          budget,
        )
      : new Map();
  const lost = onOld.flatMap((mutant) => {
    const outcome = verified.get(mutant);
    const { line, original, replacement } = mutant.candidate.mutant;
    return outcome?.status === "killed" && outcome.test
      ? { test: outcome.test, path: mutant.subject.file.path, line, original, replacement }
      : [];
  });
  const isStillCaught = (mutant: MutantVariant): boolean =>
    ["killed", "timeout", "invalid"].includes(outcomes.get(mutant)?.status);
  return {
    lost,
    killers: [...new Set([...old.killers.values()].flat())],
    isComplete: old.isComplete && paths.length <= MAX_SOURCES && budget.leftMs() > 0 && killed.every(isStillCaught),
  };
}

function findSourcesTestedBy(
  tests: readonly string[],
  { workspace, classify, matcher, changedTests }: StageInput,
): string[] {
  const families = new Set(tests.map(parsedFamilyOf));
  // The matcher does not know a test that is gone, so that one goes by the names in it.
  const gone = changedTests
    .filter(({ change }) => change.status === "deleted" && tests.includes(change.path))
    .map(({ change }) => change.before)
    .join("\n");
  const isTested = (source: string): boolean =>
    matcher
      .testsFor(source)
      .some(({ path, linked, evidence }) => tests.includes(path) && (linked || evidence.includes("import"))) ||
    (gone !== "" && new RegExp(`[/. "']${source.replace(/^.*\/|\.\w+$/g, "").replace(/\W/g, "\\$&")}\\b`).test(gone));
  return workspace.paths.filter(
    (path) => families.has(parsedFamilyOf(path)) && classify(path).role === "source" && isTested(path),
  );
}

async function mutateWholeFiles(
  paths: readonly string[],
  { workspace, matcher }: StageInput,
  suites: Suites,
  budget: Budget,
): Promise<{ sources: SourceSites[]; mutants: MutantVariant[] }> {
  const [sources, mutants]: [SourceSites[], MutantVariant[]] = [[], []];
  for (const path of paths) {
    const after = workspace.read(path);
    if (after === null || budget.leftMs() < 1) continue;
    const change = { path, before: "", after, hunks: wholeFile({ before: "", after }) };
    const outline = await outlineOf(path, after);
    const functions = (outline?.functions ?? []).map((found) => ({ ...found, ran: null }));
    const analysis = { executable: linesOf(after).map((_, index) => index + 1), functions };
    const tests = matcher.testsFor(path).map((test) => ({ ...test, changed: false }));
    const subject = await createSubject({ change, analysis, tests, lines: null }, suites);
    const candidates = (await candidatesOf({ change, analysis, lines: null })).lines.flat();
    if ("cause" in subject) continue;
    sources.push({ path, text: after, sites: candidates.map(({ site }) => site) });
    // Today's suite may well not load it any more, and then every mutant survives.
    for (const candidate of candidates) mutants.push(toVariant(candidate, change, { ...subject, isLoaded: "known" }));
  }
  return { sources, mutants };
}

async function killWithOldTests(
  { suite, files, edits, isAffected }: Touched,
  sources: readonly SourceSites[],
  mutants: readonly MutantVariant[],
  openLab: OpenLab,
  budget: Budget,
): Promise<{ killers: Map<MutantVariant, TestId[]>; isComplete: boolean }> {
  const killers = new Map<MutantVariant, TestId[]>();
  if (mutants.length === 0) return { killers, isComplete: false };
  try {
    const lab = await openLab(sources, edits);
    const baseline = lab.baselineOf(suite);
    await baseline.measure(files, await lab.openBench(budget));
    const results = files.flatMap((file) => baseline.results.get(file) ?? []);
    const tests = selectTests(results.filter((test) => test.status === "passed" && isAffected(test)));
    const switched = mutants.filter((mutant) => switchesFor(mutant, baseline, lab.switches).length > 0);
    for (const mutant of switched) {
      const failed =
        (await lab.observe(mutant, suite, tests, MUTATION_RULES, budget))?.failures.flatMap(({ test }) => test ?? []) ??
        [];
      if (failed.length > 0) killers.set(mutant, failed);
    }
    return { killers, isComplete: switched.length > 0 };
  } catch (error) {
    if (error instanceof NoAnswer) return { killers, isComplete: false };
    throw error;
  }
}
