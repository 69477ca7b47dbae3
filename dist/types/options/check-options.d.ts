/** The flags of `testwarden check`, in camel case. They beat the config file. */
export interface CheckOptions {
    /** Run as if started in this folder. */
    cwd?: string;
    /** Stops the call, which rejects with its reason once any edited files are restored. */
    signal?: AbortSignal;
    /** The coverage reports to read: paths, globs or folders. Prefix an entry with a suite name, as in `backend:api/lcov.info`, to track its coverage separately. If unset, testwarden looks for reports in the usual places. With `none`, it uses no coverage and only checks whether each changed file has tests. */
    coverageFile?: string | readonly string[];
    /** A command that runs the tests with coverage before the check. If it fails, the run stops with an error. Reports that are older than the command are ignored, unless `coverage-file` names them. */
    coverageCommand?: string;
    /** How many coverage reports a sharded test run must supply: `6` in all, or `backend:6` for one suite. If there are fewer, the run stops with an error. */
    expectedReports?: number | string | readonly string[];
    /** Path prefixes to replace in the reports, as `from=to`, for example `/app=backend`. Needed only if testwarden cannot match a report's paths to the repository by itself. */
    pathMap?: string | readonly string[];
    /** Test results in JUnit XML: paths, globs or folders. A failed test in them fails the check. */
    testResults?: string | readonly string[];
    /** A file that says which test runs which line, as written by `testwarden insights --save-map`. */
    testMap?: string;
    /** Minimum patch coverage for each changed file: the percentage of its changed lines that the tests must run. Default: `80`. */
    coverageThreshold?: number;
    /** What must reach `coverage-threshold`. With `file`, each changed file must. With `patch`, all changed lines together must, and a single file under the threshold is only a warning. Default: `file`. */
    thresholdScope?: "file" | "patch";
    /** A file under `coverage-threshold` gets a warning instead of a failure if at most this many of its changed lines never ran. Default: `0`. */
    allowedUncoveredLines?: number;
    /** Whether a line that ran, but has a branch that was never taken, counts as covered. Default: `covered`. */
    partialLines?: "covered" | "uncovered";
    /** Verdict for a changed source file that no coverage report lists. With `auto`, the file counts as never run if the reports list other files of its language under the same source root, such as `src/`. Otherwise `auto` only checks whether the file has tests. Default: `auto`. */
    missingCoverage?: "auto" | "fail" | "warn" | "skip";
    /** Verdict for a change that has enough coverage but adds or edits no test. Default: `off`. */
    requireTestChange?: "off" | "warn" | "fail";
    /** Verdict for removed, skipped or weakened tests, and for edits that loosen coverage or CI settings. If a change lowers this option in the config file, the old value still applies to that change. Default: `warn`. */
    weakenedTests?: "off" | "warn" | "fail";
    /** The mildest verdict that blocks, by making the run exit with 1. With `never`, testwarden reports but does not block. Default: `fail`. */
    failOn?: "fail" | "warning" | "never";
    /** Ids of findings that a person has reviewed and accepted. They no longer affect the verdict, and the report lists them as accepted. */
    accept?: string | readonly string[];
    /** If set, only source files that match these globs are judged. Naming a folder that is normally left out, such as `vendor`, makes its files count as source. */
    includePatterns?: string | readonly string[];
    /** Globs of files not to judge, in addition to the built-in exclusions. `!glob` includes a file again. */
    excludePatterns?: string | readonly string[];
    /** Extra globs that mark files as tests. An entry can also say which test belongs to a source, as in `bin/*.sh => qa/test_{name}.py`. `auto` adds nothing to the built-in conventions. */
    testPatterns?: string | readonly string[];
    /** Minimum project coverage, in percent. */
    projectThreshold?: number | "off";
    /** Minimum coverage of each changed file as a whole, in percent. */
    fileThreshold?: number | "off";
    /** Minimum coverage of each new file, in percent. */
    newFileThreshold?: number | "off";
    /** How far project coverage may fall below the baseline (the coverage saved from the base branch), in percentage points. */
    maxProjectDrop?: number | "off";
    /** Fail when a changed file's coverage is lower than in the baseline. Default: `false`. */
    failOnDecrease?: boolean;
    /** Fail when there is no baseline to compare with. Default: `false`. */
    requireBaseline?: boolean;
    /** The baseline to compare with: a snapshot file that `--save-baseline` wrote on the base branch. */
    baseline?: string;
    /** Save this run's coverage and metrics to a snapshot file, for later use with `--baseline`. */
    saveBaseline?: string;
    /** Values of your own metrics, as `name=value`, for example `bundle-size=1.2 MB`. */
    metric?: string | readonly string[];
    /** Files with values of your own metrics: `name=value` lines, a JSON object, or the JSON output of size-limit or octocov. */
    metricsFile?: string | readonly string[];
    /** A git branch in which testwarden stores baselines, the history of the metrics, a coverage badge and a static site. */
    historyBranch?: string;
    /** Include the source code of the measured files in the site on `history-branch`. Default: `true`. */
    historySource?: boolean;
    /** The command that runs your tests, such as `npx vitest run {tests}` or `go test {dirs}`. Setting it turns on the revert check, which undoes each change and expects a test to fail. */
    testCommand?: string;
    /** Test commands for a repository with several test runners, one `glob => command` per line. A source file uses the first line whose glob matches it, or else `test-command`. */
    testCommands?: string | readonly string[];
    /** Verdict for a change if the tests still pass when it is undone. `off` skips the revert check. Default: `warn`. */
    revertVerdict?: "off" | "warn" | "fail";
    /** Time limit for the whole revert check, in seconds. Default: `300`. */
    revertTimeout?: number;
    /** Where the revert check and mutation edit code and run tests. `auto` uses a copy of the working tree, and falls back to your checkout only if the tests do not work in a copy. `copy` never edits your checkout. `in-place` always does, and restores it afterwards; use it for builds that are slow to repeat. Default: `auto`. */
    isolation?: "auto" | "copy" | "in-place";
    /** How many copies of the working tree run tests at the same time. Raise it only if the tests share no port, database or file outside the repository. Default: `1`. */
    testWorkers?: number;
    /** Turns on mutation testing, which puts small mistakes (mutants) into the changed lines. The value is the verdict for a file if the tests still pass with one of them. Needs a test command. Default: `off`. */
    mutation?: "off" | "warn" | "fail";
    /** Time limit for testing all mutants, in seconds. Default: `300`. */
    mutationTimeout?: number;
    /** Splits mutation testing across a CI matrix: `2/4` runs the second of four shares of the mutated lines. */
    mutationShard?: string;
    /** Write the mutants to this file, in the mutation-testing-report schema. */
    mutationReportFile?: string;
    /** `false` turns off the review by a language model, even if a provider is set. Default: `true`. */
    aiEnabled?: boolean;
    /** The service that provides the language model. No code is sent anywhere unless this option or `ai-endpoint` is set. */
    aiProvider?: "openai" | "copilot";
    /** Base URL of an OpenAI-compatible chat-completions API. */
    aiEndpoint?: string;
    /** The API key for `ai-endpoint`. The command line also reads `TESTWARDEN_AI_API_KEY`. */
    aiApiKey?: string;
    /** The name of the model. Further names are fallbacks, tried in order. */
    aiModel?: string | readonly string[];
    /** How confident the model must be, from 0 to 1, for its opinion to pass or fail a file. If coverage shows that changed lines never ran, the model can at best turn the failure into a warning. Default: `0.7`. */
    aiConfidenceThreshold?: number;
    /** Time limit for all requests to the model, in seconds. Default: `180`. */
    aiTimeout?: number;
    /** The branch or commit to compare with. If unset, testwarden detects it. */
    base?: string;
    /** Judge this unified diff, or `-` for standard input, instead of asking git for one. */
    diff?: string;
    /** The folder to work in. Only changes inside it are judged, and relative paths start there. */
    workingDirectory?: string;
    /** Path of the config file. If unset, testwarden uses the nearest `.testwarden.yml` in the working directory or above it. */
    configFile?: string;
    /** Which version of the settings judges a change. With `base`, the config file, `.gitattributes` and the coverage tools' exclusions are read from the base commit, so a change cannot set its own rules. Default: `head`. */
    configFrom?: "head" | "base";
    /** A name for this step, for workflows that run testwarden more than once. Each name gets its own section in the comment, its own check run and its own baseline. */
    label?: string;
    /** Write the report as Markdown to this file. */
    markdownFile?: string;
    /** Write a self-contained HTML page with the diff and its coverage to this file. */
    htmlFile?: string;
    /** Write an SVG badge of project coverage to this file. */
    badgeFile?: string;
}
