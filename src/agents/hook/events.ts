// The stop events of the hosts, and the form in which each takes an answer.
import * as z from "zod";
import { InputError } from "../../model/errors.js";
import { parseJson } from "../../util/text.js";

const text = z.string().nullish();

const eventSchema = z.object({
  // Claude Code, Codex, Gemini CLI and Copilot in VS Code.
  session_id: text,
  hook_event_name: text,
  cwd: text,
  turn_id: z.unknown().optional(),
  timestamp: z.unknown().optional(),
  // Claude Code: the subagents and commands that are still running.
  background_tasks: z.array(z.unknown()).nullish().catch([null]),
  // Copilot CLI, and older releases of VS Code.
  sessionId: text,
  hookEventName: text,
  // Cursor.
  conversation_id: text,
  workspace_roots: z.array(z.string()).nullish(),
  status: text,
});

interface Block {
  decision: "block";
  reason: string;
}

/** Codex refuses any key but those of `Block`. */
export type HookAnswer =
  | (Block & { hookSpecificOutput?: Block & { hookEventName: "Stop" } })
  | { followup_message: string }
  | Record<string, never>;

export interface StopEvent {
  /** Undefined if the host names none. */
  folder: string | undefined;
  conversation: string;
  /** The person stopped the agent, or it failed. */
  wasCutOff: boolean;
  /** Subagents or commands are still at work, and may read or edit the checkout. */
  hasBackgroundWork: boolean;
  /** The answer that sends the agent back with this message. */
  sendBack(message: string): HookAnswer;
}

export function parseStopEvent(input: string, platform = process.platform): StopEvent {
  const parsed = eventSchema.safeParse(parseJson(input));
  if (!parsed.success)
    throw new InputError(
      "bad-hook-input",
      "Standard input holds no stop event.",
      "Register this command with `testwarden init --agent`.",
    );
  const event = parsed.data;
  const folder = event.cwd || event.workspace_roots?.[0];
  // Of the hosts that call the event `Stop`, only Copilot gives it a time.
  const isCopilotStop = (event.hook_event_name ?? event.hookEventName) === "Stop" && event.timestamp && !event.turn_id;
  return {
    // Cursor names a Windows folder as a URL's path, `/c:/Users`.
    folder: platform === "win32" ? folder?.replace(/^\/([a-z])(?::|%3A)/i, "$1:") : folder,
    conversation: event.conversation_id ?? event.session_id ?? event.sessionId ?? "",
    wasCutOff: event.status === "aborted" || event.status === "error",
    hasBackgroundWork: Boolean(event.background_tasks?.length),
    sendBack(message) {
      if (event.conversation_id || event.workspace_roots) return { followup_message: message };
      const block: Block = { decision: "block", reason: message };
      // VS Code reads only the inner copy, and Copilot CLI only the outer one.
      return isCopilotStop ? { ...block, hookSpecificOutput: { hookEventName: "Stop", ...block } } : block;
    },
  };
}
