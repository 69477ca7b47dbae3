// What a check that is not whole has left open, and how an agent gets the rest.
import { isOpenQuestion } from "../library/agent/completeness.js";
import type { AgentCheck } from "../library/protocol.js";
import type { Result } from "../model/result.js";
import { codeList, listOf, plural } from "../util/text.js";

/** These ask for a longer timeout in the config, which would not move an agent's deadline. */
const ABOUT_TIMEOUTS = ["revert-unusable", "mutation-incomplete", "new-tests-left-out"];

/** For a check whose time ran out. `describeOpen` tells what that left undone. */
export function withoutTimeouts(result: Result): Result {
  return {
    ...result,
    findings: result.findings?.filter((finding) => !isOpenQuestion(finding)),
    notices: result.notices.filter(({ id }) => !ABOUT_TIMEOUTS.includes(id)),
  };
}

export function describeOpen({ result, isOutOfTime, leftOut, edited }: AgentCheck): string[] {
  return [
    isOutOfTime && `The time ran out${describeUnanswered(result)}. The next check goes on from there.`,
    leftOut && result.files.length === 0 && "No changed source lies in `paths`. Name the code, and not its tests.",
    leftOut &&
      `${leftOut.length > 0 ? `\`paths\` left out ${codeList(leftOut)}. ` : ""}Call without \`paths\` for the verdict on the change.`,
    edited.length > 0 && `The check began before the last edit of ${codeList(edited)}. Check again.`,
  ].flatMap((sentence) => sentence || []);
}

function describeUnanswered({ files, testCases = [] }: Result): string {
  const unreverted = files.filter(({ revert }) => revert === "inconclusive").map(({ path }) => path);
  const skipped = files.flatMap(({ path, mutants = [] }) =>
    mutants.filter(({ status }) => status === "skipped").map(() => path),
  );
  const tests = testCases.filter(({ flaky, effective }) => flaky === null || effective === null);
  const parts = [
    unreverted.length > 0 && `the revert check of ${codeList(unreverted)}`,
    skipped.length > 0 && `at least ${plural(skipped.length, "mutant")} in ${codeList(new Set(skipped))}`,
    tests.length > 0 && plural(tests.length, "new test"),
  ].flatMap((part) => part || []);
  return parts.length > 0 ? `, with no answer yet for ${listOf(parts)}` : " before the tests had answered everything";
}
