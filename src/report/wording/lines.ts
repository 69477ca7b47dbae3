// Line ranges and shares as words.
import { formatPercent, formatPoints, pointsBetween } from "../../model/percent.js";
import { formatRange } from "../../model/ranges.js";
import type { ComparedShare, LineRange, Result } from "../../model/result.js";
import { plural } from "../../util/text.js";
import { joined, type Phrase, say } from "./phrase.js";

const MOST_RANGES = 6;

/** `lines 4-6, 9`, each range with its place. The word is part of the first link, which would else be hard to hit. */
export function linesAt(path: string, ranges: readonly LineRange[], word: "line" | "Line" = "line"): Phrase {
  const several = ranges.length > 1 || ranges.some(({ start, end }) => start !== end);
  const links = ranges.slice(0, MOST_RANGES).map(({ start, end }, index) => {
    const text = `${index > 0 ? "" : `${word}${several ? "s" : ""} `}${formatRange({ start, end })}`;
    return [{ text, place: { path, range: { start, end } } }];
  });
  const rest = ranges.length - links.length;
  return say`${joined(links, ", ")}${rest > 0 ? ` and ${plural(rest, "more range")}` : ""}`;
}

/** `72.5% (-1.2)`, or `72.5% (about -1.2)` against a baseline from another commit. */
export function shareWithChange({ percent, basePercent }: ComparedShare, baseline: Result["baseline"]): string {
  if (percent === null || basePercent === null) return formatPercent(percent);
  const points = formatPoints(pointsBetween(basePercent, percent));
  return `${formatPercent(percent)} (${baseline?.exact === false ? "about " : ""}${points})`;
}
