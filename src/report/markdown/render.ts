// The report as Markdown: the pull-request comment, the check summary, the job summary and `markdown-file`.
import type { Result, Verdict } from "../../model/result.js";
import { listOf, plural, shortSha } from "../../util/text.js";
import { byVerdict, labelledHeadline, labelName, toneOf, VERDICT_ICONS } from "../wording/headline.js";
import { code, joined, type Phrase, say } from "../wording/phrase.js";
import { describeBlocking, describeFigures, describeInputs, describeWeakening } from "../wording/run.js";
import { type Group, groupsOf, type Noun } from "./groups.js";
import { type Links, toMarkdown } from "./text.js";

export type { Links };

export interface MarkdownOptions {
  links?: Links;
  /** The text never exceeds this many bytes of UTF-8. */
  maxBytes?: number;
  /** Where the rows that do not fit can be read. */
  fullReportUrl?: string;
}

export interface SectionVerdict extends Pick<Result, "label" | "verdict" | "passed"> {
  /** It reports on an older commit. */
  outdated?: boolean;
}

const MAX_NAMES = 3;

export function renderMarkdown(result: Result, options: MarkdownOptions = {}): string {
  const groups = groupsOf(result, options.links);
  const rows = groups.reduce((sum, group) => sum + group.rows.length, 0);
  const fits = (text: string): boolean => Buffer.byteLength(text) <= (options.maxBytes ?? Number.POSITIVE_INFINITY);
  const whole = layOut(result, groups, rows, options);
  if (fits(whole)) return whole;

  let best: string | undefined;
  for (let low = 0, high = rows - 1; low <= high; ) {
    const kept = (low + high) >> 1;
    const text = layOut(result, groups, kept, options);
    if (fits(text)) [best, low] = [text, kept + 1];
    else high = kept - 1;
  }
  const heading = headingOf(result);
  const bare = [`${heading}\n\n${plural(rows, "row")} left out to fit.\n`, heading, VERDICT_ICONS[toneOf(result)]];
  return best ?? bare.find(fits) ?? "";
}

/** The report with only its `kept` most important rows. */
function layOut(result: Result, groups: readonly Group[], kept: number, options: MarkdownOptions): string {
  let room = kept;
  const dropped = new Map<Noun, number>();
  const shown = groups.flatMap((group) => {
    const rows = group.rows.slice(0, room);
    room -= rows.length;
    const cut = group.rows.length - rows.length;
    if (cut > 0) dropped.set(group.noun, (dropped.get(group.noun) ?? 0) + cut);
    return rows.length > 0 ? [{ ...group, rows }] : [];
  });
  const at = (position: Group["position"]): Group[] => shown.filter((group) => group.position === position);
  const body = ({ head = "", rows }: Group): string => `${head}${rows.join("")}`.trimEnd();
  const more = ({ rows, noun }: Group): string => plural(rows.length, `more ${noun[0]}`, `more ${noun[1]}`);
  const counts = at("details").map(({ rows, noun }) => plural(rows.length, ...noun));
  const [blocking, weakening] = [describeBlocking(result), describeWeakening(result)];

  const blocks = [
    headingOf(result),
    ...(weakening ? [toMarkdown(weakening)] : []),
    toMarkdown(describeFigures(result)),
    ...(blocking ? [`> ${toMarkdown(blocking)}`] : []),
    ...at("open").map(body),
    ...at("overflow").map((group) => fold(more(group), [body(group)])),
    ...(dropped.size > 0 ? [omission(dropped, options.fullReportUrl)] : []),
    fold(`Details from testwarden${counts.length > 0 ? `: ${counts.join(", ")}` : ""}`, [
      ...at("details").map(body),
      `<sub>${toMarkdown(describeInputs(result))}</sub>`,
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}

function headingOf(result: Result): string {
  return `### ${VERDICT_ICONS[toneOf(result)]} ${toMarkdown(labelledHeadline(result))}`;
}

function fold(summary: string, blocks: readonly string[]): string {
  return `<details><summary>${summary}</summary>\n\n${blocks.join("\n\n")}\n\n</details>`;
}

function omission(dropped: ReadonlyMap<Noun, number>, fullReportUrl: string | undefined): string {
  const counts = [...dropped].map(([noun, count]) => plural(count, ...noun));
  const sentence = `Left out to fit: ${listOf(counts, counts.length)}.`;
  if (!fullReportUrl) return sentence;
  const pointer = toMarkdown([{ text: "the full report", place: { path: "" } }], { lines: () => fullReportUrl });
  return `${sentence} See ${pointer}.`;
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
