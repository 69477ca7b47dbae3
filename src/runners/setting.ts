// What every runner is given, and how it starts a process there.
import { join } from "node:path";
import type { ProcessCall, ProcessResult } from "../process/run.js";
import { runProcess } from "../process/run.js";
import { scriptCall } from "../process/shell.js";
import type { OutputReader } from "./command/output.js";
import { withTests } from "./command/placeholders.js";
import type { TestCommand } from "./command/test-command.js";
import { withProbes } from "./probes.js";
import type { Events, ProbeChannel } from "./protocol.js";

/** A test command in one folder, with all that is needed to run it and to read its results in any tree. */
export interface Harness {
  command: TestCommand;
  output: OutputReader;
  /** The test files that the command can be given, from the repository's top folder. */
  testFiles(): readonly string[];
  /** Reads a file of the repository. */
  read(path: string): string | null;
  /** Reads the files of `test-results` that a run has written in a tree since some time. */
  readResults?(root: string, since: number): Promise<Pick<Events, "tests" | "failures">>;
}

export interface RunnerSetting {
  harness: Harness;
  channel: ProbeChannel;
  env: NodeJS.ProcessEnv;
  signal: AbortSignal;
  /** See `ProcessCall`. */
  heartbeatFile: string | undefined;
}

type Limits = Pick<ProcessCall, "timeoutMs" | "maxMemoryBytes" | "maxOutputBytes" | "signal">;

/**
 * Runs the user's command with the probes loaded.
 * @param tests None stands for the whole suite.
 * @param addFlags Edits the script before the tests are filled in.
 */
export function runCommand(
  { harness, channel, env, signal, heartbeatFile }: RunnerSetting,
  tests: readonly string[],
  limits: Limits,
  addFlags: (script: string) => string = String,
): Promise<ProcessResult> {
  const { command, read } = harness;
  const cwd = join(channel.root, command.folder);
  const script = withTests({ ...command, script: addFlags(command.script) }, tests, read);
  const probed = withProbes(command, channel.folder, { script, env: { ...env, PWD: cwd } });
  return runProcess({ ...scriptCall(probed.script), cwd, env: probed.env, signal, heartbeatFile, ...limits });
}

/** Puts flags after the last words that start a runner, unless the script has the first of them already. */
export function addFlagsAfter(script: string, runner: RegExp, flags: string): string {
  const last = [...script.matchAll(new RegExp(`(?<=^|[\\s/])(?:${runner.source})(?=\\s|$)`, "g"))].at(-1);
  const end = last && last.index + last[0].length;
  const hasThem = script.split(/[\s=]/).includes(flags.replace(/[ =].*/, ""));
  return end && !hasThem ? `${script.slice(0, end)} ${flags}${script.slice(end)}` : script;
}
