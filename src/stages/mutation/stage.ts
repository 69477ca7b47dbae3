// Mutation: would a test catch a mistake in this change?
import type { Budget } from "../../experiments/budget.js";
import type { Lab } from "../../experiments/lab.js";
import type { Obstacle, Outcome, Rules, Subject, Variant } from "../../experiments/variant.js";
import type { MutationFinding } from "../../gates/file/conclusion.js";
import type { JudgedFile } from "../../gates/file/judge.js";
import type { Gap } from "../../gates/setup/unanswered.js";
import type { Mutant, Notice } from "../../model/result.js";
import { describeRan } from "../../report/wording/experiments.js";
import { groupBy } from "../../util/collections.js";
import { hashText } from "../../util/hash.js";
import { explainSurvival } from "./causes.js";
import type { Changed, PlannedMutant } from "./mutants.js";
import { candidatesOf, parsesWith } from "./mutants.js";

export interface MutantVariant extends Variant {
  candidate: PlannedMutant;
}

export interface MutatedFile {
  file: JudgedFile;
  subject: Subject | Obstacle;
  /** The mutants of each line, best first. */
  lines: PlannedMutant[][];
}

export interface MutationPlan {
  files: MutatedFile[];
  /** The same mutants, for the files that have tests. */
  queues: MutantVariant[][];
  leftAlone: number;
}

const UNDEFINED_NAME = "testwarden_undefined";

/** Long enough for a busy machine, since a timeout counts as caught. */
export const MUTATION_RULES: Rules = {
  repeats: () => 1,
  trustsKillers: true,
  limitFor: (usualMs) => 3 * usualMs + 5000,
};

/** @param shard As `2/4`. A line's shard depends on its place alone, so that jobs agree whatever their reports say. */
export async function planMutation(
  files: readonly JudgedFile[],
  subjectOf: (file: JudgedFile) => Promise<Subject | Obstacle>,
  shard: string | null,
  budget: Budget,
): Promise<MutationPlan> {
  const [own = 1, shards = 1] = shard?.split("/").map(Number) ?? [];
  const plan: MutationPlan = { files: [], queues: [], leftAlone: 0 };
  for (const file of files.filter(({ analysis, verdict }) => analysis.kind === "code" && verdict !== "skip")) {
    if (budget.leftMs() < 1) {
      plan.files.push({ file, subject: { cause: "out-of-time" }, lines: [] });
      continue;
    }
    const { lines: all, leftAlone } = await candidatesOf(file);
    const shardOf = (line: number): number =>
      (Number.parseInt(hashText(`${file.change.path}:${line}`).slice(0, 8), 16) % shards) + 1;
    const lines = all.filter(([first]) => first && shardOf(first.mutant.line) === own);
    plan.leftAlone += leftAlone;
    if (lines.length === 0) continue;
    const subject = await subjectOf(file);
    plan.files.push({ file, subject, lines });
    if ("scopes" in subject)
      plan.queues.push(...lines.map((line) => line.map((candidate) => toVariant(candidate, file.change, subject))));
  }
  // If time runs out, it should be on the lines that would have said least.
  plan.queues.sort(([a], [b]) => (a?.candidate.priority ?? 0) - (b?.candidate.priority ?? 0));
  return plan;
}

export function toVariant(candidate: PlannedMutant, change: Changed["change"], subject: Subject): MutantVariant {
  const { start, end, replacement, code, site, mutant } = candidate;
  return {
    id: hashText(JSON.stringify([change.path, mutant.function, mutant.operator, mutant.original, replacement])),
    candidate,
    subject,
    edits: [{ file: subject.file, start, end, text: code }],
    sites: [site],
    functionName: mutant.function,
    parses: () => parsesWith(change, candidate),
  };
}

