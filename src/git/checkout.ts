// Git can rewrite a file on its way into the working tree. To be compared with that, a blob has to go the same way.
import { join } from "node:path";
import type { Git } from "./git.js";
import { readBytes } from "./workspace.js";

const EXPANDED_ID = /\$Id: [0-9a-f]+ \$/;

/** By path, the content of the blobs that `ident`, a `filter` or a `working-tree-encoding` applies to. */
export async function asCheckedOut(
  git: Git,
  files: readonly { path: string; blob: string }[],
  blobs: ReadonlyMap<string, Buffer>,
): Promise<Map<string, Buffer>> {
  const converted = new Map<string, Buffer>();
  if (files.length === 0) return converted;
  const input = files.map(({ path }) => `${path}\0`).join("");
  const fields = await git.fields(["check-attr", "-z", "--stdin", "ident", "filter", "working-tree-encoding"], {
    input,
  });
  const isSet = (file: number, attribute: number): boolean =>
    !/^un(?:specified|set)$/.test(fields[file * 9 + attribute * 3 + 2] ?? "");
  for (const [index, { path, blob }] of files.entries()) {
    let bytes = blobs.get(blob);
    if (isSet(index, 1) || isSet(index, 2)) {
      const { exitCode, stdout } = await git.attempt(["cat-file", "--filters", `--path=${path}`, blob]);
      if (exitCode === 0) bytes = stdout;
    }
    // The id is that of the blob, so the old side borrows the new one's.
    const id = isSet(index, 0) && EXPANDED_ID.exec(readBytes(join(git.root, path))?.toString("latin1") ?? "")?.[0];
    if (id)
      bytes &&= Buffer.from(
        bytes.toString("latin1").replace(/\$Id(?::[^$\n]*)?\$/g, () => id),
        "latin1",
      );
    if (bytes) converted.set(path, bytes);
  }
  return converted;
}
