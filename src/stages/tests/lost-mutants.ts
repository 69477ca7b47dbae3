// Proves a weakening, or clears it: mutates the code that some old tests reached, and looks for a mutant that they
// killed and today's suite misses.
import * as z from "zod";
import type { Budget } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import type { OpenLab } from "../../experiments/open.js";
import { reachOf } from "../../experiments/reach.js";
import type { Edit, Outcome } from "../../experiments/variant.js";
import { NoAnswer } from "../../experiments/variant.js";
import { wholeFile } from "../../git/line-diff.js";
import type { SourceSites } from "../../instrument/instrumented.js";
import { outlineOf, parsedFamilyOf } from "../../languages/registry.js";
import type { TestId } from "../../runners/runner.js";
import { testKey } from "../../runners/runner.js";
import type { Harness } from "../../runners/setting.js";
import { linesOf } from "../../util/encoding.js";
import type { Harnesses } from "../harnesses.js";
import { candidatesOf } from "../mutation/mutants.js";
import type { MutantVariant } from "../mutation/stage.js";
import { MUTATION_RULES, toVariant } from "../mutation/stage.js";
import type { StageInput } from "../stage.js";
import { createSubject } from "../subjects.js";

/** Old tests that the change edits or removes, or whose helper it edits. */
export interface Touched {
  harness: Harness;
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
  /** The old tests that reach some mutant. */
  reaching: z.array(z.object({ file: z.string().nullable(), name: z.string() })),
  /** Every mutant that they reach was judged on both sides. */
  isComplete: z.boolean(),
});

export type Comparison = z.output<typeof comparisonSchema>;

const MAX_SOURCES = 20;

export async function compareKills(
  touched: Touched,
  input: StageInput,
  harnesses: Harnesses,
  openLab: OpenLab,
  budget: Budget,
): Promise<Comparison> {
  const paths = findSourcesTestedBy(touched.files, input);
  const { sources, mutants } = await mutateWholeFiles(paths.slice(0, MAX_SOURCES), input, harnesses, budget);
  if (mutants.length === 0) return { lost: [], reaching: [], isComplete: false };
  const [openOld, openToday] = [() => openLab(sources, touched.edits), () => openLab(sources)];
  try {
    const reached = await findReached(touched, mutants, await openOld(), budget);
    // The cheap steps go first: few mutants are left for the last, which may run the whole suite.
    const missed = await findMissedByNearest([...reached.keys()], touched.harness, await openToday(), budget);
    const before = await judgeOnOldTests(missed, touched, await openOld(), budget);
    const killed = missed.filter((mutant) => before.get(mutant)?.status === "killed");
    const today = await (await openToday()).judge(
      killed.map((each) => [each]),
      MUTATION_RULES,
      budget,
    );
    const lost = killed.flatMap((mutant) => {
      const [old, now] = [before.get(mutant), today.get(mutant)];
      const { line, original, replacement } = mutant.candidate.mutant;
      const isMissed = (now?.status === "survived" && !now.isPartial) || now?.status === "subsumed";
      return isMissed && old?.status === "killed" && old.test
        ? { test: old.test, path: mutant.subject.file.path, line, original, replacement }
        : [];
    });
    const isOpen = (outcome: Outcome | undefined): boolean =>
      outcome?.status === "unanswered" || (outcome?.status === "survived" && outcome.isPartial);
    const isComplete =
      paths.length <= MAX_SOURCES && budget.leftMs() > 0 && ![...before.values(), ...today.values()].some(isOpen);
    return {
      lost,
      reaching: [...new Map([...reached.values()].flat().map((test) => [testKey(test), test])).values()],
      isComplete,
    };
  } catch (error) {
    if (error instanceof NoAnswer) return { lost: [], reaching: [], isComplete: false };
    throw error;
  }
}

/** The mutants that can make a difference to the affected tests as they were, each with those tests. */
async function findReached(
  { harness, files, isAffected }: Touched,
  mutants: readonly MutantVariant[],
  lab: Lab,
  budget: Budget,
): Promise<Map<MutantVariant, TestId[]>> {
  const baseline = lab.baselineOf(harness);
  await baseline.measure(files, await lab.openBench(budget));
  const testsOf = (mutant: MutantVariant): TestId[] =>
    (reachOf(mutant, baseline, lab.switches) ?? [])
      .filter(({ effect }) => effect !== "same")
      .flatMap(({ file, test }) => (test === null ? (baseline.results.get(file) ?? []) : [{ file, name: test }]))
      .filter(isAffected)
      .map(({ file, name }) => ({ file, name }));
  return new Map(mutants.map((mutant) => [mutant, testsOf(mutant)] as const).filter(([, tests]) => tests.length > 0));
}

/** Most are still killed, and one run of today's nearest tests shows that. */
async function findMissedByNearest(
  mutants: readonly MutantVariant[],
  harness: Harness,
  lab: Lab,
  budget: Budget,
): Promise<MutantVariant[]> {
  const missed: MutantVariant[] = [];
  for (const mutant of mutants) {
    const near = await lab
      .baselineOf(harness)
      .measure(mutant.subject.scopes[0]?.near ?? [], await lab.openBench(budget));
    const tests = lab.narrow(mutant, harness, near);
    const run = tests && (await lab.observe(mutant, harness, tests, MUTATION_RULES, budget));
    if (run?.status !== "failed" && run?.status !== "endless-loop") missed.push(mutant);
  }
  return missed;
}

/** Only the kills matter, so the survivors are not confirmed. */
async function judgeOnOldTests(
  mutants: readonly MutantVariant[],
  { harness, files }: Touched,
  lab: Lab,
  budget: Budget,
): Promise<Map<MutantVariant, Outcome | undefined>> {
  const scopes = [{ harness, near: files, related: null }];
  const onOld = new Map(mutants.map((mutant) => [mutant, { ...mutant, subject: { ...mutant.subject, scopes } }]));
  const outcomes = await lab.screen(
    [...onOld.values()].map((each) => [each]),
    MUTATION_RULES,
    budget,
  );
  return new Map([...onOld].map(([mutant, variant]) => [mutant, outcomes.get(variant)]));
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
  harnesses: Harnesses,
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
    const subject = await createSubject({ change, analysis, tests, lines: null }, harnesses);
    const candidates = (await candidatesOf({ change, analysis, lines: null }, "all")).lines.flat();
    if ("cause" in subject) continue;
    sources.push({ path, text: after, sites: candidates.map(({ site }) => site) });
    // Today's suite may well not load it any more, and then every mutant survives.
    for (const candidate of candidates)
      mutants.push(toVariant(candidate, change, { ...subject, isLoaded: "irrelevant" }));
  }
  return { sources, mutants };
}
