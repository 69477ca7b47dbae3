// Turns the paths that a user types into repository paths.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Workspace } from "../git/workspace.js";
import { InputError } from "../model/errors.js";
import type { Context } from "../pipeline/context.js";
import { isWithin, pathInside } from "../util/paths.js";

/** A typed path is relative to the working directory or, if no such file exists there, to the repository's root. */
export function toRepositoryPath({ git, cwd }: Pick<Context, "git" | "cwd">, typed: string): string {
  const written = typed.replaceAll("\\", "/");
  const file = [cwd, git.root].map((folder) => resolve(folder, written)).find((candidate) => existsSync(candidate));
  // `git.root` has its symbolic links resolved, so the typed path must have them resolved too.
  const real = file ? join(realpathSync.native(dirname(file)), basename(file)) : resolve(cwd, written);
  const path = pathInside(git.root, real);
  if (path !== null) return path;
  throw new InputError("outside-repository", `\`${typed}\` lies outside the repository.`, "Name a path inside it.");
}

/** Like `toRepositoryPath`, but throws if no file is at or below the path. A typo would otherwise give an empty answer. */
export function knownPath(
  context: Context,
  workspace: Workspace,
  typed: string,
  { id }: Pick<InputError, "id">,
): string {
  const wanted = toRepositoryPath(context, typed);
  if (workspace.paths.some((path) => isWithin(wanted, path))) return wanted;
  throw new InputError(id, `The repository has no file at \`${typed}\`.`, "Name a file or a folder.");
}
