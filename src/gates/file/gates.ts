// The gates. A gate is a rule that gives one changed source its verdict, and the first gate that applies decides.
import type { Count } from "../../model/percent.js";
import { formatPercent, percentOf, reaches } from "../../model/percent.js";
import type { FileResult, Lines, RelatedTest } from "../../model/result.js";
import { atWorst } from "../../model/verdict.js";
import type { Thresholds } from "../../options/rules.js";
import type { Options } from "../../options/schema.js";
import type { ChangeKind } from "../../patch/model.js";
import type { Doubt, Step } from "../../patch/refactoring/model.js";
import { codeList, formatCount, listOf, plural } from "../../util/text.js";
import type { LineEvidence } from "./line-evidence.js";
import { describeDoubts, describeRefactoring } from "./refactoring.js";

export interface GateInput
  extends LineEvidence,
    Pick<Thresholds, "coverageThreshold" | "allowedUncoveredLines">,
    Pick<Options, "requireTestChange"> {
  kind: ChangeKind;
  /** What the change renames, moves or annotates. */
  steps: readonly Step[];
  /** Reasons why those steps might change behaviour after all, on lines that no report shows to have run. */
  doubts: readonly Doubt[];
  tests: readonly RelatedTest[];
  /** A changed test in another package that uses the code, but whose run no report on this file can include. */
  unmeasuredTest?: string;
  /**
   * Changed functions that were never called, though the line that defines them counts as covered. Each is a phrase.
   */
  onlyDefined: readonly string[];
  /** How many covered lines are only such definitions. */
  definitionLines: number;
  /** Changed code that the file's report leaves out, as phrases. */
  unlisted: readonly string[];
  /** New public functions that neither a test nor other code names. */
  uncalled: readonly string[];
  /** The changed lines on which only the words of a message change. */
  reworded: readonly number[];
  /** The changed lines that would execute. */
  executable: readonly number[];
  /** Coverage of all changed lines together, under `threshold-scope: patch`. Otherwise null. */
  patch: Count | null;
  /** The change alters some test in substance, whether or not it belongs to this file. */
  anyTestChanged: boolean;
  /** The change edits some test, even if it only weakens or tidies it. */
  anyTestTouched: boolean;
}

export type Decision = Pick<FileResult, "gate" | "verdict" | "reason">;

const NO_TEST_NEEDED: Record<Exclude<ChangeKind, "code" | "refactoring">, string> = {
  deleted: "The file is deleted.",
  inert: "The program is the same: only comments, layout, types or the file's name changed.",
  removal: "This change only removes code.",
  "no-code": "Only imports, declarations, lint settings or fixes, tests or ignored lines changed.",
};

export function decide(input: GateInput): Decision {
  const decision = byKind(input);
  if (input.doubts.length === 0 || decision.verdict === "fail" || input.forcedVerdict === "skip") return decision;
  return { ...decision, verdict: "warning", reason: `${decision.reason} ${describeDoubts(input.doubts)}` };
}

function byKind(input: GateInput): Decision {
  if (input.kind === "refactoring")
    return { gate: input.kind, verdict: "skip", reason: describeRefactoring(input.steps, input.doubts.length > 0) };
  if (input.kind !== "code") return { gate: input.kind, verdict: "skip", reason: NO_TEST_NEEDED[input.kind] };
  const decision = excuseRewording(input.lines ? byCoverage(input, input.lines) : byTests(input), input);
  const verdict = input.forcedVerdict ?? atWorst(decision.verdict, input.maxSeverity);
  if (!input.forcedVerdict || verdict === decision.verdict) return { ...decision, verdict };
  return { ...decision, verdict, reason: `${decision.reason} \`missing-coverage\` sets the verdict.` };
}

/**
 * Turns a failure into a warning if the file reaches its threshold once lines that only reword a message are left out.
 */
function excuseRewording(decision: Decision, input: GateInput): Decision {
  const { lines, executable, coverageThreshold, stale } = input;
  if (decision.verdict !== "fail" || decision.gate === "covered" || stale) return decision;
  const reworded = new Set(input.reworded);
  const missed = (lines?.uncovered ?? executable).filter((line) => !reworded.has(line)).length;
  const covered = lines?.covered.length ?? 0;
  if (reworded.size === 0 || (missed > 0 && !reaches({ covered, total: covered + missed }, coverageThreshold)))
    return decision;
  return {
    ...decision,
    verdict: "warning",
    reason: `${decision.reason} This is only a warning, because the change just rewords a message.`,
  };
}

export function countOf({ covered, uncovered }: Lines): Count {
  return { covered: covered.length, total: covered.length + uncovered.length };
}

