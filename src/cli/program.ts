// Arguments to a running subcommand. Flags and their help come from the option schema.
import { Command, CommanderError, Option } from "commander";
import { InputError } from "../model/errors.js";
import { describeOption, inKebabCase, type OptionKey } from "../options/schema.js";
import type { Host } from "../pipeline/context.js";
import { openContext } from "../pipeline/context.js";
import { logSafe } from "../util/terminal.js";
import type { Flags } from "./output.js";
import { createOutput } from "./output.js";
import { progressOn } from "./status-line.js";
import type { Subcommand } from "./subcommands.js";
import { SUBCOMMANDS } from "./subcommands.js";

/** The package's version. The bundler and the test runner each define it. */
declare const VERSION: string;

/** Returns the exit code. 0: nothing blocks; 1: the change fails; 2: misuse or unreadable input. */
export async function runProgram(args: readonly string[], host: Host): Promise<number> {
  try {
    return await dispatch(args, { ...host, ...progressOn(process.stderr, host.env) });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    if (error instanceof InputError) {
      for (const line of error.output) console.error(logSafe(`  | ${line}`));
      console.error(`error: ${logSafe(error.problem)}\n${logSafe(error.remedy)} (${error.id})`);
    } else if (!(error instanceof CommanderError))
      console.error("This is a fault in testwarden. Please report it.\n", error);
    // To a coding agent, a hook's 2 means "go on working".
    return args[0] === "hook" ? 0 : 2;
  }
}

async function dispatch(args: readonly string[], host: Host): Promise<number> {
  const program = new Command("testwarden")
    .description("Is this change tested?")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(`${logSafe(text.trim())}\n`) })
    .showHelpAfterError("Run `testwarden --help` for usage.");
  let exitCode = 0;
  for (const subcommand of SUBCOMMANDS)
    register(program, subcommand).action(async function () {
      exitCode = await run(subcommand, this, host);
    });
  program.addHelpText("after", `${examplesOf(SUBCOMMANDS)}\n\nRun \`testwarden check --help\` for its options.`);
  const [first = "--"] = args;
  const namesNoCommand = first.startsWith("-") && !["-h", "--help", "-V", "--version"].includes(first);
  await program.parseAsync(namesNoCommand ? ["check", ...args] : args, { from: "user" });
  return exitCode;
}

function register(program: Command, subcommand: Subcommand): Command {
  const command = program.command(subcommand.usage).description(subcommand.summary);
  for (const [flag, help] of Object.entries(subcommand.flags)) command.option(flag, help);
  for (const key of subcommand.options) command.addOption(flagOf(key));
  return command.addHelpText("after", examplesOf([subcommand]));
}

async function run(subcommand: Subcommand, command: Command, host: Host): Promise<number> {
  const flags = command.opts<Flags>();
  const given = Object.fromEntries(subcommand.options.map((key) => [key, flags[key]]));
  const view = await subcommand.load();
  if ("serve" in view) return view.serve(given, host).then(() => 0);
  const context = await openContext(inKebabCase(given), "cli", { ...host, isQuery: subcommand.isQuery });
  return view.show(context, { paths: command.args, flags }, createOutput(host, context.git.root, command.opts()));
}

function flagOf(key: OptionKey): Option {
  const { name, group, kind, placeholder, help } = describeOption(key);
  const option = new Option(kind === "boolean" ? `--${name} [${placeholder}]` : `--${name} <${placeholder}>`, help);
  // A list grows with each use of its flag.
  if (kind === "list")
    option.argParser((value: string, earlier?: string) => (earlier ? `${earlier}\n${value}` : value));
  return option.helpGroup(`${group}:`);
}

function examplesOf(subcommands: readonly Subcommand[]): string {
  const lines = subcommands.flatMap(({ examples }) =>
    Object.entries(examples).map(([args, purpose]) => `  # ${purpose}\n  testwarden ${args}`.trimEnd()),
  );
  return `\nExamples:\n${lines.join("\n")}`;
}
