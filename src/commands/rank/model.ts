// The ranking: what `testwarden rank --json` prints.
import type { FileResult, Notice, Share } from "../../model/result.js";

export interface Weights {
  branches: number;
  functions: number;
  lines: number;
}

export interface RankSettings {
  weights: Weights;
  top: number;
  /** Files with fewer measured lines are left out. */
  minLines: number;
}

export interface UnrunFunction {
  name: string;
  /** Null if the report does not say. */
  line: number | null;
}

export interface RankedFile {
  path: string;
  /** To two decimals. */
  score: number;
  /** A measure that the report lacks is 0 of 0. */
  lines: Share;
  branches: Share;
  functions: Share;
  neverRan: UnrunFunction[];
  suggestedTest: FileResult["suggestedTest"];
}

export interface Ranking {
  version: 1;
  weights: Weights;
  /** Lines of all sources, whichever paths were asked for. */
  project: Share;
  /** The same if every line of `files` ran. */
  projectIfCovered: Share;
  /** Highest score first. */
  files: RankedFile[];
  /** How many more files have a score above 0. */
  omitted: number;
  /** Sources in a measured language that no report lists. They have no score. */
  unmeasured: string[];
  notices: Notice[];
}
