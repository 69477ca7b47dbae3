// What a report format provides.
import type { Chunks } from "../input/chunks.js";
import type { FunctionCoverage } from "../model/coverage.js";
import type { Recorder } from "../model/records.js";

/** Reads a whole report into the recorder, or throws a ReportFault. */
export type Reader = (chunks: Chunks, recorder: Recorder) => Promise<void>;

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
  load(): Promise<{ read: Reader }>;
}

/** A record's `functions`, made apart from the reader so that the closure keeps none of the parsed entry alive. */
export function listing(functions: FunctionCoverage[]): () => FunctionCoverage[] {
  return () => functions;
}
