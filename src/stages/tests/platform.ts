// A test that is skipped on this platform may well test its code on another, so that code is not blamed here.
import type { JudgedFile } from "../../gates/file/judge.js";
import type { NewTest } from "../../gates/tests/runs.js";
import { addedLines } from "../../git/diff.js";
import { familyOf } from "../../languages/registry.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import { memoize } from "../../util/collections.js";

const PLATFORM_NAME = /\b(?:is_?)?(?:win(?:dows|32)|mac(?:os)?|darwin|linux)\b/i;

/** The paths of the sources whose linked tests gain one for another platform than this one. */
export function findTestedElsewhere(
  files: readonly JudgedFile[],
  newTests: readonly NewTest[],
  changedTests: readonly ChangedTest[],
): Set<string> {
  const isSkipped = ({ result, unit }: NewTest): boolean =>
    result === null ? (unit?.switches.some(({ kind }) => kind === "condition") ?? false) : result === "skipped";
  const changeOf = memoize((file: string) => {
    const { after = "", hunks = [] } = changedTests.find(({ change }) => change.path === file)?.change ?? {};
    return { lines: after.split("\n"), hunks };
  });
  const isForPlatform = ({ file, unit }: NewTest): boolean => {
    const { lines, hunks } = changeOf(file);
    const linesAt = (numbers: readonly number[]): string[] => numbers.map((line) => lines[line - 1] ?? "");
    // The condition may stand on the test, just inside it, or on its group. A home-made `itOnLinux` has it elsewhere.
    const around = unit
      ? [...lines.slice(unit.start - 1, unit.end), ...linesAt(unit.switches.map(({ line }) => line))]
      : linesAt(addedLines(hunks));
    return around.some((line) => familyOf(file)?.probesPlatform?.test(line) || PLATFORM_NAME.test(line));
  };
  const skipping = new Set(newTests.filter((test) => isSkipped(test) && isForPlatform(test)).map(({ file }) => file));
  return new Set(
    files
      .filter(({ tests }) => tests.some(({ linked, path }) => linked && skipping.has(path)))
      .map(({ change }) => change.path),
  );
}
