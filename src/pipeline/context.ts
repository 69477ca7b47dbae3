// What every command starts from: the repository, the folder to work in, and the options from all their sources.
import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { Git } from "../git/git.js";
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { loadConfigFile } from "../options/config-file.js";
import { parseOptions } from "../options/parse.js";
import { DEFAULT_OPTIONS, type OptionKey, type Options } from "../options/schema.js";
import { pathInside } from "../util/paths.js";
import { recoverInterruptedRun } from "../worktree/recover.js";

/** What an entry point knows of its surroundings. */
export interface Host {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Stops the run. Files that it has edited are restored first. */
  signal?: AbortSignal;
  /** Told of slow steps, a line at a time. Lines may quote paths and test output, so it must make them safe. */
  progress?(line: string): void;
  /** It reads through `openUneditedWorkspace`, and so need not wait for a run that is editing files. */
  isQuery?: boolean;
}

export interface Context extends Required<Omit<Host, "isQuery">> {
  git: Git;
  /** Absolute, with `working-directory` applied. Relative paths in options start here. */
  cwd: string;
  /** The repository folder whose changes are judged: "" unless `working-directory` narrows it. */
  scope: string;
  options: Options;
  /** The options that an input or flag set, as opposed to the config file or a default. */
  given: ReadonlySet<OptionKey>;
  /** The options that there would be with another config file. */
  optionsWith(configured: Partial<Options>): Options;
  /** The config file in use, if it lies in the repository. */
  configPath: string | null;
  notices: readonly Notice[];
}

/** @param raw Values by kebab-case name, as the user gave them. */
export async function openContext(
  raw: Readonly<Record<string, unknown>>,
  surface: "action" | "cli",
  host: Host,
): Promise<Context> {
  const { env, signal = new AbortController().signal, progress = () => {} } = host;
  const given = parseOptions(raw, surface);
  const cwd = realFolder(resolve(host.cwd, given.workingDirectory?.replaceAll("\\", "/") ?? "."));
  // In a container job the checkout belongs to another user, and git would refuse it.
  const settings = surface === "action" ? ["safe.directory=*"] : [];
  const gitEnv = await outsideHook(host, settings);
  const git = new Git(await repositoryRoot(new Git(cwd, gitEnv, settings)), gitEnv, settings);
  // A killed revert check may have left sources at their base; nothing else may read them first.
  const notices = await recoverInterruptedRun({ git, env, signal, progress }, !host.isQuery);
  const config = await loadConfigFile(git.root, cwd, given.configFile ?? null);
  const optionsWith = (configured: Partial<Options>): Options => {
    const options = { ...DEFAULT_OPTIONS, ...configured, ...given };
    return {
      ...options,
      excludePatterns: [...options.excludePatterns, ...options.extraExcludePatterns],
      aiEndpoint: options.aiEndpoint ?? options.aiBaseUrl,
      aiApiKey: options.aiApiKey ?? (env.TESTWARDEN_AI_API_KEY?.trim() || null),
    };
  };
  return {
    git,
    cwd,
    scope: given.workingDirectory ? (pathInside(git.root, cwd) ?? "") : "",
    options: optionsWith(config.options),
    optionsWith,
    given: new Set(Object.keys(given) as OptionKey[]),
    configPath: config.path,
    notices,
    env,
    signal,
    progress,
  };
}

function realFolder(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return realpathSync.native(path);
  throw new InputError("no-working-directory", `\`${path}\` is not a folder.`, "Correct `working-directory`.");
}

/**
 * A hook in a linked worktree gets `GIT_DIR` and no `GIT_WORK_TREE`, so that git takes any folder for the top one.
 * Where git finds the same repository by itself, the variable is dropped.
 */
async function outsideHook({ cwd, env }: Host, settings: readonly string[]): Promise<NodeJS.ProcessEnv> {
  const { GIT_DIR: given, ...rest } = env;
  if (!given || env.GIT_WORK_TREE) return env;
  const folderBy = (variables: NodeJS.ProcessEnv) =>
    new Git(cwd, variables, settings).answer(["rev-parse", "--absolute-git-dir"]);
  const [told, found] = await Promise.all([folderBy(env), folderBy(rest)]);
  return told === found ? rest : { ...env, GIT_DIR: told ?? given, GIT_WORK_TREE: cwd };
}

async function repositoryRoot(git: Git): Promise<string> {
  const { exitCode, stdout, stderr } = await git.attempt(["rev-parse", "--show-toplevel"]);
  if (exitCode === 0) return realpathSync.native(stdout.toString().replace(/\r?\n$/, ""));
  if (/dubious ownership|unsafe repository/.test(stderr))
    throw new InputError(
      "foreign-repository",
      `The repository at \`${git.root}\` belongs to another user, so git refuses to read it.`,
      "If you trust it, run `git config --global --add safe.directory <its root>`.",
    );
  throw new InputError(
    "no-repository",
    `\`${git.root}\` is not in a git repository.`,
    "Run testwarden in a checkout. In a workflow, put actions/checkout first, with git 2.18 or later on PATH.",
  );
}
