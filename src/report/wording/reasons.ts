// The open findings in a few words, for the headline. It quotes nothing from the Result, so it needs no escaping.
import type { CheckName } from "../../model/checks.js";
import { openFindings } from "../../model/findings.js";
import { countWithin } from "../../model/ranges.js";
import type { FileResult, Finding, Result } from "../../model/result.js";
import { groupBy } from "../../util/collections.js";
import { formatCount, listOf, plural } from "../../util/text.js";

const MAX_REASONS = 3;

type Headline = [one: string, several?: string];

/** All `metric:NAME` checks share one headline. */
type CheckTopic = Exclude<CheckName, `metric:${string}`> | "metric";

/** The headline for one finding of a check, and for several. One finding may name many tests, so no number is given. */
const CHECK_HEADLINES: Record<CheckTopic, Headline> = {
  "failed-tests": ["a test failed", "tests failed"],
  "removed-test": ["tests were removed"],
  "skipped-test": ["tests were skipped"],
  "focused-test": ["a focused test keeps others from running"],
  "weakened-assertion": ["a test was weakened", "tests were weakened"],
  "test-without-assertion": ["a test asserts nothing", "tests assert nothing"],
  "ineffective-test": ["a new test passes whatever the code does", "new tests pass whatever the code does"],
  "loosened-gate": ["the change loosens the settings that check it"],
  "flaky-tests": ["tests are flaky"],
  "test-not-run": ["a changed test file did not run", "changed test files did not run"],
  "tests-unusable": ["some checks that run tests could not finish"],
  "project-threshold": ["project coverage misses its floor"],
  "file-threshold": ["a file's coverage is under its floor", "files' coverage is under its floor"],
  "new-file-threshold": ["a new file's coverage is under its floor", "new files' coverage is under its floor"],
  "max-project-drop": ["project coverage fell"],
  "fail-on-decrease": ["a file's coverage fell", "files' coverage fell"],
  "require-baseline": ["there is no baseline"],
  metric: ["a metric is out of bounds", "metrics are out of bounds"],
  "old-report": ["the coverage report is older than the code"],
  "no-coverage": ["no coverage report was read"],
  "report-skipped": ["a coverage report could not be used", "coverage reports could not be used"],
  "unresolved-paths": ["paths in the coverage report match no file"],
  "ambiguous-paths": ["paths in the coverage report match several files"],
  "summary-only": ["the coverage report has only totals"],
  "unreadable-source": ["a changed file could not be read"],
  "include-unmatched": ["an include pattern matches no file"],
  "tiny-threshold": ["a coverage threshold is under 1%", "coverage thresholds are under 1%"],
};

/** A report that another release saved may hold checks that this one does not know. */
const isKnownTopic = (topic: string): topic is CheckTopic => Object.hasOwn(CHECK_HEADLINES, topic);

/** The most important kinds, and a count of the other findings. */
export function summariseFindings(result: Result): string {
  const kinds = [...groupBy(openFindings(result), topicOf)];
  if (kinds.length === 0) return "this change needs a look";
  const reasons = kinds.slice(0, MAX_REASONS).map(([topic, findings]) => describeTopic(topic, findings, result));
  const rest = kinds.slice(MAX_REASONS).flatMap(([, findings]) => findings).length;
  return `${listOf(reasons)}${rest > 0 ? `, with ${plural(rest, "more finding")}` : ""}`;
}

function topicOf({ kind, ranges }: Finding): string {
  if (kind === "uncovered") return ranges.length > 0 ? kind : "unproved";
  if (kind === "survivor" || kind === "unnoticed" || kind === "no-tests") return kind;
  const name = kind.startsWith("metric:") ? "metric" : kind;
  return isKnownTopic(name) ? name : "check";
}

function describeTopic(topic: string, findings: [Finding, ...Finding[]], result: Result): string {
  const [count, hasFailed] = [findings.length, findings[0].verdict === "fail"];
  const byPath = groupBy(findings, ({ path }) => path);
  const files = result.files.filter(({ path }) => byPath.has(path));
  switch (topic) {
    case "uncovered":
      return describeUncovered(files, byPath);
    case "unproved":
      return `coverage does not show that ${plural(byPath.size, "changed file")} ran`;
    case "survivor": {
      const { killed = 0, timeout = 0, survived = count } = result.mutation ?? {};
      const tried = killed + timeout + survived;
      return `${count < tried ? `${formatCount(count)} of ` : ""}${plural(tried, "mutant")} survived`;
    }
    case "unnoticed": {
      const isByFunction = findings.every((finding) => finding.function !== null);
      return `no test notices the change to ${isByFunction ? plural(count, "function") : plural(byPath.size, "file")}`;
    }
    case "no-tests":
      return describeMissingTests(files, hasFailed);
    default: {
      const [one, several = one] = isKnownTopic(topic) ? CHECK_HEADLINES[topic] : [];
      const outcome = hasFailed
        ? `${plural(count, "check")} failed`
        : `${plural(count, "check needs", "checks need")} a look`;
      return (count === 1 ? one : several) ?? outcome;
    }
  }
}

function describeUncovered(files: readonly FileResult[], byPath: ReadonlyMap<string | null, Finding[]>): string {
  let [missed, partial] = [0, 0];
  for (const { path, lines } of files) {
    const ranges = byPath.get(path)?.flatMap((finding) => finding.ranges) ?? [];
    const uncovered = new Set(lines?.uncovered);
    const missedInPart = lines?.partial.filter((line) => uncovered.has(line)) ?? [];
    for (const range of ranges) {
      missed += countWithin(lines?.uncovered ?? [], range);
      partial += countWithin(missedInPart, range);
    }
  }
  const lines = missed > 0 ? plural(missed, "changed line") : "changed code";
  return `${lines} never ran${partial > 0 ? " in full" : ""}`;
}

function describeMissingTests(files: readonly FileResult[], hasFailed: boolean): string {
  const { length } = files;
  if (files.every(({ gate }) => gate === "no-tests")) return `no test was found for ${plural(length, "changed file")}`;
  if (files.every(({ gate }) => gate === "no-tests" || gate === "tests-unchanged" || gate === "tests-unlinked"))
    return `${plural(length, "file")} changed without ${length === 1 ? "its" : "their"} tests`;
  return hasFailed ? `${plural(length, "file needs", "files need")} tests` : `${plural(length, "file")} may need tests`;
}
