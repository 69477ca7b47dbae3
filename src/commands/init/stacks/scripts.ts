// Follows the scripts of a package.json to the commands that they come to.
import { globMatcher } from "../../../util/paths.js";

export type Scripts = Readonly<Record<string, string>>;

const RUNS_ONE = /^(?:npm|pnpm|yarn|bun|nr|node --run) (?:(?:-s|--silent|run|run-script) )*([\w:.-]+)(?: --)?(.*)/;
const RUNS_SEVERAL = /^(?:run-[sp]|npm-run-all2?|concurrently) (.*)/;

/** The commands that a script runs, in order, each with the name of the script that holds it. */
export function commandsOf(
  scripts: Scripts,
  name: string,
  seen: readonly string[] = [],
): { script: string; command: string }[] {
  if (!Object.hasOwn(scripts, name) || seen.includes(name)) return [];
  const follow = (other: string) => commandsOf(scripts, other, [...seen, name]);
  const own = (scripts[name] ?? "").split(/&&|\|\||;/).flatMap((part) => {
    const command = part.trim();
    const [, one = "", rest = ""] = RUNS_ONE.exec(command) ?? [];
    if (Object.hasOwn(scripts, one) && one !== name)
      return follow(one).map((found, index, { length }) =>
        index === length - 1 ? { ...found, command: found.command + rest } : found,
      );
    const patterns = RUNS_SEVERAL.exec(command)?.[1]
      ?.replace(/["']|\bp?npm:/g, "")
      .split(/\s+/);
    return patterns
      ? patterns.flatMap((pattern) => Object.keys(scripts).filter(globMatcher(pattern)).flatMap(follow))
      : { script: name, command };
  });
  return [...follow(`pre${name}`), ...own];
}
