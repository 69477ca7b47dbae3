// The lock that lets one run at a time edit a working tree. Each contender writes a claim and then looks for others, so
// two can never both win, and a dead run's claim is simply deleted: there is no shared lock file to race for.
import { createHash, randomInt, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Git } from "../git/git.js";
import { InputError } from "../model/errors.js";
import { startOf } from "../process/tree.js";

/** Where the lock and journal live: in the git folder, which neither a pull request nor `git clean` can reach. */
export async function stateFolder(git: Git): Promise<string> {
  const usual = join(git.root, ".git");
  // Every run asks, so the usual layout is spared a process.
  const gitFolder = existsSync(join(usual, "HEAD")) ? usual : await git.answer(["rev-parse", "--absolute-git-dir"]);
  return join(gitFolder ?? usual, "testwarden");
}

const LOCK_PREFIX = "lock.";

export const JOURNAL_FOLDER = "journal";
/** What the engine remembers of earlier runs of the tests. */
export const OUTCOMES_FILE = "outcomes.json";

/** Whether a run is editing the working tree, or was killed while it did. */
export function isInUse(state: string): boolean {
  return (
    statSync(state, { throwIfNoEntry: false })?.isDirectory() === true &&
    readdirSync(state).some((name) => name === JOURNAL_FOLDER || name.startsWith(LOCK_PREFIX))
  );
}

export const isLocked = (state: string): boolean => isInUse(state) && liveClaims(state).length > 0;

export interface Lock {
  /** The test command gets this in `LOCK_VARIABLE`, so that a run inside it does not wait for its own parent. */
  name: string;
  isHeld(): boolean;
  release(): void;
}

/** All of a claim is in its file's name, so it is never seen half written. */
interface Claim {
  name: string;
  host: string;
  pid: number;
  start: string;
  /** When its owner means to be done, in milliseconds since the epoch. */
  until: number;
}

export const LOCK_VARIABLE = "TESTWARDEN_REVERT_LOCK";

/** Time to end the tests and restore the files once the time is up. */
const OVERTIME_MS = 30_000;

export const HOST = createHash("sha256").update(hostname()).digest("hex").slice(0, 12);

interface Waiter {
  env: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  onWait?(): void;
}

/** Waits for the runs ahead, each of which has its own time limit. */
export async function takeLock(state: string, holdMs: number, { env, signal, onWait }: Waiter): Promise<Lock> {
  mkdirSync(state, { recursive: true });
  const owner = [HOST, process.pid, startOf(process.pid)].join(".");
  for (let attempt = 0; ; attempt++) {
    const name = `${LOCK_PREFIX}${owner}.${Math.ceil(Date.now() + holdMs + OVERTIME_MS)}.${randomUUID()}`;
    const file = join(state, name);
    const release = (): void => rmSync(file, { force: true });
    writeFileSync(file, "");
    const others = liveClaims(state).filter((claim) => claim.name !== name);
    if (others.length === 0) return { name, isHeld: () => existsSync(file), release };
    release();
    for (const claim of others) refuseIfWaitingIsFutile(claim, env);
    if (attempt === 0) onWait?.();
    await sleep(randomInt(50, 250), null, { signal });
  }
}

function liveClaims(state: string): Claim[] {
  const claims = readdirSync(state)
    .filter((name) => name.startsWith(LOCK_PREFIX))
    .map((name): Claim => {
      const [, host = "", pid, start = "", until] = name.split(".");
      return { name, host, pid: Number(pid), start, until: Number(until) };
    });
  const live = claims.filter(isLive);
  for (const dead of claims.filter((claim) => !live.includes(claim))) rmSync(join(state, dead.name), { force: true });
  return live;
}

/** An owner that cannot be identified, as in another container, has until its time is up. */
function isLive({ host, pid, start, until }: Claim): boolean {
  const found = host === HOST ? startOf(pid) : "";
  if (found === null) return false;
  return found && start ? found === start : Date.now() < until;
}

function refuseIfWaitingIsFutile({ name, pid, until }: Claim, env: NodeJS.ProcessEnv): void {
  if (env[LOCK_VARIABLE] === name)
    throw new InputError(
      "revert-nested",
      "The test command runs testwarden in the working tree that its tests are running in.",
      "Give `test-command` a command that only runs the tests.",
    );
  if (Date.now() > until)
    throw new InputError(
      "revert-busy",
      `testwarden, as process ${pid}, still holds this working tree, past its time limit.`,
      "Resume or end that process, then run again.",
    );
}
