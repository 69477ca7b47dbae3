// Every option, once. Action inputs, flags, config keys, the options page and the JSON Schema all derive from this.
import * as z from "zod";
import {
  assignmentList,
  choice,
  commandList,
  countOrList,
  flag,
  fraction,
  list,
  listOrJson,
  percentage,
  percentageOrOff,
  quantity,
  seconds,
  shard,
  wholeNumber,
  word,
  workerCount,
} from "./fields.js";

/** Where an option can be set. The library takes the same options as the command line. */
export type Surface = "action" | "cli" | "file";

const ANYWHERE: Surface[] = ["action", "cli", "file"];
/** A pull request controls the config file, so it never names secrets, commands, or places to send or write to. */
const NOT_IN_FILE: Surface[] = ["action", "cli"];
const ACTION_OR_FILE: Surface[] = ["action", "file"];

export interface OptionSpec<Schema extends z.ZodType = z.ZodType, Default = unknown> {
  schema: Schema;
  default: Default;
  help: string;
  surfaces: Surface[];
}

function option<Schema extends z.ZodType, Default extends z.output<Schema> | null>(
  schema: Schema,
  fallback: Default,
  help: string,
  surfaces = ANYWHERE,
): OptionSpec<Schema, Default> {
  return { schema, default: fallback, help, surfaces };
}

export const RULE_FIELDS = {
  name: word,
  paths: list,
  "coverage-threshold": percentage,
  "allowed-uncovered-lines": wholeNumber,
  "file-threshold": percentageOrOff,
  "new-file-threshold": percentageOrOff,
};

const rule = z.strictObject(RULE_FIELDS).partial().extend({ paths: list });

export const METRIC_FIELDS = {
  better: choice(["higher", "lower"]),
  unit: word,
  min: quantity,
  max: quantity,
  "max-regression": quantity,
  verdict: choice(["fail", "warn"], { warning: "warn" }),
};

const metricLimits = z.strictObject(METRIC_FIELDS).partial();

