// What an entry point gives the pipeline, and what it gets back.
import type { FoundBaseline, Snapshot } from "../baseline/snapshot.js";
import type { Coverage } from "../coverage/model/coverage.js";
import type { Comparison, FileChange } from "../git/diff.js";
import type { Result } from "../model/result.js";
import type { Patch } from "./patch.js";

export interface CheckRequest {
  /** Runs beside the other inputs, as does `findBaseline`. */
  findComparison(): Comparison | Promise<Comparison>;
  /** Without it, no baseline is sought. */
  findBaseline?(): Promise<FoundBaseline>;
  /** The pull request's labels. */
  labels?: readonly string[];
}

export interface Run extends Pick<Patch, "roles"> {
  result: Result;
  /** The changed sources, for views that show code. */
  changes: FileChange[];
  coverage: Coverage | null;
  /** This run as a baseline for later ones; null without coverage. */
  snapshot(): Snapshot | null;
}