function byCoverage(input: GateInput, lines: Lines): Decision {
  const { coverageThreshold, allowedUncoveredLines, requireTestChange, onlyDefined } = input;
  const linked = changedLinkedTest(input);
  const anyTestChanged = input.anyTestChanged || linked !== undefined;
  const ran = describeCoverage(input, lines);
  if (reaches(countOf(lines), coverageThreshold)) {
    const gate = "covered";
    if (!anyTestChanged && requireTestChange !== "off") {
      const verdict = requireTestChange === "fail" ? "fail" : "warning";
      return { gate, verdict, reason: `${ran}, but no test changed, and \`require-test-change\` requires one to.` };
    }
    if (input.unlisted.length > 0)
      return {
        gate,
        verdict: "warning",
        reason: `${ran}, but the report has no record of ${listOf([...new Set(input.unlisted)])}.`,
      };
    const { covered, total } = countOf(lines);
    if (reaches({ covered: Math.max(0, covered - input.definitionLines), total }, coverageThreshold))
      return { gate, verdict: "pass", reason: `${ran}.` };
    const names = listOf([...new Set(onlyDefined)]);
    return {
      gate,
      verdict: "warning",
      reason: `${ran}, but that includes the definition of ${names}, which nothing called.`,
    };
  }
  const [gate, tests] = linked
    ? (["under-tested", `though \`${linked.path}\` changed`] as const)
    : anyTestChanged
      ? (["unlinked-low", "and none of the changed tests seems to belong to this file"] as const)
      : ([
          "untested",
          input.anyTestTouched ? "and no test was added or made stricter" : "and no test changed",
        ] as const);
  if (input.stale) return { gate, verdict: "fail", reason: describeStale(input.stale) };
  if (input.unmeasuredTest)
    return {
      gate,
      verdict: "warning",
      reason: `${ran} in this package's tests. \`${input.unmeasuredTest}\` uses the change, but its package's report does not measure this file. Set \`test-command\` so that testwarden can run that test, or add a test to this package.`,
    };
  if (input.patch && reaches(input.patch, coverageThreshold))
    return { gate, verdict: "warning", reason: `${ran}, ${tests}. The patch as a whole reaches the threshold.` };
  if (lines.uncovered.length > allowedUncoveredLines) return { gate, verdict: "fail", reason: `${ran}, ${tests}.` };
  const allowance = `This is only a warning, because \`allowed-uncovered-lines\` is ${allowedUncoveredLines}.`;
  return { gate, verdict: "warning", reason: `${ran}, ${tests}. ${allowance}` };
}

export function describeStale(clause: string): string {
  return `The coverage report is stale: ${clause}. Run the tests again on this code.`;
}

function describeCoverage({ estimated, coverageThreshold }: GateInput, lines: Lines): string {
  const count = countOf(lines);
  const changed = plural(count.total, "changed line");
  if (estimated) return `No report lists this file, so its ${changed} never ran`;
  if (count.covered === count.total) return count.total === 1 ? "The changed line ran" : `All ${changed} ran`;
  const partialIsMissed = lines.partial.some((line) => lines.uncovered.includes(line));
  const needs = reaches(count, coverageThreshold) ? "" : `, needs ${formatPercent(coverageThreshold)}`;
  return `${formatCount(count.covered)} of ${changed} ran${partialIsMissed ? " in full" : ""} (${formatPercent(percentOf(count))}${needs})`;
}

function byTests(input: GateInput): Decision {
  const { absence } = input;
  const changed = changedLinkedTest(input);
  const existing = input.tests.find(({ linked }) => linked);
  if (changed) {
    const reason = `${absence}, but \`${changed.path}\` changed with it.`;
    return input.uncalled.length === 0
      ? { gate: "tests-changed", verdict: "pass", reason }
      : { gate: "tests-changed", verdict: "warning", reason: `${reason} Nothing calls ${codeList(input.uncalled)}.` };
  }
  if (input.anyTestChanged)
    return {
      gate: "tests-unlinked",
      verdict: "warning",
      reason: `${absence}, and none of the changed tests seems to belong to this file.`,
    };
  if (existing)
    return {
      gate: "tests-unchanged",
      verdict: "warning",
      reason: `${absence}, and \`${existing.path}\` did not change.`,
    };
  return {
    gate: "no-tests",
    verdict: "fail",
    reason: `${absence}, no test changed, and no test was found for this file.`,
  };
}

function changedLinkedTest({ tests }: GateInput): RelatedTest | undefined {
  return tests.find(({ linked, changed }) => linked && changed);
}
