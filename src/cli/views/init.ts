// What `testwarden init` prints.
import { registerAgent } from "../../commands/init/agents.js";
import type { WrittenWorkflow } from "../../commands/init/init.js";
import { writeWorkflow } from "../../commands/init/init.js";
import { kebabCase } from "../../options/schema.js";
import { shellWord } from "../../process/shell.js";
import { logSafe } from "../../util/terminal.js";
import { listOf } from "../../util/text.js";
import type { View } from "../output.js";

export const show: View = async (context, { flags }, output) => {
  // Folders and scripts are quoted from the repository.
  const print = (...lines: string[]): number => {
    output.print(lines.map((line) => logSafe(line)).join("\n"));
    return 0;
  };
  if (flags.agent === undefined) {
    const given = [...context.given].map((key) => `--${kebabCase(key)}`);
    const { path, stacks, nextSteps, doubts, localFlags } = await writeWorkflow(context, flags.uses);
    const unused =
      given.length > 0 ? [`Add ${listOf(given)} to the workflow yourself: init uses them only with --agent.`] : [];
    return print(
      `Wrote ${output.displayPath(path)}${stacks.length > 0 ? ` for ${listOf(stacks, 6)}` : ""}.`,
      ...section(
        "Check these guesses:",
        doubts.map((doubt) => `- ${doubt}`),
      ),
      ...section("Next:", numbered([...nextSteps, ...unused])),
      ...section(
        "With the dependencies and the coverage tool installed, this runs the same check from the repository's top:",
        localCommand(localFlags),
      ),
    );
  }
  const passedOn = [...context.given].flatMap((key) =>
    // A list flag that is given several times arrives as lines, and a hook's command is one line.
    (Array.isArray(context.options[key]) ? String(flags[key]).split("\n") : [String(flags[key])]).flatMap((value) => [
      `--${kebabCase(key)}`,
      value,
    ]),
  );
  const { changes, nextSteps } = await registerAgent(context, flags.agent, passedOn);
  const done = changes.map(({ what, path, wasThere }) =>
    wasThere
      ? `${output.displayPath(path)} already has the ${what}, and is left as it is.`
      : `Added the ${what} to ${output.displayPath(path)}.`,
  );
  return print(...done, ...section("Next:", numbered(nextSteps)));
};

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ["", title, ...lines.map((line) => `  ${line}`)] : [];

const numbered = (steps: readonly string[]): string[] => steps.map((step, index) => `${index + 1}. ${step}`);

/** One flag a line. `cmd.exe` continues a line with `^`. */
function localCommand(flags: WrittenWorkflow["localFlags"]): string[] {
  if (flags.length === 0) return [];
  const lines = ["testwarden", ...flags.map(([flag, value]) => `  ${flag} ${shellWord(value)}`)];
  const continuation = process.platform === "win32" ? " ^" : " \\";
  return lines.map((line, index) => (index < lines.length - 1 ? line + continuation : line));
}
