// The revert check: would a test fail without this change?
import type { Git } from "../../git/git.js";
import type { Notice } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import type { JudgedFile } from "../../patch/judged.js";
import type { ChangedTest } from "../../patch/model.js";
import { expandCommand, testEnvironment } from "../../testing/command.js";
import { Runner } from "../../testing/runner.js";
import { pathInside } from "../../util/paths.js";
import { listOf } from "../../util/text.js";
import { inSession } from "../../worktree/session.js";
import { amend } from "./amend.js";
import { planEdits } from "./plan.js";
import { type Finding, inconclusive, search } from "./search.js";
import { needsRevertCheck, type Round, selectTests } from "./select.js";

export interface RevertInput {
  git: Git;
  /** Where the command runs, absolute. */
  cwd: string;
  options: Options;
  files: readonly JudgedFile[];
  changedTests: readonly ChangedTest[];
  /** The coverage reports, which the command may overwrite. Absolute, or from the repository's top folder. */
  reports: readonly string[];
  /** Lines may quote paths and test output; the entry point makes them safe for its log. */
  progress(line: string): void;
}

/** These run with the repository's secrets on behalf of a pull request that may come from anyone. */
const PRIVILEGED_EVENTS = ["pull_request_target", "workflow_run"];

export async function runRevertCheck(input: RevertInput): Promise<{ files: JudgedFile[]; notices: Notice[] }> {
  const { git, cwd, options, files, changedTests } = input;
  const wanted = files.filter((file) => needsRevertCheck(file, changedTests));
  if (options.testCommand === null || wanted.length === 0) return { files: [...files], notices: [] };

  const event = process.env.GITHUB_EVENT_NAME ?? "";
  if (PRIVILEGED_EVENTS.includes(event)) {
    const message = `The revert check did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
    return { files: [...files], notices: [{ id: "revert-refused", level: "warning", message }] };
  }

  const { rounds, obstacles } = selectTests(options.testCommand, pathInside(git.root, cwd) ?? "", wanted, changedTests);
  const findings = new Map([...obstacles].map(([path, why]) => [path, inconclusive(why)]));
  const notices: Notice[] = [];
  let budgetMs = options.revertTimeout * 1000;
  for (const round of rounds) {
    const done = await playRound(input, round, expandCommand(options.testCommand, round.tests), budgetMs);
    for (const [path, finding] of done.findings) findings.set(path, withTestsNamed(finding, round.tests));
    notices.push(...done.notices);
    budgetMs = done.leftMs;
  }
  const amended = files.map((file) => {
    const finding = findings.get(file.change.path);
    return finding ? { ...file, result: amend(file.result, finding, options) } : file;
  });
  return { files: amended, notices };
}

async function playRound(
  { git, cwd, options, files, changedTests, reports, progress }: RevertInput,
  round: Round,
  command: string,
  budgetMs: number,
): Promise<{ findings: Map<string, Finding>; notices: Notice[]; leftMs: number }> {
  const changedPaths = [...files, ...changedTests].map(({ change }) => change.path);
  const env = testEnvironment(process.env, [options.githubToken, options.aiApiKey]);
  const { value, notices } = await inSession(git, { holdMs: budgetMs, progress }, async (session) => {
    const plan = await planEdits(session.editor, files, round.files);
    session.guard(reports, changedPaths);
    const runner = new Runner(session, {
      command,
      cwd,
      env,
      budgetMs,
      isAddedOrRemovedName: namesInFlux(files),
      progress,
    });
    const unusable = plan.subjects.length > 0 ? await runner.checkUnchanged() : null;
    const findings = unusable
      ? new Map(plan.subjects.map(({ path }) => [path, inconclusive(unusable)]))
      : await search(plan, runner);
    for (const [path, why] of plan.obstacles) findings.set(path, inconclusive(why));
    return { findings, unusable, leftMs: runner.leftMs };
  });
  // The files keep their verdicts, so a misspelt command would otherwise go unseen for good.
  if (value.unusable)
    notices.push({
      id: "revert-unusable",
      level: "warning",
      message: `The revert check showed nothing. ${value.unusable}`,
    });
  return { ...value, notices };
}

function withTestsNamed(finding: Finding, tests: readonly string[]): Finding {
  if (finding.outcome === "inconclusive" || tests.length === 0) return finding;
  const ran = `Ran ${listOf(tests.map((path) => `\`${path}\``))}.`;
  return { ...finding, detail: finding.detail ? `${finding.detail} ${ran}` : ran };
}

/** Whether a word stands on only one side of some file's change. */
function namesInFlux(files: readonly JudgedFile[]): (name: string) => boolean {
  const wordsOf = (text: string): Set<string> => new Set(text.match(/[\w$]+/g));
  const sides = files.map(({ change }) => [wordsOf(change.before), wordsOf(change.after)] as const);
  return (name) => sides.some(([before, after]) => before.has(name) !== after.has(name));
}
