// What `testwarden init` prints.
import { registerAgent } from "../../commands/init/agents.js";
import { writeWorkflow } from "../../commands/init/init.js";
import { kebabCase } from "../../options/schema.js";
import { listOf } from "../../util/text.js";
import type { View } from "../output.js";

export const show: View = async (context, { flags }, output) => {
  const print = (done: readonly string[], nextSteps: readonly string[]): number => {
    const steps = nextSteps.map((step, index) => `  ${index + 1}. ${step}`);
    output.print([...done, ...(steps.length > 0 ? ["", "Next:", ...steps] : [])].join("\n"));
    return 0;
  };
  if (flags.agent === undefined) {
    const given = [...context.given].map((key) => `--${kebabCase(key)}`);
    const { path, stacks, nextSteps } = await writeWorkflow(context, flags.uses);
    return print(
      [`Wrote ${output.displayPath(path)}${stacks.length > 0 ? ` for ${listOf(stacks, 6)}` : ""}.`],
      [
        ...nextSteps,
        ...(given.length > 0 ? [`Add ${listOf(given)} to it yourself: here they serve only --agent.`] : []),
      ],
    );
  }
  const passedOn = [...context.given].flatMap((key) => [`--${kebabCase(key)}`, String(flags[key])]);
  const { changes, nextSteps } = await registerAgent(context, flags.agent, passedOn);
  const done = changes.map(({ what, path, wasThere }) =>
    wasThere
      ? `${output.displayPath(path)} already has the ${what}, and is left as it is.`
      : `Added the ${what} to ${output.displayPath(path)}.`,
  );
  return print(done, nextSteps);
};
