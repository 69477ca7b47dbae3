// Has `go test` build each package's test binary once, with the user's flags, and then runs the binaries directly.
import { mkdirSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { runProcess } from "../../process/run.js";
import { shellWord } from "../../process/shell.js";
import { groupBy } from "../../util/collections.js";
import { fileNameOf, pathInside } from "../../util/paths.js";
import { outputLines } from "../command/output.js";
import type { Runner, RunRequest, RunResult } from "../runner.js";
import { emptyResult } from "../runner.js";
import type { RunnerSetting } from "../setting.js";
import { runCommand } from "../setting.js";
import { GO_OUTPUT_BYTES, goTestsIn, readGoBinary, withGoFlags } from "./output.js";

const binarySchema = z.object({
  program: z.string(),
  args: z.array(z.string()),
  cwd: z.string(),
  env: z.record(z.string(), z.string()),
});

type Binary = z.output<typeof binarySchema>;

/** Finding each test's reach takes a process for each. Where one test costs this much more alone, the package is one unit. */
const MAX_START_MS = 200;

export class GoRunner implements Runner {
  /** By the package's folder. Null for one that the command does not test. */
  private readonly binaries = new Map<string, Binary | null>();
  private hasBuiltAll = false;

  constructor(private readonly setting: RunnerSetting) {}

  async run(request: RunRequest): Promise<RunResult> {
    const unbuilt = await this.build(request);
    if (unbuilt) return unbuilt;
    const deadline = performance.now() + request.limitMs;
    const parts: RunResult[] = [];
    for (const [folder, names] of this.choose(request)) {
      const binary = this.binaries.get(folder);
      if (!binary || names?.length === 0) continue;
      const run = (some: readonly string[] | null) => this.runBinary(binary, folder, some, request, deadline);
      const part = await run(names);
      parts.push(part.hits.length > 0 ? await this.attributeHits(part, run) : part);
      if (part.status === "failed" ? request.bails : part.status !== "passed") break;
    }
    const tests = parts.flatMap((part) => part.tests);
    const status = parts.findLast((part) => part.status !== "passed")?.status;
    return {
      ...emptyResult(status ?? (tests.some((test) => test.status === "passed") ? "passed" : "no-tests")),
      tests,
      failures: parts.flatMap(({ failures }) => failures),
      hits: parts.flatMap(({ hits }) => hits),
      ms: parts.reduce((sum, { ms }) => sum + ms, 0),
    };
  }

  async stop(): Promise<void> {}

  /** Null once every binary that the request needs is there. */
  private async build(request: RunRequest): Promise<RunResult | null> {
    const { tests, startLimitMs } = request;
    const files =
      tests === "all" ? [] : [...tests.keys()].filter((file) => !this.binaries.has(fileNameOf(file).folder));
    if (this.hasBuiltAll || (tests !== "all" && files.length === 0)) return null;
    const { channel } = this.setting;
    const folder = join(channel.folder, "binaries");
    mkdirSync(folder, { recursive: true });
    const keeper = [process.execPath, join(channel.folder, "go/keep-binary.cjs")].map((word) => `'${word}'`).join(" ");
    const { exitCode, ending, stdout, stderr } = await runCommand(
      this.setting,
      files,
      { timeoutMs: startLimitMs },
      (script) => withGoFlags(script, false, [`-exec ${shellWord(keeper)}`]),
    );
    for (const name of readdirSync(folder).filter((each) => each.endsWith(".json"))) {
      const binary = binarySchema.parse(JSON.parse(readFileSync(join(folder, name), "utf8")));
      rmSync(join(folder, name));
      const packageFolder = pathInside(channel.root, realpathSync(binary.cwd));
      if (exitCode === 0 && packageFolder !== null) this.binaries.set(packageFolder, binary);
    }
    if (exitCode !== 0)
      return emptyResult(ending === "timed-out" ? "timeout" : "build-error", outputLines(stdout, stderr));
    for (const { folder: each } of files.map(fileNameOf)) if (!this.binaries.has(each)) this.binaries.set(each, null);
    this.hasBuiltAll = tests === "all";
    return null;
  }

  /** For each package, the names of the tests to run, or null for all. */
  private choose({ tests, setAside }: RunRequest): [folder: string, names: string[] | null][] {
    const { harness } = this.setting;
    const byFolder = tests === "all" ? null : groupBy(tests.keys(), (file) => fileNameOf(file).folder);
    return [...(byFolder ?? this.binaries).keys()].map((folder) => {
      const declared = [...goTestsIn(harness, folder)];
      const isWanted = (name: string, file: string): boolean =>
        (tests === "all" || (tests.has(file) && (tests.get(file)?.includes(name) ?? true))) &&
        !setAside.some((test) => test.file === file && test.name === name);
      const names = declared.filter(([name, file]) => isWanted(name, file)).map(([name]) => name);
      return [folder, names.length === declared.length ? null : names];
    });
  }

  /** A binary cannot tell which test reached a switch, so each test runs again in a process of its own. */
  private async attributeHits(whole: RunResult, run: (names: string[]) => Promise<RunResult>): Promise<RunResult> {
    const hits: RunResult["hits"] = [];
    for (const { file, name, status, ms } of whole.tests) {
      if (status !== "passed") continue;
      const alone = await run([name]);
      if (alone.status !== "passed" || alone.ms > 2 * ms + MAX_START_MS) {
        const files = new Set(whole.tests.map((test) => test.file));
        return { ...whole, hits: [...files].flatMap((each) => whole.hits.map((hit) => ({ ...hit, file: each }))) };
      }
      for (const hit of alone.hits) hits.push({ ...hit, file, test: name });
    }
    return { ...whole, hits };
  }

  private async runBinary(
    { program, args, cwd, env }: Binary,
    folder: string,
    names: readonly string[] | null,
    request: RunRequest,
    deadline: number,
  ): Promise<RunResult> {
    const { harness, channel, signal, heartbeatFile } = this.setting;
    channel.writePlan(request);
    const started = performance.now();
    const ended = await runProcess({
      command: program,
      args: [...args, `-test.failfast=${request.bails}`, ...(names ? [`-test.run=${narrowed(args, names)}`] : [])],
      cwd,
      env: {
        ...env,
        TESTWARDEN_EVENTS: channel.eventsFile,
        TESTWARDEN_SWITCHES: [request.hitLimit, ...request.switches].join(" "),
        TESTWARDEN_RECORDS: request.records ? "true" : "",
      },
      timeoutMs: deadline - started,
      maxMemoryBytes: request.maxMemoryBytes,
      maxOutputBytes: GO_OUTPUT_BYTES,
      signal,
      heartbeatFile,
    });
    const { hits, reachedHitLimit } = channel.readEvents();
    const result = { ...emptyResult("timeout"), hits, ms: performance.now() - started };
    if (reachedHitLimit) return { ...result, status: "endless-loop" };
    if (ended.ending === "timed-out" || ended.ending === "out-of-memory") return result;
    if (ended.ending !== "exited") return { ...result, status: "killed" };
    const lines = `${ended.stdout}\n${ended.stderr}`.split(/\r?\n/);
    const results = readGoBinary(lines, goTestsIn(harness, folder), ended.exitCode === 0);
    return { ...result, ...results, status: ended.exitCode === 0 ? "passed" : "failed" };
  }
}

/** A pattern for those of the tests that the user's own `-run` allows. Its parts after a `/` choose subtests. */
function narrowed(args: readonly string[], names: readonly string[]): string {
  const [own = "", ...subtests] = (args.findLast((arg) => arg.startsWith("-test.run=")) ?? "")
    .replace("-test.run=", "")
    .split("/");
  const pattern = new RegExp(own.replace(/^\(\?i\)/, ""), own.startsWith("(?i)") ? "i" : "");
  return [`^(${names.filter((name) => pattern.test(name)).join("|")})$`, ...subtests].join("/");
}
