// Compares the findings of two commits, to say which a push fixed and which are new.
import * as z from "zod";
import type { CheckName } from "../../model/checks.js";
import { isFileFinding, openFindings } from "../../model/findings.js";
import type { Finding } from "../../model/result.js";
import { groupBy } from "../../util/collections.js";
import { hashText } from "../../util/hash.js";
import { clip, formatCount, plural, shortSha } from "../../util/text.js";
import { code, joined, type Phrase, say } from "../wording/phrase.js";

/** What the comment remembers of a finding: its id, a digest of its place and, for the first few, a name to call it by. */
export const traceSchema = z.tuple([z.string(), z.string(), z.string().optional()]);

export type Trace = z.output<typeof traceSchema>;

export interface EarlierFindings {
  commit: string;
  findings: Trace[];
}

export interface Progress {
  since: string;
  gone: Trace[];
  /** This run lacks evidence, so what is gone may not be fixed. */
  isDoubtful: boolean;
  newIds: ReadonlySet<string>;
  stillOpen: number;
}

const MAX_NAMED_TRACES = 20;
const MAX_NAME_CHARACTERS = 40;
const MAX_NAMES_SHOWN = 3;

const LACK_OF_EVIDENCE: readonly string[] = [
  "failed-tests",
  "tests-unusable",
  "no-coverage",
  "report-skipped",
  "unreadable-source",
] satisfies CheckName[];

export function tracesOf(findings: readonly Finding[]): Trace[] {
  return findings.map((finding, index): Trace => {
    const name = finding.function ?? finding.path?.split("/").at(-1) ?? finding.kind;
    const trace: Trace = [finding.id, placeOf(finding)];
    return index < MAX_NAMED_TRACES ? [trace[0], trace[1], clip(name, MAX_NAME_CHARACTERS)] : trace;
  });
}

/** A function has one finding of each kind, apart from its survivors. A test file has one for each test. */
function placeOf({ kind, path, function: name, message }: Finding): string {
  const isOneOfMany = kind === "survivor" || (!isFileFinding({ kind }) && path !== null);
  return hashText(JSON.stringify([kind, path, name, isOneOfMany && message.replace(/\d/g, "")])).slice(0, 5);
}

/** An edit gives a finding a new id. If its place had a finding before, it is neither fixed nor new. */
export function compareFindings(earlier: EarlierFindings, findings: Finding[]): Progress {
  const [idsBefore, idsNow] = [new Set(earlier.findings.map(([id]) => id)), new Set(findings.map(({ id }) => id))];
  const vacated = groupBy(
    earlier.findings.filter(([id]) => !idsNow.has(id)),
    ([, place]) => place,
  );
  const added = findings.filter((finding) => !idsBefore.has(finding.id) && !vacated.get(placeOf(finding))?.shift());
  const newIds = new Set(openFindings({ findings: added }).map(({ id }) => id));
  return {
    since: earlier.commit,
    gone: [...vacated.values()].flat(),
    isDoubtful: findings.some(({ kind }) => LACK_OF_EVIDENCE.includes(kind)),
    newIds,
    stillOpen: openFindings({ findings }).length - newIds.size,
  };
}

/** Null if there is nothing to tell. */
export function describeProgress({ since, gone, isDoubtful, newIds, stillOpen }: Progress): Phrase | null {
  if (gone.length + newIds.size + stillOpen === 0) return null;
  const known = gone.flatMap(([, , name]) => name ?? []);
  const names = [...new Set(known)];
  const hasMore = names.length > MAX_NAMES_SHOWN || known.length < gone.length;
  const shown = joined([...names.slice(0, MAX_NAMES_SHOWN).map(code), hasMore ? say`…` : null], ", ");
  const count = gone.length > 0 ? plural(gone.length, "finding") : "no finding";
  const parts = [
    say`${count} ${isDoubtful && gone.length > 0 ? "no longer seen" : "fixed"}${names.length > 0 ? say` (${shown})` : ""}`,
    say`${newIds.size > 0 ? formatCount(newIds.size) : "none"} new`,
    stillOpen > 0 ? say`${formatCount(stillOpen)} still open` : null,
  ];
  return say`Since ${code(shortSha(since))}: ${joined(parts, ", ")}`;
}
