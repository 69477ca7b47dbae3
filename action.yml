# Written by `npm run generate` from src/options/schema.ts.
name: testwarden
description: Is this pull request tested? Changed-line coverage, test matching and one comment, with no service.
branding:
  icon: shield
  color: green
inputs:
  coverage-file:
    description: "The coverage reports to read: paths, globs or folders. Prefix an entry with a suite name, as in
      `backend:api/lcov.info`, to track its coverage separately. If unset, testwarden looks for reports in the usual
      places. With `none`, it uses no coverage and only checks whether each changed file has tests."
  coverage-command:
    description: A command that runs the tests with coverage before the check. If it fails, the run stops with an error.
      Reports that are older than the command are ignored, unless `coverage-file` names them.
  expected-reports:
    description: "How many coverage reports a sharded test run must supply: `6` in all, or `backend:6` for one suite. If
      there are fewer, the run stops with an error."
  path-map:
    description: Path prefixes to replace in the reports, as `from=to`, for example `/app=backend`. Needed only if
      testwarden cannot match a report's paths to the repository by itself.
  test-results:
    description: "Test results in JUnit XML: paths, globs or folders. A failed test in them fails the check."
  test-map:
    description: A file that says which test runs which line, as written by `testwarden insights --save-map`.
  coverage-threshold:
    description: "Minimum patch coverage for each changed file: the percentage of its changed lines that the tests must run.
      Default: `80`."
  threshold-scope:
    description: "What must reach `coverage-threshold`. With `file`, each changed file must. With `patch`, all changed lines
      together must, and a single file under the threshold is only a warning. Default: `file`. One of: file, patch."
  allowed-uncovered-lines:
    description: "A file under `coverage-threshold` gets a warning instead of a failure if at most this many of its changed
      lines never ran. Default: `0`."
  partial-lines:
    description: "Whether a line that ran, but has a branch that was never taken, counts as covered. Default: `covered`. One
      of: covered, uncovered."
  missing-coverage:
    description: "Verdict for a changed source file that no coverage report lists. With `auto`, the file counts as never run
      if the reports list other files of its language under the same source root, such as `src/`. Otherwise `auto` only
      checks whether the file has tests. Default: `auto`. One of: auto, fail, warn, skip."
  require-test-change:
    description: "Verdict for a change that has enough coverage but adds or edits no test. Default: `off`. One of: off, warn, fail."
  weakened-tests:
    description: "Verdict for removed, skipped or weakened tests, and for edits that loosen coverage or CI settings. If a
      change lowers this option in the config file, the old value still applies to that change. Default: `warn`. One of:
      off, warn, fail."
  fail-on:
    description: "The mildest verdict that blocks, by making the run exit with 1. With `never`, testwarden reports but does
      not block. Default: `fail`. One of: fail, warning, never."
  skip-label:
    description: A pull-request label that lets a failing change through. The report still shows the findings, and says that
      they were waived.
  accept:
    description: Ids of findings that a person has reviewed and accepted. They no longer affect the verdict, and the report
      lists them as accepted.
  include-patterns:
    description: If set, only source files that match these globs are judged. Naming a folder that is normally left out,
      such as `vendor`, makes its files count as source.
  exclude-patterns:
    description: Globs of files not to judge, in addition to the built-in exclusions. `!glob` includes a file again.
  test-patterns:
    description: Extra globs that mark files as tests. An entry can also say which test belongs to a source, as in `bin/*.sh
      => qa/test_{name}.py`. `auto` adds nothing to the built-in conventions.
  project-threshold:
    description: Minimum project coverage, in percent.
  file-threshold:
    description: Minimum coverage of each changed file as a whole, in percent.
  new-file-threshold:
    description: Minimum coverage of each new file, in percent.
  max-project-drop:
    description: How far project coverage may fall below the baseline (the coverage saved from the base branch), in
      percentage points.
  fail-on-decrease:
    description: "Fail when a changed file's coverage is lower than in the baseline. Default: `false`."
  require-baseline:
    description: "Fail when there is no baseline to compare with. Default: `false`."
  cache:
    description: "Keep the baseline in the Actions cache: runs on the base branch save it, and pull requests compare with
      it. Default: `true`."
  cache-key:
    description: "Prefix of the key under which the baseline is cached. Default: `testwarden`."
  metric:
    description: Values of your own metrics, as `name=value`, for example `bundle-size=1.2 MB`.
  metrics-file:
    description: "Files with values of your own metrics: `name=value` lines, a JSON object, or the JSON output of size-limit
      or octocov."
  history-branch:
    description: A git branch in which testwarden stores baselines, the history of the metrics, a coverage badge and a static site.
  history-source:
    description: "Include the source code of the measured files in the site on `history-branch`. Default: `true`."
  test-command:
    description: The command that runs your tests, such as `npx vitest run {tests}` or `go test {dirs}`. Setting it turns on
      the revert check, which undoes each change and expects a test to fail.
  test-commands:
    description: Test commands for a repository with several test runners, one `glob => command` per line. A source file
      uses the first line whose glob matches it, or else `test-command`.
  revert-verdict:
    description: "Verdict for a change if the tests still pass when it is undone. `off` skips the revert check. Default:
      `warn`. One of: off, warn, fail."
  revert-timeout:
    description: "Time limit for the whole revert check, in seconds. Default: `300`."
  isolation:
    description: "Where the revert check and mutation edit code and run tests. `auto` uses a copy of the working tree, and
      falls back to your checkout only if the tests do not work in a copy. `copy` never edits your checkout. `in-place`
      always does, and restores it afterwards; use it for builds that are slow to repeat. Default: `auto`. One of: auto,
      copy, in-place."
  test-workers:
    description: "How many copies of the working tree run tests at the same time. Raise it only if the tests share no port,
      database or file outside the repository. Default: `1`."
  mutation:
    description: "Turns on mutation testing, which puts small mistakes (mutants) into the changed lines. The value is the
      verdict for a file if the tests still pass with one of them. Needs a test command. Default: `off`. One of: off,
      warn, fail."
  mutation-timeout:
    description: "Time limit for testing all mutants, in seconds. Default: `300`."
  mutation-shard:
    description: "Splits mutation testing across a CI matrix: `2/4` runs the second of four shares of the mutated lines."
  mutation-report-file:
    description: Write the mutants to this file, in the mutation-testing-report schema.
  ai-enabled:
    description: "`false` turns off the review by a language model, even if a provider is set. Default: `true`."
  ai-provider:
    description: "The service that provides the language model. No code is sent anywhere unless this option or `ai-endpoint`
      is set. One of: openai, copilot."
  ai-endpoint:
    description: Base URL of an OpenAI-compatible chat-completions API.
  ai-api-key:
    description: The API key for `ai-endpoint`. The command line also reads `TESTWARDEN_AI_API_KEY`.
  ai-model:
    description: The name of the model. Further names are fallbacks, tried in order.
  ai-confidence-threshold:
    description: "How confident the model must be, from 0 to 1, for its opinion to pass or fail a file. If coverage shows
      that changed lines never ran, the model can at best turn the failure into a warning. Default: `0.7`."
  ai-timeout:
    description: "Time limit for all requests to the model, in seconds. Default: `180`."
  base:
    description: The branch or commit to compare with. If unset, testwarden detects it.
  working-directory:
    description: The folder to work in. Only changes inside it are judged, and relative paths start there.
  config-file:
    description: Path of the config file. If unset, testwarden uses the nearest `.testwarden.yml` in the working directory
      or above it.
  config-from:
    description: "Which version of the settings judges a change. With `base`, the config file, `.gitattributes` and the
      coverage tools' exclusions are read from the base commit, so a change cannot set its own rules. Default: `head`.
      One of: head, base."
  label:
    description: A name for this step, for workflows that run testwarden more than once. Each name gets its own section in
      the comment, its own check run and its own baseline.
  pull-request-number:
    description: The number of the pull request to judge, for events that do not name one.
  markdown-file:
    description: Write the report as Markdown to this file.
  html-file:
    description: Write a self-contained HTML page with the diff and its coverage to this file.
  badge-file:
    description: Write an SVG badge of project coverage to this file.
  comment:
    description: "When to comment on the pull request. Default: `always`. One of: always, on-failure, never."
  comment-marker:
    description: "Identifies the comment that testwarden posts and then updates. Steps with different markers keep separate
      comments. Default: `testwarden`."
  check-run:
    description: "Publish a check run with annotations. Default: `true`."
  publish-report:
    description: Post this saved JSON report instead of running a check. Use it in a `workflow_run` job, to comment on pull
      requests from forks.
  github-token:
    description: The token for the comment, the check run and fetching the base.
    default: ${{ github.token }}
  extra-exclude-patterns:
    description: Added to `exclude-patterns`.
  ai-base-url:
    description: The same as `ai-endpoint`.
outputs:
  verdict:
    description: "`pass`, `warning`, `fail` or `skip`, whether or not it blocks. Empty if the step could not judge."
  passed:
    description: "`false` if the verdict blocks or the step could not judge, and otherwise `true`."
  patch-coverage:
    description: Percentage of the changed lines that ran. Empty if none was measured.
  project-coverage:
    description: Percentage of all source lines that ran. Empty without coverage.
  baseline-coverage:
    description: Project coverage at the base. Empty without a baseline.
  coverage-decreased:
    description: "`true` if project coverage is lower than at the base, and otherwise `false`."
  comment-id:
    description: Id of the pull-request comment. Empty if there is none.
  report-file:
    description: Path of the JSON report, in the form that `testwarden check --json` prints.
runs:
  using: node24
  main: dist/index.js
