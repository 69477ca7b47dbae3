// The library and the MCP server run each call in a child process. Parsing in bounded memory takes V8 flags that hold
// for a whole process, and those must not be forced on the program that calls us. These are the messages between the two.
import type { InputError } from "../model/errors.js";
import type { FileTests, Inventory, Ranking } from "../model/queries.js";
import type { Finding, Result } from "../model/result.js";

/** The argument that makes the command line's bundle wait for a call. */
export const LIBRARY_CALL = "--library-call";

/** A check for a coding agent, and the ways in which it may fall short of a whole one. */
export interface AgentCheck {
  result: Result;
  /** The deadline came before the stages that run tests had ended. */
  isOutOfTime: boolean;
  /** Under `paths`, the changed sources that were not judged. */
  leftOut?: string[];
  /** The sources and tests that were edited while it ran. */
  edited: string[];
  /** The coverage reports predate some added tests. */
  hasOlderReports?: boolean;
}

/** Null if nothing was judged in time. */
export type AgentAnswer = (AgentCheck & { fixed: Finding[] }) | null;

/** What each use case answers. */
export interface Answers {
  check: Result;
  agentCheck: AgentAnswer;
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
  /** How long `agentCheck` may take to answer. */
  patienceMs?: number;
}

export type Outcome =
  | { answer: Answers[keyof Answers] }
  | { inputError: Pick<InputError, "id" | "problem" | "remedy" | "output"> }
  | { fault: unknown };

/** After an `earlyAnswer` the child may go on working, until its caller hangs up or ends. */
export type Message = Outcome | { progress: string } | { earlyAnswer: AgentAnswer };
