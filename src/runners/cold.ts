// Runs the user's command afresh for each request. It works for any command, and is the reference for the faster ways.
import { statSync } from "node:fs";
import { constants } from "node:os";
import type { ProcessResult } from "../process/run.js";
import type { OutputReader } from "./command/output.js";
import { outputLines } from "./command/output.js";
import { selectsTests, withTests } from "./command/placeholders.js";
import { findsItsOwnTests } from "./command/test-command.js";
import { GO_OUTPUT_BYTES, readGoPackages, withGoFlags } from "./go/output.js";
import { KNOWN_RUNNERS } from "./known.js";
import type { Events } from "./protocol.js";
import type { Runner, RunRequest, RunResult, RunStatus } from "./runner.js";
import type { RunnerSetting } from "./setting.js";
import { addFlagsAfter, runCommand } from "./setting.js";

/** What `sh` returns for a command that it cannot run. `cmd.exe` returns 1, so there only its words tell. */
const NOT_FOUND_CODES = [126, 127];
const NOT_FOUND = /^'.*' is not recognized as an internal or external command/;
/** Other signals, such as the one of a failed C `assert`, come from the program itself. */
const SENT_BY_OTHERS = ["SIGKILL", "SIGTERM", "SIGHUP"] as const;
/** `sh` takes its script as one argument, of at most 128 kB on Linux, and `cmd.exe` takes 8,191 characters. */
const MAX_SCRIPT_LENGTH = process.platform === "win32" ? 8000 : 100_000;

export class ColdRunner implements Runner {
  private findsTests: boolean;

  constructor(private readonly setting: RunnerSetting) {
    const { command } = setting.harness;
    this.findsTests = findsItsOwnTests(command) || !selectsTests(command.script);
  }

  async run(request: RunRequest): Promise<RunResult> {
    const { command, testFiles } = this.setting.harness;
    if (request.tests !== "all") return this.runFiles([...request.tests.keys()], request);
    // Given no path, a known runner finds its tests by its own settings, which know best.
    const result = await this.runFiles(this.findsTests ? [] : testFiles(), request);
    const canName = this.findsTests && selectsTests(command.script) && testFiles().length > 0;
    if (result.status !== "no-tests" || !canName) return result;
    this.findsTests = false;
    return this.run(request);
  }

  async stop(): Promise<void> {}

  private async runFiles(files: readonly string[], request: RunRequest): Promise<RunResult> {
    const { harness, channel } = this.setting;
    const isGo = harness.command.runners.some(({ probe }) => probe === "go");
    // A failure that is set aside must not end the run.
    const bails = request.bails && request.setAside.length === 0;
    const isTooLong = withTests(harness.command, files, harness.read).length > MAX_SCRIPT_LENGTH;
    channel.writePlan(request);
    const [started, since] = [performance.now(), statSync(channel.eventsFile).ctimeMs];
    const ended = await runCommand(
      this.setting,
      isTooLong && this.findsTests ? [] : files,
      {
        timeoutMs: request.limitMs,
        maxMemoryBytes: request.maxMemoryBytes,
        maxOutputBytes: isGo ? GO_OUTPUT_BYTES : undefined,
      },
      (script) => (isGo ? withGoFlags(script, bails) : bails ? withBailFlags(script) : script),
    );
    const ms = performance.now() - started;

    const events = channel.readEvents();
    const more = isGo
      ? readGoPackages(ended.stdout, harness)
      : events.tests.length === 0 && (await harness.readResults?.(channel.root, since));
    if (more) {
      events.tests = events.tests.concat(more.tests);
      events.failures = events.failures.concat(more.failures);
    }
    return { ...interpret(ended, events, harness.output), tests: events.tests, hits: events.hits, ms };
  }
}

function withBailFlags(script: string): string {
  return KNOWN_RUNNERS.reduce((text, { bail }) => (bail ? addFlagsAfter(text, ...bail) : text), script);
}

/** The exit code says whether the tests passed, and the results for each test, or else the text, say why not. */
export function interpret(
  ended: ProcessResult,
  { tests, failures, reachedHitLimit }: Events,
  reader: OutputReader,
): Pick<RunResult, "status" | "failures" | "output" | "peakBytes"> {
  const output = outputLines(ended.stdout, ended.stderr);
  const as = (status: RunStatus, found: RunResult["failures"] = []) => {
    if (status === "passed") reader.rememberPass(output);
    return { status, failures: found, output, peakBytes: ended.peakBytes };
  };
  if (reachedHitLimit) return as("endless-loop");
  if (ended.ending === "timed-out" || ended.ending === "out-of-memory") return as("timeout");
  // Mocha exits with its number of failures, which may look like any of the codes below.
  if (ended.ending === "exited" && ended.exitCode !== 0 && failures.length > 0) return as("failed", failures);
  const interruption = whyInterrupted(ended, output);
  if (interruption) return as(interruption);

  const ranNone = tests.length > 0 ? tests.every(({ status }) => status === "skipped") : reader.ranNoTest(output);
  const failure = ended.exitCode === 0 ? null : reader.readFailure(output);
  if (failure === null || failure === "coverage-floor") return as(ranNone ? "no-tests" : "passed");
  if (ranNone && !reader.isBuildError(output)) return as("no-tests");
  return failure === "build-error" ? as(failure) : as("failed", [failure]);
}

function whyInterrupted({ ending, exitCode, signal }: ProcessResult, output: readonly string[]): RunStatus | null {
  const isNotFound =
    NOT_FOUND_CODES.includes(exitCode ?? 0) || (exitCode === 1 && output.some((line) => NOT_FOUND.test(line)));
  if (ending === "not-started" || isNotFound) return "not-started";
  // A shell gives 128 more than the signal that ended its child.
  const wasSignalled = SENT_BY_OTHERS.some((name) => signal === name || exitCode === 128 + constants.signals[name]);
  return wasSignalled || ending === "aborted" ? "killed" : null;
}
