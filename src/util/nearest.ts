import { distance } from "fastest-levenshtein";

/** The candidate that a mistyped word most likely meant. One that contains the word, or lies in it, comes first. */
export function nearest(typed: string, candidates: readonly string[]): string | undefined {
  const word = typed.slice(0, 100).toLowerCase();
  const related = candidates.filter((candidate) => candidate.includes(word) || word.includes(candidate));
  const ranked = (related.length > 0 ? related : candidates).map((name) => ({ name, edits: distance(word, name) }));
  return ranked.toSorted((a, b) => a.edits - b.edits)[0]?.name;
}
