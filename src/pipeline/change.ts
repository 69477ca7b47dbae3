// Where the change comes from: git, or the diff that `--diff` names.
import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import { addAbortSignal } from "node:stream";
import { compareWorktree, headOf } from "../git/base.js";
import { readCommitChange, readWorktreeChange } from "../git/change.js";
import type { Change, Comparison } from "../git/diff.js";
import { changeFromDiff } from "../git/unified-diff.js";
import type { Workspace } from "../git/workspace.js";
import { InputError, messageOf } from "../model/errors.js";
import { decodeText } from "../util/encoding.js";
import { pathInside } from "../util/paths.js";
import type { Context } from "./context.js";

const MAX_DIFF_BYTES = 256 * 1024 * 1024;

/** What the command line and the library compare. */
export async function localComparison({ git, options, given, env }: Context): Promise<Comparison> {
  if (options.diff === null || given.has("base"))
    return compareWorktree(git, {
      given: given.has("base") ? options.base : null,
      configured: options.base,
      env,
    });
  // A diff does not say which commit it starts from. Zeros are git's own word for no commit.
  const head = await headOf(git);
  return { base: "0".repeat(head.length), head, against: "worktree" };
}

export async function findChange(
  { git, cwd, options, env, signal }: Context,
  comparison: Comparison,
  workspace: Workspace,
): Promise<Change> {
  if (comparison.against === "commit") return readCommitChange(git, comparison.base, comparison.head);
  if (options.diff === null) return readWorktreeChange(git, comparison.base, workspace);
  return changeFromDiff(await readDiff(options.diff, cwd, signal), workspace, pathInside(git.root, cwd) ?? "", env);
}

async function readDiff(name: string, cwd: string, signal: AbortSignal): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const stream = name === "-" ? process.stdin : createReadStream(resolve(cwd, name));
    for await (const chunk of addAbortSignal(signal, stream)) {
      size += chunk.length;
      if (size > MAX_DIFF_BYTES) throw new Error("it is larger than 256 MB");
      chunks.push(chunk);
    }
  } catch (error) {
    throw new InputError(
      "bad-diff",
      `The diff \`${name}\` cannot be read: ${messageOf(error)}.`,
      "Correct `--diff`, or use `--base`.",
    );
  }
  return decodeText(Buffer.concat(chunks));
}
