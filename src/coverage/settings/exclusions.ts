// What a project tells its own coverage tool to leave out.
import type { Workspace } from "../../git/workspace.js";
import { familyOf } from "../../languages/registry.js";
import { groupBy, memoize, once } from "../../util/collections.js";
import { fileNameOf, inFolder } from "../../util/paths.js";
import { JAVASCRIPT_TOOLS } from "./javascript.js";
import { phpUnit, simpleCov } from "./others.js";
import { coveragePy } from "./python.js";
import type { Pattern, ToolSettings } from "./tool.js";

const TOOLS = [...JAVASCRIPT_TOOLS, coveragePy, simpleCov, phpUnit];

export interface Configuration extends ToolSettings {
  path: string;
  family: string;
  /** The folder that its patterns start from. */
  home: string;
}

export interface Exclusions {
  /** The configuration file that leaves the whole file out; null if none does. */
  excludedBy: string | null;
  lines: Pattern[];
}

const isToolConfiguration = (path: string): boolean => TOOLS.some(({ files }) => files.test(fileNameOf(path).name));

/** The folder that a config file's patterns are relative to. SimpleCov's is in `spec/` or `test/`, one level below that. */
const homeOf = (path: string): string =>
  fileNameOf(path.replace(/(?:^|(?<=\/))(?:spec|test)\/(?=\w+_helper\.rb$)/, "")).folder;

/** A config file that cannot be parsed is ignored, since its own tool will report the error. */
export async function configurationsIn(path: string, text: string): Promise<Configuration[]> {
  const { name } = fileNameOf(path);
  const found: Configuration[] = [];
  for (const { family, read } of TOOLS.filter(({ files, mentions }) => files.test(name) && mentions.test(text))) {
    const settings = await read(text, name).catch(() => null);
    if (settings) found.push({ ...settings, path, family, home: homeOf(path) });
  }
  return found;
}

/** Whether a configuration keeps a file below its folder out of the report. */
export function leavesOut({ home, family, include, exclude }: Configuration, path: string): boolean {
  const prefix = inFolder(home, "");
  if (familyOf(path)?.id !== family || !path.startsWith(prefix)) return false;
  const fits = (pattern: Pattern): boolean => pattern.fits(path.slice(prefix.length));
  return exclude.some(fits) || (include.length > 0 && !include.some(fits));
}

export function createExclusions({
  paths,
  read,
}: Pick<Workspace, "paths" | "read">): (path: string) => Promise<Exclusions> {
  const byHome = once(() => groupBy(paths.filter(isToolConfiguration), homeOf));
  const own = memoize(async (folder: string) => {
    const files = byHome().get(folder) ?? [];
    return (await Promise.all(files.map((path) => configurationsIn(path, read(path) ?? "")))).flat();
  });
  /** The settings in the nearest folder that has any. A package's own settings replace those of the folders above it. */
  async function nearest(folder: string, family: string | undefined): Promise<Configuration[]> {
    const saysSomething = ({ include, exclude, excludeLines = [] }: Configuration): boolean =>
      include.length + exclude.length + excludeLines.length > 0;
    const found = (await own(folder)).filter((each) => each.family === family && saysSomething(each));
    return found.length > 0 || folder === "" ? found : nearest(fileNameOf(folder).folder, family);
  }
  return async (path) => {
    const configurations = await nearest(fileNameOf(path).folder, familyOf(path)?.id);
    return {
      excludedBy: configurations.find((each) => leavesOut(each, path))?.path ?? null,
      lines: configurations.flatMap(({ excludeLines = [] }) => excludeLines),
    };
  };
}
