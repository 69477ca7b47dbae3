// What every command starts from: the repository, the folder to work in, and the options from all their sources.
import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Git } from "../git/git.js";
import { openRepository } from "../git/open.js";
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { loadConfigFile } from "../options/config-file.js";
import { parseOptions } from "../options/parse.js";
import { DEFAULT_OPTIONS, type OptionKey, type Options } from "../options/schema.js";
import { pathInside } from "../util/paths.js";
import { recoverInterruptedRun } from "../worktree/recover.js";

/** What an entry point passes in about the process that it runs in. */
export interface Host {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Stops the run. Files that it has edited are restored first. */
  signal?: AbortSignal;
  /** Called with a line for each slow step. Lines may quote paths and test output, so the callee must escape them. */
  progress?(line: string): void;
  /**
   * Called often with a status line that replaces the one before; "" clears it. If unset, a few of them go to
   * `progress`.
   */
  status?(line: string): void;
  /** When the stages that run tests must have ended, by `performance.now()`. */
  deadline?: number;
  /** The command reads files through `openUneditedWorkspace`, so it need not wait for a run that is editing them. */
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
  const { status = throttleStatus(progress), deadline = Number.POSITIVE_INFINITY } = host;
  const given = parseOptions(raw, surface);
  const cwd = realFolder(resolve(host.cwd, given.workingDirectory?.replaceAll("\\", "/") ?? "."));
  const git = await openRepository(cwd, host.cwd, env, surface === "action");
  // A killed revert check may have left sources reverted. Restore them before anything reads them.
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
    status,
    deadline,
  };
}

const STATUS_INTERVAL_MS = 20_000;

/**
 * Thins status lines out for a log: the first line on each subject (the text before the colon), then one every 20
 * seconds.
 */
function throttleStatus(log: (line: string) => void): (line: string) => void {
  const subjects = new Set<string>([""]);
  let loggedAt = 0;
  return (line) => {
    const [subject = ""] = line.split(":");
    if (subjects.has(subject) && (line === "" || performance.now() - loggedAt < STATUS_INTERVAL_MS)) return;
    subjects.add(subject);
    loggedAt = performance.now();
    log(line);
  };
}

function realFolder(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return realpathSync.native(path);
  throw new InputError("no-working-directory", `\`${path}\` is not a folder.`, "Correct `working-directory`.");
}
