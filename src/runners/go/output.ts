// Results for each test, from what `go test -v` and a test binary print. A subtest counts as a part of its test.
import * as z from "zod";
import { groupBy, memoize } from "../../util/collections.js";
import { fileNameOf, inFolder } from "../../util/paths.js";
import { parseJson } from "../../util/text.js";
import { outputLines } from "../command/output.js";
import type { Events } from "../protocol.js";
import type { Harness } from "../setting.js";
import { addFlagsAfter } from "../setting.js";

type Results = Pick<Events, "tests" | "failures">;

export const GO_OUTPUT_BYTES = 32 * 1024 * 1024;

/** What a test prints without a line break stands before these. */
const STARTS = /=== (?:RUN|CONT|NAME) +(?<name>[^\s/]+)/;
const ENDS = /(?<! {4})--- (?<status>PASS|FAIL|SKIP): (?<name>[^\s/]+) \((?<seconds>[\d.]+)s\)$/;
const ENDS_PACKAGE = /^(?<status>ok|FAIL) *\t(?<name>\S+)(?<rest>.*)/;
const STATUSES = { PASS: "passed", FAIL: "failed", SKIP: "skipped" } as const;
const MAX_LINES_KEPT = 20;

const jsonEventSchema = z.object({ Package: z.string().default(""), Output: z.string() });

/** A cached run says nothing of how long the tests take, and vet rejects some mutants that compile. */
export function withGoFlags(script: string, bails: boolean, more: readonly string[] = []): string {
  const flags = ["-v", "-count=1", "-vet=off", ...(bails ? ["-failfast"] : []), ...more];
  // `-C` must stay the first flag, and `-vet` must not be taken for `-v`.
  return flags.reduce((text, flag) => addFlagsAfter(text, /go test(?: -C[ =]\S+)?/, flag), script);
}

const indexOf = memoize((harness: Harness) => {
  const files = groupBy(harness.testFiles(), (path) => fileNameOf(path).folder);
  const declared = memoize((folder: string) => {
    const namesIn = (path: string) => harness.read(path)?.match(/(?<=^func )(?:Test|Example|Fuzz)\S*?(?=\()/gm) ?? [];
    return new Map((files.get(folder) ?? []).flatMap((path) => namesIn(path).map((name) => [name, path] as const)));
  });
  return { declared, folders: new Map([...files.keys()].map((folder) => [importPathOf(folder, harness), folder])) };
}, new WeakMap());

/** The tests of the package in a folder, each with the file that declares it. */
export const goTestsIn = (harness: Harness, folder: string): ReadonlyMap<string, string> =>
  indexOf(harness).declared(folder);

function importPathOf(folder: string, harness: Harness): string {
  const module = /^module\s+"?([^\s"]+)/m.exec(harness.read(inFolder(folder, "go.mod")) ?? "")?.[1];
  if (module || folder === "") return module ?? "";
  const { folder: parent, name } = fileNameOf(folder);
  return `${importPathOf(parent, harness)}/${name}`;
}

/** Reads the output of `go test`, which prints one package after another. */
export function readGoPackages(stdout: string, harness: Harness): Results {
  const parts: Results[] = [];
  let lines: string[] = [];
  for (const line of withoutJson(stdout).split(/\r?\n/)) {
    const { status, name = "", rest = "" } = ENDS_PACKAGE.exec(line)?.groups ?? {};
    if (!status) {
      lines.push(line);
      continue;
    }
    // Without any result, the text shows a build error for what it is.
    if (rest.includes("failed]")) return { tests: [], failures: [] };
    const folder = indexOf(harness).folders.get(name);
    parts.push(readGoBinary(lines, folder === undefined ? new Map() : goTestsIn(harness, folder), status === "ok"));
    lines = [];
  }
  return { tests: parts.flatMap(({ tests }) => tests), failures: parts.flatMap(({ failures }) => failures) };
}

function withoutJson(stdout: string): string {
  if (!stdout.startsWith("{")) return stdout;
  const events = stdout.split("\n").flatMap((line) => jsonEventSchema.safeParse(parseJson(line)).data ?? []);
  return [...groupBy(events, (event) => event.Package).values()]
    .flatMap((own) => own.map(({ Output }) => Output))
    .join("");
}

/** @param files The file of each test. */
export function readGoBinary(
  lines: readonly string[],
  files: ReadonlyMap<string, string>,
  hasPassed: boolean,
): Results {
  const tests = new Map<string, Results["tests"][number]>();
  const printed = new Map<string, string[]>([["", []]]);
  let current = "";
  for (const line of lines) {
    const { name, status, seconds } = (ENDS.exec(line) ?? STARTS.exec(line))?.groups ?? {};
    if (name === undefined) {
      const own = printed.get(current) ?? [];
      if (own.length < MAX_LINES_KEPT || line.startsWith("panic: ")) own.push(line);
      continue;
    }
    current = name;
    if (!printed.has(name)) printed.set(name, []);
    const ending = STATUSES[status as keyof typeof STATUSES];
    if (ending) tests.set(name, { file: files.get(name) ?? null, name, status: ending, ms: Number(seconds) * 1000 });
  }
  // A crash ends the binary in the middle of a test, or before the first.
  if (!hasPassed && ![...tests.values()].some(({ status }) => status === "failed")) {
    const name = tests.has(current) ? "" : current;
    tests.set(name, { file: files.get(name) ?? null, name, status: "failed", ms: 0 });
  }
  const failed = hasPassed ? [] : [...tests.values()].filter(({ status }) => status === "failed");
  const failures = failed.map(({ file, name }): Results["failures"][number] => {
    const own = outputLines(...(printed.get(name) ?? []));
    const hasCrashed = own.some((line) => /^(?:panic|fatal error): /.test(line));
    return { test: { file, name }, kind: name === "" ? "load" : hasCrashed ? "error" : "assertion", lines: own };
  });
  return { tests: [...tests.values()], failures };
}
