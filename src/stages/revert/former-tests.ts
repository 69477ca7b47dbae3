// Runs a removed or weakened test, as it was, against the new code. That tells tidying from hiding a regression.
import type { FormerTestFinding } from "../../gates/file/conclusion.js";
import type { Notice } from "../../model/result.js";
import type { ChangedTest, TestFlaw } from "../../patch/tests/model.js";
import { selectsTests } from "../../testing/command.js";
import type { TestRunner } from "../../testing/runner.js";
import { withTestRunner } from "../../testing/session.js";
import { pathInside } from "../../util/paths.js";
import type { StageContext, StageInput } from "../stage.js";
import { pathsFor } from "./select.js";

const NAMES_FAILURE = /fail|error|not ok|[✗✕×✖●]|^\s*\d+\) |^_{3}/i;

export const hasFormerTest = ({ kind, existed }: TestFlaw): boolean => existed && kind !== "focused";

export async function runFormerTests(
  context: StageContext,
  { files, changedTests, flaws, reports }: StageInput,
  command: string,
  budgetMs: number,
): Promise<{ findings: FormerTestFinding[]; notices: Notice[] }> {
  const runnable = pathsFor(command, pathInside(context.git.root, context.cwd) ?? "");
  const wanted = changedTests.flatMap((test) => {
    const own = flaws.filter((flaw) => flaw.path === test.change.path && hasFormerTest(flaw));
    const paths = runnable([test.change.path]);
    return own.length > 0 && paths.length > 0 ? { test, own, tests: selectsTests(command) ? paths : [] } : [];
  });
  const done: { findings: FormerTestFinding[]; notices: Notice[] } = { findings: [], notices: [] };
  const deadline = performance.now() + budgetMs;
  for (const { test, own, tests } of wanted) {
    const { path, status, after } = test.change;
    const settings = {
      command,
      budgetMs: Math.max(0, deadline - performance.now()),
      isAddedOrRemovedName: () => false,
    };
    const { value, notices } = await withTestRunner(context, settings, async (runner, session) => {
      if (!session.editor.admit(path, status === "deleted" ? null : after)) return [];
      session.guard(
        reports,
        [...files, ...changedTests].map(({ change }) => change.path),
      );
      return judge(runner, test, own, tests, context.progress);
    });
    done.findings.push(...value);
    done.notices.push(...notices);
  }
  return done;
}

async function judge(
  runner: TestRunner,
  { change, analysis }: ChangedTest,
  flaws: readonly TestFlaw[],
  tests: readonly string[],
  progress: StageContext["progress"],
): Promise<FormerTestFinding[]> {
  const { path } = change;
  const run = (edits: ReadonlyMap<string, string>, how: string) =>
    runner.run({ tests, edits, onStart: () => progress(`Running ${path} ${how}`) });
  const canRunToday = tests.length === 0 || (change.status !== "deleted" && analysis.after.length > 0);
  const today = canRunToday ? await run(new Map(), "as it is") : null;
  if (today && today.status !== "passed" && !(today.status === "not-run" && today.cause === "no-tests")) return [];
  const former = await run(new Map([[path, change.before]]), "as it was");
  const finding = (flaw: TestFlaw, outcome: FormerTestFinding["outcome"]): FormerTestFinding => ({
    stage: "former-test",
    path,
    flaw,
    outcome,
  });
  if (former.status === "passed") return flaws.map((flaw) => finding(flaw, "passes"));
  if (former.status !== "failed") return [];

  // Another test of the file may fail because its expected value was rightly updated.
  const failures = former.output.filter((line) => NAMES_FAILURE.test(line));
  const isNamed = (name: string): boolean => failures.some((line) => line.includes(name));
  const touched = analysis.before.filter(({ kind }) => kind === "test").length;
  const isOnlyCause = (flaw: TestFlaw): boolean => flaws.length === 1 && touched <= flaw.names.length;
  return flaws.filter((flaw) => isOnlyCause(flaw) || flaw.names.some(isNamed)).map((flaw) => finding(flaw, "fails"));
}
