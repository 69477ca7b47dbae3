// What `testwarden init` prints.
import { writeWorkflow } from "../../commands/init/init.js";
import { listOf } from "../../util/text.js";
import type { View } from "../output.js";

export const show: View = async (context, { flags }, output) => {
  const { path, stacks, nextSteps } = await writeWorkflow(context, flags.uses);
  const tested = stacks.length > 0 ? ` for ${listOf(stacks, 6)}` : "";
  const steps = nextSteps.map((step, index) => `  ${index + 1}. ${step}`);
  output.print([`Wrote ${output.displayPath(path)}${tested}.`, "", "Next:", ...steps].join("\n"));
  return 0;
};
