// Which findings an agent has fixed since it was last told of them. A finding that is merely out of sight is not fixed.
import * as z from "zod";
import { isFileFinding, openFindings } from "../../model/findings.js";
import type { FileResult, Finding, Mutant, Result } from "../../model/result.js";
import { resultSchema } from "../../model/result-schema.js";
import { compareFindings, tracesOf } from "../../report/findings/progress.js";
import { survivorsOf } from "../../report/wording/mutants.js";
import type { AgentCheck } from "../protocol.js";
import { isOpenQuestion, isWhole } from "./completeness.js";
import type { Memory } from "./memory.js";

const toldSchema = z.array(
  z.object({
    finding: resultSchema.shape.findings.unwrap().element,
    mutant: z.string().optional(),
    /** In how many ways the change eased its gate at that time. */
    loosenings: z.number(),
  }),
);

type Told = z.output<typeof toldSchema>[number];

const MAX_REMEMBERED = 500;

/** Returns the fixed findings, and remembers those that the agent is about to be told of. */
export async function takeFixed(memory: Memory, check: AgentCheck): Promise<Finding[]> {
  const { result } = check;
  // On another branch, every finding of this one would seem to be fixed.
  const key = [memory.tree.base, await memory.context.git.answer(["symbolic-ref", "--quiet", "HEAD"])];
  const earlier = memory.read("findings", key, toldSchema) ?? [];
  const findings = openFindings(result);
  const traces = tracesOf(earlier.map(({ finding }) => finding));
  const { gone, isDoubtful } = compareFindings({ commit: "", findings: traces }, findings);
  const goneIds = new Set(gone.map(([id]) => id));
  const vanished = earlier.filter(({ finding }) => goneIds.has(finding.id));

  const isFixed = ({ finding, mutant, loosenings }: Told): boolean => {
    const file = result.files.find(({ path }) => path === finding.path);
    if (file?.mutants?.some((each) => isCaught(each) && signatureOf(each) === mutant)) return true;
    const isAnswered = isWhole(file && isFileFinding(finding) ? { ...check, leftOut: undefined } : check);
    // A marker or a lower threshold makes a finding go away too.
    const isEased = countLoosenings(result) > loosenings;
    return isAnswered && !isDoubtful && !isEased && !(file && isHidden(finding, file));
  };
  const fixed = vanished.filter(isFixed);
  const now = findings.filter((finding) => !isOpenQuestion(finding)).map((finding) => toTold(finding, result));
  memory.write("findings", key, [...now, ...vanished.filter((each) => !fixed.includes(each))].slice(0, MAX_REMEMBERED));
  return fixed.map(({ finding }) => finding);
}

const countLoosenings = ({ checks, notices }: Result): number =>
  checks.filter(({ name }) => name === "loosened-gate").length +
  notices.filter(({ id }) => id === "marker-added").length;

const isCaught = ({ status }: Mutant): boolean => status === "killed" || status === "timeout";

const signatureOf = (mutant: Mutant): string =>
  JSON.stringify([mutant.line, mutant.column, mutant.function, mutant.original, mutant.replacement]);

function toTold(finding: Finding, result: Result): Told {
  const file = finding.kind === "survivor" ? result.files.find(({ path }) => path === finding.path) : undefined;
  const mutant = file && survivorsOf(file).find(({ line }) => line === finding.line);
  return { finding, mutant: mutant && signatureOf(mutant), loosenings: countLoosenings(result) };
}

/** Lines that never ran get no mutants, and a function with a closer finding is not also called unnoticed. */
function isHidden({ kind, function: name }: Finding, file: FileResult): boolean {
  const isThere = (other: { function: string | null }): boolean => name === null || other.function === name;
  const hasGap = file.gaps.some((gap) => gap.kind === "uncovered" && isThere(gap));
  return kind === "survivor" ? hasGap : kind === "unnoticed" && (hasGap || survivorsOf(file).some(isThere));
}
