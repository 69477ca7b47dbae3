// The MCP server's tools. Each answers as data and as text, and a client may show the agent either one alone.
import * as z from "zod";
import type { Answers, Call } from "../../library/protocol.js";
import { InputError } from "../../model/errors.js";
import { formatPercent, percentOf } from "../../model/percent.js";
import type { FileTests, RankedFile } from "../../model/queries.js";
import { formatRange, toRanges } from "../../model/ranges.js";
import { logSafe } from "../../util/terminal.js";
import { listOf, plural } from "../../util/text.js";
import { briefOf, briefSchema, describeTestFile, fitting, oneLine, renderBrief, testFileSchema } from "../brief.js";

/** Runs a use case with the server's own flags, and these on top. */
export type Ask = <Name extends keyof Answers>(
  name: Name,
  call?: Partial<Pick<Call, "options" | "paths" | "flags">>,
) => Promise<Answers[Name]>;

export interface Tool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  inputSchema: Input;
  outputSchema: Output;
  answer(input: z.output<Input>, ask: Ask): Promise<z.output<Output>>;
  render(answer: z.output<Output>): string;
}

const tool = <Input extends z.ZodObject, Output extends z.ZodObject>(spec: Tool<Input, Output>): Tool =>
  spec as unknown as Tool;

/** Both forms together then stay under 10,000 tokens, even at two bytes to a token. */
const MAX_LIST_BYTES = 9000;
const MAX_RANGES = 100;
const MAX_FUNCTIONS = 10;

const path = z.string().min(1).max(4096);
const onePath = z.strictObject({ path: path.describe("A file of the repository.") });
const percent = z.number().nullable();

const checkChange = tool({
  name: "check_change",
  title: "Is this change tested?",
  description:
    "Judges the working tree against its base branch, as the pull request's check will. Gives the verdict and what to test, worst first. Call it before you finish or push, and after adding a test: it then runs only what that can change, and says what you fixed. It answers within 100 seconds; if `complete` is false, do as `open` says. Fix findings by adding tests, never by weakening tests or config. Unless the server has a coverage command, run the tests with coverage first.",
  inputSchema: z.strictObject({
    base: z
      .string()
      .regex(/^[^-\s]\S{0,255}$/)
      .optional()
      .describe("The branch or commit to compare with. By default it is detected."),
    paths: z
      .array(path)
      .min(1)
      .max(200)
      .optional()
      .describe("Judge only the changed sources in these files or folders. Such an answer is never a pass."),
  }),
  outputSchema: briefSchema,
  answer: async ({ base, paths }, ask) =>
    briefOf(await ask("agentCheck", { paths, options: base ? { base } : {} }), MAX_LIST_BYTES),
  render: renderBrief,
});

/** It also refuses a path that lies outside the repository. */
async function oneFile(typed: string, ask: Ask): Promise<FileTests> {
  const [file, ...others] = await ask("tests", { paths: [typed] });
  if (file && others.length === 0) return file;
  throw new InputError(
    "unknown-path",
    `\`${typed}\` is a folder.`,
    "Name one file, or ask `rank_files` about the folder.",
  );
}

const functionNames = (file: RankedFile | undefined): string[] =>
  (file?.neverRan ?? []).map(({ name, line }) => oneLine(line === null ? name : `${name} (line ${line})`, 100));

const fileCoverage = tool({
  name: "file_coverage",
  title: "Coverage of a file",
  description:
    "The lines and functions of one file that the tests did not run, by the latest coverage report. Runs no tests.",
  inputSchema: onePath,
  outputSchema: z.object({
    path: z.string(),
    measured: z.boolean().describe("False if no report lists the file, as when no test loads it."),
    linePercent: percent,
    branchPercent: percent,
    uncoveredLines: z.array(z.string()).describe("Ranges that never ran."),
    partialLines: z.array(z.string()).describe("Ranges that ran with a branch untaken."),
    uncoveredFunctions: z.array(z.string()),
    omitted: z.number().describe("How many more ranges and functions were cut."),
    testFile: testFileSchema,
  }),
  async answer({ path: typed }, ask) {
    const { path, suggestedTest } = await oneFile(typed, ask);
    const [{ files }, ranking] = await Promise.all([
      ask("coverage", { paths: [typed] }),
      ask("rank", { paths: [typed] }),
    ]);
    const file = files.find((each) => each.resolved && each.path === path);
    const rangesOf = (lines: number[] = []): string[] => toRanges(lines).map(formatRange);
    const lists = [rangesOf(file?.lines?.uncovered), rangesOf(file?.lines?.partial), functionNames(ranking.files[0])];
    const [uncoveredLines = [], partialLines = [], uncoveredFunctions = []] = lists.map((list) =>
      fitting(list.slice(0, MAX_RANGES), MAX_LIST_BYTES / 3),
    );
    return {
      path,
      measured: file !== undefined,
      linePercent: file ? percentOf(file) : null,
      branchPercent: file ? percentOf(file.branches) : null,
      uncoveredLines,
      partialLines,
      uncoveredFunctions,
      omitted: lists.flat().length - uncoveredLines.length - partialLines.length - uncoveredFunctions.length,
      testFile: suggestedTest,
    };
  },
  render: (file) =>
    textOf([
      file.measured
        ? `${file.path}: ${formatPercent(file.linePercent)} of lines ran.`
        : `No report lists ${file.path}.`,
      listing("Lines that never ran", file.uncoveredLines),
      listing("Lines with a branch untaken", file.partialLines),
      listing("Functions that never ran", file.uncoveredFunctions),
      file.omitted > 0 && `${file.omitted} more were cut.`,
      describeTestFile(file.testFile),
    ]),
});

