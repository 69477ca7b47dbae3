/** The flags of `testwarden check`, in camel case. They beat the config file. */
export interface CheckOptions {
    /** Run as if started in this folder. */
    cwd?: string;
    /** Stops the call, which rejects with its reason once any edited files are restored. */
    signal?: AbortSignal;
    /** Coverage reports: paths, globs or folders, each with an optional `suite:` prefix. `none` judges by tests alone. Unset, reports are discovered. */
    coverageFile?: string | readonly string[];
    /** A command that runs first and writes the reports. If it fails, so does the run. An older report is read only if `coverage-file` names it. */
    coverageCommand?: string;
    /** How many reports a sharded run must supply, as `6` or `backend:6`. With fewer, the run stops as incomplete. */
    expectedReports?: number | string | readonly string[];
    /** `from=to` prefixes that turn report paths into repository paths, for when resolution cannot tell. */
    pathMap?: string | readonly string[];
    /** JUnit XML: paths, globs or folders. A failed test then fails the run. */
    testResults?: string | readonly string[];
    /** Per-test coverage that `testwarden insights --save-map` wrote. */
    testMap?: string;
    /** Minimum patch coverage per file, in percent. Default: `80`. */
    coverageThreshold?: number;
    /** With `patch`, a file under the threshold fails only if the whole patch is under it too, and otherwise warns. Default: `file`. */
    thresholdScope?: "file" | "patch";
    /** A file under the threshold with at most this many missed lines only warns. Default: `0`. */
    allowedUncoveredLines?: number;
    /** How a line with an untaken branch counts. Default: `covered`. */
    partialLines?: "covered" | "uncovered";
    /** What a changed source that the reports lack gets. `auto` counts it as unexecuted if they measure its language in its source root, and otherwise judges it by its tests. Default: `auto`. */
    missingCoverage?: "auto" | "fail" | "warn" | "skip";
    /** What a covered change gets when no test changed. Default: `off`. */
    requireTestChange?: "off" | "warn" | "fail";
    /** What a change gets that removes, skips or loosens a test, or eases its own gate. A change cannot lower this for itself. Default: `warn`. */
    weakenedTests?: "off" | "warn" | "fail";
    /** The verdict that blocks. `never` reports without blocking. Default: `fail`. */
    failOn?: "fail" | "warning" | "never";
    /** Ids of findings that a person has accepted. They no longer count, and the report names them. */
    accept?: string | readonly string[];
    /** If set, only sources that match these globs are judged. One that names a folder such as `vendor` makes it source. */
    includePatterns?: string | readonly string[];
    /** Files to exclude, besides the built-in ones; `!glob` re-includes. */
    excludePatterns?: string | readonly string[];
    /** Extra test globs, or `source glob => test glob` with `{name}`. `auto` stands for the built-in conventions alone. */
    testPatterns?: string | readonly string[];
    /** Minimum project coverage, in percent. */
    projectThreshold?: number | "off";
    /** Minimum coverage of each changed file as a whole, in percent. */
    fileThreshold?: number | "off";
    /** Minimum coverage of each new file, in percent. */
    newFileThreshold?: number | "off";
    /** Maximum drop in project coverage against the baseline, in percentage points. */
    maxProjectDrop?: number | "off";
    /** Fail when a changed file's coverage falls against the baseline. Default: `false`. */
    failOnDecrease?: boolean;
    /** Fail when there is no baseline to compare with. Default: `false`. */
    requireBaseline?: boolean;
    /** A snapshot file to compare with. */
    baseline?: string;
    /** Write this run's snapshot to a file. */
    saveBaseline?: string;
    /** Values of your own, as `bundle-size=1.2 MB`. */
    metric?: string | readonly string[];
    /** Files of values: `name=value` lines, plain JSON, or the JSON of size-limit or octocov. */
    metricsFile?: string | readonly string[];
    /** A git branch that keeps snapshots, the history of the metrics, a badge and a site. */
    historyBranch?: string;
    /** Publish the source of the measured files on that site. Default: `true`. */
    historySource?: boolean;
    /** Turns the revert check on: a command such as `npx vitest run {tests}` or `go test {dirs}`. */
    testCommand?: string;
    /** `glob => command` per line, for a repository with several runners. The first glob that matches a source gives its command, and `test-command` serves the rest. */
    testCommands?: string | readonly string[];
    /** What a change gets when the tests pass without it. `off` skips the revert check. Default: `warn`. */
    revertVerdict?: "off" | "warn" | "fail";
    /** Seconds for all runs of the revert check together. Default: `300`. */
    revertTimeout?: number;
    /** Where tests run on edited code. `auto` uses a copy of the working tree, and edits the checkout only if the tests do not work in one. `copy` never edits it. `in-place` always does, for builds that are costly to repeat. Default: `auto`. */
    isolation?: "auto" | "copy" | "in-place";
    /** How many copies run tests at once. Raise it only if the tests share no port, database or file outside the repository. Default: `1`. */
    testWorkers?: number;
    /** Turns mutation testing of the changed lines on: what a file gets when the tests still pass with a mistake in it. Needs a test command. Default: `off`. */
    mutation?: "off" | "warn" | "fail";
    /** Seconds for all mutants together. Default: `300`. */
    mutationTimeout?: number;
    /** `2/4` runs a fixed quarter of the mutated lines, for a CI matrix. */
    mutationShard?: string;
    /** Write the mutants to this file, in the mutation-testing-report schema. */
    mutationReportFile?: string;
    /** `false` turns the model off even when a provider is named. Default: `true`. */
    aiEnabled?: boolean;
    /** The back end. Nothing is sent anywhere until a provider or an endpoint is named. */
    aiProvider?: "openai" | "copilot";
    /** Base URL of a chat-completions endpoint. */
    aiEndpoint?: string;
    /** Key for that endpoint. The command line also reads `TESTWARDEN_AI_API_KEY`. */
    aiApiKey?: string;
    /** The model, then fallbacks to try in order. */
    aiModel?: string | readonly string[];
    /** Minimum confidence for a model to pass or fail a file. Only a pass at this confidence softens a measured failure, and only to a warning. Default: `0.7`. */
    aiConfidenceThreshold?: number;
    /** Seconds for all requests to the model together. Default: `180`. */
    aiTimeout?: number;
    /** The branch or commit to compare with. Unset, it is detected. */
    base?: string;
    /** Judge this unified diff, or `-` for standard input, instead of asking git for one. */
    diff?: string;
    /** The folder to work in. Only changes inside it are judged, and relative paths start there. */
    workingDirectory?: string;
    /** The config file. Unset, `.testwarden.yml` in the working directory or above it. */
    configFile?: string;
    /** With `base`, the config file, `.gitattributes` and coverage tools' exclusions are read as they are at the base, so that a change cannot set its own rules. Default: `head`. */
    configFrom?: "head" | "base";
    /** Names this step's comment section, check run and snapshot. */
    label?: string;
    /** Write the report as Markdown to this file. */
    markdownFile?: string;
    /** Write a self-contained HTML page with the diff and its coverage to this file. */
    htmlFile?: string;
    /** Write an SVG badge of project coverage to this file. */
    badgeFile?: string;
}
