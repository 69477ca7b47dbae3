// Tells the errors that an agent's change caused, which it can fix, from ours and the machine's, which it cannot.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { compareWorktree, headOf } from "../../git/base.js";
import type { Git } from "../../git/git.js";
import type { InputError } from "../../model/errors.js";
import { loadConfigAt, loadConfigFile } from "../../options/config-file.js";
import type { OptionKey, Options } from "../../options/schema.js";
import { kebabCase } from "../../options/schema.js";
import type { Checkout } from "../checkout.js";

/** How the shells, the package managers and Python say that a program is not there. Each pattern captures its name. */
const MISSING_PROGRAM = [
  /^(?:\S*sh|\S*env|make(?:\[\d+\])?): (?:(?:line )?\d+: )?['‘]?(.+?)['’]?: (?:(?:command )?not found|No such file or directory|Permission denied)$/,
  /^'(.+)' is not recognized as an internal or external command/,
  /^\W*(?:ERR_PNPM_\w+\W*|error )Command "(.+)" not found/,
  /^Usage Error: Couldn't find a script named "(.+)"/,
  /^npm (?:error|ERR!) npx canceled due to missing packages.*\["(@?[^@"]+)/,
  /^\S*python[\d.]*(?:\.exe)?: No module named (\S+)$/,
  /^error: (?:no such command|Failed to spawn): `(.+)`/,
  /^\s*MISSING DEPENDENCY\s+Cannot find dependency '(.+)'/,
];
/** How a command ends that never gave a verdict of the tests. 137 is what a shell gives for a kill, as for lack of memory. */
const NO_VERDICT = /\((?:not started|killed|out of memory|lock lost|exit code (?:126|127|137))\)/;
/** Mocha exits with its number of failures, which may be any of those. */
const COUNTS_FAILURES = /^\s*\d+ failing|^\s*\d{3}\) /;

/** Whether `coverage-command` failed for lack of a program, or of the means to run one. */
export function couldNotRun({ id, problem, output }: InputError): boolean {
  if (id !== "coverage-command-failed" || output.some((line) => COUNTS_FAILURES.test(line))) return false;
  return NO_VERDICT.test(problem) || missingProgramIn(output) !== undefined;
}

/** Only the end counts: a test that ran may print such a line too, and its runner's summary then follows. */
function missingProgramIn(output: readonly string[]): string | undefined {
  const isAfterword = (line: string): boolean =>
    /^\s*$|^npm (?:error|ERR!) (?!npx)|ELIFECYCLE|^make.*\*\*\*|^operable program|^\$ yarn run|^info Visit|^\s+(?:Caused by|View all|Find a|help:)/.test(
      line,
    );
  const last = output.findLast((line) => !isAfterword(line)) ?? "";
  return MISSING_PROGRAM.map((pattern) => pattern.exec(last)?.[1]).find(Boolean);
}

/** @param flags The hook's own. A fault in one of them is never the change's. */
export async function isFaultOfChange(
  error: InputError,
  checkout: Checkout,
  flags: Partial<Options>,
): Promise<boolean> {
  if (error.id === "coverage-command-failed" && !couldNotRun(error)) return true;
  const { git } = checkout;
  const hints = { given: flags.base ?? null, configured: null, env: git.env };
  const base = await compareWorktree(git, hints).then(
    (comparison) => comparison.base,
    () => headOf(git),
  );
  if (error.id !== "coverage-command-failed") return breaksConfig(error, checkout, base, flags);
  const program = missingProgramIn(error.output);
  return program !== undefined && losesProgram(git, base, program);
}

/** The change deletes the program, or makes a script start one that it did not start before. */
async function losesProgram(git: Git, base: string, program: string): Promise<boolean> {
  const changed = (...args: string[]) => git.fields(["diff", "-z", "--name-only", "--no-renames", base, ...args]);
  const isScript = (path: string): boolean => /(?:^|\/)(?:package\.json|Makefile|[^/]+\.sh)$/.test(path);
  const file = `/${program.replace(/^\.\//, "")}`;
  const [all, naming] = await Promise.all([changed("--"), changed(`-S${program}`, "--")]);
  return (program.includes("/") && all.some((path) => `/${path}`.endsWith(file))) || naming.some(isScript);
}

/** The config file was valid at the base, and now is not, or has a new setting that the error is about. */
async function breaksConfig(
  { message }: InputError,
  { git, folder }: Checkout,
  base: string,
  flags: Partial<Options>,
): Promise<boolean> {
  const named = flags.configFile ?? null;
  const before = await loadConfigAt(git, base, folder, named).catch(() => null);
  if (!before || (named !== null && before.path === null && !existsSync(resolve(folder, named)))) return false;
  const now = await loadConfigFile(git.root, folder, named).catch(() => null);
  if (!now) return true;
  const quoted = Array.from(message.matchAll(/`(?:--)?([^`]+)`/g), ([, word]) => word);
  const keys = Object.keys({ ...before.options, ...now.options }) as OptionKey[];
  return keys.some((key) => {
    const [was, is = ""] = [before, now].map(({ options }) => JSON.stringify(options[key]));
    const isNamed = quoted.some((word) => word === kebabCase(key) || is.includes(JSON.stringify(word)));
    return !(key in flags) && was !== is && isNamed;
  });
}
