// The findings on one changed source. Its verdict is the worst of them, so accepting them all makes it pass.
import type { LineRange } from "../../model/ranges.js";
import { countWithin } from "../../model/ranges.js";
import type { FileResult, Finding, Gate, Mutant, NamedRange, Verdict } from "../../model/result.js";
import { atWorst, worstOf } from "../../model/verdict.js";
import type { Options } from "../../options/schema.js";
import { codeList } from "../../util/text.js";
import { describeMiss, type MissingTest, missesOf } from "../wording/file.js";
import { needsAttention } from "../wording/headline.js";
import { rankOfMutant } from "../wording/mutants.js";
import { plainText } from "../wording/phrase.js";

/** A finding before it has its id and its place in the list. */
export interface Draft extends Omit<Finding, "id" | "accepted"> {
  mutant?: Mutant;
  /** Among findings of one kind, the highest comes first. */
  weight: number;
}

export type FindingOptions = Pick<Options, "mutation" | "revertVerdict" | "requireTestChange">;

const UNDER_THRESHOLD: Gate[] = ["untested", "under-tested", "unlinked-low"];

/** More than any count of lines: a public function of which nothing ran outranks every other gap. */
const WHOLE_FUNCTION_WEIGHT = 1e9;

const UNNOTICED_ADVICE = {
  fail: "Add a test that fails without it.",
  warning: "Unless it is a refactoring, add a test that fails without it.",
};

/** @param changedFunctions The innermost functions that hold its changed code. */
export function draftFindingsOn(
  file: FileResult,
  changedFunctions: readonly NamedRange[],
  options: FindingOptions,
): Draft[] {
  if (!needsAttention(file)) return [];
  const misses = missesOf(file);
  const fromGate = draftGateFindings(file, misses, options);
  const survivorVerdict = verdictOfStage(file, "mutation", options.mutation);
  const survivors = misses.flatMap((miss) =>
    miss.mutant ? { ...draftMiss(file, miss, "survivor", survivorVerdict), weight: -rankOfMutant(miss.mutant) } : [],
  );
  const closer = [...fromGate, ...survivors];
  const drafts = [...closer, ...draftUnnoticed(file, changedFunctions, closer, options)];
  if (drafts.some(({ verdict }) => verdict === file.verdict)) return drafts;
  return [draftWholeFile(file, file.decidedBy === "revert" ? "unnoticed" : "no-tests", file.verdict), ...drafts];
}

const isDecidedByStage = ({ decidedBy }: FileResult): boolean => decidedBy === "revert" || decidedBy === "mutation";

function verdictOfStage(file: FileResult, stage: "revert" | "mutation", setting: string): Verdict {
  return file.decidedBy === stage || setting === "fail" ? file.verdict : "warning";
}

function draftGateFindings(file: FileResult, misses: readonly MissingTest[], options: FindingOptions): Draft[] {
  const uncovered = file.lines?.uncovered ?? [];
  const countLines = ({ ranges }: MissingTest): number =>
    ranges.reduce((sum, range) => sum + countWithin(uncovered, range), 0);
  const gaps = misses.filter((miss) => miss.kind === "uncovered" || (miss.kind === "partial" && countLines(miss) > 0));
  if (UNDER_THRESHOLD.includes(file.gate) && gaps.length > 0) {
    // If a stage decided the verdict of a file under the threshold, the gate only warned. So do these findings.
    const verdict = isDecidedByStage(file) ? atWorst(file.verdict, "warning") : file.verdict;
    return gaps.map((miss) => ({
      ...draftMiss(file, miss, "uncovered", verdict),
      weight: countLines(miss) + (miss.whole ? WHOLE_FUNCTION_WEIGHT : 0),
    }));
  }
  if (isDecidedByStage(file) || isGuessConfirmed(file)) return [];
  const lacksTestChange = file.gate === "covered" && options.requireTestChange !== "off";
  return [draftWholeFile(file, file.lines === null || lacksTestChange ? "no-tests" : "uncovered", file.verdict)];
}

/** Without coverage data the gates guess that no test notices the change. Once a run shows it, that is the finding. */
const isGuessConfirmed = ({ lines, revert }: FileResult): boolean => lines === null && revert === "unnoticed";

/** Lines that never ran, or a mutant that survives, say more exactly why no test notices a function. */
function draftUnnoticed(
  file: FileResult,
  changedFunctions: readonly NamedRange[],
  closer: readonly Draft[],
  { revertVerdict }: FindingOptions,
): Draft[] {
  const verdict =
    isGuessConfirmed(file) && !isDecidedByStage(file) ? file.verdict : verdictOfStage(file, "revert", revertVerdict);
  // Only an equally severe finding can replace this one. Otherwise, accepting a warning would lift a failure.
  const explaining = closer.filter((draft) => worstOf([draft.verdict, verdict]) === draft.verdict);
  const overlaps = (a: LineRange, b: LineRange): boolean => a.start <= b.end && b.start <= a.end;
  const isUnexplained = (named: NamedRange): boolean =>
    !explaining.some(({ ranges }) => ranges.some((range) => overlaps(range, named)));
  const advice = UNNOTICED_ADVICE[verdict === "fail" ? "fail" : "warning"];

  if (file.revert !== "unnoticed")
    return (file.unnoticedFunctions ?? []).filter(isUnexplained).map((named) => {
      const miss: MissingTest = { kind: "unnoticed", function: named.name, whole: false, ranges: [named] };
      const draft = draftMiss(file, miss, "unnoticed", verdict);
      return { ...draft, message: `${draft.message} ${advice}` };
    });

  const rest = changedFunctions.filter(isUnexplained);
  if (rest.length === 0 && explaining.length > 0) return [];
  const names = rest.map(({ name }) => name);
  const subject = names.length > 0 ? `the change to ${codeList(names, names.length)}` : "this change";
  const whole = draftWholeFile(file, "unnoticed", verdict);
  return [
    {
      ...whole,
      line: rest[0]?.start ?? whole.line,
      function: rest.length === 1 ? (names[0] ?? null) : null,
      message: file.decidedBy === "revert" ? file.reason : `The tests pass without ${subject}. ${advice}`,
    },
  ];
}

function draftMiss({ path }: FileResult, miss: MissingTest, kind: string, verdict: Verdict): Draft {
  return {
    kind,
    verdict,
    path,
    line: miss.ranges[0]?.start ?? null,
    ranges: miss.ranges.map(({ start, end }) => ({ start, end })),
    function: miss.function ?? miss.mutant?.function ?? null,
    // A message names no line, so that it stays true where the lines are numbered for another commit.
    message: plainText(describeMiss(path, { ...miss, ranges: [] })),
    mutant: miss.mutant,
    weight: 0,
  };
}

/** A finding on the whole file. It is placed on a changed line, or on the first line of a changed function. */
function draftWholeFile(file: FileResult, kind: string, verdict: Verdict): Draft {
  const { path, lines, untestedFunctions, status, reason } = file;
  const line =
    untestedFunctions[0]?.start ?? lines?.covered[0] ?? lines?.uncovered[0] ?? (status === "added" ? 1 : null);
  return { kind, verdict, path, line, ranges: [], function: null, message: reason, weight: 0 };
}
