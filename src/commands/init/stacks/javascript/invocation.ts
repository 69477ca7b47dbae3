// Finds how a package starts its test runner: with which arguments, inside which wrapper, and after which commands.
import { posix } from "node:path";
import type { Folder } from "../../stack.js";
import { dependenciesOf, readManifest } from "./managers.js";
import type { Argument, Runner } from "./runners.js";
import { parseArguments, RUNNERS } from "./runners.js";
import type { Command } from "./scripts.js";
import { commandsOf, delegates } from "./scripts.js";

export interface Invocation {
  runner: Runner;
  /** The folder in which the runner starts, relative to the package's. */
  folder: string;
  /** Assignments to environment variables. */
  variables: string[];
  /** A program that starts the runner, such as `dotenv -e .env.test --`. */
  wrapper: string[];
  /** The words that start the runner. */
  start: string;
  args: Argument[];
  /** The commands that the script runs before the runner, without linters and type checks. */
  preparation: Command[];
  /** The commands of the script that may matter, and that we do not run. */
  leftOut: Command[];
}

const ASSIGNMENT = /^[A-Za-z_]\w*=/;
/** Words that only find a program or set variables. They are dropped, since our command does both itself. */
const LAUNCHER = /^(?:cross-env|env|npx|bunx|pnpm|yarn|exec|run|--no-install|--yes|-[yT]|--top-level)$/;
const COVERAGE_TOOL = /^(?:nyc|c8|istanbul)$/;

