// A change does not set its own bar unseen.
import type { Notice, Result } from "../model/result.js";
import type { Options } from "../options/schema.js";
import { optionsAt } from "./base-rules.js";
import { editedConfigs, inConfig, inStageSettings, STRICTNESS } from "./config-edit.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";
import { findLoosenings, type Loosening } from "./loosening.js";

/** The options to go on with, and the ways in which the change eases its gate. */
export async function guardGate(
  context: Context,
  evidence: Evidence,
  judgeBy: (options: Options) => Promise<Result>,
): Promise<{ options: Options; loosenings: Loosening[]; notices: Notice[] }> {
  const { options } = context;
  const found = await findLoosenings(context, evidence);
  const [config] = editedConfigs(context, evidence);
  const isOwnConfig = config !== undefined && options.configFrom === "head" && !/^0+$/.test(evidence.comparison.base);
  const atBase = isOwnConfig ? await optionsAt(context, evidence.comparison.base) : null;
  if (!config || !atBase) return { options, ...found };

  const loosenings = [
    ...(await inConfig(config, [atBase, options], judgeBy)),
    ...inStageSettings(config, [atBase, options]),
    ...found.loosenings,
  ];
  const isLowered = STRICTNESS.indexOf(options.weakenedTests) < STRICTNESS.indexOf(atBase.weakenedTests);
  const weakenedTests = isLowered ? atBase.weakenedTests : options.weakenedTests;
  // A team that has such edits fail does not mean `fail-on: never` to get past that.
  const failOn = weakenedTests === "fail" && options.failOn === "never" ? atBase.failOn : options.failOn;
  return { options: { ...options, weakenedTests, failOn }, loosenings, notices: found.notices };
}
