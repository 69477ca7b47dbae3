// The body of the Markdown report as groups of rows, so that rows can be dropped without breaking the markup.
import { acceptedFindings, openFindings } from "../../model/findings.js";
import type { Finding, Notice, Result } from "../../model/result.js";
import { describeAccepted } from "../wording/finding.js";
import { needsAttention, VERDICT_ICONS, worstFirst } from "../wording/headline.js";
import { describeMetrics } from "../wording/metrics.js";
import type { Phrase } from "../wording/phrase.js";
import {
  describeLosses,
  describeLossTotal,
  describeNotices,
  describeNotJudged,
  describeOtherChecks,
  describeSuite,
} from "../wording/run.js";
import { describeTestCases } from "../wording/test-cases.js";
import { FindingsWriter } from "./findings.js";

/** What a row is, for counting. */
export type Noun = [one: string, many: string];

export interface Group {
  /** In sight, in a fold of its own, or in the last fold with all else that is fine. */
  position: "open" | "overflow" | "details";
  noun: Noun;
  /** How many rows it has. */
  size: number;
  /** Its first rows. */
  write(count: number): string;
}

/** How many of each are in sight. With more, nobody reads on. */
const OPEN = { findings: 10, others: 5 };

const FILE_TABLE = "| | File | What was found |\n|:-|:-|:-|\n";

const NOUNS = {
  finding: ["finding", "findings"],
  accepted: ["accepted finding", "accepted findings"],
  test: ["test", "tests"],
  notJudged: ["file not judged", "files not judged"],
  loss: ["file that lost coverage", "files that lost coverage"],
  metric: ["metric", "metrics"],
  suite: ["suite", "suites"],
  check: ["check", "checks"],
  note: ["note", "notes"],
  otherFile: ["other file", "other files"],
  file: ["file", "files"],
} satisfies Record<string, Noun>;

/**
 * The groups in the order of their importance.
 * @param newIds The findings that the last push brought.
 */
export function groupsOf(result: Result, text: (phrase: Phrase) => string, newIds: ReadonlySet<string>): Group[] {
  const writer = new FindingsWriter(result, text, newIds);
  const item = (phrase: Phrase): string => `- ${text(phrase)}\n`;
  const findingGroup = (position: Group["position"], some: Finding[]): Group => ({
    position,
    noun: NOUNS.finding,
    size: some.length,
    write: (count) => writer.writeBlocks(some.slice(0, count)),
  });
  const notes = (level: Notice["level"]): string[] =>
    describeNotices(result, level).map((note) => `ℹ️ ${text(note)}\n\n`);

  const findings = openFindings(result);
  const prominent = notes("warning");
  const losses = describeLosses(result).map(item);
  const suites = result.suites.map((suite) => item(describeSuite(suite, result)));
  const checks = describeOtherChecks(result).map(
    ({ verdict, phrase }) => `${VERDICT_ICONS[verdict]} ${text(phrase)}\n\n`,
  );
  const fine = worstFirst(result.files.filter((file) => !needsAttention(file))).map((file) => writer.writeRow(file));
  return [
    findingGroup("open", findings.slice(0, OPEN.findings)),
    group("open", NOUNS.note, prominent.slice(0, OPEN.others)),
    group("open", NOUNS.loss, losses.slice(0, OPEN.others), `📉 ${describeLossTotal(result)}:\n`),
    group("details", NOUNS.accepted, acceptedFindings(result).map(describeAccepted).map(item), "Accepted:\n"),
    findingGroup("overflow", findings.slice(OPEN.findings)),
    group("overflow", NOUNS.note, prominent.slice(OPEN.others)),
    group("overflow", NOUNS.loss, losses.slice(OPEN.others)),
    group("details", NOUNS.test, describeTestCases(result).map(item), "New and edited tests:\n"),
    group("details", NOUNS.metric, describeMetrics(result, "asked").map(item), "Metrics:\n"),
    group("details", NOUNS.suite, suites, "Coverage by suite:\n"),
    group("details", NOUNS.check, checks),
    group("details", NOUNS.note, notes("info")),
    group("details", fine.length < result.files.length ? NOUNS.otherFile : NOUNS.file, fine, FILE_TABLE),
    group("details", NOUNS.notJudged, describeNotJudged(result).map(item), "Not judged:\n"),
  ];
}

/** @param rows Each ends its own line or paragraph. @param head Goes above them. */
function group(position: Group["position"], noun: Noun, rows: readonly string[], head = ""): Group {
  return { position, noun, size: rows.length, write: (count) => `${head}${rows.slice(0, count).join("")}`.trimEnd() };
}
