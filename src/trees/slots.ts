// The temporary folders that hold copies. A repository gets the same ones each time, since the caches of Go, Jest and
// others go by path. Each has an owner, so that the folders and processes of a killed run can be cleared.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError, messageOf } from "../model/errors.js";
import { killMarked, startOf } from "../process/tree.js";
import { hashText } from "../util/hash.js";
import { HOST } from "../worktree/lock.js";
import { namesIn } from "../worktree/survey.js";

export interface Slot {
  folder: string;
  /** Marks the processes that run there. */
  env: NodeJS.ProcessEnv;
  killProcesses(): void;
  release(): void;
}

const VARIABLE = "TESTWARDEN_SLOT";
/** A claim that cannot be checked, as one from another container, lasts this long. */
const MAX_AGE_MS = 2 * 86_400_000;

export function slotsFolder(): string {
  const parent = fs.existsSync(tmpdir()) ? fs.realpathSync.native(tmpdir()) : tmpdir();
  return join(parent, `testwarden-trees-${process.getuid?.() ?? "user"}`);
}

/** @param checkout The repository's top folder. */
export function claimSlot(checkout: string): Slot {
  const parent = openSlotsFolder();
  for (const name of namesIn(parent).filter((each) => each.endsWith(".owner")))
    if (isAbandoned(join(parent, name))) slotAt(join(parent, name.replace(/\.owner$/, ""))).release();

  for (let index = 1; ; index++) {
    const folder = join(parent, `${hashText(checkout).slice(0, 8)}-${index}`);
    try {
      fs.writeFileSync(`${folder}.owner`, [HOST, process.pid, startOf(process.pid)].join(" "), { flag: "wx" });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") continue;
      throw cannotCopy(error);
    }
    removeTree(folder);
    const slot = slotAt(folder);
    process.on("exit", slot.release);
    return slot;
  }
}

function slotAt(folder: string): Slot {
  const killProcesses = (): void => killMarked(`${VARIABLE}=${folder}`);
  const release = (): void => {
    process.off("exit", release);
    killProcesses();
    try {
      removeTree(folder);
      fs.rmSync(`${folder}.owner`, { force: true });
    } catch {
      // The claim stays, so a later run tries again.
    }
  };
  return { folder, env: { [VARIABLE]: folder }, killProcesses, release };
}

/** Its name is known in advance, so on a shared machine it must be ours alone. */
function openSlotsFolder(): string {
  const folder = slotsFolder();
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw cannotCopy(error);
  }
  const stats = fs.lstatSync(folder);
  if (stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid)) return folder;
  throw cannotCopy("that folder belongs to someone else");
}

function isAbandoned(claim: string): boolean {
  try {
    const [host, pid, start] = fs.readFileSync(claim, "utf8").split(" ");
    const found = host === HOST && pid ? startOf(Number(pid)) : "";
    return found === null || (found && start ? found !== start : Date.now() - fs.statSync(claim).mtimeMs > MAX_AGE_MS);
  } catch {
    return false;
  }
}

/** Tests may leave folders that cannot be written to, as Go's module cache does. Links are not followed. */
export function removeTree(path: string): void {
  try {
    fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    makeWritable(path);
    fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  }
}

function makeWritable(folder: string): void {
  if (!fs.lstatSync(folder).isDirectory()) return;
  fs.chmodSync(folder, 0o700);
  for (const name of namesIn(folder)) makeWritable(join(folder, name));
}

export function cannotCopy(error: unknown): InputError {
  const isFull = ["ENOSPC", "EDQUOT"].includes((error as NodeJS.ErrnoException).code ?? "");
  return new InputError(
    "copy-failed",
    `The files for the tests cannot be written in \`${slotsFolder()}\`: ${isFull ? "the disk is full" : messageOf(error)}.`,
    "Make room there, or set `TMPDIR` to a folder that you can write to. `isolation: in-place` needs less room.",
  );
}
