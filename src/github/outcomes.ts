// Carries the remembered outcomes of the tests from one push of a pull request to the next, through the Actions cache.
// They only save time, so a failure here is passed over in silence.
import { copyFile, mkdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Git } from "../git/git.js";
import { OUTCOMES_FILE, stateFolder } from "../worktree/lock.js";
import type { CacheRequest } from "./cache.js";
import { callCache, inScratchFolder, keyPrefix } from "./cache.js";

const ENTRY = "testwarden-outcomes.json";

/** Restores the outcomes, calls `work`, and saves them if it has changed them. GitHub keeps each pull request's entries apart. */
export async function withCachedOutcomes<Value>(
  git: Git,
  given: Omit<CacheRequest, "branch">,
  work: () => Promise<Value>,
): Promise<Value> {
  // No branch has a space in its name, so no snapshot has this key.
  const request = { ...given, branch: `outcomes ${given.options.mutationShard ?? ""}` };
  const prefix = keyPrefix(request);
  const file = join(await stateFolder(git), OUTCOMES_FILE);
  const read = (): Promise<string | null> => readFile(file, "utf8").catch(() => null);
  await inScratchFolder(request, async (folder) => {
    if (!(await callCache(folder, ["restore", ENTRY, prefix, prefix], request))) return;
    await mkdir(dirname(file), { recursive: true });
    await copyFile(join(folder, ENTRY), file);
  }).catch(() => {});

  const before = await read();
  const value = await work();
  if ((await read()) !== before)
    await inScratchFolder(request, async (folder) => {
      await copyFile(file, join(folder, ENTRY));
      await callCache(folder, ["save", ENTRY, `${prefix}${Date.now()}`], request);
    }).catch(() => {});
  return value;
}
