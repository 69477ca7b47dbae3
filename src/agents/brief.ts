// A Result for a coding agent: the verdict, then what to do, worst first, within a budget.
import * as z from "zod";
import { isWhole } from "../library/agent/completeness.js";
import type { AgentAnswer, AgentCheck } from "../library/protocol.js";
import { InputError, messageOf } from "../model/errors.js";
import { isFileFinding, openFindings } from "../model/findings.js";
import { formatRange } from "../model/ranges.js";
import type { FileResult, Finding, Notice, Result } from "../model/result.js";
import { verdictSchema } from "../model/result-schema.js";
import { worstOf } from "../model/verdict.js";
import { blocksOf } from "../report/findings/blocks.js";
import { describeOpinions } from "../report/wording/file.js";
import { byVerdict, headlineOf } from "../report/wording/headline.js";
import { survivorsOf } from "../report/wording/mutants.js";
import { joined, type Phrase, plainText, prose } from "../report/wording/phrase.js";
import { describeFigures, describeNotices, located } from "../report/wording/run.js";
import { logSafe } from "../util/terminal.js";
import { clip, plural } from "../util/text.js";
import { describeOpen, withoutTimeouts } from "./open-work.js";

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
    .object({
      original: z.string(),
      replacement: z.string(),
      cause: z
        .enum(["missing-input", "missing-assertion"])
        .optional()
        .describe("No test gives the code an input that tells the two apart; or one does, and checks too little."),
    })
    .optional()
    .describe("A mistake that no test catches."),
  testFile: testFileSchema.optional(),
});

const fixedSchema = taskSchema.pick({ problem: true, check: true, path: true, function: true });

export const briefSchema = z.object({
  verdict: verdictSchema,
  passed: z.boolean().describe("False if the change would be blocked, or if the check is not complete."),
  complete: z.boolean().describe("False if only a part of the change was judged."),
  summary: z.string(),
  open: z.array(z.string()).describe("If it is not complete: what has no answer yet, and how to get one."),
  fixed: z.array(fixedSchema).describe("The first few of the earlier tasks that are now shown to be done."),
  fixedCount: z.number(),
  tasks: z.array(taskSchema).describe("What to do, worst first."),
  omitted: z.number().describe("How many more tasks were cut to keep this short. They appear as these get done."),
  changedExpectations: z
    .array(z.string())
    .describe("Old tests whose expected values the change edits. Make sure that each is meant, and tell the person."),
  notes: z.array(z.string()),
});

export type Brief = z.output<typeof briefSchema>;
type Task = Brief["tasks"][number];

const MAX_TEXT = 400;
const MAX_CODE = 120;
const MAX_RANGES = 12;
const MAX_NOTES = 3;
/** Of a brief's bytes, for each of its lesser lists. The tasks get what is left. */
const SHARE_FOR_LIST = 1 / 6;

const NOTHING_YET: Brief = {
  verdict: "warning",
  passed: false,
  complete: false,
  summary: "The check is still running, and has nothing new to tell yet.",
  open: ["Call `check_change` again to wait for it. An edit makes it start again."],
  fixed: [],
  fixedCount: 0,
  tasks: [],
  omitted: 0,
  changedExpectations: [],
  notes: [],
};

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

/** @param maxBytes For its lists together. */
export function briefOf(answer: AgentAnswer, maxBytes: number): Brief {
  if (!answer) return NOTHING_YET;
  const result = answer.isOutOfTime ? withoutTimeouts(answer.result) : answer.result;
  const complete = isWhole(answer);
  const lists = {
    open: describeOpen(answer).map((sentence) => oneLine(sentence)),
    fixed: fitting(answer.fixed.map(fixedOf), maxBytes * SHARE_FOR_LIST),
    changedExpectations: describeExpectations(result, maxBytes * SHARE_FOR_LIST),
    notes: notesOf({ ...answer, result }),
  };
  // Every file gets its first task before any gets a second.
  const all = blocksOf(openFindings(result), result.files)
    .map(({ file, findings }) => findings.map((finding) => taskOf(finding, file)))
    .flatMap((tasks) => tasks.map((task, turn) => ({ task, turn })))
    .sort((a, b) => byVerdict(a.task, b.task) || a.turn - b.turn)
    .map(({ task }) => task);
  const tasks = fitting(all, Math.max(maxBytes / 2, maxBytes - Buffer.byteLength(JSON.stringify(lists))));
  const headline = complete || all.length > 0 ? headlineOf(result) : "No finding so far";
  const hasFigures = complete || result.files.length > 0;
  return {
    verdict: complete ? result.verdict : worstOf([result.verdict, "warning"]),
    passed: result.passed && complete,
    complete,
    summary: hasFigures ? `${headline}. ${words(describeFigures(result))}.` : `${headline}.`,
    tasks,
    omitted: all.length - tasks.length,
    fixedCount: answer.fixed.length,
    ...lists,
  };
}

