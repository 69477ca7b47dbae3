// The library and the MCP server run each call in a child process. Parsing in bounded memory takes V8 flags that hold
// for a whole process, and those must not be forced on the program that calls us. These are the messages between the two.
import type { InputError } from "../model/errors.js";
import type { FileTests, Inventory, Ranking } from "../model/queries.js";
import type { Result } from "../model/result.js";

/** The argument that makes the command line's bundle wait for a call. */
export const LIBRARY_CALL = "--library-call";

/** What each use case answers. */
export interface Answers {
  check: Result;
  coverage: Inventory;
  tests: FileTests[];
  rank: Ranking;
}

export interface Call<Name extends keyof Answers = keyof Answers> {
  name: Name;
  cwd: string;
  /** In camel case, and not yet validated. */
  options: Record<string, unknown>;
  paths?: readonly string[];
  /** Those of `rank` that are no options, as they would be typed. */
  flags?: Record<string, string | undefined>;
  /** A check's result is saved for the stop hook. */
  isForAgent?: boolean;
}

export type Outcome =
  | { answer: Answers[keyof Answers] }
  | { inputError: Pick<InputError, "id" | "problem" | "remedy" | "output"> }
  | { fault: unknown };

export type Message = Outcome | { progress: string };
