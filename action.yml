# Written by `npm run generate` from src/options/schema.ts.
name: testwarden
description: Is this pull request tested? Changed-line coverage, test matching and one comment, with no service.
branding:
  icon: shield
  color: green
inputs:
  coverage-file:
    description: "Coverage reports: paths, globs or folders, each with an optional `suite:` prefix. `none` judges by tests
      alone. Unset, reports are discovered."
  coverage-command:
    description: A command that runs first and writes the reports. If it fails, so does the run. An older report is read
      only if `coverage-file` names it.
  expected-reports:
    description: How many reports a sharded run must supply, as `6` or `backend:6`. With fewer, the run stops as incomplete.
  path-map:
    description: "`from=to` prefixes that turn report paths into repository paths, for when resolution cannot tell."
  test-results:
    description: "JUnit XML: paths, globs or folders. A failed test then fails the run."
  test-map:
    description: Per-test coverage that `testwarden insights --save-map` wrote.
  coverage-threshold:
    description: "Minimum patch coverage per file, in percent. Default: `80`."
  threshold-scope:
    description: "With `patch`, a file under the threshold fails only if the whole patch is under it too, and otherwise
      warns. Default: `file`. One of: file, patch."
  allowed-uncovered-lines:
    description: "A file under the threshold with at most this many missed lines only warns. Default: `0`."
  partial-lines:
    description: "How a line with an untaken branch counts. Default: `covered`. One of: covered, uncovered."
  missing-coverage:
    description: "What a changed source that the reports lack gets. `auto` counts it as unexecuted if they measure its
      language in its source root, and otherwise judges it by its tests. Default: `auto`. One of: auto, fail, warn,
      skip."
  require-test-change:
    description: "What a covered change gets when no test changed. Default: `off`. One of: off, warn, fail."
  weakened-tests:
    description: "What a change gets that removes, skips or loosens a test, or eases its own gate. A change cannot lower
      this for itself. Default: `warn`. One of: off, warn, fail."
  fail-on:
    description: "The verdict that blocks. `never` reports without blocking. Default: `fail`. One of: fail, warning, never."
  skip-label:
    description: A pull-request label that waives a failure, visibly.
  accept:
    description: Ids of findings that a person has accepted. They no longer count, and the report names them.
  include-patterns:
    description: If set, only sources that match these globs are judged. One that names a folder such as `vendor` makes it source.
  exclude-patterns:
    description: Files to exclude, besides the built-in ones; `!glob` re-includes.
  test-patterns:
    description: Extra test globs, or `source glob => test glob` with `{name}`. `auto` stands for the built-in conventions alone.
  project-threshold:
    description: Minimum project coverage, in percent.
  file-threshold:
    description: Minimum coverage of each changed file as a whole, in percent.
  new-file-threshold:
    description: Minimum coverage of each new file, in percent.
  max-project-drop:
    description: Maximum drop in project coverage against the baseline, in percentage points.
  fail-on-decrease:
    description: "Fail when a changed file's coverage falls against the baseline. Default: `false`."
  require-baseline:
    description: "Fail when there is no baseline to compare with. Default: `false`."
  cache:
    description: "Save and restore the base snapshot through the Actions cache. Default: `true`."
  cache-key:
    description: "Prefix of the snapshot's cache key. Default: `testwarden`."
  metric:
    description: Values of your own, as `bundle-size=1.2 MB`.
  metrics-file:
    description: "Files of values: `name=value` lines, plain JSON, or the JSON of size-limit or octocov."
  history-branch:
    description: A git branch that keeps snapshots, the history of the metrics, a badge and a site.
  history-source:
    description: "Publish the source of the measured files on that site. Default: `true`."
  test-command:
    description: "Turns the revert check on: a command such as `npx vitest run {tests}` or `go test {dirs}`."
  test-commands:
    description: "`glob => command` per line, for a repository with several runners. The first glob that matches a source
      gives its command, and `test-command` serves the rest."
  revert-verdict:
    description: "What a change gets when the tests pass without it. `off` skips the revert check. Default: `warn`. One of:
      off, warn, fail."
  revert-timeout:
    description: "Seconds for all runs of the revert check together. Default: `300`."
  isolation:
    description: "Where tests run on edited code. `auto` uses a copy of the working tree, and edits the checkout only if the
      tests do not work in one. `copy` never edits it. `in-place` always does, for builds that are costly to repeat.
      Default: `auto`. One of: auto, copy, in-place."
  test-workers:
    description: "How many copies run tests at once. Raise it only if the tests share no port, database or file outside the
      repository. Default: `1`."
  mutation:
    description: "Turns mutation testing of the changed lines on: what a file gets when the tests still pass with a mistake
      in it. Needs a test command. Default: `off`. One of: off, warn, fail."
  mutation-timeout:
    description: "Seconds for all mutants together. Default: `300`."
  mutation-shard:
    description: "`2/4` runs a fixed quarter of the mutated lines, for a CI matrix."
  mutation-report-file:
    description: Write the mutants to this file, in the mutation-testing-report schema.
  ai-enabled:
    description: "`false` turns the model off even when a provider is named. Default: `true`."
  ai-provider:
    description: "The back end. Nothing is sent anywhere until a provider or an endpoint is named. One of: openai, copilot."
  ai-endpoint:
    description: Base URL of a chat-completions endpoint.
  ai-api-key:
    description: Key for that endpoint. The command line also reads `TESTWARDEN_AI_API_KEY`.
  ai-model:
    description: The model, then fallbacks to try in order.
  ai-confidence-threshold:
    description: "Minimum confidence for a model to pass or fail a file. Only a pass at this confidence softens a measured
      failure, and only to a warning. Default: `0.7`."
  ai-timeout:
    description: "Seconds for all requests to the model together. Default: `180`."
  base:
    description: The branch or commit to compare with. Unset, it is detected.
  working-directory:
    description: The folder to work in. Only changes inside it are judged, and relative paths start there.
  config-file:
    description: The config file. Unset, `.testwarden.yml` in the working directory or above it.
  config-from:
    description: "With `base`, the config file, `.gitattributes` and coverage tools' exclusions are read as they are at the
      base, so that a change cannot set its own rules. Default: `head`. One of: head, base."
  label:
    description: Names this step's comment section, check run and snapshot.
  pull-request-number:
    description: The pull request, on events that carry none.
  markdown-file:
    description: Write the report as Markdown to this file.
  html-file:
    description: Write a self-contained HTML page with the diff and its coverage to this file.
  badge-file:
    description: Write an SVG badge of project coverage to this file.
  comment:
    description: "When to comment on the pull request. Default: `always`. One of: always, on-failure, never."
  comment-marker:
    description: "Names the sticky comment. Steps with different markers keep separate comments. Default: `testwarden`."
  check-run:
    description: "Publish a check run with annotations. Default: `true`."
  publish-report:
    description: "Judge nothing, and post this saved JSON report instead: for a `workflow_run` job that comments on pull
      requests from forks."
  github-token:
    description: The token for the comment, the check run and fetching the base.
    default: ${{ github.token }}
  extra-exclude-patterns:
    description: Joins `exclude-patterns`.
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