/** Linters and type checks are dropped from the test command, because their failure would count as a killed mutant. */
const CHECKING_SCRIPT = /lint|(?:^|[:_-])(?:format|fmt|prettier|style|types?|typings|tsd|flow|spell\w*|knip)\b|check/i;
const CHECKING_COMMAND =
  /^(?:\w*lint|xo|(?:semi|ts-)?standard|prettier|biome|dprint|tsd|attw|knip|flow|jshint|cspell|\w+-check|echo|true|exit|test|\[)(?: |$)|(?:^| )--noEmit\b/;

export const withoutLauncher = (words: readonly string[]): string[] =>
  words.slice(
    Math.max(
      0,
      words.findIndex((word) => !ASSIGNMENT.test(word) && !LAUNCHER.test(word)),
    ),
  );

export const variablesIn = (words: readonly string[]): string[] => words.filter((word) => ASSIGNMENT.test(word));

export function scriptCommands(folder: Folder, name: string): Command[] {
  return commandsOf((subfolder) => readManifest(folder, subfolder)?.scripts ?? {}, name);
}

/** The scripts that are likely to run the unit tests, the likeliest first. */
export function testScriptsOf(folder: Folder): string[] {
  const likely = Object.keys(readManifest(folder)?.scripts ?? {}).filter(
    (name) => /^(?:test|unit|spec)/.test(name) && !/watch|e2e|browser|type|lint|update|debug|bench|:ui/.test(name),
  );
  return [...new Set(["test", "test:unit", ...likely])];
}

export function findByScripts(folder: Folder, names = testScriptsOf(folder)): Invocation | undefined {
  for (const name of names) {
    const commands = scriptCommands(folder, name).filter(
      (command) => !delegates(command) && !onlyChecks(folder, command),
    );
    const parsed = commands.map(parseRunnerCommand);
    const index = parsed.findIndex(Boolean);
    const found = parsed[index];
    if (!found) continue;
    const before = commands.slice(0, index);
    // The commands of an earlier test script, such as `test:smoke`, are other tests and not preparation.
    const own = new Set(commands[index]?.via.map((call) => call.name));
    const prepares = ({ isEntangled, via }: Command): boolean =>
      !isEntangled && !via.some((call) => !own.has(call.name) && /^test(?!.*(?:build|setup|prepare))/.test(call.name));
    const laterRuns = commands.slice(index + 1, parsed.findLastIndex(Boolean) + 1);
    const leftOut = [...before.filter((command) => !prepares(command)), ...laterRuns];
    return { ...found, preparation: before.filter(prepares), leftOut };
  }
  return undefined;
}

/** Guesses the runner from config files and dependencies, for a package whose scripts start none, as under nx. */
export function findByFiles(folder: Folder, inherited: readonly string[]): Invocation | undefined {
  const own = dependenciesOf(readManifest(folder));
  const configures = ({ config }: Runner): boolean =>
    folder.paths.some((path) => !path.includes("/") && config?.test(path));
  const installed = RUNNERS.filter(({ dependency = "" }) => own.includes(dependency) || inherited.includes(dependency));
  const runner = installed.find(configures) ?? installed.find(({ dependency = "" }) => own.includes(dependency));
  if (!runner?.dependency) return undefined;
  const start = runner.start ?? runner.dependency;
  return { runner, folder: ".", variables: [], wrapper: [], start, args: [], preparation: [], leftOut: [] };
}

function onlyChecks(folder: Folder, command: Command): boolean {
  const text = withoutLauncher(command.words).join(" ");
  const emitsNothing = text === "tsc" && /"noEmit":\s*true/.test(folder.read(`${command.folder}/tsconfig.json`));
  const isInCheck = command.via.slice(1).some(({ name }) => CHECKING_SCRIPT.test(name));
  // A script's name can mislead: `build:types` writes files, and `check` may run the tests too.
  const isNeeded = buildScriptOf(command) !== undefined || parseRunnerCommand(command) !== undefined;
  return CHECKING_COMMAND.test(text) ? !buildScriptOf(command) : !isNeeded && (emitsNothing || isInCheck);
}

/** The build script that a command belongs to. Such a script is run as a whole. */
export const buildScriptOf = ({ via }: Command): Command["via"][number] | undefined =>
  via.slice(1).find(({ name }) => /^(?:build|compile)/.test(name));

function parseRunnerCommand({ words, folder }: Command): Omit<Invocation, "preparation" | "leftOut"> | undefined {
  if (/^(?:rm|rimraf|mkdir|cp|mv)$/.test(withoutLauncher(words)[0] ?? "")) return undefined;
  for (const [index, word] of words.entries()) {
    const program = /(?:^|\/)(?:node_modules|\.?bin)\//.test(word) ? posix.basename(word.replace(/["']/g, "")) : word;
    const text = [program, ...words.slice(index + 1)].join(" ");
    for (const runner of RUNNERS) {
      const [matched] = new RegExp(`${runner.starts.source}(?= |$)`).exec(text) ?? [];
      if (matched === undefined) continue;
      const args = parseArguments(runner, words.slice(index + matched.split(" ").length));
      const start = runner.start ?? matched.replace(/^_|\.js$/g, "");
      return { runner, folder, start, args, ...splitWrapper(words.slice(0, index)) };
    }
  }
  return undefined;
}

function splitWrapper(before: readonly string[]): Pick<Invocation, "variables" | "wrapper"> {
  const rest = before.filter((word) => !ASSIGNMENT.test(word) && !LAUNCHER.test(word));
  const end = rest.findIndex((word) => word === "node" || COVERAGE_TOOL.test(word));
  // Node's own flags, such as the one for ES modules, and nyc's `--require` are passed on in NODE_OPTIONS.
  const nodeFlags = rest.includes("node") ? rest.slice(rest.indexOf("node") + 1) : [];
  const loaded =
    end < 0 || nodeFlags.length > 0
      ? []
      : (rest
          .slice(end)
          .join(" ")
          .match(/--require[ =]\S+/g) ?? []);
  const options = [...loaded, ...nodeFlags].join(" ").replace(/["']/g, "");
  return {
    variables: [...variablesIn(before), ...(options ? [`NODE_OPTIONS='${options}'`] : [])],
    wrapper: end < 0 ? rest : rest.slice(0, end),
  };
}
