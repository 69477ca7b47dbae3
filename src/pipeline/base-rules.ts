// The options as the base's config file has them.
import type { Comparison } from "../git/diff.js";
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { loadConfigAt } from "../options/config-file.js";
import type { Options } from "../options/schema.js";
import type { Context } from "./context.js";

const UNUSABLE: Notice = {
  id: "base-config-unusable",
  level: "warning",
  message: "The config file at the base is not valid, so this change is judged by the defaults.",
};

/** The options with the config file as it is at `commit`. Null if that file is not valid. */
export async function optionsAt({ git, cwd, options, optionsWith }: Context, commit: string): Promise<Options | null> {
  const config = await loadConfigAt(git, commit, cwd, options.configFile);
  return config && optionsWith(config.options);
}

/** Under `config-from: base`, replaces the options with the base's. Otherwise returns the context as it is. */
export async function withRulesFor(context: Context, { base }: Comparison): Promise<Context> {
  if (context.options.configFrom === "head") return context;
  if (/^0+$/.test(base))
    throw new InputError("no-base", "`config-from: base` needs a base, and a diff names none.", "Add `--base`.");
  const options = await optionsAt(context, base);
  // An error here would also block the change that fixes the file.
  return options
    ? { ...context, options }
    : { ...context, options: context.optionsWith({}), notices: [...context.notices, UNUSABLE] };
}
