// The outline of a file in whatever language its name says.
import type { LineRange } from "../model/result.js";
import { functionsIn, inlineTestsIn, type OutlinedFunction } from "../syntax/outline.js";
import { withTrees } from "../syntax/parser.js";
import { languageOf } from "./registry.js";

export interface Outline {
  /** The named functions that have a body and parse, nested ones included, in order. */
  functions: OutlinedFunction[];
  /** Tests inside a source file, with their attributes. */
  inlineTests: LineRange[];
}

/** Null for a language without a grammar, or a file too large to parse. */
export async function outlineOf(path: string, text: string): Promise<Outline | null> {
  const syntax = languageOf(path)?.syntax;
  if (!syntax) return null;
  return withTrees(syntax, [text], ([root]) => ({
    functions: functionsIn(syntax, root).filter(
      ({ body }) => syntax.preprocessed || !root.at(body.start).closest(({ end }) => end >= body.end)?.hasError,
    ),
    inlineTests: inlineTestsIn(syntax, root),
  }));
}
