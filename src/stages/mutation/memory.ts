// The outcomes of the last run in this working tree, which hold while its code, its tests and the commands are the same.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { languageOf } from "../../languages/registry.js";
import type { MutantStatus } from "../../model/result.js";
import { digestOf, fingerprintOf } from "../../worktree/files.js";
import { stateFolder } from "../../worktree/lock.js";
import type { StageContext, StageInput } from "../stage.js";

declare const VERSION: string;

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
export async function openMemory(context: StageContext, input: StageInput): Promise<Memory> {
  if (context.env.CI) return { recall: () => undefined, save() {} };
  const file = join(await stateFolder(context.git), "mutants.json");
  const key = await keyOf(context, input);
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

/** Every tracked file counts, and of the others all code and test data, but not the reports that each run rewrites. */
async function keyOf({ git, cwd, options }: StageContext, { workspace, classify }: StageInput): Promise<string> {
  const index = await git.bytes(["ls-files", "-z", "--stage"]);
  const modified = await git.fields(["ls-files", "-z", "--modified"]);
  const untracked = workspace.paths.filter(
    (path) => !workspace.tracked.has(path) && (languageOf(path) || classify(path).role === "test-support"),
  );
  const files = [...modified, ...untracked].map((path) => [path, fingerprintOf(join(git.root, path))]);
  return digestOf(
    Buffer.from(JSON.stringify([VERSION, cwd, options.testCommand, options.testCommands, digestOf(index), files])),
  );
}

function read(file: string, key: string): Record<string, MutantStatus> {
  try {
    const memory = memorySchema.parse(JSON.parse(readFileSync(file, "utf8")));
    return memory.key === key ? memory.outcomes : {};
  } catch {
    return {};
  }
}
