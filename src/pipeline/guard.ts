// Finds the ways in which a change loosens the settings that judge it, so that it cannot do so unnoticed.
import { noticeOf } from "../gates/findings/notices.js";
import type { ConfigEdit } from "../gates/loosening/config-edit.js";
import {
  findEasedVerdicts,
  findEditedConfigs,
  findLoweredStageOptions,
  keepWeakeningCheck,
} from "../gates/loosening/config-edit.js";
import { findAddedMarkers, findAttributeExemptions, findMovesToGenerated } from "../gates/loosening/exemptions.js";
import { findLoosenedCoverageSettings, findMutedCiStep } from "../gates/loosening/tool-settings.js";
import type { Loosening } from "../gates/tests/checks.js";
import type { Notice, Result } from "../model/result.js";
import type { Options } from "../options/schema.js";
import { optionsAt } from "./base-rules.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";

interface GuardOutput {
  /** The options to judge by from here on. */
  options: Options;
  /** Each becomes a `loosened-gate` check. */
  loosenings: Loosening[];
  notices: Notice[];
}

/** @param judgeBy Gives the result under other options, without the optional stages. */
export async function guardSettings(
  context: Context,
  evidence: Evidence,
  judgeBy: (options: Options) => Promise<Result>,
): Promise<GuardOutput> {
  const { options } = context;
  const { changedPaths, sources } = evidence.patch;
  const { workspace, classify, settings } = evidence.repository;
  const marks = { base: settings.base.workspace.marks, head: settings.head.workspace.marks };
  const exemptions = [
    ...findAddedMarkers(sources, options.mutation),
    ...findMovesToGenerated(changedPaths, classify),
    ...findAttributeExemptions(changedPaths, marks, options.configFrom),
  ];
  const inCoverageSettings = await findLoosenedCoverageSettings(settings.edited, {
    repositoryPaths: workspace.paths,
    classify,
    sources,
    filesAtBase: settings.base.toolFiles,
  });
  const inCi = (await Promise.all(settings.edited.map(findMutedCiStep))).flat();
  const edit = await readConfigEdit(context, evidence);
  const inConfig = edit ? [...(await findEasedVerdicts(edit, judgeBy)), ...findLoweredStageOptions(edit)] : [];
  return {
    options: edit ? keepWeakeningCheck(edit) : options,
    loosenings: [...inConfig, ...exemptions.filter(({ check }) => check), ...inCoverageSettings, ...inCi],
    notices: exemptions.map(noticeOf),
  };
}

/** Null unless the change is judged by a config file that it edits, and the base has valid options to compare with. */
async function readConfigEdit(context: Context, { comparison, patch }: Evidence): Promise<ConfigEdit | null> {
  const { options, configPath } = context;
  const [path] = findEditedConfigs(patch.changedPaths, [configPath, options.configFile]);
  // With `--diff` there is no base commit, and its id is all zeros.
  if (path === undefined || options.configFrom === "base" || /^0+$/.test(comparison.base)) return null;
  const atBase = await optionsAt(context, comparison.base);
  return atBase && { path, atBase, atHead: options };
}
