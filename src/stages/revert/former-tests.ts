// Runs a removed or weakened test, as it was, against the new code. That tells tidying from hiding a regression.
import type { FormerTestFinding } from "../../gates/file/conclusion.js";
import type { ChangedTest, TestFlaw } from "../../patch/tests/model.js";
import { blames } from "../../testing/output.js";
import type { TestRunner } from "../../testing/runner.js";
import type { Editor } from "../../worktree/editor.js";
import type { StageInput } from "../stage.js";
import type { Scope, Suites } from "../suites.js";

export interface FormerTest extends ChangedTest {
  flaws: TestFlaw[];
  scope: Scope;
}

export const hasFormerTest = ({ kind, existed }: TestFlaw): boolean => existed && kind !== "focused";

export function planFormerTests(
  { changedTests, flaws: all }: StageInput,
  suites: Suites,
  editor: Editor,
): FormerTest[] {
  return changedTests.flatMap((test) => {
    const { path, status, after } = test.change;
    const flaws = all.filter((flaw) => flaw.path === path && hasFormerTest(flaw));
    const suite = flaws.length > 0 ? suites.suiteOf(path) : null;
    const scope = suite && suites.choose(suite, [path]);
    return scope && editor.admit(path, status === "deleted" ? null : after) ? { ...test, flaws, scope } : [];
  });
}

export async function runFormerTest(
  { change, analysis, flaws, scope }: FormerTest,
  runner: TestRunner,
): Promise<FormerTestFinding[]> {
  const { path } = change;
  const isLeft = scope.isWhole || (change.status !== "deleted" && analysis.after.length > 0);
  const today = isLeft ? await runner.whyUnusable(scope) : null;
  if (today && today.cause !== "no-tests") return [];
  const edits = new Map([[path, change.before]]);
  const label = `of ${path} as they were`;
  const former = isLeft && !today ? await runner.run(scope, edits, label) : await runner.runAlone(scope, edits, label);
  const finding = (flaw: TestFlaw, outcome: FormerTestFinding["outcome"]): FormerTestFinding => ({
    stage: "former-test",
    path,
    flaw,
    outcome,
  });
  if (former.status === "passed") return flaws.map((flaw) => finding(flaw, "passes"));
  if (former.status !== "failed") return [];

  // Another test of the file may fail because its expected value was rightly updated.
  const touched = analysis.before.filter(({ kind }) => kind === "test").length;
  const isOnlyCause = (flaw: TestFlaw): boolean => flaws.length === 1 && touched <= flaw.names.length;
  return flaws
    .filter((flaw) => isOnlyCause(flaw) || flaw.names.some((name) => blames(former, name)))
    .map((flaw) => finding(flaw, "fails"));
}
