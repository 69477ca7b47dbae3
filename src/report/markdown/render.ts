// The report as Markdown: the pull-request comment, the check summary, the job summary and `markdown-file`.
import { acceptedFindings } from "../../model/findings.js";
import type { Result, Verdict } from "../../model/result.js";
import { listOf, plural, shortSha } from "../../util/text.js";
import { describeProgress, type Progress } from "../findings/progress.js";
import { type AcceptBy, describeHowToAccept } from "../wording/finding.js";
import { byVerdict, labelledHeadline, labelName, needsAttention, toneOf, VERDICT_ICONS } from "../wording/headline.js";
import { code, joined, type Phrase, say } from "../wording/phrase.js";
import { describeBlocking, describeFigures, describeInputs, describeWeakening } from "../wording/run.js";
import { summariseTestCases } from "../wording/test-cases.js";
import { type Group, groupsOf, type Noun } from "./groups.js";
import { type Links, toMarkdown } from "./text.js";

export type { Links };

export interface MarkdownOptions {
  links?: Links;
  /** The text never exceeds this many bytes of UTF-8. */
  maxBytes?: number;
  /** Where long lists, and the rows that do not fit, can be read. */
  fullReportUrl?: string;
  /** Unset where there is no way to accept a finding. */
  acceptBy?: AcceptBy;
  progress?: Progress;
}

export interface SectionVerdict extends Pick<Result, "label" | "verdict" | "passed"> {
  /** It reports on an older commit. */
  outdated?: boolean;
}

const MAX_NAMES = 3;

export function renderMarkdown(result: Result, options: MarkdownOptions = {}): string {
  const { links, fullReportUrl, maxBytes = Number.POSITIVE_INFINITY } = options;
  const groups = groupsOf(
    result,
    (phrase) => toMarkdown(phrase, links, fullReportUrl),
    options.progress?.newIds ?? new Set(),
  );
  const rows = groups.reduce((sum, group) => sum + group.size, 0);
  const fits = (text: string): boolean => Buffer.byteLength(text) <= maxBytes;
  const whole = layOut(result, groups, rows, options);
  if (fits(whole)) return whole;
  // With no fuller report to point to, the links give way before any row does.
  if (links && !fullReportUrl) return renderMarkdown(result, { ...options, links: undefined });

  let best: string | undefined;
  for (let low = 0, high = rows - 1; low <= high; ) {
    const kept = (low + high) >> 1;
    const text = layOut(result, groups, kept, options);
    if (fits(text)) [best, low] = [text, kept + 1];
    else high = kept - 1;
  }
  const heading = headingOf(result);
  const cut = `${heading}\n\n${plural(rows, "row")} left out to fit. ${pointerTo(fullReportUrl)}\n`;
  return best ?? [cut, heading, VERDICT_ICONS[toneOf(result)]].find(fits) ?? "";
}

