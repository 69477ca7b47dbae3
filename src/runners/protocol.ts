// The files through which testwarden talks to its probes, the code in `probes/` that runs inside a test process.
// A plan says what to run. The probes append events, one JSON object a line.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as z from "zod";
import { assetUrl } from "../util/assets.js";
import { groupBy } from "../util/collections.js";
import { pathInside } from "../util/paths.js";
import { parseJson } from "../util/text.js";
import { outputLines } from "./command/output.js";
import type { Failure, Hit, RunRequest, TestResult } from "./runner.js";
import { testKey } from "./runner.js";

const value = z.union([z.number(), z.boolean()]).optional();
const operands = z.tuple([z.number(), z.number()]).optional();

const eventSchema = z.discriminatedUnion("event", [
  z.object({
    event: z.literal("test"),
    file: z.string().nullable(),
    name: z.string(),
    status: z.enum(["passed", "failed", "skipped"]),
    ms: z.number(),
    failure: z.object({ kind: z.enum(["assertion", "error", "load"]), message: z.string() }).optional(),
  }),
  z.object({
    event: z.literal("hit"),
    id: z.number(),
    file: z.string().nullable(),
    test: z.string().nullable(),
    count: z.number(),
    effect: z.enum(["same", "unknown", "differs"]),
    original: value,
    mutated: value,
    below: operands,
    above: operands,
  }),
  z.object({ event: z.literal("hit-limit") }),
]);

export interface Events {
  tests: TestResult[];
  failures: Failure[];
  hits: Hit[];
  reachedHitLimit: boolean;
}

/** Where a warm runner asks for its next plan. */
export interface Server {
  port: number;
  token: string;
  /** Test files may share a worker process. */
  keepsWorkers: boolean;
}

/** A Python source with its switches built in, and for each of its lines the line of the file. */
export type ServedSources = Record<string, { text: string; lines: readonly number[] }>;

/** Jest and Babel leave alone what lies in a `node_modules`. */
export const probeFolderIn = (scratch: string): string => join(scratch, "run/node_modules/testwarden");

export class ProbeChannel {
  readonly folder: string;
  readonly eventsFile: string;

  /**
   * @param root The tree that the tests run in.
   * @param checkout The user's own.
   */
  constructor(
    scratch: string,
    readonly root: string,
    private readonly checkout: string,
  ) {
    this.folder = probeFolderIn(scratch);
    this.eventsFile = join(this.folder, "events.jsonl");
    mkdirSync(this.folder, { recursive: true });
    cpSync(fileURLToPath(assetUrl("probes")), this.folder, { recursive: true });
    this.servePython({});
  }

  /** Starts a run: writes its plan, and forgets the events so far. */
  writePlan(request: RunRequest, server: Server | null = null, edited: readonly string[] = []): void {
    const { tests, setAside, bails, switches, hitLimit, records } = request;
    const byFile = <Value>(entries: [string | null, Value][]): Record<string, Value> =>
      Object.fromEntries(entries.map(([file, each]) => [file && join(this.root, file), each]));
    const asideByFile = [...groupBy(setAside, ({ file }) => file)];
    const plan = {
      // By absolute path, the names of the tests to run. Null stands for all, at either level.
      tests: tests === "all" ? null : byFile([...tests]),
      setAside: byFile(asideByFile.map(([file, own]) => [file, own.map(({ name }) => name)])),
      bail: bails,
      switches,
      hitLimit,
      records,
      server,
      edited: edited.map((path) => join(this.root, path)),
    };
    writeFileSync(join(this.folder, "plan.json"), JSON.stringify(plan));
    writeFileSync(this.eventsFile, "");
  }

  /** Python processes that start from now on import these texts in place of the files. */
  servePython(served: ServedSources): void {
    const sources = Object.fromEntries(Object.entries(served).map(([path, each]) => [join(this.root, path), each]));
    writeFileSync(
      join(this.folder, "python.json"),
      JSON.stringify({ checkout: this.checkout, tree: this.root, sources }),
    );
  }

  readEvents(): Events {
    const events: Events = { tests: [], failures: [], hits: [], reachedHitLimit: false };
    const paths = new Map<string | null, string | null>([[null, null]]);
    const results = new Map<string, TestResult>();
    // A process that was killed may leave half a line.
    for (const line of readFileSync(this.eventsFile, "utf8").split("\n")) {
      const event = line ? eventSchema.safeParse(parseJson(line)).data : undefined;
      events.reachedHitLimit ||= event?.event === "hit-limit";
      if (!event || event.event === "hit-limit") continue;
      if (!paths.has(event.file)) paths.set(event.file, pathInside(this.root, event.file ?? ""));
      const file = paths.get(event.file) ?? null;
      if (event.event === "hit") {
        events.hits.push({ ...event, file });
        continue;
      }
      const { name, status, ms, failure } = event;
      if (failure)
        events.failures.push({ test: { file, name }, kind: failure.kind, lines: outputLines(failure.message) });
      // Tests of one name count as one, which fails if any of them does.
      const namesake = results.get(testKey({ file, name }));
      const isKept = namesake && (namesake.status === "failed" || status === "skipped");
      results.set(testKey({ file, name }), {
        file,
        name,
        status: isKept ? namesake.status : status,
        ms: ms + (namesake?.ms ?? 0),
      });
    }
    return { ...events, tests: [...results.values()] };
  }
}
