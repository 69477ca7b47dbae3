// The formats, and how each is told from its content.
import type { Format } from "./format.js";

/** Where one run wrote several formats, the earliest here is taken. */
// biome-ignore format: one format a line reads as a table
export const FORMATS: readonly Format[] = [
  { name: "lcov", signature: /^[ \t]*(?:TN:[^\r\n]*\s*$|SF:)/m, load: () => import("./lcov.js") },
];

/** The format of a report that starts with `head`, and how many bytes of log lines stand above the report proper. */
export function detectFormat(head: Buffer): { format: Format; start: number } | null {
  // Latin-1 keeps offsets in bytes, and so does blanking the byte order mark.
  const text = head.toString("latin1").replaceAll("\xef\xbb\xbf", "   ");
  let first: { format: Format; start: number } | null = null;
  for (const format of FORMATS) {
    const found = text.search(format.signature);
    const start = found >= 0 && format.isJson ? documentStart(text, found) : found;
    if (start >= 0 && (!first || start < first.start)) first = { format, start };
  }
  return first;
}

/** The last `{` up to `inside` that opens a line and is no item of a list, or -1. */
function documentStart(text: string, inside: number): number {
  const openers = [...text.slice(0, inside + 1).matchAll(/([[,]\s{0,200})?^[ \t]*\{/gm)];
  return openers.findLast(([, listed]) => !listed)?.index ?? -1;
}