/** The report with only its `kept` most important rows. */
function layOut(result: Result, groups: readonly Group[], kept: number, options: MarkdownOptions): string {
  const { fullReportUrl, acceptBy } = options;
  let room = kept;
  const dropped = new Map<Noun, number>();
  const shown = groups.flatMap((group) => {
    const size = Math.min(group.size, room);
    room -= size;
    if (size < group.size) dropped.set(group.noun, (dropped.get(group.noun) ?? 0) + group.size - size);
    return size > 0 ? [{ ...group, size }] : [];
  });
  const at = (position: Group["position"]): Group[] => shown.filter((group) => group.position === position);
  const body = ({ write, size }: Group): string => write(size);
  const more = ({ size, noun }: Group): string => plural(size, `more ${noun[0]}`, `more ${noun[1]}`);
  const counts = at("details").map(({ size, noun }) => plural(size, ...noun));

  const blocks = [
    headingOf(result),
    ...openingOf(result, options.progress),
    ...at("open").map(body),
    ...at("overflow").map((group) => fold(more(group), [body(group)])),
    ...(dropped.size > 0 ? [omission(dropped, fullReportUrl)] : []),
    ...(acceptBy && !result.passed ? [toMarkdown(describeHowToAccept(acceptBy))] : []),
    fold(`Details from testwarden${counts.length > 0 ? `: ${counts.join(", ")}` : ""}`, [
      ...at("details").map(body),
      toMarkdown(describeInputs(result), undefined, fullReportUrl),
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** The lines between the headline and the findings. A passing report has just one. */
function openingOf(result: Result, progress: Progress | undefined): string[] {
  const [testCases, accepted] = [summariseTestCases(result), acceptedFindings(result).length];
  const figures = joined([describeFigures(result), testCases === null ? null : say`${testCases}`], " · ");
  const since = progress ? describeProgress(progress) : null;
  if (!needsAttention(result)) return [toMarkdown(joined([figures, since], " · "))];

  const standing = joined([since, accepted > 0 ? say`${plural(accepted, "finding")} accepted` : null], " · ");
  const lines = [describeWeakening(result) ?? [], figures, standing].map((phrase) => toMarkdown(phrase));
  const blocking = describeBlocking(result);
  return [...lines.filter(Boolean), ...(blocking ? [`> ${toMarkdown(blocking)}`] : [])];
}

function headingOf(result: Result): string {
  return `### ${VERDICT_ICONS[toneOf(result)]} ${toMarkdown(labelledHeadline(result))}`;
}

function fold(summary: string, blocks: readonly string[]): string {
  return `<details><summary>${summary}</summary>\n\n${blocks.join("\n\n")}\n\n</details>`;
}

function omission(dropped: ReadonlyMap<Noun, number>, fullReportUrl: string | undefined): string {
  const counts = [...dropped].map(([noun, count]) => plural(count, ...noun));
  return `Left out to fit: ${listOf(counts, counts.length)}. ${pointerTo(fullReportUrl)}`;
}

function pointerTo(fullReportUrl: string | undefined): string {
  if (!fullReportUrl) return "The JSON report has everything.";
  return `See ${toMarkdown([{ text: "the full report", leadsToRest: true }], undefined, fullReportUrl)}.`;
}

/** The headline over a comment that several labelled runs share. */
export function renderOverallHeadline(sections: readonly SectionVerdict[]): string {
  const toned = sections.map((section) => ({ ...section, verdict: toneOf(section) })).sort(byVerdict);
  const tone: Verdict = toned[0]?.verdict ?? "skip";
  const worst = toned.filter(({ verdict }) => verdict === tone);
  const share = `${worst.length} of ${plural(sections.length, "report")}`;
  const title = {
    fail: say`${share} failed: ${namesOf(worst)}`,
    warning: say`${share} ${worst.length === 1 ? "needs" : "need"} a look: ${namesOf(worst)}`,
    pass: say`${sections.length === 2 ? "Both reports" : `All ${plural(sections.length, "report")}`} passed`,
    skip: say`No report has anything to judge`,
  }[tone];
  const outdated = sections.filter((section) => section.outdated);
  const age = outdated.length > 0 ? `\n\n⏳ From an older commit: ${toMarkdown(namesOf(outdated))}` : "";
  return `## ${VERDICT_ICONS[tone]} ${toMarkdown(title)}${age}`;
}

function namesOf(sections: readonly SectionVerdict[]): Phrase {
  const names = sections.map(({ label }) => (label === null ? say`the unlabelled one` : labelName(label)));
  return joined(names.length > MAX_NAMES ? [...names.slice(0, MAX_NAMES), say`…`] : names, ", ");
}

/** Goes above a section whose run has not yet reported on the newest commit. */
export function renderOutdatedNote(commit: string): string {
  return `> ⏳ ${toMarkdown(say`The report below is from an older commit, ${code(shortSha(commit))}.`)}`;
}