// biome-ignore format: one option a line reads as a table
export const OPTION_GROUPS = {
  Coverage: {
    coverageFile: option(list, [], "Coverage reports: paths, globs or folders, each with an optional `suite:` prefix. `none` judges by tests alone. Unset, reports are discovered."),
    coverageCommand: option(word, null, "A command that runs first and writes the reports. If it fails, so does the run. An older report is read only if `coverage-file` names it.", NOT_IN_FILE),
    expectedReports: option(countOrList, [], "How many reports a sharded run must supply, as `6` or `backend:6`. With fewer, the run stops as incomplete."),
    pathMap: option(list, [], "`from=to` prefixes that turn report paths into repository paths, for when resolution cannot tell."),
  },
  Tests: {
    testResults: option(list, [], "JUnit XML: paths, globs or folders. A failed test then fails the run."),
    testMap: option(word, null, "Per-test coverage that `testwarden insights --save-map` wrote."),
  },
  Gates: {
    coverageThreshold: option(percentage, 80, "Minimum patch coverage per file, in percent."),
    thresholdScope: option(choice(["file", "patch"]), "file", "With `patch`, a file under the threshold fails only if the whole patch is under it too, and otherwise warns."),
    allowedUncoveredLines: option(wholeNumber, 0, "A file under the threshold with at most this many missed lines only warns."),
    partialLines: option(choice(["covered", "uncovered"]), "covered", "How a line with an untaken branch counts."),
    missingCoverage: option(choice(["auto", "fail", "warn", "skip"], { warning: "warn" }), "auto", "What a changed source that the reports lack gets. `auto` counts it as unexecuted if they measure its language in its source root, and otherwise judges it by its tests."),
    requireTestChange: option(choice(["off", "warn", "fail"], { false: "off", warning: "warn" }), "off", "What a covered change gets when no test changed."),
    weakenedTests: option(choice(["off", "warn", "fail"], { false: "off", warning: "warn" }), "warn", "What a change gets that removes, skips or loosens a test, or eases its own gate. A change cannot lower this for itself."),
    failOn: option(choice(["fail", "warning", "never"], { warn: "warning" }), "fail", "The verdict that blocks. `never` reports without blocking."),
    skipLabel: option(word, null, "A pull-request label that waives a failure, visibly.", ACTION_OR_FILE),
    accept: option(list, [], "Ids of findings that a person has accepted. They no longer count, and the report names them.", NOT_IN_FILE),
    rules: option(z.array(rule).describe("a list of rules, each with `paths`"), [], "Thresholds per path. The first rule whose `paths` match applies.", ["file"]),
  },
  Files: {
    includePatterns: option(list, [], "If set, only sources that match these globs are judged. One that names a folder such as `vendor` makes it source."),
    excludePatterns: option(list, [], "Files to exclude, besides the built-in ones; `!glob` re-includes."),
    testPatterns: option(listOrJson, [], "Extra test globs, or `source glob => test glob` with `{name}`. `auto` stands for the built-in conventions alone."),
  },
  Project: {
    projectThreshold: option(percentageOrOff, null, "Minimum project coverage, in percent."),
    fileThreshold: option(percentageOrOff, null, "Minimum coverage of each changed file as a whole, in percent."),
    newFileThreshold: option(percentageOrOff, null, "Minimum coverage of each new file, in percent."),
    maxProjectDrop: option(percentageOrOff, null, "Maximum drop in project coverage against the baseline, in percentage points."),
    failOnDecrease: option(flag, false, "Fail when a changed file's coverage falls against the baseline."),
    requireBaseline: option(flag, false, "Fail when there is no baseline to compare with."),
    baseline: option(word, null, "A snapshot file to compare with.", ["cli"]),
    saveBaseline: option(word, null, "Write this run's snapshot to a file.", ["cli"]),
    cache: option(flag, true, "Save and restore the base snapshot through the Actions cache.", ACTION_OR_FILE),
    cacheKey: option(word, "testwarden", "Prefix of the snapshot's cache key.", ACTION_OR_FILE),
  },
  "Metrics and history": {
    metric: option(assignmentList, [], "Values of your own, as `bundle-size=1.2 MB`.", NOT_IN_FILE),
    metricsFile: option(list, [], "Files of values: `name=value` lines, plain JSON, or the JSON of size-limit or octocov.", NOT_IN_FILE),
    metrics: option(z.record(z.string(), metricLimits.nullable()).describe("a mapping from a metric's name to its limits"), null, "Per name: `min`, `max`, `max-regression`, `better`, `unit` and `verdict`.", ["file"]),
    historyBranch: option(word, null, "A git branch that keeps snapshots, the history of the metrics, a badge and a site.", NOT_IN_FILE),
    historySource: option(flag, true, "Publish the source of the measured files on that site.", NOT_IN_FILE),
  },
  "Revert check": {
    testCommand: option(word, null, "Turns the revert check on: a command such as `npx vitest run {tests}` or `go test {dirs}`.", NOT_IN_FILE),
    testCommands: option(commandList, [], "`glob => command` per line, for a repository with several runners. The first glob that matches a source gives its command, and `test-command` serves the rest.", NOT_IN_FILE),
    revertVerdict: option(choice(["off", "warn", "fail"], { false: "off", warning: "warn" }), "warn", "What a change gets when the tests pass without it. `off` skips the revert check."),
    revertTimeout: option(seconds, 300, "Seconds for all runs of the revert check together."),
    isolation: option(choice(["auto", "copy", "in-place"]), "auto", "Where tests run on edited code. `auto` uses a copy of the working tree, and edits the checkout only if the tests do not work in one. `copy` never edits it. `in-place` always does, for builds that are costly to repeat.", NOT_IN_FILE),
    testWorkers: option(workerCount, 1, "How many copies run tests at once. Raise it only if the tests share no port, database or file outside the repository.", NOT_IN_FILE),
  },
  Mutation: {
    mutation: option(choice(["off", "warn", "fail"], { false: "off", true: "warn", warning: "warn" }), "off", "Turns mutation testing of the changed lines on: what a file gets when the tests still pass with a mistake in it. Needs a test command."),
    mutationTimeout: option(seconds, 300, "Seconds for all mutants together."),
    mutationShard: option(shard, null, "`2/4` runs a fixed quarter of the mutated lines, for a CI matrix.", NOT_IN_FILE),
    mutationReportFile: option(word, null, "Write the mutants to this file, in the mutation-testing-report schema.", NOT_IN_FILE),
  },
  Model: {
    aiEnabled: option(flag, true, "`false` turns the model off even when a provider is named."),
    aiProvider: option(choice(["openai", "copilot"]), null, "The back end. Nothing is sent anywhere until a provider or an endpoint is named.", NOT_IN_FILE),
    aiEndpoint: option(word, null, "Base URL of a chat-completions endpoint.", NOT_IN_FILE),
    aiApiKey: option(word, null, "Key for that endpoint. The command line also reads `TESTWARDEN_AI_API_KEY`.", NOT_IN_FILE),
    aiModel: option(list, [], "The model, then fallbacks to try in order."),
    aiConfidenceThreshold: option(fraction, 0.7, "Minimum confidence for a model to pass or fail a file. Only a pass at this confidence softens a measured failure, and only to a warning."),
    aiTimeout: option(seconds, 180, "Seconds for all requests to the model together."),
  },
  Run: {
    base: option(word, null, "The branch or commit to compare with. Unset, it is detected."),
    diff: option(word, null, "Judge this unified diff, or `-` for standard input, instead of asking git for one.", ["cli"]),
    workingDirectory: option(word, null, "The folder to work in. Only changes inside it are judged, and relative paths start there.", NOT_IN_FILE),
    configFile: option(word, null, "The config file. Unset, `.testwarden.yml` in the working directory or above it.", NOT_IN_FILE),
    configFrom: option(choice(["head", "base"]), "head", "With `base`, the config file, `.gitattributes` and coverage tools' exclusions are read as they are at the base, so that a change cannot set its own rules.", NOT_IN_FILE),
    label: option(word, null, "Names this step's comment section, check run and snapshot."),
    pullRequestNumber: option(wholeNumber, null, "The pull request, on events that carry none.", ["action"]),
  },
  Output: {
    markdownFile: option(word, null, "Write the report as Markdown to this file.", NOT_IN_FILE),
    htmlFile: option(word, null, "Write a self-contained HTML page with the diff and its coverage to this file.", NOT_IN_FILE),
    badgeFile: option(word, null, "Write an SVG badge of project coverage to this file.", NOT_IN_FILE),
    comment: option(choice(["always", "on-failure", "never"], { true: "always", false: "never" }), "always", "When to comment on the pull request.", ACTION_OR_FILE),
    commentMarker: option(word, "testwarden", "Names the sticky comment. Steps with different markers keep separate comments.", ["action"]),
    checkRun: option(flag, true, "Publish a check run with annotations.", ACTION_OR_FILE),
    publishReport: option(word, null, "Judge nothing, and post this saved JSON report instead: for a `workflow_run` job that comments on pull requests from forks.", ["action"]),
    githubToken: option(word, null, "The token for the comment, the check run and fetching the base.", ["action"]),
  },
  "Test-Guard's names": {
    extraExcludePatterns: option(list, [], "Joins `exclude-patterns`.", ["action"]),
    aiBaseUrl: option(word, null, "The same as `ai-endpoint`.", ["action"]),
  },
};

