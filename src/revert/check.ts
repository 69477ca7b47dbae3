// The revert check: would a test fail without this change?
import type { ChangedTest, JudgedFile } from "../gates/judged.js";
import type { Git } from "../git/git.js";
import type { Options } from "../options/schema.js";
import type { Notice } from "../result.js";
import { logSafe } from "../text/log-safe.js";
import { pathInside } from "../text/paths.js";
import { listOf } from "../text/words.js";
import { amend } from "./amend.js";
import { expandCommand, selectsTests, testEnvironment } from "./command.js";
import { planEdits } from "./plan.js";
import { Runner } from "./runner.js";
import { type Finding, inconclusive, search } from "./search.js";
import { owesNotice, type Selection, selectTests } from "./select.js";
import { inSession } from "./session.js";

export interface RevertInput {
  git: Git;
  /** Where the command runs, absolute. */
  cwd: string;
  options: Options;
  files: readonly JudgedFile[];
  changedTests: readonly ChangedTest[];
  /** The coverage reports, which the command may overwrite. Absolute, or from the repository's top folder. */
  reports: readonly string[];
  progress?: ((line: string) => void) | undefined;
}

/** These run with the repository's secrets on behalf of a pull request that may come from anyone. */
const PRIVILEGED_EVENTS = ["pull_request_target", "workflow_run"];

export async function runRevertCheck(input: RevertInput): Promise<{ files: JudgedFile[]; notices: Notice[] }> {
  const { git, cwd, options, files, changedTests } = input;
  const wanted = files.filter((file) => owesNotice(file, changedTests));
  if (options.testCommand === null || wanted.length === 0) return { files: [...files], notices: [] };

  const event = process.env.GITHUB_EVENT_NAME ?? "";
  if (PRIVILEGED_EVENTS.includes(event)) {
    const message = `The revert check did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
    return { files: [...files], notices: [{ id: "revert-refused", level: "warning", message }] };
  }

  const selection = selectTests(options.testCommand, pathInside(git.root, cwd) ?? "", wanted, changedTests);
  const command = expandCommand(options.testCommand, selection.tests);
  const { findings, notices } =
    selection.files.length > 0 ? await investigate(input, command, selection) : { findings: new Map(), notices: [] };

  const names = listOf(selection.tests.map((path) => `\`${path}\``));
  const ran = selectsTests(options.testCommand) ? `Ran ${names}.` : null;
  const amended = files.map((file) => {
    const obstacle = selection.obstacles.get(file.change.path);
    const finding: Finding | undefined = obstacle ? inconclusive(obstacle) : findings.get(file.change.path);
    if (!finding) return file;
    const detail = [finding.detail, finding.outcome !== "inconclusive" && ran].filter(Boolean).join(" ") || null;
    return { ...file, result: amend(file.result, { ...finding, detail }, options) };
  });
  return { files: amended, notices };
}

async function investigate(
  { git, cwd, options, files, changedTests, reports, progress: print }: RevertInput,
  command: string,
  selection: Selection,
): Promise<{ findings: Map<string, Finding>; notices: Notice[] }> {
  const progress = (line: string): void => print?.(logSafe(line));
  const budgetMs = options.revertTimeout * 1000;
  const { value: findings, notices } = await inSession(git, { holdMs: budgetMs, progress }, async (session) => {
    const plan = await planEdits(session.editor, files, selection.files);
    session.guard(
      reports,
      [...files, ...changedTests].map(({ change }) => change.path),
    );
    const env = testEnvironment(process.env, [options.githubToken, options.aiApiKey]);
    const runner = new Runner(session, { command, cwd, env, budgetMs, comesOrGoes: namesInFlux(files), progress });
    const found = await search(plan, runner);
    for (const [path, obstacle] of plan.obstacles) found.set(path, inconclusive(obstacle));
    return found;
  });
  return { findings, notices };
}

/** Whether a word stands on only one side of some file's change. */
function namesInFlux(files: readonly JudgedFile[]): (name: string) => boolean {
  const wordsOf = (text: string): Set<string> => new Set(text.match(/[\w$]+/g));
  const sides = files.map(({ change }) => [wordsOf(change.before), wordsOf(change.after)] as const);
  return (name) => sides.some(([before, after]) => before.has(name) !== after.has(name));
}
