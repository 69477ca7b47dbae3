// What one file's trees say about renames and moves, in a form that outlives them.
import type { EditsInPlace } from "../edits.js";
import type { ParsedChange } from "../parse-change.js";
import { definitionsIn } from "./definitions.js";
import type { Clues } from "./model.js";
import { findRespellings } from "./respellings.js";
import { sidesOf } from "./sides.js";

export function cluesIn(parsed: ParsedChange, edits: EditsInPlace): Clues {
  const sides = sidesOf(parsed, edits);
  const { before, after } = sides;
  return { ...findRespellings(sides), gained: definitionsIn(after, before), lost: definitionsIn(before, after) };
}
