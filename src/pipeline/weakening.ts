// Holds the changed tests against what they were, and takes the weakened ones out of the evidence.
import { within } from "../model/ranges.js";
import type { TestAnalysis, TestFlaw } from "../patch/tests/model.js";
import { vanishedFrom } from "../patch/tests/vanished.js";
import { findFlaws } from "../patch/tests/weakening.js";
import { groupBy } from "../util/collections.js";
import type { ChangedFile } from "./changed-files.js";

/** @param asParsed The same files before their refactorings were left aside. */
export function weighTests(
  all: readonly ChangedFile[],
  asParsed: readonly ChangedFile[],
): { files: ChangedFile[]; flaws: TestFlaw[] } {
  const tests = all.flatMap(({ file, test, source }) => {
    const analysis = test ?? source?.inlineTests ?? source?.formerTests;
    return file && analysis ? { change: file, analysis } : [];
  });
  if (tests.length === 0) return { files: [...all], flaws: [] };
  const sources = asParsed.flatMap(({ file, source }) => {
    const { dropped: lost = [], introduced: gained = [] } = source?.clues ?? {};
    const inline = (source?.inlineTests ?? source?.formerTests)?.before ?? [];
    return file && source ? { change: file, lost, gained, inlineTests: inline } : [];
  });
  const { flaws, flawed } = findFlaws(tests, vanishedFrom(sources));

  const flawedIn = groupBy(flawed, ({ change }) => change.path);
  const withoutFlawed = (path: string, analysis: TestAnalysis): TestAnalysis => {
    const units = flawedIn.get(path)?.filter(({ kind }) => kind !== "top-level");
    const written = units && analysis.written.filter(({ line }) => !within(units, line));
    return written
      ? { ...analysis, written, changedInSubstance: written.some((each) => each.isSubstantial) }
      : analysis;
  };
  const files = all.map(({ test, source, ...rest }): ChangedFile => {
    const { path } = rest.changed;
    if (test) return { ...rest, test: withoutFlawed(path, test) };
    return source
      ? { ...rest, source: { ...source, inlineTests: source.inlineTests && withoutFlawed(path, source.inlineTests) } }
      : rest;
  });
  return { files, flaws };
}
