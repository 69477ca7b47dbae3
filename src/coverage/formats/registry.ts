// The formats, and how each is told from its content.
import type { Format } from "./format.js";

/** Where one run wrote several formats, the earliest here is taken. */
// biome-ignore format: one format a line reads as a table
export const FORMATS: readonly Format[] = [
  { name: "coverage.py", signature: /"(?:executed_lines|show_contexts)"\s*:/, isJson: true, load: () => import("./coverage-py.js") },
  { name: "simplecov", signature: /\{\s*"[^"\n]*"\s*:\s*\{\s*(?:"timestamp"\s*:\s*[\d.]+\s*,\s*)?"coverage"\s*:\s*\{|"simplecov_version"\s*:/, isJson: true, load: () => import("./simplecov.js") },
  { name: "go", signature: /^ *mode: (?:set|count|atomic)\b/m, load: () => import("./go.js") },
  { name: "jacoco", signature: /<report\s[^<>]*\bname\s*=|<report>\s*<(?:sessioninfo|package|group)\b/, namesPackages: true, load: () => import("./jacoco.js") },
  { name: "istanbul", signature: /"statementMap"\s*:/, isJson: true, load: () => import("./istanbul.js") },
  { name: "lcov", signature: /^[ \t]*(?:TN:|SF:)/m, load: () => import("./lcov.js") },
  { name: "cobertura", signature: /<coverage\s[^<>]*\b(?:line-rate|lines-valid)\s*=|<coverage\b[^<>]*>\s*<(?:sources|packages)\b/, load: () => import("./cobertura.js") },
  { name: "opencover", signature: /<CoverageSession[\s>]/, load: () => import("./opencover.js") },
  { name: "clover", signature: /<coverage\s[^<>]*\b(?:generated|clover)\s*=|<coverage\b[^<>]*>\s*<project\b/, load: () => import("./clover.js") },
  { name: "llvm", signature: /"llvm\.coverage\.json\.export"|\{\s*"data"\s*:\s*\[\s*\{\s*"(?:files|functions|totals)"/, isJson: true, load: () => import("./llvm.js") },
  { name: "gcovr", signature: /"gcovr\/(?!summary)\w+"\s*:/, isJson: true, load: () => import("./gcov-json.js") },
  { name: "gcov-json", signature: /"(?:gcc_version|line_number)"\s*:/, isJson: true, comesInParts: true, load: () => import("./gcov-json.js") },
  { name: "gcov", signature: /^ *-: *0:Source:/m, comesInParts: true, load: () => import("./gcov.js") },
  { name: "sonar", signature: /<coverage\s+version\s*=\s*["']1["']\s*\/?>|<coverage\b[^<>]*>\s*<file\b/, load: () => import("./sonar.js") },
  { name: "coveralls", signature: /"source_files"\s*:\s*\[/, isJson: true, load: () => import("./coveralls.js") },
  { name: "codecov", signature: /"coverage"\s*:\s*\{\s*"(?:[^"\\\n]|\\.)+"\s*:\s*(?:\{\s*(?:"\d+"\s*:|\})|\[\s*null)/, isJson: true, load: () => import("./codecov.js") },
  { name: "phpunit-xml", signature: /<phpunit\s[^<>]*schema\.phpunit\.de\/coverage/, comesInParts: true, onlyTests: true, load: () => import("./phpunit.js") },
  { name: "istanbul-summary", signature: /"lines"\s*:\s*\{\s*"(?:total|covered|skipped|pct)"\s*:/, isJson: true, load: () => import("./istanbul-summary.js") },
];

/** The format of a report that starts with `head`, and how many bytes of log lines stand above the report proper. */
export function detectFormat(head: Buffer): { format: Format; start: number } | null {
  // Latin-1 has one character for each byte, so string offsets are byte offsets. Blanking the byte order mark keeps them.
  const text = head.toString("latin1").replaceAll("\xef\xbb\xbf", "   ");
  // An HTML report shows source code, in which any signature may occur.
  if (/^\s*<(!doctype )?html\b/i.test(text)) return null;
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
