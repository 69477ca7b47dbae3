// How often each conversation has been sent back, so that an agent is never trapped.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { Git } from "../../git/git.js";
import { digestOf, replaceFile } from "../../worktree/files.js";
import { stateFolder } from "../../worktree/lock.js";

const MAX_ROUNDS = 3;
/** A stop after so long belongs to a new request of the person's. */
const FRESH_START_MS = 10 * 60_000;
const MAX_CONVERSATIONS = 100;

const entrySchema = z.object({
  id: z.string(),
  findings: z.string(),
  rounds: z.number(),
  releasedAt: z.number().nullable(),
});
const stateSchema = z.object({ version: z.literal(1), conversations: z.array(entrySchema) });

export type Entry = z.output<typeof entrySchema>;

/** The conversation's next entry. Its `releasedAt` is null if the agent is to be sent back. */
export function nextEntry(last: Entry | undefined, id: string, findings: string, now: number): Entry {
  const isFresh = !last || (last.releasedAt !== null && now - last.releasedAt > FRESH_START_MS);
  const rounds = isFresh ? 0 : last.rounds;
  const letsGo = last?.findings === findings || rounds >= MAX_ROUNDS;
  return { id, findings, rounds: letsGo ? rounds : rounds + 1, releasedAt: letsGo ? now : null };
}

/**
 * Counts a stop, and says whether to send the agent back. It throws if the count cannot be kept.
 * @param findings Null if there are none.
 */
export async function countStop(git: Git, conversation: string, findings: string | null): Promise<boolean> {
  const file = join(await stateFolder(git), "hook.json");
  const id = digestOf(Buffer.from(conversation));
  const known = read(file);
  const last = known.find((entry) => entry.id === id);
  const next = findings === null ? null : nextEntry(last, id, digestOf(Buffer.from(findings)), Date.now());
  const conversations = [...known.filter((entry) => entry !== last), ...(next ? [next] : [])].slice(-MAX_CONVERSATIONS);
  if (last || next) replaceFile(file, Buffer.from(JSON.stringify({ version: 1, conversations })));
  return next?.releasedAt === null;
}

function read(file: string): Entry[] {
  try {
    return stateSchema.parse(JSON.parse(readFileSync(file, "utf8"))).conversations;
  } catch {
    return [];
  }
}
