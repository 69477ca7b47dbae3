// The outcomes of the last run in this working tree, which hold while its code, its tests and the commands are the same.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { isCi } from "../../model/events.js";
import type { MutantStatus } from "../../model/result.js";
import { digestOf } from "../../worktree/files.js";
import { stateFolder } from "../../worktree/lock.js";
import { stateKey } from "../../worktree/state-key.js";
import type { StageContext, StageInput } from "../stage.js";

/** A timeout may come of a busy machine, so it is not kept. */
const status = z.enum(["killed", "survived", "invalid"]);
const memorySchema = z.object({ version: z.literal(1), key: z.string(), outcomes: z.record(z.string(), status) });

export interface Memory {
  recall(path: string, text: string): MutantStatus | undefined;
  /** Replaces all that was remembered. */
  save(outcomes: readonly { path: string; text: string; status: MutantStatus }[]): void;
}

const idOf = (path: string, text: string): string => digestOf(Buffer.from(`${path}\0${text}`));

/** CI starts afresh, since a verdict there should rest on nothing but its own runs. */
export async function openMemory(
  { git, cwd, env, options }: StageContext,
  { workspace, classify }: StageInput,
): Promise<Memory> {
  if (isCi(env)) return { recall: () => undefined, save() {} };
  const file = join(await stateFolder(git), "mutants.json");
  const key = await stateKey(git, workspace, classify, [cwd, options.testCommand, options.testCommands]);
  const known = read(file, key);
  return {
    recall: (path, text) => known[idOf(path, text)],
    save(all) {
      const kept = all.filter((each) => status.safeParse(each.status).success);
      const outcomes = Object.fromEntries(kept.map((each) => [idOf(each.path, each.text), each.status]));
      try {
        writeFileSync(file, JSON.stringify({ version: 1, key, outcomes }));
      } catch {
        // The next run only takes longer.
      }
    },
  };
}

function read(file: string, key: string): Record<string, MutantStatus> {
  try {
    const memory = memorySchema.parse(JSON.parse(readFileSync(file, "utf8")));
    return memory.key === key ? memory.outcomes : {};
  } catch {
    return {};
  }
}
