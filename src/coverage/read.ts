// Reads one report file, whatever its format, or says why it cannot be read.
import { InputError } from "../model/errors.js";
import type { Format, TestSink } from "./formats/format.js";
import { detectFormat, FORMATS } from "./formats/registry.js";
import { skipping, withChunks } from "./input/chunks.js";
import type { ReportFile } from "./locate/files.js";
import { ReportFault } from "./model/faults.js";
import { type FileRecord, Recorder } from "./model/records.js";

export interface Report extends ReportFile {
  format: Format;
  records: FileRecord[];
  contexts: Recorder["contexts"];
  index?: Recorder["index"];
  /** The path of the index that lists this report as a part. */
  listedIn?: string;
}

export async function readReport(file: ReportFile): Promise<Report> {
  try {
    return await withChunks(file.location, async (head, chunks) => {
      const detected = detectFormat(head);
      if (!detected) {
        // Istanbul writes `{}` when it measured nothing.
        if (/^\s*(\{\s*\}\s*)?$/.test(head.toString())) throw emptyReportError(file.path);
        const names = FORMATS.map(({ name }) => name);
        throw unknownFormatError(file.path, head, names);
      }
      const { format, start } = detected;
      const recorder = new Recorder(format.name);
      await (await format.load()).read(skipping(chunks, start), recorder);
      return { ...file, format, records: recorder.records, contexts: recorder.contexts, index: recorder.index };
    });
  } catch (error) {
    throw explained(error, file.path);
  }
}

/** Reads a report again, for the tests that ran its lines. */
export async function readContexts({ location, path, format }: Report, sink: TestSink): Promise<void> {
  const { readTests } = await format.load();
  await withChunks(location, async (head, chunks) =>
    readTests?.(skipping(chunks, detectFormat(head)?.start ?? 0), sink),
  ).catch((error: unknown) => Promise.reject(explained(error, path)));
}

export function emptyReportError(path: string): InputError {
  return new InputError(
    "report-empty",
    `The coverage report \`${path}\` is empty.`,
    "Check that the tests ran with coverage on, and that the tool's include patterns match your sources.",
  );
}

export function explained(error: unknown, path: string, kind = "coverage report"): unknown {
  if (error instanceof ReportFault) {
    const problem = `The ${kind} \`${path}\` ${error.detail}.`;
    if (error.kind === "cut-off")
      return new InputError("report-cut-off", problem, "Check that the test run and any upload of it finished.");
    if (error.kind === "too-large")
      return new InputError("report-too-large", problem, "Leave generated code out of it, or split it by package.");
    return new InputError("report-malformed", problem, "Write it again, and check that nothing else writes to it.");
  }
  const { syscall, code } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  return new InputError(
    "report-unreadable",
    `The ${kind} \`${path}\` cannot be opened (${code}).`,
    "Check its permissions: a report written in a container may belong to another user.",
  );
}

interface Lookalike {
  what: string;
  content?: RegExp;
  name?: RegExp;
  remedy: string;
}

