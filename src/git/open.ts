// Finds the repository that a folder lies in, from a git hook or a container too.
import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../model/errors.js";
import { makeTempFolder } from "../process/temp.js";
import { Git } from "./git.js";

const FOREIGN = /dubious ownership|unsafe repository/;

/**
 * @param started Where the process was started, which `GIT_DIR` may be relative to.
 * @param trustsAnyOwner In a container job the checkout belongs to another user, and git would refuse it.
 */
export async function openRepository(
  cwd: string,
  started: string,
  inherited: NodeJS.ProcessEnv,
  trustsAnyOwner: boolean,
): Promise<Git> {
  const findTop = (env: NodeJS.ProcessEnv) => new Git(cwd, env).attempt(["rev-parse", "--show-toplevel"]);
  let env = await outsideHook(started, inherited);
  let found = await findTop(env);
  if (trustsAnyOwner && FOREIGN.test(found.stderr)) {
    env = trusting(env);
    found = await findTop(env);
  }
  if (found.exitCode === 0) return new Git(realpathSync.native(found.stdout.toString().replace(/\r?\n$/, "")), env);
  if (FOREIGN.test(found.stderr))
    throw new InputError(
      "foreign-repository",
      `The repository at \`${cwd}\` belongs to another user, so git refuses to read it.`,
      "If you trust it, run `git config --global --add safe.directory <its root>`.",
    );
  throw new InputError(
    "no-repository",
    `\`${cwd}\` is not in a git repository.`,
    "Run testwarden in a checkout. In a workflow, put actions/checkout first, with git 2.25 or later on PATH.",
  );
}

/** Before 2.38, git takes `safe.directory` only from a global config file. Ours includes the one that it replaces. */
function trusting(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const folder = makeTempFolder("git", env.RUNNER_TEMP || undefined);
  const replaced = env.GIT_CONFIG_GLOBAL ?? join(env.XDG_CONFIG_HOME ?? join(env.HOME ?? "", ".config"), "git/config");
  const file = join(folder, "git/config");
  mkdirSync(join(folder, "git"));
  writeFileSync(file, `[include]\npath = ${JSON.stringify(resolve(replaced))}\n[safe]\ndirectory = *\n`);
  return env.GIT_CONFIG_GLOBAL === undefined
    ? { ...env, XDG_CONFIG_HOME: folder }
    : { ...env, GIT_CONFIG_GLOBAL: file };
}

/**
 * A hook in a linked worktree gets `GIT_DIR` and no `GIT_WORK_TREE`, so that git takes any folder for the top one.
 * Where git finds the same repository by itself, the variable is dropped.
 */
async function outsideHook(cwd: string, env: NodeJS.ProcessEnv): Promise<NodeJS.ProcessEnv> {
  const { GIT_DIR: given, ...rest } = env;
  if (!given || env.GIT_WORK_TREE) return env;
  const folderBy = (variables: NodeJS.ProcessEnv) =>
    new Git(cwd, variables).answer(["rev-parse", "--absolute-git-dir"]);
  const [told, found] = await Promise.all([folderBy(env), folderBy(rest)]);
  return told === found ? rest : { ...env, GIT_DIR: told ?? given, GIT_WORK_TREE: cwd };
}
