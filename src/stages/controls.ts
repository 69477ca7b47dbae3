// Control edits, which show whether the tests' answers mean anything: one that must pass, and one that must fail.
import type { JudgedFile } from "../gates/file/judge.js";
import { withComment } from "../languages/registry.js";
import type { Check, RelatedTest } from "../model/result.js";
import type { TestCall, TestRunner } from "../testing/runner.js";
import type { FileEdits } from "../worktree/editor.js";

const SYNTAX_ERROR = ")]} broken on purpose by testwarden {[(";

export const FAILS_ON_CONTROL =
  "The tests also fail on an edit that changes nothing, so they are not repeatable, or the command checks more than behaviour.";

export function harmlessEdit({ change: { path, after } }: JudgedFile): FileEdits {
  return new Map([[path, withComment(path, after, "Control")]]);
}

/** A test that imports a copy is linked to that, but still has the file's name and uses its symbols. */
export function isExpectedToLoad({ lines, tests }: JudgedFile): boolean {
  const isItsTest = ({ linked, evidence }: RelatedTest): boolean =>
    linked || (evidence.includes("similar-name") && evidence.includes("symbols"));
  return lines ? lines.covered.length > 0 : tests.some(isItsTest);
}

/** If so, the tests do not load the file. */
export async function passesWhenBroken(
  { change, analysis }: JudgedFile,
  runner: TestRunner,
  call: TestCall,
): Promise<boolean> {
  // One place alone could lie in a string, or outside a component's script.
  const broken = change.after.split("\n").toSpliced((analysis.executable[0] ?? 1) - 1, 0, SYNTAX_ERROR);
  const edits = new Map([[change.path, [...broken, SYNTAX_ERROR, ""].join("\n")]]);
  return (await runner.run(call, edits, `with ${change.path} broken on purpose`)).status === "passed";
}

export function outOfReach(path: string): string {
  return `The tests pass even when \`${path}\` is broken, so no edit of it reaches them. If they load a built or installed copy, put the build in the test command or install in editable mode. Also check that the command fails when a test does.`;
}

export function unusable(reason: string): Check {
  return { name: "tests-unusable", verdict: "warning", reason };
}
