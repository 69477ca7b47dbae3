// The functions of a file that no test entered.
import { outlineOf } from "../languages/registry.js";
import type { UnrunFunction } from "../model/queries.js";
import type { LineRange } from "../model/ranges.js";
import type { Lines } from "../model/result.js";
import type { OutlinedFunction } from "../syntax/outline.js";
import type { FileCoverage } from "./model/coverage.js";

/**
 * The source's own names are preferred: many formats list no functions, and others mangle or number them.
 * @param file Without it, nothing in the file ran.
 */
export async function neverRan(
  path: string,
  text: string,
  file?: FileCoverage,
): Promise<(UnrunFunction & { isPublic: boolean })[]> {
  const lines = file?.lines();
  const outline = lines === null ? null : await outlineOf(path, text);
  const recorded = file?.functions() ?? [];
  if (!outline)
    return recorded
      .filter(({ name, ran }) => !ran && !/^\(?anonymous[_)]/.test(name))
      .map(({ name, line }) => ({ name, line, isPublic: true }));

  const unrun: OutlinedFunction[] = [];
  for (const outlined of outline.functions) {
    // Functions inside an inline test, or inside a function that never ran, are not listed.
    if ([...unrun, ...outline.inlineTests].some((outer) => encloses(outer, outlined))) continue;
    const records = recorded.filter(({ line }) => line === outlined.start);
    if (records.length > 0 ? records.every(({ ran }) => !ran) : !lines || isBodyMissed(outlined, lines, text))
      unrun.push(outlined);
  }
  return unrun.map(({ name, start, isPublic }) => ({ name, line: start, isPublic }));
}

function encloses(outer: LineRange, inner: LineRange): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The signature is left out where it can be, since in many languages it runs when the file loads. */
function isBodyMissed({ start, end, body }: OutlinedFunction, { covered, uncovered }: Lines, text: string): boolean {
  const bodyLine = end - (text.slice(body.start, body.end).trimEnd().match(/\n/g)?.length ?? 0);
  const first = Math.min(end, Math.max(bodyLine, start + 1));
  const isInside = (line: number): boolean => line >= first && line <= end;
  return uncovered.some(isInside) && !covered.some(isInside);
}
