// Work that was asked for and got no answer is never a pass. This makes the check `tests-unusable` of it.
import type { Obstacle } from "../../experiments/variant.js";
import type { KnownCheck } from "../../model/checks.js";
import type { Notice } from "../../model/result.js";
import { groupBy } from "../../util/collections.js";
import { codeList, formatCount, plural } from "../../util/text.js";

/** Planned work that got no answer. */
export interface Gap {
  stage: "revert" | "revert-parts" | "mutation" | "tests";
  path: string;
  obstacle: Obstacle | { cause: "not-loaded" };
  count: number;
}

/**
 * One check for each cause, which says how far each stage got.
 * @param planned How many files the revert check was to judge, and how many mutants had their turn.
 */
export function judgeGaps(
  gaps: readonly Gap[],
  planned: { files: number; mutants: number },
): { checks: KnownCheck[]; notices: Notice[] } {
  const causeOf = ({ obstacle, path, stage }: Gap): string =>
    describeObstacle(obstacle, path, stage === "mutation" ? "mutation-timeout" : "revert-timeout");
  const [checks, notices]: [KnownCheck[], Notice[]] = [[], []];
  for (const [cause, own] of groupBy(gaps, causeOf)) {
    const stages = groupBy(own, ({ stage }) => stage);
    const sentences = [...stages].map(([stage, same]) => {
      const [count, paths] = [same.reduce((sum, gap) => sum + gap.count, 0), codeList(same.map(({ path }) => path))];
      return {
        revert: `The revert check has no answer for ${formatCount(count)} of ${plural(planned.files, "file")}: ${paths}.`,
        "revert-parts": `The revert check has no answer for ${plural(count, "changed function")} in ${paths}.`,
        mutation: `Mutation has no answer for ${formatCount(count)} of ${plural(planned.mutants, "mutant")}, in ${paths}.`,
        tests: `The changed tests in ${paths} were not all examined.`,
      }[stage];
    });
    const isForTime = ["out-of-time", "too-slow"].includes(own[0].obstacle.cause);
    const remedy = !isForTime
      ? []
      : stages.has("mutation")
        ? ["Raise it, or spread the work with `mutation-shard`."]
        : ["Raise it, or run fewer tests."];
    const message = [...sentences, cause, ...remedy].join(" ");
    checks.push({ name: "tests-unusable", verdict: "warning", reason: message });
    if (stages.has("revert")) notices.push({ id: "revert-unusable", level: "warning", message });
    else if (stages.has("mutation") && isForTime)
      notices.push({ id: "mutation-incomplete", level: "warning", message });
  }
  return { checks, notices };
}

export function describeObstacle(obstacle: Gap["obstacle"], path: string, option: string): string {
  if (obstacle.cause === "edited")
    return `\`${obstacle.path}\` was edited during the check, or is not the file that was judged.`;
  return {
    "out-of-time": `\`${option}\` ran out.`,
    "too-slow": `The tests did not finish within \`${option}\`.`,
    "not-started": "The test command could not be started.",
    "no-tests": "The test command ran no test for this code.",
    "already-failing": "The tests already fail with the change in place.",
    "only-failing-tests":
      "No passing test reaches this code, and the tests that may reach it already fail. Fix them first.",
    unrepeatable:
      "The tests also fail on an edit that changes nothing, so they are not repeatable, or the command checks more than behaviour.",
    killed: "Another process ended the tests.",
    "lock-lost": "Another run took over the working tree.",
    "no-command": "No command in `test-commands` is for this code.",
    "other-language": "The test command runs another language's tests.",
    "not-loaded": `The tests pass even when \`${path}\` is broken, so no edit of it reaches them. If they load a built or installed copy, put the build in the test command or install in editable mode. Also check that the command fails when a test does.`,
  }[obstacle.cause];
}
