// The functions and inline tests of one file.
import { languageOf } from "../languages/registry.js";
import type { LineRange, NamedRange } from "../result.js";
import { withTrees } from "./parser.js";

export interface OutlinedFunction extends NamedRange {
  isPublic: boolean;
  /** Offsets of the body in the text, with its braces if it has any. */
  body: { start: number; end: number };
}

export interface Outline {
  /** The named functions that have a body, nested ones included, in order. */
  functions: OutlinedFunction[];
  /** Tests inside a source file, with their attributes. */
  inlineTests: LineRange[];
}

const FUNCTIONS = new Set(
  "function_declaration function_definition function_item method method_declaration method_definition".split(" "),
);

/** Null for a language without a grammar, or a file too large to parse. */
export async function outlineOf(path: string, text: string): Promise<Outline | null> {
  const language = languageOf(path);
  if (!language) return null;
  const grammar = { csharp: "c_sharp", jsx: "javascript" }[language.id] ?? language.id;
  return withTrees(grammar, [text], ([root]) => ({
    functions: root.descendants(FUNCTIONS).flatMap((node) => {
      const [name, body] = [node.field("name")?.text, node.field("body")];
      if (!name || !body) return [];
      const lines = { start: node.line, end: node.endLine };
      return { name, ...lines, isPublic: !name.startsWith("_"), body: { start: body.start, end: body.end } };
    }),
    inlineTests: [],
  }));
}
