// What a coverage tool's own configuration says, and the helpers that its reader says it with.
import * as z from "zod";
import { globMatcher } from "../../util/paths.js";

/** Tried on a path from the configuration's folder. */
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
  /** What such a file's text holds if it does. */
  mentions: RegExp;
  /** Reads plain data and literals. It never runs the file. */
  read(text: string, name: string): Promise<ToolSettings>;
}

/** Some tools write a choice as `(a|b)`. */
export function glob(text: string): Pattern {
  return { text, fits: globMatcher(text.replace(/(?<![@?+*!])\(/g, "@(")) };
}

/** One that JavaScript cannot compile fits nothing. */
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

/** A list of what to include means nothing unless all of it is known. */
export const allStrings = z.union([z.string().transform((one) => [one]), z.array(z.string())]).catch([]);

/** Every number in some data, by its path. */
export function numbersIn(value: unknown, path: string): Record<string, number> {
  if (typeof value === "number") return { [path]: value };
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return Object.assign({}, ...entries.map(([key, inner]) => numbersIn(inner, path ? `${path}.${key}` : key)));
}
