// Finds out whether a change gains a better verdict by editing testwarden's own config file.
import type { ChangedPath } from "../../git/diff.js";
import { InputError } from "../../model/errors.js";
import type { Notice, Result } from "../../model/result.js";
import { worstOf } from "../../model/verdict.js";
import { runsTests } from "../../options/runs-tests.js";
import { kebabCase, type OptionKey, type Options } from "../../options/schema.js";
import { codeList, listOf } from "../../util/text.js";
import type { Loosening } from "../tests/checks.js";

/** The options with the config file as it was at the base, and as the change leaves it. */
export interface ConfigEdit {
  path: string;
  atBase: Options;
  atHead: Options;
}

/** @param configPaths Files that count as config files, besides any `.testwarden.yml`. */
export function findEditedConfigs(
  changedPaths: readonly ChangedPath[],
  configPaths: readonly (string | null)[],
): string[] {
  const isConfig = (name: string | null): boolean =>
    name !== null && (configPaths.includes(name) || /(?:^|\/)\.testwarden\.ya?ml$/.test(name));
  return changedPaths.filter(({ path, oldPath }) => isConfig(path) || isConfig(oldPath)).map(({ path }) => path);
}

export function describeConfigEdit(path: string, configFrom: Options["configFrom"]): Notice {
  const effect = configFrom === "base" ? " That takes effect once it is merged." : "";
  const message = `This change edits \`${path}\`, which sets the rules of this check.${effect}`;
  return { id: "config-edited", level: "warning", message, path };
}

/** The head's options, except that a change cannot switch off the check that reports its own config edit. */
export function keepWeakeningCheck({ atBase, atHead }: ConfigEdit): Options {
  const weakenedTests = isLowered("weakenedTests", atBase, atHead) ? atBase.weakenedTests : atHead.weakenedTests;
  // If loosening the settings is meant to fail, adding `fail-on: never` must not be a way around that.
  const failOn = weakenedTests === "fail" && atHead.failOn === "never" ? atBase.failOn : atHead.failOn;
  return { ...atHead, weakenedTests, failOn };
}

const STRICTNESS = ["off", "warn", "fail"];

function isLowered(key: "weakenedTests" | "mutation" | "revertVerdict", atBase: Options, atHead: Options): boolean {
  return STRICTNESS.indexOf(atHead[key]) < STRICTNESS.indexOf(atBase[key]);
}

/** The files and checks whose verdict is better, or no longer blocks, in `lax` than in `strict`. */
function findEased(strict: Result, lax: Result): string[] {
  const verdictsIn = ({ files, checks }: Result) =>
    new Map([
      ...files.map((file) => [file.path, file.verdict] as const),
      ...checks.toReversed().map((check) => [check.name, check.verdict] as const),
    ]);
  const now = verdictsIn(lax);
  const wanting = [...verdictsIn(strict)].filter(([, verdict]) => verdict === "fail" || verdict === "warning");
  const eased = wanting.filter(([name, verdict]) => worstOf([verdict, now.get(name) ?? "pass"]) !== now.get(name));
  const waived = !strict.passed && lax.passed ? wanting.filter(([, verdict]) => verdict === strict.verdict) : [];
  return [...eased, ...waived].map(([name]) => name);
}

/** The stages that run tests are too slow to run twice, so their options are compared directly. */
export function findLoweredStageOptions({ path, atBase, atHead }: ConfigEdit): Loosening[] {
  const lowered = [
    isLowered("revertVerdict", atBase, atHead) && "revertVerdict",
    isLowered("mutation", atBase, atHead) && "mutation",
    atBase.revertVerdict !== "off" && atHead.revertTimeout < atBase.revertTimeout && "revertTimeout",
    atBase.mutation !== "off" && atHead.mutationTimeout < atBase.mutationTimeout && "mutationTimeout",
  ] as const;
  const edits = lowered.flatMap((key) =>
    key ? `\`${kebabCase(key)}\` from \`${atBase[key]}\` to \`${atHead[key]}\`` : [],
  );
  return runsTests(atHead) && edits.length > 0
    ? [{ message: `This change lowers ${listOf(edits, edits.length)}.`, path, line: 1 }]
    : [];
}

/**
 * Judges the change under both sets of options, and names the options that improve its verdict.
 * @param judgeBy Gives the result under other options, without the optional stages.
 */
export async function findEasedVerdicts(
  { path, atBase, atHead }: ConfigEdit,
  judgeBy: (options: Options) => Promise<Result>,
): Promise<Loosening[]> {
  const keys = (Object.keys(atHead) as OptionKey[]).filter(
    (key) => JSON.stringify(atBase[key]) !== JSON.stringify(atHead[key]),
  );
  // The base's options may no longer work, for example if the change moves the coverage report.
  const attempt = (options: Options): Promise<Result | null> =>
    judgeBy(options).catch((error: unknown) => (error instanceof InputError ? null : Promise.reject(error)));
  const strict = keys.length > 0 ? await attempt(atBase) : null;
  const eased = strict ? findEased(strict, await judgeBy(atHead)) : [];
  if (!strict || eased.length === 0) return [];

  const causes: OptionKey[] = [];
  for (const key of keys.length > 1 ? keys : []) {
    const alone = await attempt({ ...atBase, [key]: atHead[key] });
    if (alone && findEased(strict, alone).length > 0) causes.push(key);
  }
  const settings = codeList((causes.length > 0 ? causes : keys).map(kebabCase));
  const outcome = strict.passed ? "get a worse verdict" : "block";
  return [
    {
      message: `This change edits ${settings}. By the base's settings, ${codeList(eased)} would ${outcome}.`,
      path,
      line: 1,
    },
  ];
}
