// Takes the findings that people have accepted out of the verdict.
import { acceptedFindings, findingsByFile, keyOfPlace, openFindings } from "../../model/findings.js";
import type { Check, FileResult, Finding, Notice, Result } from "../../model/result.js";
import { outcomeOf, worstOf } from "../../model/verdict.js";
import type { Options } from "../../options/schema.js";
import { groupBy } from "../../util/collections.js";
import { clip, codeList } from "../../util/text.js";

/** By the id of the finding. */
export type Acceptances = ReadonlyMap<string, NonNullable<Finding["accepted"]>>;

const MAX_ID_CHARACTERS = 20;
const ACCEPTED = "That is accepted.";

/** The ids that the `accept` option names. */
export function acceptancesIn(accept: readonly string[]): Acceptances {
  const ids = accept.flatMap((entry) => entry.toLowerCase().match(/[^\s`,;]+/g) ?? []);
  return new Map(ids.map((id) => [id, { by: null, reason: "" }]));
}

/** @param labels The pull request's. */
export function acceptFindings(
  result: Result,
  acceptances: Acceptances,
  { failOn, skipLabel }: Pick<Options, "failOn" | "skipLabel">,
  labels: readonly string[] = [],
): Result {
  if (acceptances.size === 0) return result;
  const findings = (result.findings ?? []).map((finding) => ({
    ...finding,
    accepted: acceptances.get(finding.id) ?? finding.accepted,
  }));
  const [open, accepted] = [openFindings({ findings }), acceptedFindings({ findings })];
  const acceptedIds = new Set(accepted.map(({ id }) => id));
  const findingsOn = findingsByFile(findings);
  const files = result.files.map((file) => judgeAgain(file, findingsOn(file.path)));
  const checks = passAcceptedChecks(result.checks, findings);
  const verdict = worstOf([...files, ...checks].map((each) => each.verdict));
  // If a result blocks despite `fail-on: never`, the change added that setting itself and it was overruled. Keep it so.
  const blocksAt = failOn === "never" && !result.passed ? "warning" : failOn;
  const outcome = outcomeOf(verdict, { failOn: blocksAt, skipLabel }, labels);
  const unknown = [...acceptances.keys()].filter((id) => !acceptedIds.has(id));
  return {
    ...result,
    ...outcome,
    verdict,
    findings: [...open, ...accepted],
    files,
    checks,
    notices: [
      ...result.notices,
      ...(unknown.length > 0 ? [unmatchedNotice(unknown, outcome.passed ? "info" : "warning")] : []),
    ],
  };
}

/** Makes accepted checks pass. Checks with the same name, place and verdict are paired with their findings in order. */
function passAcceptedChecks(checks: readonly Check[], findings: readonly Finding[]): Check[] {
  const waiting = groupBy(findings, ({ verdict, kind, path, line }) => verdict + keyOfPlace(kind, path, line));
  return checks.map((check) => {
    const finding = waiting.get(check.verdict + keyOfPlace(check.name, check.path, check.line))?.shift();
    return finding?.accepted ? { ...check, verdict: "pass", reason: `${check.reason} ${ACCEPTED}` } : check;
  });
}

function judgeAgain(file: FileResult, findings: Finding[]): FileResult {
  const open = openFindings({ findings });
  if (open.length === findings.length) return file;
  if (open.length > 0) return { ...file, verdict: worstOf(open.map(({ verdict }) => verdict)) };
  return { ...file, verdict: "pass", reason: `${file.reason} ${ACCEPTED}`, suggestedTest: null };
}

export function unmatchedNotice(ids: readonly string[], level: Notice["level"]): Notice {
  const names = codeList(
    ids.map((id) => clip(id, MAX_ID_CHARACTERS)),
    ids.length,
  );
  return {
    id: "accept-unmatched",
    level,
    message: `No finding of this report has the accepted id ${names}. A finding gets a new id when its code changes.`,
  };
}
