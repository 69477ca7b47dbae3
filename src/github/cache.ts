// Snapshots in the Actions cache. Whatever goes wrong here ends in a notice, never in an error.
import { realpath, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { noBaseline, readSnapshot, unreadableBaseline, writeBaselineFile } from "../baseline/file.js";
import type { FoundBaseline, Snapshot } from "../baseline/snapshot.js";
import { messageOf } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import type { Options } from "../options/schema.js";
import { runProcess } from "../process/run.js";
import { makeTempFolder } from "../process/temp.js";
import { assetUrl } from "../util/assets.js";
import { hashText } from "../util/hash.js";
import { clip, shortSha } from "../util/text.js";

/** The cache finds an entry only under the path that it was saved with, so this name must never change. */
const SNAPSHOT_FILE = "testwarden-snapshot.json";
const TIMEOUT_MS = 20_000;

export interface CacheRequest {
  options: Options;
  env: NodeJS.ProcessEnv;
  /** The short name, such as `main`. */
  branch: string;
  timeoutMs?: number;
}

/** The snapshot of a commit on a branch, or else that branch's newest. */
export async function restoreBaseline(request: CacheRequest & { commit: string }): Promise<FoundBaseline> {
  const { options, branch, commit } = request;
  if (!options.cache) return { snapshot: null, notices: [] };
  const prefix = keyPrefix(request);
  const remedy = `A run of this workflow on \`${branch}\`, from a push or started by hand, saves one.`;
  try {
    return await inScratchFolder(request, async (folder) => {
      const found = await callCache(folder, ["restore", SNAPSHOT_FILE, `${prefix}${commit}:`, prefix], request);
      if (!found) return noBaseline(`The cache holds no baseline for \`${branch}\``, remedy);
      const read = (await readSnapshot(join(folder, SNAPSHOT_FILE))) ?? { fault: "its archive holds no snapshot" };
      return "fault" in read
        ? unreadableBaseline(`of \`${branch}\``, read.fault, remedy)
        : { snapshot: read, notices: [] };
    });
  } catch (error) {
    const cause = messageOf(error);
    if (/\btar\S* failed with error/.test(cause))
      return unreadableBaseline(`of \`${branch}\``, "its archive could not be unpacked", remedy);
    const message = `Coverage was not compared with the base, because the cache could not be read: ${cause}. ${remedy}`;
    return { snapshot: null, notices: [{ id: "cache-unavailable", level: "warning", message }] };
  }
}

export async function saveBaseline(request: CacheRequest & { snapshot: Snapshot }): Promise<Notice[]> {
  const { options, branch, snapshot } = request;
  if (!options.cache) return [];
  // Entries cannot be replaced. With the time in the key a re-run adds one, and a restore takes the newest.
  const key = `${keyPrefix(request)}${snapshot.commit}:${Date.now()}`;
  const subject = `The baseline of \`${branch}\` at ${shortSha(snapshot.commit)}`;
  try {
    await inScratchFolder(request, async (folder) => {
      await writeBaselineFile(join(folder, SNAPSHOT_FILE), snapshot);
      if (!(await callCache(folder, ["save", SNAPSHOT_FILE, key], request))) throw new Error("the cache refused it");
    });
    return [{ id: "baseline-saved", level: "info", message: `${subject} was saved.` }];
  } catch (error) {
    const message = `${subject} was not saved: ${messageOf(error)}. Pull requests compare with an earlier one, if there is any.`;
    return [{ id: "baseline-not-saved", level: "warning", message }];
  }
}

/** Each part is escaped and closed, so that `main` is no prefix of `main-next`, and no key has a comma or runs long. */
export function keyPrefix({ options, branch }: CacheRequest): string {
  return [options.cacheKey, options.label ?? "", options.workingDirectory ?? "", branch]
    .map(encodeURIComponent)
    .map((part) => `${part.length > 100 ? hashText(part) : part}:`)
    .join("");
}

/** The client packs from and unpacks into its workspace. Given one of its own, it leaves the checkout alone. */
export async function inScratchFolder<Value>(
  { env }: CacheRequest,
  work: (folder: string) => Promise<Value>,
): Promise<Value> {
  const folder = await realpath(makeTempFolder("cache", env.RUNNER_TEMP || undefined));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Whether an entry was restored or saved. Throws with the cause if the cache failed. */
export async function callCache(
  folder: string,
  args: string[],
  { env, timeoutMs = TIMEOUT_MS }: CacheRequest,
): Promise<boolean> {
  if (!env.ACTIONS_RESULTS_URL && !env.ACTIONS_CACHE_URL) throw new Error("this runner offers no cache service");
  const { ending, exitCode, stdout } = await runProcess({
    command: process.execPath,
    args: [fileURLToPath(assetUrl("cache-client.mjs")), ...args],
    cwd: folder,
    env: { ...env, GITHUB_WORKSPACE: folder, RUNNER_TEMP: folder },
    timeoutMs,
  });
  if (ending === "timed-out") throw new Error(`it did not answer within ${timeoutMs / 1000} seconds`);
  return outcomeIn(stdout, exitCode);
}

/** Reads the client's log. With Azure's storage, a line of progress can follow the outcome. */
export function outcomeIn(stdout: string, exitCode: number | null): boolean {
  if (/^done$/m.test(stdout)) return true;
  // The client returns the same for a miss as for a failure; only its log tells them apart.
  const logged = /^(?:::(?:warning|error)::|Cache \w+ skipped: )(?:Failed to (?:restore|save): )?(.*)/m.exec(
    stdout,
  )?.[1];
  if (logged) throw new Error(plainCause(logged));
  if (exitCode !== 0) throw new Error("the cache client stopped unexpectedly");
  return false;
}

/** Without the key, which means nothing to a reader, or the query of an address, which may be a signature. */
function plainCause(logged: string): string {
  const cause = logged.replace(/^Unable to reserve cache .*More details: /, "").replace(/(https?:[^\s?]*)\?\S*/g, "$1");
  return clip(cause.trim().replace(/\.$/, ""), 300);
}
