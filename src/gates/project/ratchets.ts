// Checks that coverage does not fall against the baseline. They count only what the change itself causes.
import type { Movement } from "../../baseline/compare.js";
import type { CheckName, KnownCheck } from "../../model/checks.js";
import { formatPercent, percentOf } from "../../model/percent.js";
import { plural, shortSha } from "../../util/text.js";
import { affectsCoverage, changesCoverable, type ProjectFacts, pointsCaused, pointsLost } from "./facts.js";

const NOTHING_COVERABLE = "Nothing coverable changed.";

export function projectRatchet(facts: ProjectFacts, allowed: number): KnownCheck {
  const name = "max-project-drop";
  const { compared } = facts;
  if (!compared) return notCompared(name, facts);
  if (!changesCoverable(facts)) return { name, verdict: "pass", reason: NOTHING_COVERABLE };

  const { total, exact, commit } = compared;
  const [lost, caused] = [pointsLost(total.before, total.now), pointsCaused(total)];
  const against = exact ? "" : ` (against ${shortSha(commit)})`;
  if (lost === 0) return { name, verdict: "pass", reason: `Project coverage does not fall${against}.` };
  const fall = `${fromTo(total)}${against}`;
  const finding =
    points(caused) === points(lost)
      ? `${points(lost)}, ${fall}`
      : `${fall}, and this change causes ${caused === 0 ? "none" : points(caused)} of the drop`;
  const reason = `Project coverage falls ${finding}. The limit is ${plural(allowed, "point")}.`;
  return { name, verdict: caused > allowed ? "fail" : "pass", reason };
}

/** One failure for each changed file that falls, or else one pass. */
export function fileRatchet(facts: ProjectFacts): KnownCheck[] {
  const name = "fail-on-decrease";
  const { compared, files } = facts;
  if (!compared) return [notCompared(name, facts)];
  if (!changesCoverable(facts)) return [{ name, verdict: "pass", reason: NOTHING_COVERABLE }];

  const failures = files.filter(affectsCoverage).flatMap(({ change: { path } }): KnownCheck[] => {
    const file = compared.files.get(path);
    const movement = file?.before && { ...file, before: file.before };
    if (!movement || pointsCaused(movement) === 0) return [];
    return [{ name, path, verdict: "fail", reason: `Coverage of \`${path}\` falls ${fromTo(movement)}.` }];
  });
  return failures.length > 0
    ? failures
    : [{ name, verdict: "pass", reason: "No changed file is tested less than before." }];
}

function notCompared(name: CheckName, { total }: ProjectFacts): KnownCheck {
  const reason = `The comparison was not made: there is no ${total ? "baseline" : "coverage report"}.`;
  return { name, verdict: "skip", reason };
}

function fromTo({ before, now }: Movement): string {
  const [from, to] = [before, now].map((count) => formatPercent(percentOf(count)));
  return from === to ? `though it still rounds to ${to}` : `from ${from} to ${to}`;
}

/** Rounded up, so that a fall never reads as 0, or as the limit that it exceeds. */
function points(exact: number): string {
  // In floating point, 0.07 * 100 is slightly over 7. toPrecision keeps that from being rounded up.
  return plural(Math.ceil(Number((exact * 100).toPrecision(12))) / 100, "point");
}