// biome-ignore format: one kind a line reads as a table
const LOOKALIKES: readonly Lookalike[] = [
  { what: "coverage.py's data file", content: /^SQLite format 3|^!coverage\.py:/, remedy: "Run `coverage xml` and name `coverage.xml`." },
  { what: "JaCoCo's execution data", content: /^.\xc0\xc0/s, name: /\.(exec|ec)$/, remedy: "Run `mvn jacoco:report`, or `gradle jacocoTestReport` with `xml.required = true`, and name the XML file." },
  { what: "GCC's raw coverage data", content: /^(adcg|gcda|oncg|gcno)/, name: /\.gc(da|no)$/, remedy: "Run `gcovr --cobertura coverage.xml` and name that file." },
  { what: "LLVM's raw profile", content: /^(\x81rforpl\xff|\xfflprof)/, name: /\.prof(data|raw)$/, remedy: "Run `llvm-cov export -format=lcov -instr-profile=FILE.profdata BINARY > lcov.info`, after `llvm-profdata merge` for a `.profraw`, and name that file." },
  { what: "Visual Studio's own coverage format", content: /^PCH|<results>\s*<modules>|<CoverageDSPriv/, name: /[^/]\.coverage$/, remedy: "Run `dotnet-coverage merge FILE -f cobertura -o coverage.xml` and name that file." },
  { what: "Go's binary coverage data", name: /(^|\/)cov(meta|counters)\.[^/]+$/, remedy: "Run `go tool covdata textfmt -i=FOLDER -o coverage.out` and name that file." },
  { what: "V8's raw coverage", content: /^\{"result":\s*\[\s*\{\s*"scriptId"/, remedy: "Run `c8 report --reporter=lcovonly` and name `coverage/lcov.info`." },
  { what: "Coverlet's own JSON", content: /^[^{]{0,9}\{\s*"[^"]+\.dll":/, remedy: "Have Coverlet write the format `cobertura` and name that file." },
  { what: "Tarpaulin's own JSON", content: /"files"\s*:\s*\[\s*\{\s*"path"\s*:\s*\[|"traces"\s*:\s*[[{]/, name: /tarpaulin-report\.json$/, remedy: "Run `cargo tarpaulin --out Lcov` and name `lcov.info`." },
  { what: "xccov's JSON", content: /"(?:executableLines|isExecutable)"\s*:/, remedy: "Run `xcresultparser -o cobertura FILE.xcresult > coverage.xml` and name that file." },
  { what: "LuaCov's own format", content: /^\s*={70,}\r?\n|^\d+:\S+\.lua\r?\n\d+ /, name: /luacov\.(?:stats|report)\.out$/, remedy: "Install `luacov-reporter-lcov`, run `luacov -r lcov` and name `luacov.report.out`." },
  { what: "dotCover's own format", content: /DotCoverVersion/, name: /\.dcvr$/, remedy: "Have dotCover write `DetailedXML`, run `reportgenerator -reports:FILE -targetdir:coverage -reporttypes:Cobertura` and name `coverage/Cobertura.xml`." },
  { what: "NCover's own format", content: /<coverage\s[^<>]*\b(?:profilerVersion|driverVersion)=/, remedy: "Run `reportgenerator -reports:FILE -targetdir:coverage -reporttypes:Cobertura` and name `coverage/Cobertura.xml`." },
  { what: "scoverage's own XML", content: /<scoverage\s/, remedy: "Run `sbt coverageReport` and name the `coverage-report/cobertura.xml` that it writes too." },
  { what: "a list of test results, with no coverage", content: /<(testsuites?|TestRun)[\s>]/, remedy: "Name the coverage report that the same run writes, such as `coverage.xml` or `lcov.info`." },
  { what: "an HTML report", content: /<!doctype html|<html[\s>]/i, remedy: "Have the same tool write LCOV or XML as well, as with `--coverage.reporter=lcov`, `--coverageReporters=lcov` or `coverage xml`, and name that file." },
  { what: "an archive", content: /^PK[^ -~]{2}|^.{257}ustar/s, remedy: "Unpack it and name the report inside." },
];

/** What a file of raw coverage data is and how to convert it, as two sentences; null if it is none. */
export async function describeRawData({ location, path }: ReportFile): Promise<string | null> {
  const error = await withChunks(location, async (head) => unknownFormatError(path, head, [])).catch(() => null);
  return error?.id === "report-needs-converting" ? error.message : null;
}

/** The error for a file of no known format. It never quotes the content, since the path could name a file of secrets. */
function unknownFormatError(path: string, head: Buffer, formats: readonly string[]): InputError {
  const text = head.toString("latin1", 0, 4096);
  const known =
    LOOKALIKES.find(({ content }) => content?.test(text)) ?? LOOKALIKES.find(({ name }) => name?.test(path));
  if (known) return new InputError("report-needs-converting", `\`${path}\` is ${known.what}.`, known.remedy);
  return new InputError(
    "report-unknown",
    `\`${path}\` is not a coverage report in a known format.`,
    `Name a report in one of these: ${formats.join(", ")}.`,
  );
}
