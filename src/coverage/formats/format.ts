// What a report format provides.
import type { Chunks } from "../input/chunks.js";
import type { FunctionCoverage } from "../model/coverage.js";
import type { Recorder } from "../model/records.js";

/** Reads a whole report into the recorder, or throws a ReportFault. */
export type Reader = (chunks: Chunks, recorder: Recorder) => Promise<void>;

/** Given a file's path as the report wrote it, gives what takes its lines' tests, or undefined if they are not wanted. */
export type TestSink = (path: string) => ((line: number, test: string) => void) | undefined;

export interface Format {
  name: string;
  /** Found near the start of every such report. */
  signature: RegExp;
  /** The signature lies inside a JSON document, which starts further up. */
  isJson?: true;
  /** A run writes one report per source or object file, so one alone may be empty or hold only system headers. */
  comesInParts?: true;
  /** Paths are packages, with no word on the source roots that hold them. */
  namesPackages?: true;
  /** It lists only the lines that ran, so it says which tests ran them and is no measure of coverage. */
  onlyTests?: true;
  /** `readTests` is a second pass, so that a check need not keep the tests of every line. */
  load(): Promise<{ read: Reader; readTests?(chunks: Chunks, sink: TestSink): Promise<void> }>;
}

/** A record's `functions`, made apart from the reader so that the closure keeps none of the parsed entry alive. */
export function listing(functions: FunctionCoverage[]): () => FunctionCoverage[] {
  return () => functions;
}
