// What an optional stage is given and what it returns. It reports findings; gates/file/conclusion.ts makes verdicts of them.
import type { StageFinding } from "../gates/file/conclusion.js";
import type { JudgedFile } from "../gates/file/judge.js";
import type { Change, ChangedPath } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import type { Matcher } from "../matching/matcher.js";
import type { TestLocator } from "../matching/test-names.js";
import type { KnownCheck } from "../model/checks.js";
import type { Notice, Result } from "../model/result.js";
import type { OptionKey, Options } from "../options/schema.js";
import type { ChangedTest, TestFlaw } from "../patch/tests/model.js";
import type { Classify, FileRole } from "../roles/conventions.js";
import type { WorktreeContext } from "../worktree/recover.js";

export interface StageContext extends WorktreeContext {
  /** Absolute. */
  cwd: string;
  options: Options;
  /** The options that an input or flag set. */
  given: ReadonlySet<OptionKey>;
  /** Told of the work in hand, often. Each line replaces the one before. */
  status(line: string): void;
  /** When the stages must have ended, by `performance.now()`. */
  deadline: number;
}

export interface StageInput {
  files: readonly JudgedFile[];
  changedTests: readonly ChangedTest[];
  flaws: readonly TestFlaw[];
  workspace: Workspace;
  change: Pick<Change, "read">;
  classify: Classify;
  matcher: Matcher;
  locator: TestLocator;
  changedPaths: readonly (ChangedPath & FileRole)[];
  /** The coverage reports. Absolute, or from the repository's top folder. */
  reports: readonly string[];
  /** Those of the stages before this one. */
  findings: readonly StageFinding[];
  /** The files have been corrected by what this stage saw. */
  isCorrected: boolean;
}

export interface StageOutput {
  findings: StageFinding[];
  notices: Notice[];
  /** Verdicts on the stage's own run, as when it could show nothing. */
  checks?: KnownCheck[];
  testCases?: Result["testCases"];
  mutantsLeftAlone?: number;
  /** By path, lines that the reports missed and a test reached. The stage then does no more, and is run again on the files as corrected. */
  reached?: ReadonlyMap<string, readonly number[]>;
}

export type Stage = (context: StageContext, input: StageInput) => Promise<StageOutput>;
