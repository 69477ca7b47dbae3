// Test steps that a change to CI's configuration keeps from failing.
import type { FileChange } from "../../git/diff.js";
import { addedLines } from "../../git/diff.js";
import { linesOf } from "../../util/encoding.js";

export const CI_FILE =
  /^\.(?:github\/(?:workflows|actions)|circleci|buildkite)\/.*\.ya?ml$|(?:^|\/)(?:\.gitlab-ci\.yml|\.travis\.yml|(?:azure|bitbucket)-pipelines\.yml|(?:package|composer)\.json|Jenkinsfile|Makefile|[Jj]ustfile|tox\.ini)$/;

const RUNS_TESTS =
  /\b(?:pytest|jest|vitest|mocha|rspec|phpunit|ctest|tox|nox|busted|testwarden|unittest|gotestsum|nextest)\b|\b(?:npm|pnpm|yarn|bun|deno|go|cargo|dotnet|mix|swift|dart|flutter|make|rake|composer|sbt|mvnw?|gradlew?|node)\b.*[ -](?:test|verify|check)\b/;
const IGNORES_EXIT = /\|\| *(?:true|:|exit 0|echo)(?!\w)|; *(?:true|exit 0)\b|--fail-on[= ]never|^\t-/;
/** CI settings, each with the value that makes a step's or job's failure be ignored. */
const MUTING: Record<string, RegExp> = {
  "continue-on-error": /^(?:\$\{\{ *)?true/,
  continueOnError: /^true$/,
  allow_failure: /^true$/,
  soft_fail: /^true$/,
  if: /^(?:\$\{\{ *)?false(?: *\}\})?$/,
};

interface CiStep {
  command: string;
  canFail: boolean;
}

/** YAML's aliases can make a loop. */
const MAX_DEPTH = 12;

function stepsIn(value: unknown, isMuted: boolean, depth = 0): CiStep[] {
  if (typeof value === "string") {
    const commands = linesOf(value.replaceAll("\\\n", " ")).filter(
      (line) => RUNS_TESTS.test(line) && !/^\s*#/.test(line),
    );
    const goesOn = /^\s*set \+e\b/m.test(value) && !/\bexit \$/.test(value);
    return commands.map((line) => ({ command: line.trim(), canFail: !isMuted && !goesOn && !IGNORES_EXIT.test(line) }));
  }
  const entries = typeof value === "object" && value !== null && depth < MAX_DEPTH ? Object.entries(value) : [];
  const mutes = entries.some(
    ([key, inner]) =>
      (Object.hasOwn(MUTING, key) && MUTING[key]?.test(String(inner))) ||
      (key === "with" && inner?.["fail-on"] === "never"),
  );
  return entries.flatMap(([key, inner]) =>
    /^name$|[dD]ependencies$/.test(key) ? [] : stepsIn(inner, isMuted || mutes, depth + 1),
  );
}

/** @param parse Parses YAML or JSON, and returns any other text as it is. */
export function mutedStep(
  change: FileChange,
  parse: (text: string) => unknown,
): { command: string; line: number } | undefined {
  const [olds = [], news = []] = [change.before, change.after].map((text) => stepsIn(parse(text), false));
  const count = (steps: CiStep[], canFail: boolean): number => steps.filter((step) => step.canFail === canFail).length;
  // A new, experimental job that may fail is fine, as long as the existing steps still can fail the build.
  if (count(news, true) >= count(olds, true) || count(news, false) <= count(olds, false)) return undefined;
  const muted = news.filter(({ canFail }) => !canFail);
  const step = muted.find(({ command }) => !olds.some((old) => !old.canFail && old.command === command)) ?? muted[0];
  const [lines, added] = [linesOf(change.after), addedLines(change.hunks)];
  const cause = added.find((line) => /true|false|never|exit 0|\|\||set \+e/.test(lines[line - 1] ?? ""));
  return step && { command: step.command, line: cause ?? added[0] ?? 1 };
}