type Groups = typeof OPTION_GROUPS;
type SpecOf<Key> = {
  [Group in keyof Groups]: Key extends keyof Groups[Group] ? Groups[Group][Key] : never;
}[keyof Groups];
type ValueOf<Spec> =
  Spec extends OptionSpec<infer Schema, infer Default> ? z.output<Schema> | Extract<Default, null> : never;

export type OptionKey = { [Group in keyof Groups]: keyof Groups[Group] }[keyof Groups];

/** The settings of a run, with defaults applied. Null means unset. */
export type Options = { readonly [Key in OptionKey]: ValueOf<SpecOf<Key>> };

export const OPTIONS = Object.assign({}, ...Object.values(OPTION_GROUPS)) as Record<OptionKey, OptionSpec>;

/** `coverageFile` as inputs, flags and the config file write it: `coverage-file`. */
export function kebabCase(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function inKebabCase(options: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [kebabCase(key), value]));
}

export function keysOn(surface: Surface): OptionKey[] {
  return (Object.keys(OPTIONS) as OptionKey[]).filter((key) => OPTIONS[key].surfaces.includes(surface));
}

export const DEFAULT_OPTIONS = Object.fromEntries(
  Object.entries(OPTIONS).map(([key, spec]) => [key, spec.default]),
) as Options;

export interface OptionDescription {
  name: string;
  group: string;
  kind: "boolean" | "number" | "list" | "text";
  /** The words that it takes, if it is a choice. */
  words: string[] | null;
  placeholder: string;
  /** Null if it is unset by default. */
  defaultValue: string | null;
  /** Its help, with its default. */
  help: string;
}

export function describeOption(key: OptionKey): OptionDescription {
  const { schema, default: fallback, help } = OPTIONS[key];
  const { examples, kind = "text" } = (schema.meta() ?? {}) as {
    examples?: string[];
    kind?: OptionDescription["kind"];
  };
  const defaultValue = fallback === null || Array.isArray(fallback) ? null : String(fallback);
  return {
    name: kebabCase(key),
    group: Object.entries(OPTION_GROUPS).find(([, options]) => key in options)?.[0] ?? "",
    kind,
    words: examples ?? null,
    placeholder: examples?.join("|") ?? (kind === "boolean" ? "true|false" : kind),
    defaultValue,
    help: defaultValue === null ? help : `${help} Default: \`${defaultValue}\`.`,
  };
}
