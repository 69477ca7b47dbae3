// JSON with comments and trailing commas.
import { applyEdits, modify, type ParseError, parse } from "jsonc-parser/lib/esm/main.js";

/** What can be made of the text; undefined if nothing can. Its faults go into `errors`. */
export function parseJsonc(text: string, errors: ParseError[] = []): unknown {
  return parse(text, errors, { allowTrailingComma: true });
}

/** The text with one more value, in its own indentation. The key -1 appends to a list. */
export function withJsonValue(text: string, keys: (string | number)[], value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length, eol: "\n" };
  const start = text.trim() === "" ? "{}\n" : text;
  return applyEdits(start, modify(start, keys, value, { formattingOptions }));
}
