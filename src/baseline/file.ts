// Snapshots on disk.
import { mkdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { InputError, messageOf } from "../model/errors.js";
import { decodeText } from "../util/encoding.js";
import { type FoundBaseline, parseSnapshot, type Snapshot } from "./snapshot.js";

const MAX_MEGABYTES = 128;

/** A file that is missing or damaged is no error: a first run has none, and the other gates need none. */
export async function readBaselineFile(path: string): Promise<FoundBaseline> {
  const name = `\`${basename(path)}\``;
  const remedy = "Write one on the base branch with `testwarden check --save-baseline FILE`.";
  const read = await readSnapshot(path);
  if (read === null) return noBaseline(`The baseline ${name} does not exist`, remedy);
  return "fault" in read ? unreadableBaseline(name, read.fault, remedy) : { snapshot: read, notices: [] };
}

/** Null if there is no such file. */
export async function readSnapshot(path: string): Promise<Snapshot | { fault: string } | null> {
  try {
    const stats = await stat(path);
    if (!stats.isFile()) return { fault: "it is not a file" };
    if (stats.size > MAX_MEGABYTES * 2 ** 20) return { fault: `it is larger than ${MAX_MEGABYTES} MB` };
    return parseSnapshot(decodeText(await readFile(path)));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT" ? null : { fault: messageOf(error) };
  }
}

export function noBaseline(cause: string, remedy: string): FoundBaseline {
  const message = `${cause}, so coverage was not compared with the base. ${remedy}`;
  return { snapshot: null, notices: [{ id: "no-baseline", level: "info", message }] };
}

export function unreadableBaseline(name: string, fault: string, remedy: string): FoundBaseline {
  const message = `Coverage was not compared with the base, because the baseline ${name} cannot be used: ${fault}. ${remedy}`;
  return { snapshot: null, notices: [{ id: "baseline-unreadable", level: "warning", message }] };
}

/** Replaces the file in one step, so that a failed write leaves the earlier baseline whole. */
export async function writeBaselineFile(path: string, snapshot: Snapshot): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    const existing = await stat(path).catch(() => null);
    if (existing && !existing.isFile()) throw new Error("it is not a file");
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, `${JSON.stringify(snapshot)}\n`);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw new InputError(
      "baseline-unwritable",
      `The snapshot could not be written to \`${path}\`: ${messageOf(error)}.`,
      "Give `--save-baseline` the path of a file in a folder that you can write to.",
    );
  }
}
