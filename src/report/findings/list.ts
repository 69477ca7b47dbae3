// The one list of findings that every view shows: the reasons for each file's verdict, and failing or warning checks.
import { createIdentifier, type Identify } from "../../gates/findings/ids.js";
import { WEAKENING_CHECKS } from "../../gates/tests/checks.js";
import type { Check, Finding, NamedRange, Result } from "../../model/result.js";
import { byVerdict, needsAttention } from "../wording/headline.js";
import { type Draft, draftFindingsOn, type FindingOptions } from "./on-file.js";

export interface FindingSources {
  options: FindingOptions;
  /** By path. */
  changedFunctions: ReadonlyMap<string, readonly NamedRange[]>;
  identify: Identify;
}

/**
 * The order within one verdict. Broken or weakened tests may cause all the rest, and what a run shows outranks a guess.
 */
const KINDS_BY_IMPORTANCE = [
  ["failed-tests"],
  WEAKENING_CHECKS.filter((name) => name !== "ineffective-test"),
  ["uncovered"],
  ["survivor"],
  ["unnoticed"],
  ["ineffective-test"],
  ["no-tests"],
];

export function withFindings(result: Result, { options, changedFunctions, identify }: FindingSources): Result {
  const drafts = [
    ...result.files.flatMap((file) => draftFindingsOn(file, changedFunctions.get(file.path) ?? [], options)),
    ...result.checks.filter(needsAttention).map(draftCheck),
  ];
  const ranked = drafts.map(({ mutant, weight, ...fields }) => ({
    finding: { id: identify(fields, mutant), ...fields, accepted: null },
    weight,
  }));
  ranked.sort(
    (a, b) => byVerdict(a.finding, b.finding) || rankOfKind(a.finding) - rankOfKind(b.finding) || b.weight - a.weight,
  );
  return { ...result, findings: ranked.map(({ finding }) => finding) };
}

/** For a report that an earlier release saved. Neither its options nor its code are at hand. */
export function withDerivedFindings(result: Result): Result {
  if (result.findings) return result;
  return withFindings(result, {
    options: { mutation: "warn", revertVerdict: "warn", requireTestChange: "off" },
    changedFunctions: new Map(),
    identify: createIdentifier([], [], { read: () => null }),
  });
}

function draftCheck({ name, verdict, reason, path, line }: Check): Draft {
  const place = { path: path ?? null, line: line ?? null, ranges: [], function: null };
  return { kind: name, verdict, ...place, message: reason, weight: 0 };
}

function rankOfKind({ kind }: Finding): number {
  const rank = KINDS_BY_IMPORTANCE.findIndex((kinds) => kinds.includes(kind));
  return rank < 0 ? KINDS_BY_IMPORTANCE.length : rank;
}
