// Option values that are probably mistakes, and that would let untested code pass.
import { formatPercent } from "../../model/percent.js";
import { thresholdsIn } from "../../options/rules.js";
import { splitCommandLine } from "../../options/runs-tests.js";
import type { Options } from "../../options/schema.js";
import type { ChangedSource } from "../../patch/model.js";
import { NOT_INCLUDED } from "../../roles/classify.js";
import type { Classify } from "../../roles/conventions.js";
import { globMatcher } from "../../util/paths.js";
import { codeList } from "../../util/text.js";
import type { ClassifiedPath } from "../classified-path.js";
import type { Caveat } from "../findings/notices.js";
import { pathsWithChangedCode } from "./reports.js";

/** Some tools take a threshold as a fraction, so a user may write `0.8` and mean 80%. */
export function findTinyThresholds(options: Options, sources: readonly ChangedSource[]): Caveat[] {
  const tiny = new Map(thresholdsIn(options).filter(([, value]) => value > 0 && value < 1));
  return [...tiny].map(([name, value]) => ({
    id: "tiny-threshold",
    level: "warning",
    message: `\`${name}\` is a percentage, so it asks for only ${formatPercent(value)} of the lines.`,
    check: pathsWithChangedCode(sources).length > 0 ? "tiny-threshold" : null,
  }));
}

interface GlobTargets {
  repositoryPaths: readonly string[];
  changedPaths: readonly ClassifiedPath[];
  classify: Classify;
}

/** Finds globs in `include-patterns` and `test-commands` that match no file. */
export function findUnmatchedGlobs(
  { includePatterns, testCommands }: Pick<Options, "includePatterns" | "testCommands">,
  { repositoryPaths, changedPaths, classify }: GlobTargets,
): Caveat[] {
  const paths = [...repositoryPaths, ...changedPaths.map(({ path }) => path)];
  const describeUnmatched = (option: string, globs: readonly string[]): string | null => {
    const unmatched = globs.filter((glob) => !glob.startsWith("!") && !paths.some(globMatcher(glob)));
    if (unmatched.length === 0) return null;
    return `In \`${option}\`, ${codeList(unmatched)} matches no file of the repository. Globs are relative to the repository's root.`;
  };

  const caveats: Caveat[] = [];
  const onIncludes = describeUnmatched("include-patterns", includePatterns);
  if (onIncludes) {
    const leavesOutChange = changedPaths.some(
      ({ path, status }) => status !== "deleted" && classify(path) === NOT_INCLUDED,
    );
    const check = leavesOutChange ? "include-unmatched" : null;
    caveats.push({ id: "include-unmatched", level: "warning", message: onIncludes, check });
  }
  const commandGlobs = testCommands.map((line) => splitCommandLine(line).glob);
  const onCommands = describeUnmatched("test-commands", commandGlobs);
  // If that leaves changed code without a command, the stage that runs tests raises `tests-unusable` itself.
  if (onCommands) caveats.push({ id: "commands-unmatched", level: "warning", message: onCommands });
  return caveats;
}
