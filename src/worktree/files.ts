// File operations that leave either the old content or the new, whenever the process dies.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";

export interface Permissions {
  mode: number;
  uid: number;
  gid: number;
}

export const ABSENT = "absent";

const RENAME_ATTEMPTS = 10;

export function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

export function statOf(file: string): fs.Stats | undefined {
  return fs.existsSync(dirname(file)) && fs.statSync(dirname(file)).isDirectory()
    ? fs.lstatSync(file, { throwIfNoEntry: false })
    : undefined;
}

/** What stands at a path: a file's digest, `ABSENT`, or something that equals neither. Reports can be huge. */
export function fingerprintOf(file: string): string {
  const stats = statOf(file);
  if (!stats?.isFile()) return stats ? "not a file" : ABSENT;
  const [hash, chunk] = [createHash("sha256"), Buffer.allocUnsafe(64 * 1024)];
  withOpen(file, "r", (descriptor) => {
    for (let size = fs.readSync(descriptor, chunk); size > 0; size = fs.readSync(descriptor, chunk))
      hash.update(chunk.subarray(0, size));
  });
  return hash.digest("hex");
}

/** Where a file's next content is prepared. The name is fixed so that recovery can find one left behind. */
export function draftOf(file: string): string {
  return join(dirname(file), `.${basename(file)}.testwarden`);
}

/** Gives a file these bytes, or those of another file, all at once and durably. */
export function replaceFile(file: string, content: Uint8Array | { copyOf: string }, permissions?: Permissions): void {
  const draft = draftOf(file);
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.rmSync(draft, { force: true });
  try {
    if (content instanceof Uint8Array) fs.writeFileSync(draft, content, { flag: "wx" });
    else {
      fs.copyFileSync(content.copyOf, draft, fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE);
      // A copy may inherit a read-only mode and, on macOS and Windows, an old time that would fool build tools.
      fs.chmodSync(draft, 0o600);
      fs.utimesSync(draft, new Date(), new Date());
    }
    withOpen(draft, "r+", fs.fsyncSync);
    if (permissions) setPermissions(draft, permissions);
    rename(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function setPermissions(file: string, { mode, uid, gid }: Permissions): void {
  try {
    fs.chownSync(file, uid, gid);
  } catch {
    // Only root can give a file away. For anyone else it becomes their own, as it does when git writes it.
  }
  fs.chmodSync(file, mode);
}

/** On Windows a virus scanner or an editor may hold the target for a moment. */
function rename(from: string, to: string, attemptsLeft = process.platform === "win32" ? RENAME_ATTEMPTS : 1): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (attemptsLeft === 1) throw error;
    pause(100);
    rename(from, to, attemptsLeft - 1);
  }
}

/** Blocks, since restoring must also work while the process exits. */
function pause(milliseconds: number): void {
  if (milliseconds > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function withOpen(file: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = fs.openSync(file, flags);
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
