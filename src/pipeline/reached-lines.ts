// Marks changed lines as covered if the reports missed them but testwarden's own test run reached them.
import { anyWithin } from "../model/ranges.js";
import type { Notice } from "../model/result.js";
import type { ChangedSource } from "../patch/model.js";
import { codeList } from "../util/text.js";

/** @param reached By path, lines that a test ran. */
export function withReachedLines(
  sources: readonly ChangedSource[],
  reached: ReadonlyMap<string, readonly number[]>,
): ChangedSource[] {
  return sources.map(({ change, analysis }) => {
    const lines = reached.get(change.path)?.toSorted((a, b) => a - b);
    if (!lines) return { change, analysis };
    const entered = analysis.functions.filter((found) => anyWithin(lines, found));
    const ran = new Set([...lines, ...entered.map(({ start }) => start)]);
    const { covered, uncovered, partial } = analysis.measured ?? {
      covered: [],
      uncovered: analysis.executable,
      partial: [],
    };
    const measured = {
      covered: [...covered, ...uncovered.filter((line) => ran.has(line))].sort((a, b) => a - b),
      uncovered: uncovered.filter((line) => !ran.has(line)),
      partial,
    };
    const functions = analysis.functions.map((found) =>
      entered.includes(found) ? { ...found, ran: true, definitionLines: 0, isUnlisted: false } : found,
    );
    return { change, analysis: { ...analysis, measured, functions } };
  });
}

export function describeReachedLines(reached: ReadonlyMap<string, readonly number[]>): Notice {
  const message = `The coverage reports say that changed lines of ${codeList(reached.keys())} never ran. Tests did reach them when testwarden ran them, so the lines count as covered.`;
  return { id: "lines-reached", level: "info", message };
}
