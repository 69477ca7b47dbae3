// The settings that are read from a coverage tool's own config file, and helpers for reading them.
import * as z from "zod";
import { globMatcher } from "../../util/paths.js";

/** A pattern for paths relative to the config file's folder. */
export interface Pattern {
  text: string;
  fits(path: string): boolean;
}

export interface ToolSettings {
  /** If there are any, only these files are measured. */
  include: Pattern[];
  exclude: Pattern[];
  /** Tried on a line of source. */
  excludeLines?: Pattern[];
  /** The least coverage that the tool accepts, by the name of the setting. */
  floors: Record<string, number>;
}

export interface Tool {
  /** The id of the language family that it measures. */
  family: string;
  /** The names of the files that may configure it. */
  files: RegExp;
  /** Matches the text of such a file if it does configure the tool. */
  mentions: RegExp;
  /** Reads plain data and literals. It never runs the file. */
  read(text: string, name: string): Promise<ToolSettings>;
}

/** A glob. Some tools write `(a|b)` for what minimatch writes as `@(a|b)`. */
export function glob(text: string): Pattern {
  return { text, fits: globMatcher(text.replace(/(?<![@?+*!])\(/g, "@(")) };
}

/** A regular expression. If JavaScript cannot compile it, it matches nothing. */
export function regex(text: string, source = text, prefix = ""): Pattern {
  try {
    const compiled = new RegExp(source);
    return { text, fits: (subject) => compiled.test(prefix + subject) };
  } catch {
    return { text, fits: () => false };
  }
}

/** The strings of a list that may also hold computed values. */
export const someStrings = z
  .union([z.string().transform((one) => [one]), z.array(z.unknown())])
  .transform((items: unknown[]) => items.filter((item) => typeof item === "string"))
  .catch([]);

/** A list of strings, or an empty list if any item is computed. A partial `include` list would wrongly leave files out. */
export const allStrings = z.union([z.string().transform((one) => [one]), z.array(z.string())]).catch([]);

/** Every number in some data, by its path. */
export function numbersIn(value: unknown, path: string): Record<string, number> {
  if (typeof value === "number") return { [path]: value };
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return Object.assign({}, ...entries.map(([key, inner]) => numbersIn(inner, path ? `${path}.${key}` : key)));
}
