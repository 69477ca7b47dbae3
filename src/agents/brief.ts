// A Result for a coding agent: the verdict, then what to do, worst first, within a budget.
import * as z from "zod";
import { InputError, messageOf } from "../model/errors.js";
import { openFindings } from "../model/findings.js";
import { formatRange } from "../model/ranges.js";
import type { FileResult, Finding, Result } from "../model/result.js";
import { verdictSchema } from "../model/result-schema.js";
import { blocksOf } from "../report/findings/blocks.js";
import { describeOpinions } from "../report/wording/file.js";
import { byVerdict, headlineOf } from "../report/wording/headline.js";
import { survivorsOf } from "../report/wording/mutants.js";
import { joined, type Phrase, plainText, prose } from "../report/wording/phrase.js";
import { describeFigures, describeNotices } from "../report/wording/run.js";
import { logSafe } from "../util/terminal.js";
import { clip, plural } from "../util/text.js";

export const testFileSchema = z
  .object({ path: z.string(), exists: z.boolean() })
  .nullable()
  .describe("The test file to extend, or to create if it does not exist.");

const taskSchema = z.object({
  verdict: verdictSchema,
  problem: z.string(),
  check: z.string().optional().describe("For a finding on the change as a whole, the name of its check."),
  path: z.string().optional(),
  lines: z.string().optional(),
  function: z.string().optional(),
  mutant: z
    .object({ original: z.string(), replacement: z.string() })
    .optional()
    .describe("A mistake that no test catches."),
  testFile: testFileSchema.optional(),
});

export const briefSchema = z.object({
  verdict: verdictSchema,
  passed: z.boolean().describe("False if the change would be blocked."),
  summary: z.string(),
  tasks: z.array(taskSchema).describe("What to do, worst first."),
  omitted: z.number().describe("How many more tasks were cut to keep this short. They appear as these get done."),
  notes: z.array(z.string()),
});

export type Brief = z.output<typeof briefSchema>;
type Task = Brief["tasks"][number];

const MAX_TEXT = 400;
const MAX_CODE = 120;
const MAX_RANGES = 12;
const MAX_NOTES = 3;

export const oneLine = (text: string, max = MAX_TEXT): string => clip(logSafe(text), max);

const words = (phrase: Phrase): string => oneLine(plainText(phrase));

/** The first items whose JSON fits. */
export function fitting<Item>(items: readonly Item[], maxBytes: number): Item[] {
  let left = maxBytes;
  const end = items.findIndex((item) => {
    left -= Buffer.byteLength(JSON.stringify(item));
    return left < 0;
  });
  return items.slice(0, end < 0 ? items.length : end);
}

/** @param maxBytes For the tasks. */
export function briefOf(result: Result, maxBytes: number): Brief {
  // Every file gets its first task before any gets a second.
  const all = blocksOf(openFindings(result), result.files)
    .map(({ file, findings }) => findings.map((finding) => taskOf(finding, file)))
    .flatMap((tasks) => tasks.map((task, turn) => ({ task, turn })))
    .sort((a, b) => byVerdict(a.task, b.task) || a.turn - b.turn)
    .map(({ task }) => task);
  const tasks = fitting(all, maxBytes);
  return {
    verdict: result.verdict,
    passed: result.passed,
    summary: `${headlineOf(result)}. ${words(describeFigures(result))}.`,
    tasks,
    omitted: all.length - tasks.length,
    notes: describeNotices(result, "warning").slice(0, MAX_NOTES).map(words),
  };
}

/** A task has no id, since an agent may not accept a finding. */
function taskOf(finding: Finding, file: FileResult | undefined): Task {
  const { kind, verdict, path, line, ranges, message } = finding;
  const opinions = file && ranges.length === 0 ? describeOpinions(file, [finding]) : [];
  const mutant = file && kind === "survivor" ? survivorsOf(file).find((each) => each.line === line) : undefined;
  return {
    verdict,
    problem: words(joined([prose(message), ...opinions], " ")),
    check: file ? undefined : kind,
    path: path ?? undefined,
    lines: ranges.slice(0, MAX_RANGES).map(formatRange).join(", ") || line?.toString(),
    function: clip(finding.function ?? "", MAX_CODE) || undefined,
    mutant: mutant && { original: clip(mutant.original, MAX_CODE), replacement: clip(mutant.replacement, MAX_CODE) },
    testFile: file?.suggestedTest,
  };
}

export function describeTestFile(file: z.output<typeof testFileSchema> | undefined): string {
  return file ? `${file.exists ? "Extend" : "Create"} ${file.path}` : "";
}

export function renderBrief({ verdict, summary, tasks, omitted, notes }: Brief): string {
  const items = tasks.map(({ path, lines, problem, testFile }, index) => {
    const place = path ? `${path}${lines ? `:${Number.parseInt(lines, 10)}` : ""}: ` : "";
    return logSafe(`${index + 1}. ${place}${problem} ${describeTestFile(testFile)}`).trimEnd();
  });
  const cut =
    omitted > 0 ? [`${plural(omitted, "more task was", "more tasks were")} cut. Check again once these are done.`] : [];
  return [`Verdict: ${verdict}. ${summary}`, ...items, ...cut, ...notes.map((note) => `Note: ${note}`)].join("\n");
}

export function renderError(error: unknown): string {
  if (!(error instanceof InputError)) return `This is a fault in testwarden: ${oneLine(messageOf(error))}`;
  return [
    `${oneLine(error.message, 2 * MAX_TEXT)} (${error.id})`,
    ...error.output.map((line) => `| ${oneLine(line, 200)}`),
  ].join("\n");
}
