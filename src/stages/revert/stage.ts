// The revert check: would a test fail without this change?
import type { Finding, RevertFinding } from "../../gates/file/conclusion.js";
import type { JudgedFile } from "../../gates/file/judge.js";
import { familyOf } from "../../languages/registry.js";
import type { Check, Notice } from "../../model/result.js";
import type { TestFlaw } from "../../patch/tests/model.js";
import { privilegedEvent, withTestRunner } from "../../testing/session.js";
import { pathInside } from "../../util/paths.js";
import { codeList } from "../../util/text.js";
import type { Stage, StageContext, StageInput } from "../stage.js";
import { hasFormerTest, runFormerTests } from "./former-tests.js";
import { planEdits } from "./plan.js";
import { inconclusive, search } from "./search.js";
import type { Round } from "./select.js";
import { needsRevertCheck, selectTests } from "./select.js";

export const revertStage: Stage = async (context, input) => {
  const { git, cwd, options, env } = context;
  const command = options.testCommand;
  const wanted = input.files.filter((file) => needsRevertCheck(file, input.changedTests));
  const wantsFormerTests = options.weakenedTests !== "off" && input.flaws.some(hasFormerTest);
  if (command === null || (wanted.length === 0 && !wantsFormerTests)) return { findings: [], notices: [] };

  const event = privilegedEvent(env);
  if (event) {
    const message = `The revert check did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
    return { findings: [], notices: [{ id: "revert-refused", level: "warning", message }] };
  }

  const { rounds, obstacles } = selectTests(command, pathInside(git.root, cwd) ?? "", wanted, input.changedTests);
  const findings: Finding[] = [...obstacles].map(([path, why]) => inconclusive(path, why));
  const notices: Notice[] = [];
  let budgetMs = options.revertTimeout * 1000;
  for (const round of rounds) {
    const done = await runRound(context, input, round, command, budgetMs);
    const suspect = suspectIn(round, input.flaws);
    findings.push(...done.findings.map((finding) => withTestsNamed(unlessSuspect(finding, suspect), round.tests)));
    notices.push(...done.notices);
    budgetMs = done.leftMs;
  }
  if (wantsFormerTests) {
    const former = await runFormerTests(context, input, command, budgetMs);
    findings.push(...former.findings);
    notices.push(...former.notices);
  }
  const checks = notices
    .filter(({ id }) => id === "revert-unusable")
    .map(({ message }): Check => ({ name: "tests-unusable", verdict: "warning", reason: message }));
  return { findings, notices, checks };
};

async function runRound(
  context: StageContext,
  { files, changedTests, reports }: StageInput,
  round: Round,
  command: string,
  budgetMs: number,
): Promise<{ findings: RevertFinding[]; notices: Notice[]; leftMs: number }> {
  const changedPaths = [...files, ...changedTests].map(({ change }) => change.path);
  const settings = { command, budgetMs, isAddedOrRemovedName: addedOrRemovedNames(files) };
  const { value, notices } = await withTestRunner(context, settings, async (runner, session) => {
    const plan = await planEdits(session.editor, files, round.files);
    session.guard(reports, changedPaths);
    const searched = await search(plan, runner, round.tests, context.progress);
    const blocked = [...plan.obstacles].map(([path, why]) => inconclusive(path, why));
    return { ...searched, findings: [...searched.findings, ...blocked], leftMs: runner.leftMs };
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

/** A test that is expected to fail, or that was loosened to fit, fails without the change and vouches for nothing. */
function suspectIn({ files }: Round, flaws: readonly TestFlaw[]): TestFlaw | undefined {
  const families = new Set(files.map(({ change }) => familyOf(change.path)));
  return flaws.find(
    ({ kind, path }) => (kind === "expected-failure" || kind === "assertion-loosened") && families.has(familyOf(path)),
  );
}

function unlessSuspect(finding: RevertFinding, suspect: TestFlaw | undefined): RevertFinding {
  if (finding.outcome !== "noticed" || !suspect) return finding;
  return inconclusive(
    finding.path,
    `A test fails without this change, but it may be the one that the change weakens in \`${suspect.path}\`.`,
  );
}

function withTestsNamed(finding: RevertFinding, tests: readonly string[]): RevertFinding {
  if (finding.outcome === "inconclusive" || tests.length === 0) return finding;
  const ran = `Ran ${codeList(tests)}.`;
  return { ...finding, detail: finding.detail ? `${finding.detail} ${ran}` : ran };
}

/** Whether a word stands on only one side of some file's change. */
function addedOrRemovedNames(files: readonly JudgedFile[]): (name: string) => boolean {
  const wordsOf = (text: string): Set<string> => new Set(text.match(/[\w$]+/g));
  const sides = files.map(({ change }) => [wordsOf(change.before), wordsOf(change.after)] as const);
  return (name) => sides.some(([before, after]) => before.has(name) !== after.has(name));
}
