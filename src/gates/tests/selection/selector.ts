// What a test runner's configuration says about which tests run.
import type { Pattern } from "../../../coverage/settings/tool.js";

/** Its patterns are tried on a path from the configuration's folder. */
export interface Selection {
  /** If there are any, only these files run. */
  include: Pattern[];
  exclude: Pattern[];
  /** The settings that choose tests by name or tag, as they are written. */
  filters: string[];
}

export interface Selector {
  /** The id of the language family whose tests it runs. */
  family: string;
  /** The names of the files that may configure it. */
  files: RegExp;
  /** Reads plain data and literals, and never runs the file. Undefined if the file does not configure this runner. */
  read(text: string, name: string): Promise<Selection | undefined>;
}

/** The values of some flags in a command line: `--ignore a` and `--ignore=a`. */
export function valuesOfFlags(line: string, flags: string): string[] {
  const flag = new RegExp(`(?<!\\S)(?:${flags})(?:=|\\s+)(?:"([^"]*)"|'([^']*)'|(\\S+))`, "g");
  return Array.from(line.matchAll(flag), (found) => found[1] ?? found[2] ?? found[3] ?? "");
}

/** Those flags with their values, each in one spelling. */
export const filtersIn = (line: string, flags: string): string[] =>
  flags.split("|").flatMap((flag) => valuesOfFlags(line, flag).map((value) => `${flag} ${value}`));
