// Whether a definition does the same in its new place: its names mean what they did, and it is there when it is needed.
import { familyOf, languageOf } from "../../languages/registry.js";
import { fileNameOf } from "../../util/paths.js";
import type { Definition, Doubt, FileFacts, NameOrigin } from "./model.js";
import { absoluteModule, lastWordOf, namesModule } from "./module-names.js";

export interface Move {
  from: FileFacts;
  to: FileFacts;
  old: Definition;
  fresh: Definition;
}

/** `unknown`: it is likely the same, but syntax cannot show it. */
type Meaning = "same" | "other" | "unknown";

const sameIf = (holds: boolean, otherwise: Meaning = "other"): Meaning => (holds ? "same" : otherwise);
const staysInFolder = ({ from, to }: Move): boolean => fileNameOf(from.path).folder === fileNameOf(to.path).folder;
const importsEverything = ({ to }: Move): boolean => Boolean(languageOf(to.path)?.syntax?.names.importsEverything);

/** What a move rests on. Null if the definition surely acts differently there. */
export function doubtsOnMove(move: Move): Doubt[] | null {
  const { from, to, old, fresh } = move;
  if (from === to) {
    if (!old.canMove.inFile || old.visibility !== fresh.visibility || old.order.needs !== fresh.order.needs)
      return null;
    if (old.order.usesAbove !== fresh.order.usesAbove) return null;
    return fresh.order.callsAbove > old.order.callsAbove ? [{ kind: "order", name: old.name }] : [];
  }
  if (!old.canMove.outOfFile || !(staysInFolder(move) || old.canMove.outOfFolder)) return null;
  if (fresh.order.usesAbove > old.order.usesAbove) return null;
  const meanings = new Map([
    ...[...old.origins]
      .filter(([name]) => fresh.origins.has(name))
      .map(([name, origin]) => [name, meaningOfName(name, origin, move)] as const),
    [old.name, meaningToOthers(move)],
  ]);
  if ([...meanings.values()].includes("other")) return null;
  const doubts = [...meanings].flatMap(([name, meaning]): Doubt[] =>
    meaning === "same" ? [] : [{ kind: "meaning", name }],
  );
  return closesCycle(move) ? [...doubts, { kind: "order", name: old.name }] : doubts;
}

const isImportOf = (origin: NameOrigin | undefined, path: string): boolean =>
  origin !== undefined && "module" in origin && namesModule(origin.module, path);

/** Each of the two files now takes something from the other. */
function closesCycle(move: Move): boolean {
  const { from, to, old, fresh } = move;
  const takesFromOldFile = ([name, origin]: [string, NameOrigin | undefined]): boolean =>
    isImportOf(origin, from.path) && "defined" in (old.origins.get(name) ?? {});
  return (
    importsEverything(move) && isImportOf(old.otherVersion.origin, to.path) && [...fresh.origins].some(takesFromOldFile)
  );
}

/** What the definition's own name means to the code that was in its new file, and to the code that stays in its old one. */
function meaningToOthers(move: Move): Meaning {
  const { from, to, old, fresh } = move;
  const [arrival, departure] = [fresh.otherVersion, old.otherVersion];
  if (!importsEverything(move))
    return sameIf(!arrival.isUsed || staysInFolder(move) || isImportOf(arrival.origin, from.path), "unknown");
  if (departure.isUsed && !departure.origin) return "other";
  // An import that stays beside the definition, or a built-in of its name, gives way to it.
  if (arrival.isUsed && !isImportOf(arrival.origin, from.path))
    return arrival.origin && !fresh.isAlsoImported ? "unknown" : "other";
  return sameIf(!departure.isUsed || isImportOf(departure.origin, to.path), "unknown");
}

/** Of a name that the definition takes from its file. */
function meaningOfName(name: string, was: NameOrigin | undefined, move: Move): Meaning {
  const { from, to, fresh } = move;
  const is = fresh.origins.get(name);
  if (from.lost.some((each) => each.name === name) && to.gained.some((each) => each.name === name)) return "same";
  if (!was || !is) return meaningWithoutOrigin(was ?? is, move);
  if ("module" in was)
    return "module" in is
      ? meaningOfImport(was, is, move)
      : sameIf(namesModule(was.module, to.path) && was.member === name);
  if ("defined" in is) return sameIf(was.defined === is.defined && !was.mayHoldState);
  if (!namesModule(is.module, from.path) || (importsEverything(move) && is.member !== name && is.member !== ""))
    return "other";
  // An import may keep the value that a variable had at the time.
  return sameIf(!was.isVariable, "unknown");
}

/** @param known The origin in the one file that shows any. */
function meaningWithoutOrigin(known: NameOrigin | undefined, move: Move): Meaning {
  const { from, to } = move;
  if (known && importsEverything(move)) return "other";
  if (known) return sameIf("defined" in known && known.isShared && staysInFolder(move), "unknown");
  const staysInPackage = staysInFolder(move) || !familyOf(to.path)?.packageScope;
  return sameIf(staysInPackage && from.wildcards.before === to.wildcards.after, "unknown");
}

type Imported = Extract<NameOrigin, { module: string }>;

function meaningOfImport(was: Imported, is: Imported, move: Move): Meaning {
  if (was.member !== is.member) return "other";
  const [old, fresh] = [absoluteModule(was.module, move.from.path), absoluteModule(is.module, move.to.path)];
  const [isOldRelative, isNewRelative] = [was.module.startsWith("."), is.module.startsWith(".")];
  if (old === fresh) return "same";
  if (isOldRelative !== isNewRelative && (isOldRelative ? old.endsWith(fresh) : fresh.endsWith(old))) return "same";
  // `./config` is another file in another folder, unless it came along, which takes a new import.
  const mayBeOneFile = (isOldRelative || isNewRelative) && lastWordOf(was.module) === lastWordOf(is.module);
  return mayBeOneFile && (is.isEdited || was.module !== is.module) ? "unknown" : "other";
}
