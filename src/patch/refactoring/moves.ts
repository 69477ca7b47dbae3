// Pairs the definitions that files lose with those that files gain.
import type { Import } from "../../languages/language.js";
import { importsOf } from "../../languages/modules.js";
import { familyOf, languageOf } from "../../languages/registry.js";
import { groupBy } from "../../util/collections.js";
import { fileNameOf } from "../../util/paths.js";
import { identifiersOf } from "../../util/text.js";
import type { Bystander, Definition, FileClues, Origin } from "./model.js";

export interface Move {
  from: FileClues;
  to: FileClues;
  old: Definition;
  fresh: Definition;
}

/** Each lost definition explains one gained one at most, so a copy is no move. */
export function findMoves(files: readonly FileClues[], bystanders: readonly Bystander[]): Move[] {
  const isMove = (move: Move): boolean => isSameCode(move) && !strandsImporter(move, bystanders);
  const keyOf = (path: string, { name, fingerprint }: Definition): string =>
    `${familyOf(path)?.id} ${name} ${fingerprint}`;
  const losses = files.flatMap((from) => from.lost.map((old) => ({ from, old })));
  const waiting = groupBy(losses, ({ from, old }) => keyOf(from.path, old));
  const moves: Move[] = [];
  const exposed: Move[] = [];
  for (const to of files) {
    const respelled = new Map(to.respellings.map(({ edits }) => [edits.removed[0], edits.added[0]]));
    // Only its type hints changed.
    const isInPlace = ({ from, old, fresh }: Move): boolean =>
      from === to && respelled.has(old.edits[0]) && respelled.get(old.edits[0]) === fresh.edits[0];
    let reached = 0;
    for (const fresh of to.gained) {
      // A class takes its methods along.
      if (fresh.end <= reached) continue;
      const alike = waiting.get(keyOf(to.path, fresh)) ?? [];
      const candidates = alike.map((loss) => ({ ...loss, to, fresh }));
      if (candidates.some(isInPlace)) continue;
      const move = candidates.find((each) => each.from === to && isMove(each)) ?? candidates.find(isMove);
      if (move) {
        moves.push(move);
        alike.splice(candidates.indexOf(move), 1);
        reached = fresh.end;
      } else exposed.push(...candidates.filter((each) => each.from === to && hasSameNames(each)));
    }
  }
  // A definition that leaves its file takes it to export what it goes on using there.
  const needed = new Set(
    moves.flatMap(({ from, to, old }) =>
      from === to ? [] : [...old.origins.keys()].map((name) => `${from.path} ${name}`),
    ),
  );
  return [...moves, ...exposed.filter(({ to, fresh }) => needed.has(`${to.path} ${fresh.name}`))];
}

/** Some file still takes the name from where it was. */
function strandsImporter({ from, to, old: { name } }: Move, bystanders: readonly Bystander[]): boolean {
  if (from === to || !languageOf(from.path)?.syntax?.names.importsEverything) return false;
  const users = bystanders.filter(({ text }) => text.includes(name));
  const isStale = ({ module, names }: Import): boolean =>
    names.includes(name) && lastWordOf(module) === lastWordOf(from.path);
  const isMovedFile = lastWordOf(from.path) === lastWordOf(to.path);
  return (
    !isMovedFile &&
    !users.some(({ path }) => path === from.path) &&
    users.some(({ path, text }) => importsOf(familyOf(path), text).some(isStale))
  );
}

const staysInFolder = ({ from, to }: Move): boolean => fileNameOf(from.path).folder === fileNameOf(to.path).folder;

function isSameCode(move: Move): boolean {
  const { from, to, old, fresh } = move;
  if (!hasSameNames(move)) return false;
  if (from === to) return old.canMove.inFile && old.visibility === fresh.visibility;
  if (!old.canMove.outOfFile || !(staysInFolder(move) || old.canMove.outOfFolder)) return false;
  return [...old.origins].every(([name, origin]) => !fresh.origins.has(name) || meansTheSame(name, origin, move));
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

/** Whether a name that the definition takes from its file is the same thing in both files. */
function meansTheSame(name: string, was: Origin | undefined, move: Move): boolean {
  const { from, to, fresh } = move;
  const is = fresh.origins.get(name);
  const cameAlong = from.lost.some((each) => each.name === name) && to.gained.some((each) => each.name === name);
  if (cameAlong || (!was && !is)) return true;
  if (!was || !is) return !languageOf(to.path)?.syntax?.names.importsEverything;
  if ("defined" in was)
    return "defined" in is ? was.defined === is.defined && !was.mayHoldState : namesModule(is.module, from.path);
  if ("defined" in is) return namesModule(was.module, to.path);
  // `./config` is another file in another folder, unless it came along, which takes a new import.
  const isSpeltAlike = was.module === is.module && was.module.startsWith("./");
  if (isSpeltAlike && !is.isEdited) return staysInFolder(move);
  const isRelative = [was, is].some(({ module }) => module.startsWith("."));
  return isRelative ? lastWordOf(was.module) === lastWordOf(is.module) : was.module === is.module;
}

const plainly = (word: string): string => word.replace(/[_-]/g, "").toLowerCase();
const lastWordOf = (module: string): string => plainly(fileNameOf(module).stem);

/** Whether a module or qualifier can mean a file: it is called as the file or one of its folders is. */
export function namesModule(module: string, path: string): boolean {
  const word = lastWordOf(module);
  return (
    identifiersOf(word).length === 0 || /^(?:crate|index)$/.test(word) || path.split("/").map(lastWordOf).includes(word)
  );
}
