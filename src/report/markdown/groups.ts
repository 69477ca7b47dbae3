// The body of the Markdown report as groups of rows, so that rows can be dropped without breaking the markup.
import type { Check, FileResult, Notice, Result } from "../../model/result.js";
import {
  describeContext,
  describeMisses,
  describeName,
  describeNextStep,
  describeOpinions,
  describeReason,
} from "../wording/file.js";
import { byVerdict, needsAttention, VERDICT_ICONS, worstFirst } from "../wording/headline.js";
import { describeMetrics } from "../wording/metrics.js";
import { joined, type Phrase } from "../wording/phrase.js";
import {
  describeCheck,
  describeLosses,
  describeLossTotal,
  describeNotices,
  describeNotJudged,
  describeSuite,
} from "../wording/run.js";
import { type Links, toMarkdown } from "./text.js";

/** What a row is, for counting. */
export type Noun = [one: string, many: string];

export interface Group {
  /** In sight, in a fold of its own, or in the last fold with all else that is fine. */
  position: "open" | "overflow" | "details";
  noun: Noun;
  /** Each ends its own line or paragraph. */
  rows: string[];
  /** Goes above the rows. */
  head?: string;
}

type Text = (phrase: Phrase) => string;

/** How many of each are in sight. With more, nobody reads on. */
const OPEN = { files: 6, misses: 5, others: 5 };
const MISSES_IN_TABLE = 3;

const FILE_TABLE = "| | File | What was found |\n|:-|:-|:-|\n";

const NOUNS = {
  wanting: ["file to test", "files to test"],
  problem: ["check to look at", "checks to look at"],
  notJudged: ["file not judged", "files not judged"],
  loss: ["file that lost coverage", "files that lost coverage"],
  metric: ["metric", "metrics"],
  suite: ["suite", "suites"],
  check: ["check", "checks"],
  note: ["note", "notes"],
  otherFile: ["other file", "other files"],
  file: ["file", "files"],
} satisfies Record<string, Noun>;

/** The groups in the order in which they are shown, which is also the order of their importance. */
export function groupsOf(result: Result, links?: Links): Group[] {
  const text: Text = (phrase) => toMarkdown(phrase, links);
  const item = (phrase: Phrase): string => `- ${text(phrase)}\n`;
  const checkRow = (check: Check): string => `${VERDICT_ICONS[check.verdict]} ${text(describeCheck(check))}\n\n`;
  const block = (file: FileResult): string => fileBlock(file, result, text);
  const tableRow = (file: FileResult): string => fileRow(file, result, text);

  const files = worstFirst(result.files);
  const wanting = files.filter(needsAttention);
  const checks = result.checks.toSorted(byVerdict);
  const problems = checks.filter(needsAttention);
  const notes = (level: Notice["level"]): string[] =>
    describeNotices(result, level).map((note) => `ℹ️ ${text(note)}\n\n`);
  const prominent = notes("warning");
  const losses = describeLosses(result).map(item);
  const suites = result.suites.map((suite) => item(describeSuite(suite, result)));
  const fineFile = wanting.length > 0 ? NOUNS.otherFile : NOUNS.file;

  // Failures of both kinds come before any warning.
  const findings = ["fail", "warning"].flatMap((verdict) => {
    const has = (finding: FileResult | Check): boolean => finding.verdict === verdict;
    return [
      group("open", NOUNS.wanting, wanting.slice(0, OPEN.files).filter(has).map(block)),
      group("open", NOUNS.problem, problems.slice(0, OPEN.others).filter(has).map(checkRow)),
    ];
  });
  return [
    ...findings,
    group("open", NOUNS.note, prominent.slice(0, OPEN.others)),
    group("open", NOUNS.loss, losses.slice(0, OPEN.others), `📉 ${describeLossTotal(result)}:\n`),
    group("overflow", NOUNS.wanting, wanting.slice(OPEN.files).map(tableRow), FILE_TABLE),
    group("overflow", NOUNS.problem, problems.slice(OPEN.others).map(checkRow)),
    group("overflow", NOUNS.note, prominent.slice(OPEN.others)),
    group("overflow", NOUNS.loss, losses.slice(OPEN.others)),
    group("details", NOUNS.metric, describeMetrics(result).map(item), "Metrics:\n"),
    group("details", NOUNS.suite, suites, "Coverage by suite:\n"),
    group("details", NOUNS.check, checks.slice(problems.length).map(checkRow)),
    group("details", NOUNS.note, notes("info")),
    group("details", fineFile, files.slice(wanting.length).map(tableRow), FILE_TABLE),
    group("details", NOUNS.notJudged, describeNotJudged(result).map(item), "Not judged:\n"),
  ];
}

function group(position: Group["position"], noun: Noun, rows: string[], head?: string): Group {
  return { position, noun, rows, head };
}

/** One line with the file and what to do, and under it the grounds. */
function fileBlock(file: FileResult, result: Result, text: Text): string {
  const nextStep = describeNextStep(file);
  const title = `${VERDICT_ICONS[file.verdict]} **${text(describeName(file))}**`;
  const grounds = findingsOf(file, OPEN.misses).map(text).join("<br>");
  return `${title}${nextStep ? ` → ${text(nextStep)}` : ""}\n> ${grounds}${aside(file, result, text)}\n\n`;
}

function fileRow(file: FileResult, result: Result, text: Text): string {
  const found = text(joined([...findingsOf(file, MISSES_IN_TABLE), describeNextStep(file)], " "));
  return `| ${VERDICT_ICONS[file.verdict]} | ${text(describeName(file))} | ${found}${aside(file, result, text)} |\n`;
}

function findingsOf(file: FileResult, mostMisses: number): Phrase[] {
  const reason = describeReason(file);
  return [...(reason ? [reason] : []), ...describeMisses(file, mostMisses), ...describeOpinions(file)];
}

function aside(file: FileResult, result: Result, text: Text): string {
  const context = describeContext(file, result);
  return context.length > 0 ? `<br><sub>${text(context)}</sub>` : "";
}
