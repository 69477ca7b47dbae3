// Arguments to a running subcommand. Flags and their help come from the option schema.
import { Command, Option } from "commander";
import { describeOption, kebabCase, type OptionKey } from "../options/schema.js";
import { openContext } from "../pipeline/context.js";
import { logSafe } from "../util/terminal.js";
import { createOutput } from "./output.js";
import { type Flags, SUBCOMMANDS, type Subcommand } from "./subcommands.js";

/** The package's version. The bundler and the test runner each define it. */
declare const VERSION: string;

export async function runProgram(args: readonly string[]): Promise<void> {
  const program = new Command("testwarden")
    .description("Is this change tested?")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(`${logSafe(text.trim())}\n`) })
    .showHelpAfterError("Run `testwarden --help` for usage.");
  for (const subcommand of SUBCOMMANDS) register(program, subcommand);
  program.addHelpText("after", `${examplesOf(SUBCOMMANDS)}\n\nRun \`testwarden check --help\` for its options.`);
  const [first = "--"] = args;
  const namesNoCommand = first.startsWith("-") && !["-h", "--help", "-V", "--version"].includes(first);
  await program.parseAsync(namesNoCommand ? ["check", ...args] : args, { from: "user" });
}

function register(program: Command, subcommand: Subcommand): void {
  const command = program.command(subcommand.usage).description(subcommand.summary);
  for (const [flag, help] of Object.entries(subcommand.flags)) command.option(flag, help);
  for (const key of subcommand.options) command.addOption(flagOf(key));
  command.addHelpText("after", examplesOf([subcommand]));
  command.action(async () => {
    const values = command.opts<Flags>();
    const given = Object.fromEntries(subcommand.options.map((key) => [kebabCase(key), values[key]]));
    const progress = (line: string): void => console.error(logSafe(line));
    const [context, { run }] = await Promise.all([
      openContext(given, "cli", process.cwd(), progress),
      subcommand.load(),
    ]);
    await run(context, command.args, createOutput(command.opts()), values);
  });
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
