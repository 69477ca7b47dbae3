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
  suites: Suites,
  openLab: OpenLab,
  budget: Budget,
): Promise<Comparison> {
  const paths = findSourcesTestedBy(touched.files, input);
  const { sources, mutants } = await mutateWholeFiles(paths.slice(0, MAX_SOURCES), input, suites, budget);
  try {
    const reached =
      mutants.length > 0
        ? await findReached(touched, mutants, await openLab(sources, touched.edits), budget)
        : new Map<MutantVariant, TestId[]>();
    const today = await judgeToday([...reached.keys()], touched.suite, await openLab(sources), budget);
    const scopes = [{ suite: touched.suite, near: touched.files, related: null }];
    const onOld = today.survivors.map((mutant) => ({ ...mutant, subject: { ...mutant.subject, scopes } }));
    const before = await (await openLab(sources, touched.edits)).judge(
      onOld.map((each) => [each]),
      MUTATION_RULES,
      budget,
    );
    const lost = onOld.flatMap((mutant) => {
      const outcome = before.get(mutant);
      const { line, original, replacement } = mutant.candidate.mutant;
      return outcome?.status === "killed" && outcome.test
        ? { test: outcome.test, path: mutant.subject.file.path, line, original, replacement }
        : [];
    });
    const isComplete =
      today.isComplete &&
      paths.length <= MAX_SOURCES &&
      budget.leftMs() > 0 &&
      ![...before.values()].some(({ status }) => status === "unanswered");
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
  { suite, files, isAffected }: Touched,
  mutants: readonly MutantVariant[],
  lab: Lab,
  budget: Budget,
): Promise<Map<MutantVariant, TestId[]>> {
  const baseline = lab.baselineOf(suite);
  await baseline.measure(files, await lab.openBench(budget));
  const testsOf = (mutant: MutantVariant): TestId[] =>
    (reachOf(mutant, baseline, lab.switches) ?? [])
      .filter(({ effect }) => effect !== "same")
      .flatMap(({ file, test }) => (test === null ? (baseline.results.get(file) ?? []) : [{ file, name: test }]))
      .filter(isAffected)
      .map(({ file, name }) => ({ file, name }));
  return new Map(mutants.map((mutant) => [mutant, testsOf(mutant)] as const).filter(([, tests]) => tests.length > 0));
}

/** Most are still killed, and one run shows that. Only the rest are judged in full. */
async function judgeToday(
  mutants: readonly MutantVariant[],
  suite: Suite,
  lab: Lab,
  budget: Budget,
): Promise<{ survivors: MutantVariant[]; isComplete: boolean }> {
  const open: MutantVariant[] = [];
  for (const mutant of mutants) {
    const near = await lab.baselineOf(suite).measure(mutant.subject.scopes[0]?.near ?? [], await lab.openBench(budget));
    const run = await lab.observe(mutant, suite, near, MUTATION_RULES, budget);
    if (run?.status !== "failed" && run?.status !== "endless-loop") open.push(mutant);
  }
  const outcomes = await lab.judge(
    open.map((each) => [each]),
    MUTATION_RULES,
    budget,
  );
  const isOpen = (outcome: Outcome | undefined): boolean =>
    outcome?.status === "unanswered" || (outcome?.status === "survived" && outcome.isPartial);
  return {
    survivors: open.filter(
      (mutant) =>
        ["survived", "subsumed"].includes(outcomes.get(mutant)?.status ?? "") && !isOpen(outcomes.get(mutant)),
    ),
    isComplete: ![...outcomes.values()].some(isOpen),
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
    const candidates = (await candidatesOf({ change, analysis, lines: null }, "all")).lines.flat();
    if ("cause" in subject) continue;
    sources.push({ path, text: after, sites: candidates.map(({ site }) => site) });
    // Today's suite may well not load it any more, and then every mutant survives.
    for (const candidate of candidates) mutants.push(toVariant(candidate, change, { ...subject, isLoaded: "known" }));
  }
  return { sources, mutants };
}
