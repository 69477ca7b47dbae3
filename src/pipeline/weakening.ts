// Compares the changed tests with their old versions. A weakened test does not count as an added or improved one.
import type { Change } from "../git/diff.js";
import type { ChangedExpectation, TestAnalysis, TestFlaw } from "../patch/tests/model.js";
import { findChangedSnapshots, isEditedSnapshot } from "../patch/tests/snapshots.js";
import { linesOfUnits } from "../patch/tests/units.js";
import { vanishedFrom } from "../patch/tests/vanished.js";
import { findFlaws } from "../patch/tests/weakening.js";
import { groupBy } from "../util/collections.js";
import type { ChangedFile } from "./changed-files.js";

/** @param asParsed The same files as first parsed, when refactorings still counted as changes. */
export function weighTests(
  all: readonly ChangedFile[],
  asParsed: readonly ChangedFile[],
): { files: ChangedFile[]; flaws: TestFlaw[]; expectations: ChangedExpectation[] } {
  const tests = all.flatMap(({ file, test, source }) => {
    const analysis = test ?? source?.inlineTests ?? source?.formerTests;
    return file && analysis ? { change: file, analysis } : [];
  });
  if (tests.length === 0) return { files: [...all], flaws: [], expectations: [] };
  const sources = asParsed.flatMap(({ file, source }) => {
    const { dropped: lost = [], introduced: gained = [] } = source?.facts ?? {};
    const inline = (source?.inlineTests ?? source?.formerTests)?.before ?? [];
    return file && source ? { change: file, lost, gained, inlineTests: inline } : [];
  });
  const steps = all.flatMap(({ source }) => source?.refactoring?.steps ?? []);
  const renames = new Map(steps.flatMap((step) => (step.kind === "rename" ? [[step.from, step.to]] : [])));
  const { flaws, flawed, expectations } = findFlaws(tests, vanishedFrom(sources), renames);

  const flawedIn = groupBy(flawed, ({ change }) => change.path);
  const withoutFlawed = (path: string, analysis: TestAnalysis): TestAnalysis => {
    const units = flawedIn.get(path);
    const lines = units && linesOfUnits(units);
    const written = lines && analysis.written.filter(({ line }) => !lines.has(line));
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
  return { files, flaws, expectations };
}

export async function readChangedSnapshots(change: Change): Promise<ChangedExpectation[]> {
  const paths = change.paths.filter(isEditedSnapshot);
  const texts = new Map((await change.read(paths)).map((file) => [file.path, file]));
  return paths.flatMap(({ path }) => {
    const file = texts.get(path);
    // An image cannot be quoted.
    return (file ? findChangedSnapshots(file) : { path, name: null, isSnapshot: true, edits: [] }) ?? [];
  });
}
