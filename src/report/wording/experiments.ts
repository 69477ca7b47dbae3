// What the engine that runs tests has to say: why something got no answer, what ran, and where.
import type { Baseline, SetAside } from "../../experiments/baseline.js";
import type { InPlaceReason } from "../../experiments/open.js";
import type { Dismissal, Outcome } from "../../experiments/variant.js";
import type { Way } from "../../experiments/worker.js";
import type { Gap } from "../../gates/setup/unanswered.js";
import { describeObstacle } from "../../gates/setup/unanswered.js";
import type { Notice } from "../../model/result.js";
import { titleOf } from "../../runners/runner.js";
import { groupBy } from "../../util/collections.js";
import { codeList, plural, quotable } from "../../util/text.js";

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
    killer ? `The failing test is \`${titleOf(killer)}\`.` : "ran" in outcome && describeRan(outcome.ran),
    outcome.status === "survived" && outcome.isPartial && "The other tests already fail, or take too long.",
    openParts > 0 && `There is no answer for ${plural(openParts, "function")} alone.`,
  ];
  return sentences.filter(Boolean).join(" ") || null;
}

export const describeRan = (ran: readonly string[] | "all"): string =>
  ran === "all" ? "Ran the whole suite." : `Ran ${codeList(ran)}.`;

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

export function describeFallbacks({ fallbacks, harness }: Pick<Baseline, "fallbacks" | "harness">): Notice[] {
  return fallbacks.map(({ way, test }) => ({
    id: "tests-slow-way",
    level: "info",
    message: `${test ? `\`${titleOf(test)}\` does` : "The tests do"} not work ${WAYS[way]}, so \`${quotable(harness.command.script)}\` ran in a slower way.`,
  }));
}
