// A restored source has a new time, for the sake of build caches. This remembers when its content last changed,
// so that a coverage report does not look out of date merely because a revert check ran.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { Git } from "../git/git.js";
import { statOf } from "./files.js";
import { stateFolder } from "./lock.js";

const timesSchema = z.array(z.object({ path: z.string(), restoredAt: z.number(), editedAt: z.number() }));

type Times = z.output<typeof timesSchema>;

const FILE_NAME = "edit-times.json";

/** When each file was last edited, in milliseconds since the epoch; 0 for a missing one. */
export async function editTimes(git: Git): Promise<(path: string) => number> {
  const times = read(await stateFolder(git));
  return (path) => editedAt(times, path, modifiedAt(git.root, path));
}

/** @param restored The files that are back, each with the time that it had before the check. */
export function rememberEditTimes(root: string, state: string, restored: ReadonlyMap<string, number>): void {
  if (restored.size === 0) return;
  const earlier = read(state);
  const times: Times = earlier.filter(({ path, restoredAt }) => modifiedAt(root, path) === restoredAt);
  for (const [path, time] of restored)
    times.push({ path, restoredAt: modifiedAt(root, path), editedAt: editedAt(earlier, path, time) });
  try {
    writeFileSync(join(state, FILE_NAME), JSON.stringify(times));
  } catch {
    // The worst that follows is a needless notice.
  }
}

function modifiedAt(root: string, path: string): number {
  return statOf(join(root, path))?.mtimeMs ?? 0;
}

function editedAt(times: Times, path: string, modified: number): number {
  return times.find((time) => time.path === path && time.restoredAt === modified)?.editedAt ?? modified;
}

function read(state: string): Times {
  try {
    return timesSchema.parse(JSON.parse(readFileSync(join(state, FILE_NAME), "utf8")));
  } catch {
    return [];
  }
}
