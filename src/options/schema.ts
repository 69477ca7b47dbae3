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
    coverageFile: option(list, [], "The coverage reports to read: paths, globs or folders. Prefix an entry with a suite name, as in `backend:api/lcov.info`, to track its coverage separately. If unset, testwarden looks for reports in the usual places. With `none`, it uses no coverage and only checks whether each changed file has tests."),
    coverageCommand: option(word, null, "A command that runs the tests with coverage before the check. If it fails, the run stops with an error. Reports that are older than the command are ignored, unless `coverage-file` names them.", NOT_IN_FILE),
    expectedReports: option(countOrList, [], "How many coverage reports a sharded test run must supply: `6` in all, or `backend:6` for one suite. If there are fewer, the run stops with an error."),
    pathMap: option(list, [], "Path prefixes to replace in the reports, as `from=to`, for example `/app=backend`. Needed only if testwarden cannot match a report's paths to the repository by itself."),
  },
  Tests: {
    testResults: option(list, [], "Test results in JUnit XML: paths, globs or folders. A failed test in them fails the check."),
    testMap: option(word, null, "A file that says which test runs which line, as written by `testwarden insights --save-map`."),
  },
  Gates: {
    coverageThreshold: option(percentage, 80, "Minimum patch coverage for each changed file: the percentage of its changed lines that the tests must run."),
    thresholdScope: option(choice(["file", "patch"]), "file", "What must reach `coverage-threshold`. With `file`, each changed file must. With `patch`, all changed lines together must, and a single file under the threshold is only a warning."),
    allowedUncoveredLines: option(wholeNumber, 0, "A file under `coverage-threshold` gets a warning instead of a failure if at most this many of its changed lines never ran."),
    partialLines: option(choice(["covered", "uncovered"]), "covered", "Whether a line that ran, but has a branch that was never taken, counts as covered."),
    missingCoverage: option(choice(["auto", "fail", "warn", "skip"], { warning: "warn" }), "auto", "Verdict for a changed source file that no coverage report lists. With `auto`, the file counts as never run if the reports list other files of its language under the same source root, such as `src/`. Otherwise `auto` only checks whether the file has tests."),
    requireTestChange: option(choice(["off", "warn", "fail"], { false: "off", warning: "warn" }), "off", "Verdict for a change that has enough coverage but adds or edits no test."),
    weakenedTests: option(choice(["off", "warn", "fail"], { false: "off", warning: "warn" }), "warn", "Verdict for removed, skipped or weakened tests, and for edits that loosen coverage or CI settings. If a change lowers this option in the config file, the old value still applies to that change."),
    failOn: option(choice(["fail", "warning", "never"], { warn: "warning" }), "fail", "The mildest verdict that blocks, by making the run exit with 1. With `never`, testwarden reports but does not block."),
    skipLabel: option(word, null, "A pull-request label that lets a failing change through. The report still shows the findings, and says that they were waived.", ACTION_OR_FILE),
    accept: option(list, [], "Ids of findings that a person has reviewed and accepted. They no longer affect the verdict, and the report lists them as accepted.", NOT_IN_FILE),
    rules: option(z.array(rule).describe("a list of rules, each with `paths`"), [], "Different thresholds for some paths. For each file, the first rule whose `paths` match applies.", ["file"]),
  },
  Files: {
    includePatterns: option(list, [], "If set, only source files that match these globs are judged. Naming a folder that is normally left out, such as `vendor`, makes its files count as source."),
    excludePatterns: option(list, [], "Globs of files not to judge, in addition to the built-in exclusions. `!glob` includes a file again."),
    testPatterns: option(listOrJson, [], "Extra globs that mark files as tests. An entry can also say which test belongs to a source, as in `bin/*.sh => qa/test_{name}.py`. `auto` adds nothing to the built-in conventions."),
  },
  Project: {
    projectThreshold: option(percentageOrOff, null, "Minimum project coverage, in percent."),
    fileThreshold: option(percentageOrOff, null, "Minimum coverage of each changed file as a whole, in percent."),
    newFileThreshold: option(percentageOrOff, null, "Minimum coverage of each new file, in percent."),
    maxProjectDrop: option(percentageOrOff, null, "How far project coverage may fall below the baseline (the coverage saved from the base branch), in percentage points."),
    failOnDecrease: option(flag, false, "Fail when a changed file's coverage is lower than in the baseline."),
    requireBaseline: option(flag, false, "Fail when there is no baseline to compare with."),
    baseline: option(word, null, "The baseline to compare with: a snapshot file that `--save-baseline` wrote on the base branch.", ["cli"]),
    saveBaseline: option(word, null, "Save this run's coverage and metrics to a snapshot file, for later use with `--baseline`.", ["cli"]),
    cache: option(flag, true, "Keep the baseline in the Actions cache: runs on the base branch save it, and pull requests compare with it.", ACTION_OR_FILE),
    cacheKey: option(word, "testwarden", "Prefix of the key under which the baseline is cached.", ACTION_OR_FILE),
  },
  "Metrics and history": {
    metric: option(assignmentList, [], "Values of your own metrics, as `name=value`, for example `bundle-size=1.2 MB`.", NOT_IN_FILE),
    metricsFile: option(list, [], "Files with values of your own metrics: `name=value` lines, a JSON object, or the JSON output of size-limit or octocov.", NOT_IN_FILE),
    metrics: option(z.record(z.string(), metricLimits.nullable()).describe("a mapping from a metric's name to its limits"), null, "Limits for metrics, by the metric's name. Each takes `min`, `max`, `max-regression`, `better`, `unit` and `verdict`.", ["file"]),
    historyBranch: option(word, null, "A git branch in which testwarden stores baselines, the history of the metrics, a coverage badge and a static site.", NOT_IN_FILE),
    historySource: option(flag, true, "Include the source code of the measured files in the site on `history-branch`.", NOT_IN_FILE),
  },
  "Revert check": {
    testCommand: option(word, null, "The command that runs your tests, such as `npx vitest run {tests}` or `go test {dirs}`. Setting it turns on the revert check, which undoes each change and expects a test to fail.", NOT_IN_FILE),
    testCommands: option(commandList, [], "Test commands for a repository with several test runners, one `glob => command` per line. A source file uses the first line whose glob matches it, or else `test-command`.", NOT_IN_FILE),
    revertVerdict: option(choice(["off", "warn", "fail"], { false: "off", warning: "warn" }), "warn", "Verdict for a change if the tests still pass when it is undone. `off` skips the revert check."),
    revertTimeout: option(seconds, 300, "Time limit for the whole revert check, in seconds."),
    isolation: option(choice(["auto", "copy", "in-place"]), "auto", "Where the revert check and mutation edit code and run tests. `auto` uses a copy of the working tree, and falls back to your checkout only if the tests do not work in a copy. `copy` never edits your checkout. `in-place` always does, and restores it afterwards; use it for builds that are slow to repeat.", NOT_IN_FILE),
    testWorkers: option(workerCount, 1, "How many copies of the working tree run tests at the same time. Raise it only if the tests share no port, database or file outside the repository.", NOT_IN_FILE),
  },
  Mutation: {
    mutation: option(choice(["off", "warn", "fail"], { false: "off", true: "warn", warning: "warn" }), "off", "Turns on mutation testing, which puts small mistakes (mutants) into the changed lines. The value is the verdict for a file if the tests still pass with one of them. Needs a test command."),
    mutationTimeout: option(seconds, 300, "Time limit for testing all mutants, in seconds."),
    mutationShard: option(shard, null, "Splits mutation testing across a CI matrix: `2/4` runs the second of four shares of the mutated lines.", NOT_IN_FILE),
    mutationReportFile: option(word, null, "Write the mutants to this file, in the mutation-testing-report schema.", NOT_IN_FILE),
  },
  Model: {
    aiEnabled: option(flag, true, "`false` turns off the review by a language model, even if a provider is set."),
    aiProvider: option(choice(["openai", "copilot"]), null, "The service that provides the language model. No code is sent anywhere unless this option or `ai-endpoint` is set.", NOT_IN_FILE),
    aiEndpoint: option(word, null, "Base URL of an OpenAI-compatible chat-completions API.", NOT_IN_FILE),
    aiApiKey: option(word, null, "The API key for `ai-endpoint`. The command line also reads `TESTWARDEN_AI_API_KEY`.", NOT_IN_FILE),
    aiModel: option(list, [], "The name of the model. Further names are fallbacks, tried in order."),
    aiConfidenceThreshold: option(fraction, 0.7, "How confident the model must be, from 0 to 1, for its opinion to pass or fail a file. If coverage shows that changed lines never ran, the model can at best turn the failure into a warning."),
    aiTimeout: option(seconds, 180, "Time limit for all requests to the model, in seconds."),
  },
  Run: {
    base: option(word, null, "The branch or commit to compare with. If unset, testwarden detects it."),
    diff: option(word, null, "Judge this unified diff, or `-` for standard input, instead of asking git for one.", ["cli"]),
    workingDirectory: option(word, null, "The folder to work in. Only changes inside it are judged, and relative paths start there.", NOT_IN_FILE),
    configFile: option(word, null, "Path of the config file. If unset, testwarden uses the nearest `.testwarden.yml` in the working directory or above it.", NOT_IN_FILE),
    configFrom: option(choice(["head", "base"]), "head", "Which version of the settings judges a change. With `base`, the config file, `.gitattributes` and the coverage tools' exclusions are read from the base commit, so a change cannot set its own rules.", NOT_IN_FILE),
    label: option(word, null, "A name for this step, for workflows that run testwarden more than once. Each name gets its own section in the comment, its own check run and its own baseline."),
    pullRequestNumber: option(wholeNumber, null, "The number of the pull request to judge, for events that do not name one.", ["action"]),
  },
  Output: {
    markdownFile: option(word, null, "Write the report as Markdown to this file.", NOT_IN_FILE),
    htmlFile: option(word, null, "Write a self-contained HTML page with the diff and its coverage to this file.", NOT_IN_FILE),
    badgeFile: option(word, null, "Write an SVG badge of project coverage to this file.", NOT_IN_FILE),
    comment: option(choice(["always", "on-failure", "never"], { true: "always", false: "never" }), "always", "When to comment on the pull request.", ACTION_OR_FILE),
    commentMarker: option(word, "testwarden", "Identifies the comment that testwarden posts and then updates. Steps with different markers keep separate comments.", ["action"]),
    checkRun: option(flag, true, "Publish a check run with annotations.", ACTION_OR_FILE),
    publishReport: option(word, null, "Post this saved JSON report instead of running a check. Use it in a `workflow_run` job, to comment on pull requests from forks.", ["action"]),
    githubToken: option(word, null, "The token for the comment, the check run and fetching the base.", ["action"]),
  },
  "Test-Guard's names": {
    extraExcludePatterns: option(list, [], "Added to `exclude-patterns`.", ["action"]),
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
