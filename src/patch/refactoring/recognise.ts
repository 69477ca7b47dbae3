// Decides, over the whole change, which edits only rename, move or annotate.
import type { LineRange } from "../../model/ranges.js";
import { groupBy, memoize } from "../../util/collections.js";
import type { Difference, Doubt, FileFacts, Refactoring, ReferencingFile, Step } from "./model.js";
import { namesModule } from "./module-names.js";
import type { Move } from "./move-meaning.js";
import { findMoves } from "./moves.js";
import { verifyRenames } from "./renames.js";

/** By path, for the files of which some part is a refactoring. */
export function recogniseRefactorings(
  files: readonly FileFacts[],
  referencingFiles: readonly ReferencingFile[],
): Map<string, Refactoring> {
  const found = new Map<string, Refactoring>();
  const entryOf = memoize(
    (_path: string): Refactoring => ({ edits: { added: [], removed: [] }, steps: [], counterparts: [], doubts: [] }),
    found,
  );
  const record = (
    path: string,
    { edits, steps, counterparts }: Omit<Refactoring, "doubts">,
    doubts: readonly Doubt[] = [],
  ): void => {
    const entry = entryOf(path);
    for (const id of edits.added) entry.edits.added.push(id);
    for (const id of edits.removed) entry.edits.removed.push(id);
    entry.steps.push(...steps);
    entry.counterparts.push(...counterparts);
    for (const doubt of doubts) entry.doubts.push({ ...doubt, added: edits.added });
  };

  const moves = findMoves(files, referencingFiles);
  for (const { from, to, old, fresh, doubts } of moves) {
    const { name } = old;
    const counterparts = [{ oldPath: from.path, oldLines: linesIn(old), newLines: linesIn(fresh) }];
    const arrival: Step =
      from === to
        ? { kind: old.visibility === fresh.visibility ? "moved" : "exported", name }
        : { kind: "moved-in", name, path: from.path };
    const departure: Step[] = from === to ? [] : [{ kind: "moved-out", name, path: to.path }];
    record(to.path, { edits: { added: fresh.edits, removed: [] }, steps: [arrival], counterparts }, doubts);
    record(from.path, { edits: { added: [], removed: old.edits }, steps: departure, counterparts: [] });
  }

  const [asRename, asQualifier] = [verifyRenames(files, referencingFiles), verifyQualifiers(moves)];
  for (const { path, renameOnlyEdits } of files)
    for (const { edits, differences, oldLines, newLines } of renameOnlyEdits) {
      const renames = differences.map((difference) => asRename({ path, difference }));
      const steps = differences.flatMap((difference, index) => renames[index]?.step ?? asQualifier(difference) ?? []);
      if (steps.length < differences.length) continue;
      const doubts = renames.flatMap((rename) => rename?.doubt ?? []);
      const counterparts = [{ oldPath: path, oldLines, newLines }];
      record(path, { edits, steps: steps.length > 0 ? steps : [{ kind: "hints" }], counterparts }, doubts);
    }
  return found;
}

const linesIn = ({ start, end }: LineRange): number[] =>
  Array.from({ length: end - start + 1 }, (_, index) => start + index);

/** A use may name the module that its definition has moved to. */
function verifyQualifiers(moves: readonly Move[]): (difference: Difference) => Step | undefined {
  const movesOf = groupBy(
    moves.filter(({ from, to }) => from !== to),
    ({ old }) => old.name,
  );
  return (difference) => {
    const { from, to } = difference;
    const name = difference.kind === "use" && difference.qualifies;
    const follows = (move: Move): boolean => namesModule(from, move.from.path) && namesModule(to, move.to.path);
    return name && movesOf.get(name)?.some(follows) ? { kind: "requalified", name } : undefined;
  };
}
