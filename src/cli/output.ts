// How a command prints.
import { realpathSync } from "node:fs";
import { join, relative } from "node:path";
import type { Context, Host } from "../pipeline/context.js";

export interface Style {
  colour: boolean;
  /** Shorten no list. */
  verbose: boolean;
  /** A repository path as seen from the shell's own folder, so that a click on it opens the file. */
  displayPath(path: string): string;
}

export type Flags = Record<string, string | undefined>;

/** Runs a use case, prints what it returns, and gives the exit code. */
export type View = (context: Context, args: { paths: string[]; flags: Flags }, output: Output) => Promise<number>;

/** A subcommand that talks to a program, and learns from it where to work. Its options are in camel case. */
export type Service = (options: Record<string, unknown>, host: Host) => Promise<void>;

export interface Output extends Style {
  json: boolean;
  print(text: string): void;
  printJson(value: unknown): void;
}

export function createOutput(
  { cwd, env }: Host,
  root: string,
  { json = false, verbose = false }: { json?: boolean; verbose?: boolean },
): Output {
  const print = (text: string): void => void process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
  return {
    json,
    verbose,
    colour: wantsColour(env, process.stdout.isTTY),
    displayPath: (path) => relative(realpathSync.native(cwd), join(root, path)).replaceAll("\\", "/"),
    print,
    // In a CI log, `##[` opens a runner command even inside a JSON string.
    printJson: (value) => print(JSON.stringify(value, null, 2).replace(/##(?=(vso)?\[)/gi, "#\\u0023")),
  };
}

function wantsColour(env: NodeJS.ProcessEnv, isTerminal: boolean | undefined): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return !/^(0|false)$/.test(env.FORCE_COLOR);
  return Boolean(isTerminal) && env.TERM !== "dumb";
}