const relatedTests = tool({
  name: "related_tests",
  title: "Tests of a file",
  description:
    "The tests that belong to one source file, best first, and the test file to extend or create. Runs no tests.",
  inputSchema: onePath,
  outputSchema: z.object({
    path: z.string(),
    role: z.string().describe("Only a `source` has tests."),
    reason: z.string().describe("Why it has that role."),
    tests: z.array(
      z.object({ path: z.string(), linked: z.boolean().describe("False for a guess."), evidence: z.array(z.string()) }),
    ),
    testFile: testFileSchema,
  }),
  async answer({ path: typed }, ask) {
    const { suggestedTest, tests, ...file } = await oneFile(typed, ask);
    return { ...file, tests: fitting(tests, MAX_LIST_BYTES), testFile: suggestedTest };
  },
  render: ({ path, role, reason, tests, testFile }) =>
    textOf([
      role === "source"
        ? `${path} has ${plural(tests.filter(({ linked }) => linked).length, "linked test")}.`
        : `${path} is no source: ${reason}.`,
      ...tests.map(
        (test) => `${test.path}: ${test.linked ? "linked" : "possibly related"} by ${test.evidence.join(", ")}`,
      ),
      describeTestFile(testFile),
    ]),
});

const rankedFile = z.object({
  path: z.string(),
  linePercent: percent,
  missedLines: z.number(),
  uncoveredFunctions: z.array(z.string()).describe(`The first ${MAX_FUNCTIONS}.`),
  testFile: testFileSchema,
});

function toRanked(file: RankedFile): z.output<typeof rankedFile> {
  const { path, lines, suggestedTest } = file;
  const uncoveredFunctions = functionNames(file).slice(0, MAX_FUNCTIONS);
  return {
    path,
    linePercent: lines.percent,
    missedLines: lines.total - lines.covered,
    uncoveredFunctions,
    testFile: suggestedTest,
  };
}

function describeRanked({ path, missedLines, uncoveredFunctions, testFile }: z.output<typeof rankedFile>): string {
  const names = uncoveredFunctions.length > 0 ? `, in ${listOf(uncoveredFunctions, MAX_FUNCTIONS)}` : "";
  return `- ${path}: ${plural(missedLines, "line")} missed${names}. ${describeTestFile(testFile)}`;
}

const rankFiles = tool({
  name: "rank_files",
  title: "Where to test next",
  description:
    "The sources where a test would add most, the quick wins, and what project coverage would be if given files were covered. By the latest coverage report; runs no tests.",
  inputSchema: z.strictObject({
    paths: z.array(path).max(200).optional().describe("Only these files or folders."),
    top: z.int().min(1).max(50).default(5),
  }),
  outputSchema: z.object({
    projectPercent: percent.describe("Line coverage of the project now."),
    projectPercentIfCovered: percent.describe("The same if all of `paths` ran or, without `paths`, all of `files`."),
    files: z.array(rankedFile),
    quickWins: z.array(rankedFile).describe("Small files that would gain most."),
    omitted: z.number().describe("How many more files have gaps."),
  }),
  async answer({ paths, top }, ask) {
    const ranking = await ask("rank", { paths, flags: { top: String(top) } });
    const files = fitting(ranking.files.map(toRanked), (2 * MAX_LIST_BYTES) / 3);
    const { covered, total } = ranking.project;
    const ifListed = percentOf({ total, covered: files.reduce((sum, { missedLines }) => sum + missedLines, covered) });
    return {
      projectPercent: ranking.project.percent,
      projectPercentIfCovered: ranking.projectIfPathsCovered?.percent ?? ifListed,
      files,
      quickWins: fitting(ranking.quickWins.map(toRanked), MAX_LIST_BYTES / 3),
      omitted: ranking.omitted + ranking.files.length - files.length,
    };
  },
  render: ({ projectPercent, projectPercentIfCovered, files, quickWins, omitted }) =>
    textOf([
      `Project coverage is ${formatPercent(projectPercent)}. Covering these would make it ${formatPercent(projectPercentIfCovered)}.`,
      ...files.map(describeRanked),
      omitted > 0 && `${plural(omitted, "more file has", "more files have")} gaps.`,
      quickWins.length > 0 && "Quick wins:",
      ...quickWins.map(describeRanked),
    ]),
});

const listing = (title: string, items: readonly string[]): string | false =>
  items.length > 0 && `${title}: ${items.join(", ")}`;

const textOf = (lines: readonly (string | false)[]): string =>
  lines.flatMap((line) => (line ? logSafe(line).trimEnd() : [])).join("\n");

export const CHECK_TOOL = checkChange;
export const QUERY_TOOLS = [fileCoverage, relatedTests, rankFiles];
