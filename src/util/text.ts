// Counting, listing, clipping and comparing text.
import { distance } from "fastest-levenshtein";

/** `1,200`, in every locale. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 line`, `1,200 lines`. */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** `a, b and c`, or past `max` items `a, b and 4 more`. */
export function listOf(items: readonly string[], max = 3): string {
  const shown = items.length > max ? [...items.slice(0, max), `${items.length - max} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** At most `max` characters, ending in an ellipsis if cut. */
export function clip(text: string, max: number): string {
  if (text.length <= max) return text;
  return `${text.slice(0, max - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Makes a pull request's own text, such as a test's name, safe to put between backticks. */
export const quotable = (text: string, max = 100): string => clip(text.replace(/\s+/g, " ").replaceAll("`", "'"), max);

export function shortSha(commit: string): string {
  return commit.slice(0, 7);
}

/** An order that is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The candidate that a mistyped word most likely meant. One that contains the word, or lies in it, comes first. */
export function nearest(typed: string, candidates: readonly string[]): string | undefined {
  const word = typed.slice(0, 100).toLowerCase();
  const related = candidates.filter((candidate) => candidate.includes(word) || word.includes(candidate));
  const ranked = (related.length > 0 ? related : candidates).map((name) => ({ name, edits: distance(word, name) }));
  return ranked.toSorted((a, b) => a.edits - b.edits)[0]?.name;
}

/** Undefined for text that is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Letters, digits and `_`, and the letters of other scripts, where a word starts with no digit. */
export const IDENTIFIER = /(?<![\w\u00c0-\u1fff\u3040-\ud7ff])(?!\d)[\w\u00c0-\u1fff\u3040-\ud7ff]+/g;

/** The identifiers in code of any language. */
export function identifiersOf(text: string): string[] {
  return text.match(IDENTIFIER) ?? [];
}

/** `listOf` for names and paths: each once, in backticks. */
export function codeList(names: Iterable<string>, max?: number): string {
  return listOf(
    [...new Set(names)].map((name) => `\`${name}\``),
    max,
  );
}

/** How often a name stands in a text as a whole word. */
export function countMentions(text: string, name: string): number {
  return text.match(new RegExp(`(?<!\\w)${name.replace(/\W/g, "\\$&")}(?!\\w)`, "g"))?.length ?? 0;
}

export const mentions = (text: string, name: string): boolean => name !== "" && countMentions(text, name) > 0;

export function masked(text: string, secrets: readonly (string | null | undefined)[]): string {
  return secrets.reduce<string>((rest, secret) => (secret ? rest.replaceAll(secret, "***") : rest), text);
}