/** @param testedElsewhere The sources that gain a test which does not run on this platform. */
export async function runMutation(
  { files, queues, leftAlone }: MutationPlan,
  testedElsewhere: ReadonlySet<string>,
  lab: Lab,
  budget: Budget,
): Promise<{ findings: MutationFinding[]; notices: Notice[]; gaps: Gap[]; leftAlone: number }> {
  const judged = await lab.screen(queues, MUTATION_RULES, budget);
  const uncompiled = await findUncompiled(
    queues.flat().filter((each) => judged.get(each)?.status === "survived"),
    lab,
    budget,
  );
  // No test on this machine can be asked to kill these.
  const isForOtherPlatform = (variant: MutantVariant): boolean =>
    uncompiled.has(variant) || (testedElsewhere.has(variant.subject.file.path) && isUnreached(judged.get(variant)));
  const own = queues.flat().filter((variant) => !isForOtherPlatform(variant));
  const outcomes = new Map(own.map((variant) => [variant.candidate, judged.get(variant)]));
  const [findings, notices, gaps]: [MutationFinding[], Notice[], Gap[]] = [[], [], []];
  for (const { file, subject, lines } of files) {
    const { path } = file.change;
    const tried = lines.flat().flatMap((candidate) => {
      const outcome: Outcome | undefined =
        "cause" in subject ? { status: "unanswered", obstacle: subject } : outcomes.get(candidate);
      return outcome && outcome.status !== "subsumed" ? [{ candidate, outcome }] : [];
    });
    findings.push({ stage: "mutation", path, mutants: withoutRepeats(tried).map(toMutant) });

    const obstacles = tried.flatMap(({ outcome }): Gap["obstacle"][] => {
      // The gates already speak of a file that no test loads.
      if (outcome.status === "not-loaded")
        return "scopes" in subject && subject.isLoaded === "expected" ? [{ cause: "not-loaded" }] : [];
      const isKnown = "cause" in subject && subject.cause === "no-tests" && file.verdict === "fail";
      return outcome.status === "unanswered" && !isKnown ? [outcome.obstacle] : [];
    });
    if (lines.length === 0 && "cause" in subject) gaps.push({ stage: "mutation", path, obstacle: subject, count: 0 });
    for (const [obstacle, ...same] of groupBy(obstacles, ({ cause }) => cause).values())
      gaps.push({ stage: "mutation", path, obstacle, count: 1 + same.length });
    const [partial] = tried.flatMap(({ outcome }) =>
      outcome.status === "survived" && outcome.isPartial ? [outcome] : [],
    );
    const message = `Surviving mutants ran against only some of the tests, since the others already fail or take too long. ${partial && describeRan(partial.ran)}`;
    if (partial) notices.push({ id: "mutation-narrow", level: "warning", message, path });
  }
  return { findings, notices, gaps, leftAlone: leftAlone + queues.flat().length - own.length };
}

/** The survivors whose code this build leaves out. There the tests pass even with a name that does not exist. */
async function findUncompiled(survivors: readonly MutantVariant[], lab: Lab, budget: Budget): Promise<Set<Variant>> {
  const probes = new Map(
    survivors
      .filter(({ candidate }) => candidate.isConditional)
      .map((survivor): [Variant, Variant] => {
        const text = survivor.candidate.replacement === "" ? `${UNDEFINED_NAME};` : UNDEFINED_NAME;
        return [
          survivor,
          {
            ...survivor,
            id: `${survivor.id} compiled`,
            edits: survivor.edits.map((edit) => ({ ...edit, text })),
            sites: [],
          },
        ];
      }),
  );
  const outcomes = await lab.screen(
    [...probes.values()].map((probe) => [probe]),
    MUTATION_RULES,
    budget,
  );
  return new Set(
    [...probes].filter(([, probe]) => outcomes.get(probe)?.status === "survived").map(([survivor]) => survivor),
  );
}

interface Tried {
  candidate: PlannedMutant;
  outcome: Outcome;
}

const isUnreached = (outcome: Outcome | undefined): boolean =>
  outcome?.status === "survived" && outcome.hits?.length === 0;

/** The survivors in a stretch of a function that no test reaches are one gap. */
function withoutRepeats(tried: readonly Tried[]): Tried[] {
  return tried.filter((each, index) => {
    const previous = tried[index - 1];
    return !(
      isUnreached(each.outcome) &&
      isUnreached(previous?.outcome) &&
      previous?.candidate.mutant.function === each.candidate.mutant.function
    );
  });
}

function toMutant({ candidate, outcome }: Tried): Mutant {
  const { mutant } = candidate;
  if (outcome.status === "survived")
    return { ...mutant, status: "survived", ...explainSurvival(candidate, outcome.hits) };
  if (outcome.status === "killed")
    return { ...mutant, status: "killed", ...(outcome.test?.name && { tests: [outcome.test.name] }) };
  return {
    ...mutant,
    status: outcome.status === "timeout" || outcome.status === "invalid" ? outcome.status : "skipped",
  };
}
