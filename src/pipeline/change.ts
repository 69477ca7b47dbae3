// Where the change comes from: git, or the diff that `--diff` names.
import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import { addAbortSignal } from "node:stream";
import { branchNamed, compareWorktree, headOf } from "../git/base.js";
import { readCommitChange, readWorktreeChange } from "../git/change.js";
import type { Change, Comparison } from "../git/diff.js";
import { changeFromDiff } from "../git/unified-diff.js";
import type { Workspace } from "../git/workspace.js";
import { InputError, messageOf } from "../model/errors.js";
import { decodeText } from "../util/encoding.js";
import { pathInside } from "../util/paths.js";
import { optionsAt } from "./base-rules.js";
import type { Context } from "./context.js";

const MAX_DIFF_BYTES = 256 * 1024 * 1024;

/** Standard input can be read only once, and a run may gather its evidence twice. */
let piped: Promise<string> | undefined;

/** What the command line and the library compare. */
export async function localComparison(context: Context): Promise<Comparison> {
  const { git, options, given, env } = context;
  if (given.has("base")) return compareWorktree(git, { given: options.base, configured: null, env });
  if (options.diff === null)
    return compareWorktree(git, { given: null, configured: await configuredBase(context), env });
  // A diff does not say which commit it starts from. Zeros are git's own word for no commit.
  const head = await headOf(git);
  return { base: "0".repeat(head.length), head, against: "worktree" };
}

/**
 * The `base` of the config file. A change that added `base: HEAD` there would be compared with itself and pass. So the
 * head's value is used only if it names another branch, or nothing that exists. Otherwise the value at the base applies.
 */
async function configuredBase(context: Context): Promise<string | null> {
  const { git, options, env } = context;
  const { base } = options;
  const usual =
    base === null ? null : await compareWorktree(git, { given: null, configured: null, env }).catch(() => null);
  if (base === null || usual === null) return base;
  const settled = (await optionsAt(context, usual.base))?.base ?? null;
  const branch = (await branchNamed(git, base)) ?? (await branchNamed(git, `origin/${base}`));
  const isMissing = branch === undefined && (await git.commit(base)) === null;
  const isElsewhere = branch !== undefined && branch !== (await branchNamed(git, "HEAD"));
  return isMissing || isElsewhere ? base : settled;
}

export async function findChange(
  { git, cwd, options, env, signal }: Context,
  comparison: Comparison,
  workspace: Workspace,
): Promise<Change> {
  if (comparison.against === "commit") return readCommitChange(git, comparison.base, comparison.head);
  if (options.diff === null) return readWorktreeChange(git, comparison.base, workspace);
  if (options.diff === "-") piped ??= readDiff("-", cwd, signal);
  const text = await (piped ?? readDiff(options.diff, cwd, signal));
  return changeFromDiff(text, workspace, pathInside(git.root, cwd) ?? "", env);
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
