// The interface between the code that asks and the services that answer.
import { logSafe } from "../../util/terminal.js";
import { clip, masked } from "../../util/text.js";

export interface Prompt {
  instructions: string;
  /** Text from the pull request. */
  evidence: string;
  /** The JSON Schema of the answer, for a service that can enforce one. */
  schema: object;
}

/** Why there is no answer. */
export interface Failure {
  /**
   * What is still worth trying:
   * - `adjusted`: the same prompt at once, as the back end has dropped a parameter that the model refused
   * - `busy`: the same request, later
   * - `cut-off`: another model or, without one, other files
   * - `overflow`: a shorter prompt
   * - `refused`: another model
   * - `unusable`: other files
   * - `final`: nothing
   */
  kind: "adjusted" | "busy" | "cut-off" | "overflow" | "refused" | "unusable" | "final";
  /** A clause for a notice, which may quote the service. */
  cause: string;
  retryAfterMs?: number;
}

export type Reply = { kind: "answer"; text: string } | Failure;

/** Sends one prompt and never rejects. A null model leaves the choice to the service. */
export type Backend = (prompt: Prompt, model: string | null, timeoutMs: number) => Promise<Reply>;

/** No answer comes near this size. */
export const MAX_REPLY_BYTES = 1024 * 1024;

export const OUT_OF_TIME: Failure = { kind: "final", cause: "the time that `ai-timeout` allows ran out" };

/** Services share no error code for a prompt that is too long, so their words have to tell. */
export function speaksOfOverflow(message: string): boolean {
  return /context[ _](length|window|size)|prompt is too long|input token count|prompt budget|request too large/i.test(
    message,
  );
}

const MAX_CHARACTERS = 240;

/** One short line without the secrets: services echo a key that they refuse, and comments are not masked as logs are. */
export function quote(text: string, secrets: readonly (string | null | undefined)[] = []): string {
  return clip(logSafe(masked(text, secrets).replace(/\s+/g, " ").trim()), MAX_CHARACTERS);
}
