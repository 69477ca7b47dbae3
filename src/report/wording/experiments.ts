// What the engine that runs tests has to say: why something got no answer, what ran, and where.
import type { Baseline, SetAside } from "../../experiments/baseline.js";
import type { InPlaceReason } from "../../experiments/open.js";
import type { Dismissal, Obstacle, Outcome } from "../../experiments/variant.js";
import type { Way } from "../../experiments/worker.js";
import type { KnownCheck } from "../../model/checks.js";
import type { Notice } from "../../model/result.js";
import type { TestId } from "../../runners/runner.js";
import { groupBy } from "../../util/collections.js";
import { clip, codeList, formatCount, plural } from "../../util/text.js";

/** Planned work that got no answer. */
export interface Gap {
  stage: "revert" | "revert-parts" | "mutation" | "tests";
  path: string;
  obstacle: Obstacle | { cause: "not-loaded" };
  count: number;
}

type Inconclusive =
  | Gap["obstacle"]
  | Dismissal
  | {
      cause:
        | "shares-move"
        | "new-without-functions"
        | "inline-tests"
        | "invalid"
        | "timeout"
        | "unclear"
        | "skipped-here";
    };

const MAX_TITLE = 100;

/** A test's name is the pull request's own text. */
export const quotable = (text: string): string => clip(text.replace(/\s+/g, " ").replaceAll("`", "'"), MAX_TITLE);

export const titleOf = ({ file, name }: TestId): string => quotable(name || file || "a test");

function describeObstacle(obstacle: Gap["obstacle"], path: string, option: string): string {
  if (obstacle.cause === "edited")
    return `\`${obstacle.path}\` was edited during the check, or is not the file that was judged.`;
  return {
    "out-of-time": `\`${option}\` ran out.`,
    "too-slow": `The tests did not finish within \`${option}\`.`,
    "not-started": "The test command could not be started.",
    "no-tests": "The test command ran no test for this code.",
    "already-failing": "The tests already fail with the change in place.",
    unrepeatable:
      "The tests also fail on an edit that changes nothing, so they are not repeatable, or the command checks more than behaviour.",
    killed: "Another process ended the tests.",
    "lock-lost": "Another run took over the working tree.",
    "no-command": "No command in `test-commands` is for this code.",
    "other-language": "The test command runs another language's tests.",
    "not-loaded": `The tests pass even when \`${path}\` is broken, so no edit of it reaches them. If they load a built or installed copy, put the build in the test command or install in editable mode. Also check that the command fails when a test does.`,
  }[obstacle.cause];
}

export function describeInconclusive(why: Inconclusive, path: string): string {
  const without = (clause: string): string => `Without this change ${clause}.`;
  switch (why.cause) {
    case "shares-move":
      return "The change cannot be taken out without undoing a move between files.";
    case "new-without-functions":
      return "The file is new, and has no function that can be emptied. Removing it would only break an import.";
    case "inline-tests":
      return "The file's own tests cannot be told from its code.";
    case "skipped-here":
      return "The change's new test does not run on this platform.";
    case "invalid":
      return without("the failure is a compile or import error, not a failed assertion");
    case "timeout":
      return without("the tests timed out");
    case "unclear":
      return without("the command fails, but perhaps not on a test");
    case "missing-name":
      return without(`the tests fail because \`${why.name}\` does not exist, not on an assertion`);
    case "rejected-call":
      return without("a call does not fit the old signature, which is no test's verdict");
    case "weakened-test":
      return without(`a test fails, but it may be the one that the change weakens in \`${why.name}\``);
    case "crash-on-load":
      return without("a file crashes as it loads, before any test has run");
    case "crash-without-assertion":
      return without("a test that asserts nothing crashes on an emptied function");
    default:
      return describeObstacle(why, path, "revert-timeout");
  }
}

/** How a file was taken back, and which tests ran. */
export function describeRevert(
  {
    outcome,
    emptied,
    companions,
  }: { outcome: Outcome | { status: "unclear" }; emptied: readonly string[]; companions?: readonly string[] },
  openParts: number,
): string | null {
  const killer = outcome.status === "killed" && outcome.test?.name && outcome.test;
  const sentences = [
    emptied.length > 0 && `Tried with an empty ${codeList(emptied)}.`,
    companions && `Taken back together with ${codeList(companions)}.`,
    killer ? `\`${titleOf(killer)}\` fails without the change.` : "ran" in outcome && describeRan(outcome.ran),
    outcome.status === "survived" && outcome.isPartial && "The other tests already fail, or take too long.",
    openParts > 0 && `There is no answer for ${plural(openParts, "function")} alone.`,
  ];
  return sentences.filter(Boolean).join(" ") || null;
}

export const describeRan = (ran: readonly string[] | "all"): string =>
  ran === "all" ? "Ran the whole suite." : `Ran ${codeList(ran)}.`;

/**
 * One check for each cause, which says how far each stage got.
 * @param planned How many files the revert check was to judge, and how many mutants had their turn.
 */
export function describeGaps(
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

export function describeInPlace(reason: InPlaceReason): string {
  const opening = "The tests run in your checkout, whose files are edited meanwhile and put back afterwards";
  switch (reason.cause) {
    case "asked":
      return `${opening}, as \`isolation\` asks.`;
    case "installs":
      return `${opening}. In a copy, the install in the test command would redirect your environment.`;
    case "too-large":
      return `${opening}. The ignored files, above all \`${reason.path}\`, are too large to copy.`;
    case "copy-not-loaded":
      return `${opening}. In a copy, they did not load \`${reason.path}\`.`;
    case "fails-in-copy":
      return `${opening}. ${reason.test ? `\`${titleOf(reason.test)}\` fails` : "They fail"} in a copy, and not there.`;
  }
}

export function describeSetAside(tests: readonly SetAside[]): Notice[] {
  return [...groupBy(tests, ({ why }) => why)].map(([why, own]) => {
    const [one, many] = why === "failing" ? ["already fails", "already fail"] : ["fails at random", "fail at random"];
    const message = `Set aside ${plural(own.length, "test")} that ${own.length === 1 ? one : many}: ${codeList(own.map(titleOf), 5)}.`;
    return { id: "tests-set-aside", level: "warning", message };
  });
}

const WAYS: Record<Way, string> = {
  shared: "with test files sharing the runner's workers",
  warm: "with the runner kept warm",
  switched: "with the variants built in",
  plain: "with testwarden's reporter added",
};

export function describeFallbacks({ fallbacks, suite }: Pick<Baseline, "fallbacks" | "suite">): Notice[] {
  return fallbacks.map(({ way, test }) => ({
    id: "tests-slow-way",
    level: "info",
    message: `${test ? `\`${titleOf(test)}\` does` : "The tests do"} not work ${WAYS[way]}, so \`${quotable(suite.command.script)}\` ran in a slower way.`,
  }));
}
