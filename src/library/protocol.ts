// The library runs each call in a child process. Parsing in bounded memory takes V8 flags that hold for a whole
// process, and those must not be forced on the program that calls us. These are the messages between the two.
import type { InputError } from "../model/errors.js";
import type { Result } from "../model/result.js";

/** The argument that makes the command line's bundle wait for a call. */
export const LIBRARY_CALL = "--library-call";

export interface Call {
  cwd: string;
  /** In camel case, and not yet validated. */
  options: Record<string, unknown>;
}

export type Outcome =
  { result: Result } | { inputError: Pick<InputError, "id" | "problem" | "remedy"> } | { fault: unknown };
