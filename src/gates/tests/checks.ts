// The checks on a change that weakens the tests, or loosens the settings that judge it.
import type { CheckName, KnownCheck } from "../../model/checks.js";
import type { Notice, Result, Verdict } from "../../model/result.js";
import type { FlawKind, TestFlaw } from "../../patch/tests/model.js";
import { codeList, plural, quotable } from "../../util/text.js";
import type { StageFinding } from "../file/conclusion.js";

/** For each kind of flaw: its check, and the words that follow the test's name, for one test and for several. */
const FLAWS: Record<FlawKind, { name: CheckName; says: [string, string?] }> = {
  removed: {
    name: "removed-test",
    says: [
      "is removed, but the code that it tested is still there",
      "are removed, but the code that they tested is still there",
    ],
  },
  uncollected: { name: "removed-test", says: ["is no longer collected as a test"] },
  "left-out": {
    name: "removed-test",
    says: ["is left out by the runner's settings", "are left out by the runner's settings"],
  },
  filtered: { name: "skipped-test", says: ["keeps tests from running"] },
  skip: { name: "skipped-test", says: ["is skipped"] },
  condition: { name: "skipped-test", says: ["now runs only under a condition"] },
  "expected-failure": { name: "skipped-test", says: ["is marked as expected to fail"] },
  return: { name: "skipped-test", says: ["returns early, so the rest of it does not run"] },
  focused: { name: "focused-test", says: ["is focused, so other tests do not run"] },
  "no-assertion": { name: "test-without-assertion", says: ["asserts nothing"] },
  "assertion-removed": { name: "weakened-assertion", says: ["no longer asserts"] },
  "assertion-loosened": { name: "weakened-assertion", says: ["has a weaker assertion:"] },
  "assertion-swallowed": { name: "weakened-assertion", says: ["catches and ignores the failure of"] },
  "assertion-conditional": { name: "weakened-assertion", says: ["now asserts only under a condition:"] },
};

/** The checks whose verdict is set by `weakened-tests`. */
export const WEAKENING_CHECKS: readonly string[] = [
  ...Object.values(FLAWS).map(({ name }) => name),
  "ineffective-test",
  "loosened-gate",
] satisfies CheckName[];

const OLD_TEST_OUTCOMES = {
  passes: "The old version of the test still passes on the new code.",
  fails: "The old version of the test fails on the new code.",
};

/** An edit that loosens the settings that judge the change, such as a lower threshold. */
export type Loosening = Pick<Notice, "message" | "path" | "line">;

interface Weakenings {
  flaws: readonly TestFlaw[];
  loosenings: readonly Loosening[];
  findings: readonly StageFinding[];
}

export function judgeWeakenings(
  { flaws, loosenings, findings }: Weakenings,
  verdict: Verdict,
): { checks: KnownCheck[]; notices: Notice[] } {
  const byFlaw = new Map(findings.flatMap((each) => (each.stage === "former-test" ? [[each.flaw, each]] : [])));
  const [checks, notices]: [KnownCheck[], Notice[]] = [[], []];
  for (const flaw of flaws) {
    const { path, line } = flaw;
    const { outcome, lost, losesNothing } = byFlaw.get(flaw) ?? {};
    if (losesNothing) {
      const message = `${describeFlaw(flaw)} The remaining tests kill every mutant that its old version killed.`;
      notices.push({ id: "nothing-lost", level: "info", message, path, line });
    } else {
      const reason = [describeFlaw(flaw), outcome && OLD_TEST_OUTCOMES[outcome], lost].filter(Boolean).join(" ");
      checks.push({ name: FLAWS[flaw.kind].name, verdict, reason, path, line });
    }
  }
  for (const { message, path, line } of loosenings)
    checks.push({ name: "loosened-gate", verdict, reason: message, ...(path && { path }), ...(line && { line }) });
  return { checks, notices };
}

const quoted = (code: string): string => quotable(code.replace(/;$/, ""));

function subjectOf({ kind, names, affected = 1, isOnGroup, isInHelper }: TestFlaw): string {
  const titles = codeList(names.map(quoted), 5);
  if (kind === "filtered") return `The runner's new setting ${titles}`;
  const noun = kind === "left-out" ? "test file" : isInHelper ? "helper" : isOnGroup ? "test group" : "test";
  if (names.length > 1) return `${plural(names.length, noun)}, ${titles},`;
  const subject = titles ? `The ${noun} ${titles}` : "This test file";
  return affected > 1 ? `${subject}, with ${plural(affected, "test")},` : subject;
}

function describeFlaw(flaw: TestFlaw): string {
  const { kind, names, assertions } = flaw;
  const [one, several = one] = FLAWS[kind].says;
  const sentence = `${subjectOf(flaw)} ${names.length > 1 ? several : one}`;
  const [first, ...others] = assertions;
  if (!first || kind === "no-assertion") return `${sentence}${first ? " any more" : ""}.`;
  const edit =
    kind === "assertion-loosened"
      ? `\`${quoted(first.was)}\` became \`${quoted(first.is ?? "")}\``
      : `\`${quoted(first.was)}\``;
  return `${sentence} ${edit}${others.length > 0 ? `, and ${others.length} more` : ""}.`;
}

export function countWeakening(flaws: readonly TestFlaw[]): Result["weakening"] {
  const of = (...kinds: FlawKind[]): TestFlaw[] => flaws.filter(({ kind, existed }) => existed && kinds.includes(kind));
  const tests = (some: TestFlaw[]): number =>
    some.reduce((sum, { names, affected }) => sum + (affected ?? (names.length || 1)), 0);
  const assertions = (some: TestFlaw[]): number => some.flatMap((flaw) => flaw.assertions).length;
  return {
    removedTests: tests(of("removed", "uncollected", "left-out")),
    skippedTests: tests(of("skip", "condition", "expected-failure", "return")),
    removedAssertions: assertions(of("assertion-removed", "no-assertion")),
    loosenedAssertions: assertions(of("assertion-loosened", "assertion-swallowed", "assertion-conditional")),
  };
}
