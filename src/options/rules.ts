import { globList } from "../util/paths.js";
import type { Options } from "./schema.js";

/** The thresholds that hold for one file. */
export interface Thresholds
  extends Pick<Options, "coverageThreshold" | "allowedUncoveredLines" | "fileThreshold" | "newFileThreshold"> {
  /** The rule that set them, by its name or else its paths. */
  rule: string | null;
}

/** The first rule that matches a path wins; what it leaves unset comes from the top-level options. */
export function thresholdsByPath(options: Options): (path: string) => Thresholds {
  const rules = options.rules.map((rule) => ({ rule, fits: globList(rule.paths) }));
  // A rule's null means "off", which ?? would mistake for unset.
  const either = <Value>(own: Value | undefined, general: Value): Value => (own === undefined ? general : own);
  return (path) => {
    const rule = rules.find(({ fits }) => fits(path))?.rule;
    return {
      rule: rule ? (rule.name ?? rule.paths.join(", ")) : null,
      coverageThreshold: either(rule?.["coverage-threshold"], options.coverageThreshold),
      allowedUncoveredLines: either(rule?.["allowed-uncovered-lines"], options.allowedUncoveredLines),
      fileThreshold: either(rule?.["file-threshold"], options.fileThreshold),
      newFileThreshold: either(rule?.["new-file-threshold"], options.newFileThreshold),
    };
  };
}

/** Every percentage that is set, at the top level or in a rule, by its option's name. */
export function thresholdsIn(options: Options): [name: string, percent: number][] {
  const topLevel = {
    "coverage-threshold": options.coverageThreshold,
    "project-threshold": options.projectThreshold,
    "file-threshold": options.fileThreshold,
    "new-file-threshold": options.newFileThreshold,
  };
  return [topLevel, ...options.rules]
    .flatMap((settings) => Object.entries(settings))
    .flatMap(([name, value]) => (name in topLevel && typeof value === "number" ? [[name, value]] : []));
}
