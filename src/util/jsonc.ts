// JSON with comments and trailing commas.
import { parse } from "jsonc-parser/lib/esm/main.js";

/** What can be made of the text; undefined if nothing can. */
export function parseJsonc(text: string): unknown {
  return parse(text, [], { allowTrailingComma: true });
}
