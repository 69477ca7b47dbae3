// What a change gains by editing our config file. It is judged again by the base's settings, to see what they would say.
import { InputError } from "../model/errors.js";
import type { Result } from "../model/result.js";
import { worstOf } from "../model/verdict.js";
import { runsTests } from "../options/runs-tests.js";
import { kebabCase, type OptionKey, type Options } from "../options/schema.js";
import { codeList, listOf } from "../util/text.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";
import type { Loosening } from "./loosening.js";

export function editedConfigs({ configPath, options }: Context, { roles }: Evidence): string[] {
  const isConfig = (name: string | null): boolean =>
    name !== null && (name === configPath || name === options.configFile || /(?:^|\/)\.testwarden\.ya?ml$/.test(name));
  return roles.filter(({ path, oldPath }) => isConfig(path) || isConfig(oldPath)).map(({ path }) => path);
}

/** What one result holds against a change that another does not. */
function hiddenBy(strict: Result, lax: Result): string[] {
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

export const STRICTNESS = ["off", "warn", "fail"];

/** The stages that run tests are too slow to run twice, so their settings are compared as they stand. */
export function inStageSettings(path: string, [atBase, atHead]: [Options, Options]): Loosening[] {
  const isLowered = (key: "mutation" | "revertVerdict"): boolean =>
    STRICTNESS.indexOf(atHead[key]) < STRICTNESS.indexOf(atBase[key]);
  const lowered = [
    isLowered("revertVerdict") && "revertVerdict",
    isLowered("mutation") && "mutation",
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

/** @param judgeBy Gives the result under other options, without the optional stages. */
export async function inConfig(
  path: string,
  [atBase, atHead]: [Options, Options],
  judgeBy: (options: Options) => Promise<Result>,
): Promise<Loosening[]> {
  const keys = (Object.keys(atHead) as OptionKey[]).filter(
    (key) => JSON.stringify(atBase[key]) !== JSON.stringify(atHead[key]),
  );
  // The base's settings may not fit any more, as when a report has moved.
  const attempt = (options: Options): Promise<Result | null> =>
    judgeBy(options).catch((error: unknown) => (error instanceof InputError ? null : Promise.reject(error)));
  const strict = keys.length > 0 ? await attempt(atBase) : null;
  const hidden = strict ? hiddenBy(strict, await judgeBy(atHead)) : [];
  if (!strict || hidden.length === 0) return [];

  const causes: OptionKey[] = [];
  for (const key of keys.length > 1 ? keys : []) {
    const alone = await attempt({ ...atBase, [key]: atHead[key] });
    if (alone && hiddenBy(strict, alone).length > 0) causes.push(key);
  }
  const settings = codeList((causes.length > 0 ? causes : keys).map(kebabCase));
  const outcome = strict.passed ? "get a worse verdict" : "block";
  return [
    {
      message: `This change edits ${settings}. By the base's settings, ${codeList(hidden)} would ${outcome}.`,
      path,
      line: 1,
    },
  ];
}
