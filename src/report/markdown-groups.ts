// The body of the Markdown report as groups of rows, so that rows can be dropped without breaking the markup.
import type { FileResult, Result } from "../result.js";
import { describeContext, describeMisses, describeName, describeNextStep, describeOpinions } from "./describe-file.js";
import { describeCheck, describeLoss, describeLossTotal, describeNotice, describeSuite } from "./describe-run.js";
import { type Links, toMarkdown } from "./markdown-text.js";
import { joined, type Phrase, prose } from "./phrase.js";
import { byVerdict, needsAttention, VERDICT_ICONS, worstFirst } from "./verdicts.js";

export interface Group {
  /** What a row is, for counting: one and many. */
  noun: [string, string];
  /** In sight, in a fold of its own, or in the last fold with all else that is fine. */
  position: "open" | "overflow" | "details";
  /** Goes above the rows. */
  head: string;
  /** Each ends its own line or paragraph. */
  rows: string[];
}

/** More than this in sight, and nobody reads on. */
const OPEN_FILES = 8;
const OPEN_OTHERS = 5;
const MISSES_IN_SIGHT = 5;
const MISSES_IN_TABLE = 3;

const FILE_TABLE = "| | File | What was found |\n|---|---|---|\n";

/** The groups in the order in which they are shown, which is also the order of their importance. */
export function groupsOf(result: Result, links?: Links): Group[] {
  const text = (phrase: Phrase): string => toMarkdown(phrase, links);
  const items = (phrases: Phrase[]): string[] => phrases.map((phrase) => `- ${text(phrase)}\n`);
  const paragraph = (icon: string, phrase: Phrase): string => `${icon} ${text(phrase)}\n\n`;
  const group = (position: Group["position"], noun: Group["noun"], rows: string[], head = ""): Group => {
    return { position, noun, head, rows };
  };

  const files = worstFirst(result.files);
  const wanting = files.filter(needsAttention);
  const blocks = wanting.slice(0, OPEN_FILES).map((file) => fileBlock(file, result, text));
  const table = (some: FileResult[]): string[] => some.map((file) => fileRow(file, result, text));
  const checks = result.checks.toSorted(byVerdict).map((check) => {
    return { verdict: check.verdict, row: paragraph(VERDICT_ICONS[check.verdict], describeCheck(check)) };
  });
  const problems = checks.filter(needsAttention).map(({ row }) => row);
  const fineChecks = checks.slice(problems.length).map(({ row }) => row);
  const notices = (level: string): Phrase[] => result.notices.filter((n) => n.level === level).map(describeNotice);
  const warnings = notices("warning").map((notice) => paragraph(VERDICT_ICONS.warning, notice));
  const losses = items(result.lostCoverage.toSorted((a, b) => b.lines.length - a.lines.length).map(describeLoss));
  const suites = items(result.suites.map((suite) => describeSuite(suite, result)));

  const openChecks = group("open", NOUNS.problem, problems.slice(0, OPEN_OTHERS));
  const openFiles = group("open", NOUNS.wanting, blocks);
  // A failed check must not sit under files that only warn.
  const checksLead = checks[0]?.verdict === "fail" && wanting[0]?.verdict !== "fail";
  return [
    ...(checksLead ? [openChecks, openFiles] : [openFiles, openChecks]),
    group("open", NOUNS.warning, warnings.slice(0, OPEN_OTHERS)),
    group("open", NOUNS.loss, losses.slice(0, OPEN_OTHERS), `📉 ${describeLossTotal(result)}:\n`),
    group("overflow", NOUNS.wanting, table(wanting.slice(OPEN_FILES)), FILE_TABLE),
    group("overflow", NOUNS.problem, problems.slice(OPEN_OTHERS)),
    group("overflow", NOUNS.warning, warnings.slice(OPEN_OTHERS)),
    group("overflow", NOUNS.loss, losses.slice(OPEN_OTHERS)),
    group("details", ["suite", "suites"], suites, "Coverage by suite:\n"),
    group("details", ["check", "checks"], fineChecks),
    group("details", ["note", "notes"], items(notices("info")), "Notes:\n"),
    group("details", wanting.length > 0 ? NOUNS.other : NOUNS.file, table(files.slice(wanting.length)), FILE_TABLE),
  ];
}

const NOUNS = {
  wanting: ["file to test", "files to test"],
  problem: ["check to look at", "checks to look at"],
  warning: ["warning", "warnings"],
  loss: ["file that lost coverage", "files that lost coverage"],
  other: ["other file", "other files"],
  file: ["file", "files"],
} satisfies Record<string, Group["noun"]>;

type Text = (phrase: Phrase) => string;

/** The file and the reason, then what is missing, and last what to do. */
function fileBlock(file: FileResult, result: Result, text: Text): string {
  const context = describeContext(file, result);
  const nextStep = describeNextStep(file);
  const points = [...describeMisses(file, MISSES_IN_SIGHT), ...describeOpinions(file)].map(text);
  if (nextStep) points.push(`👉 ${text(nextStep)}`);
  const title = `${VERDICT_ICONS[file.verdict]} **${text(describeName(file))}**`;
  const aside = context.length > 0 ? ` <sub>${text(context)}</sub>` : "";
  return `${title}${aside}<br>${text(prose(file.reason))}\n${points.map((point) => `- ${point}\n`).join("")}\n`;
}

function fileRow(file: FileResult, result: Result, text: Text): string {
  const context = describeContext(file, result);
  const findings = [prose(file.reason), ...describeMisses(file, MISSES_IN_TABLE), ...describeOpinions(file)];
  const found = text(joined([...findings, describeNextStep(file)], " "));
  const aside = context.length > 0 ? `<br><sub>${text(context)}</sub>` : "";
  return `| ${VERDICT_ICONS[file.verdict]} | ${text(describeName(file))}${aside} | ${found} |\n`;
}
