// File contents from git's object store.
import { InputError } from "../model/errors.js";
import type { Git } from "./git.js";

/** Reads all the blobs through one process. */
export async function readBlobs(git: Git, ids: readonly string[]): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  const wanted = [...new Set(ids)];
  if (wanted.length === 0) return blobs;
  const output = await git.bytes(["cat-file", "--batch", "--buffer"], { input: `${wanted.join("\n")}\n` });
  let offset = 0;
  for (const id of wanted) {
    const start = output.indexOf("\n", offset) + 1;
    const [, type, size] = output.toString("latin1", offset, start).split(" ");
    if (type !== "blob")
      throw new InputError(
        "git-failed",
        `This clone lacks the object ${id}, which the change needs.`,
        "Fetch the base without a `--filter`, or clone again.",
      );
    blobs.set(id, output.subarray(start, start + Number(size)));
    offset = start + Number(size) + 1;
  }
  return blobs;
}
