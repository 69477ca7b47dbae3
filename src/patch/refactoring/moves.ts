// Pairs the definitions that files lose with those that files gain.
import type { Import } from "../../languages/language.js";
import { importsOf } from "../../languages/modules.js";
import { familyOf, languageOf } from "../../languages/registry.js";
import { groupBy } from "../../util/collections.js";
import type { Definition, Doubt, FileFacts, ReferencingFile } from "./model.js";
import { lastWordOf, namesModule } from "./module-names.js";
import { doubtsOnMove, type Move } from "./move-meaning.js";

export interface FoundMove extends Move {
  doubts: Doubt[];
}

/** Each lost definition explains one gained one at most, so a copy is no move. */
export function findMoves(files: readonly FileFacts[], referencingFiles: readonly ReferencingFile[]): FoundMove[] {
  const isMove = (move: Move): boolean =>
    hasSameNames(move) && doubtsOnMove(move) !== null && !strandsImporter(move, referencingFiles);
  const keyOf = (path: string, { name, fingerprint }: Definition): string =>
    `${familyOf(path)?.id} ${name} ${fingerprint}`;
  const losses = files.flatMap((from) => from.lost.map((old) => ({ from, old })));
  const waiting = groupBy(losses, ({ from, old }) => keyOf(from.path, old));
  const moves: FoundMove[] = [];
  const exposed: Move[] = [];
  for (const to of files) {
    const renamed = new Map(to.renameOnlyEdits.map(({ edits }) => [edits.removed[0], edits.added[0]]));
    // Only its type hints changed.
    const isInPlace = ({ from, old, fresh }: Move): boolean =>
      from === to && renamed.has(old.edits[0]) && renamed.get(old.edits[0]) === fresh.edits[0];
    let reached = 0;
    for (const fresh of to.gained) {
      // A class takes its methods along. If it cannot move as a whole, they do not move it either.
      if (fresh.end <= reached) continue;
      const alike = waiting.get(keyOf(to.path, fresh)) ?? [];
      const candidates = alike.map((loss) => ({ ...loss, to, fresh }));
      if (candidates.some(isInPlace)) continue;
      const move = candidates.find((each) => each.from === to && isMove(each)) ?? candidates.find(isMove);
      if (move) {
        moves.push({ ...move, doubts: doubtsOnMove(move) ?? [] });
        alike.splice(candidates.indexOf(move), 1);
      } else exposed.push(...candidates.filter((each) => each.from === to && hasSameNames(each)));
      if (move || candidates.some(hasSameNames)) reached = fresh.end;
    }
  }
  // A definition that leaves its file takes it to export what it goes on using there.
  const needed = new Set(
    moves.flatMap(({ from, to, old }) =>
      from === to ? [] : [...old.origins.keys()].map((name) => `${from.path} ${name}`),
    ),
  );
  const exported = exposed.filter(({ to, fresh }) => needed.has(`${to.path} ${fresh.name}`));
  return [...moves, ...exported.map((move) => ({ ...move, doubts: [] }))];
}

/** Some file still takes the name from where it was. */
function strandsImporter({ from, to, old: { name } }: Move, referencingFiles: readonly ReferencingFile[]): boolean {
  if (from === to || !languageOf(from.path)?.syntax?.names.importsEverything) return false;
  const users = referencingFiles.filter(({ text }) => text.includes(name));
  const isStale = ({ module, names }: Import): boolean =>
    names.includes(name) && lastWordOf(module) === lastWordOf(from.path);
  const isMovedFile = lastWordOf(from.path) === lastWordOf(to.path);
  return (
    !isMovedFile &&
    !users.some(({ path }) => path === from.path) &&
    users.some(({ path, text }) => importsOf(familyOf(path), text).some(isStale))
  );
}

/** A name may gain the module that the definition left, or lose the one that it entered. */
function hasSameNames({ from, to, old, fresh }: Move): boolean {
  const isQualified = (longer: readonly string[], shorter: readonly string[], path: string): boolean => {
    const extra = longer.length - shorter.length;
    return extra > 0 && longer.slice(extra).join() === shorter.join() && namesModule(longer[extra - 1] ?? "", path);
  };
  return old.chains.every((was, index) => {
    const is = fresh.chains[index] ?? [];
    return (
      was.join() === is.join() || (from !== to && (isQualified(was, is, to.path) || isQualified(is, was, from.path)))
    );
  });
}