const isExpectation = ({ id }: Notice): boolean => id === "changed-expectation";

function describeExpectations({ notices }: Result, maxBytes: number): string[] {
  const all = notices.filter(isExpectation).map((notice) => words(located(notice.message, notice)));
  const shown = fitting(all, maxBytes);
  return shown.length < all.length ? [...shown, "There are more. `testwarden check` lists them."] : shown;
}

function notesOf({ result, hasOlderReports }: AgentCheck): string[] {
  // An agent may go on editing during a check, so it must hear of this one even where the person asked for it.
  const inPlace = result.notices.filter(({ id }) => id === "tests-in-place");
  const notices = result.notices.filter((notice) => !isExpectation(notice) && !inPlace.includes(notice));
  return [
    ...inPlace.map(({ message }) => `${oneLine(message)} Do not read, edit or commit files while a check runs.`),
    ...describeNotices({ ...result, notices }, "warning")
      .slice(0, MAX_NOTES)
      .map(words),
    ...(hasOlderReports ? ["Only tests were added, so the coverage figures are those of the last full run."] : []),
  ];
}

function fixedOf(finding: Finding): Brief["fixed"][number] {
  const { problem, path, function: name } = taskOf(finding, undefined);
  return { problem, path, function: name, check: isFileFinding(finding) ? undefined : finding.kind };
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
    mutant: mutant && {
      original: clip(mutant.original, MAX_CODE),
      replacement: clip(mutant.replacement, MAX_CODE),
      cause: mutant.cause ?? undefined,
    },
    testFile: file?.suggestedTest,
  };
}

export function describeTestFile(file: z.output<typeof testFileSchema> | undefined): string {
  return file ? `${file.exists ? "Extend" : "Create"} ${file.path}` : "";
}

export function renderBrief(brief: Brief): string {
  const { verdict, complete, summary, tasks, omitted, open, fixed, fixedCount, changedExpectations, notes } = brief;
  const items = tasks.map(({ path, lines, problem, testFile }, index) => {
    const place = path ? `${path}${lines ? `:${Number.parseInt(lines, 10)}` : ""}: ` : "";
    return `${index + 1}. ${place}${problem} ${describeTestFile(testFile)}`;
  });
  return [
    `Verdict${complete ? "" : " so far"}: ${verdict}. ${summary}`,
    ...items,
    omitted > 0 && `${plural(omitted, "more task was", "more tasks were")} cut. Check again once these are done.`,
    ...open.map((sentence) => `Open: ${sentence}`),
    ...fixed.map(({ path, problem }) => `Fixed${path ? ` in ${path}` : ""}, and no longer true: ${problem}`),
    fixedCount > fixed.length && `${plural(fixedCount - fixed.length, "more finding is", "more findings are")} fixed.`,
    changedExpectations.length > 0 &&
      "This change edits what old tests expect. Make sure that each is meant, and tell the person:",
    ...changedExpectations.map((sentence) => `- ${sentence}`),
    ...notes.map((note) => `Note: ${note}`),
  ]
    .flatMap((line) => (line ? logSafe(line).trimEnd() : []))
    .join("\n");
}

export function renderError(error: unknown): string {
  if (!(error instanceof InputError)) return `This is a fault in testwarden: ${oneLine(messageOf(error))}`;
  return [
    `${oneLine(error.message, 2 * MAX_TEXT)} (${error.id})`,
    ...error.output.map((line) => `| ${oneLine(line, 200)}`),
  ].join("\n");
}
