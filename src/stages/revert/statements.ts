// What a change does outside functions, and the changes that nobody should be asked to test.
import type { FileChange } from "../../git/diff.js";
import { addedLines, removedLines } from "../../git/diff.js";
import { familyOf } from "../../languages/registry.js";
import type { LineRange } from "../../model/ranges.js";
import { anyWithin, within } from "../../model/ranges.js";
import type { ChangedSource } from "../../patch/model.js";
import type { FileOutline, StatementText } from "./functions.js";

export interface ChangedStatement extends StatementText {
  /** Null for one that is new. */
  former: StatementText | null;
}

type Outlines = readonly [before: FileOutline, after: FileOutline];

/** A test that pinned a version number would only fail at the next release. */
const VERSION =
  /^[^=(]*version[^=(]*[=: ]\s*\W{1,2}v?\d+\.\d+[\w.+-]*\W*$|^[^=(]*version_?(?:major|minor|patch|info)\b|^\W*(?:major|minor|patch|tiny)\W*=\s*\d+\W*$/i;
/** A blank line, a comment or an import, as most languages write them. The file may be in one without a grammar. */
const NOT_CODE = /^(?:$|\/\/|#(?:$|[\s#]|include\b)|import |from \S+ import |using [\w.]+;)/;

/** A new declaration is left out: the code that uses it cannot do without it, and is judged by itself. */
export function changedStatements({ change, analysis }: ChangedSource, [before, after]: Outlines): ChangedStatement[] {
  const unmatched = ({ statements }: FileOutline, other: FileOutline): StatementText[] => {
    const shapes = new Set(other.statements.map(({ shape }) => shape));
    return statements.filter(({ shape }) => !shapes.has(shape));
  };
  const olds = unmatched(before, after);
  const opening = ({ name, code }: StatementText): string => name ?? code.split(/[,=\n]/, 1).join("");
  return unmatched(after, before)
    .filter((each) => anyWithin(analysis.executable, each) && !VERSION.test(each.code))
    .flatMap((each): ChangedStatement[] => {
      const former = olds.find((old) => opening(old) === opening(each)) ?? null;
      const isAddition = !each.name && change.status !== "added" && olds.every(({ name }) => name);
      return former || isAddition ? [{ ...each, former }] : [];
    });
}

export function losesStatements([before, after]: Outlines): boolean {
  const shapes = new Set(after.statements.map(({ shape }) => shape));
  return before.statements.some(({ name, shape }) => !name && !shapes.has(shape));
}

/** The lines that hold a number or a text which the file did not have. */
export function findNewLiterals([before, after]: Outlines): number[] {
  const known = new Set(before.literals.map(({ text }) => text));
  return after.literals.filter(({ text }) => !known.has(text)).map(({ line }) => line);
}

/** Whether the change only sets a version number, or adds or removes a memoising decorator. */
export function needsNoTest({ path, before, after, hunks }: FileChange): boolean {
  const linesOf = (text: string, numbers: readonly number[]): string[] => {
    const lines = text.split("\n");
    return numbers.map((line) => lines[line - 1]?.trim() ?? "");
  };
  const code = [...linesOf(before, removedLines(hunks)), ...linesOf(after, addedLines(hunks))].filter(
    (line) => !NOT_CODE.test(line),
  );
  const memoises = familyOf(path)?.memoises;
  return code.length > 0 && code.every((line) => VERSION.test(line) || memoises?.test(line));
}

/** Whether all that changes in a file, or in a part of it, is the wording of messages. Few tests pin that, and rightly. */
export function onlyRewords({ executable, reworded }: ChangedSource["analysis"], part?: LineRange): boolean {
  const lines = executable.filter((line) => !part || within([part], line));
  const rewordedLines = new Set(reworded);
  return lines.length > 0 && lines.every((line) => rewordedLines.has(line));
}
