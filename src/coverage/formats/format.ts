// What a report format provides.
import type { Chunks } from "../input/chunks.js";
import type { FunctionCoverage } from "../model/coverage.js";
import type { Recorder } from "../model/records.js";

/** Reads a whole report into the recorder, or throws a ReportFault. */
export type Reader = (chunks: Chunks, recorder: Recorder) => Promise<void>;

/** Takes a file's path as the report wrote it. Returns a callback for each line and test, or undefined to skip the file. */
export type TestSink = (path: string) => ((line: number, test: string) => void) | undefined;

export interface Format {
  name: string;
  /** Found near the start of every such report. */
  signature: RegExp;
  /** The signature lies inside a JSON document, which starts further up. */
  isJson?: true;
  /** A run writes one report per source or object file, so one alone may be empty or hold only system headers. */
  comesInParts?: true;
  /** The report names files by package, such as `com/acme/Cart.java`, and omits their source root. */
  namesPackages?: true;
  /** The report lists only lines that ran, so it tells which tests ran them but cannot measure coverage. */
  onlyTests?: true;
  /** `readTests` is a second pass, so that a check need not keep the tests of every line. */
  load(): Promise<{ read: Reader; readTests?(chunks: Chunks, sink: TestSink): Promise<void> }>;
}

/** Builds a record's `functions`. A closure made inside the reader would keep the whole parsed entry in memory. */
export function listing(functions: FunctionCoverage[]): () => FunctionCoverage[] {
  return () => functions;
}
