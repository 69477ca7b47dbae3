// What the diff-coverage engine finds in one changed file.
import type { FileChange } from "../git/diff.js";
import type { LineRange } from "../model/ranges.js";
import type { Gap, Lines, NamedRange } from "../model/result.js";
import type { Doubt, Refactoring, RefactoringFacts } from "./refactoring/model.js";
import type { TestAnalysis } from "./tests/model.js";

/** `code` needs a test; the others are the gates of the same name. */
export type ChangeKind = "deleted" | "inert" | "removal" | "no-code" | "refactoring" | "code";

export interface MeasuredFunction extends NamedRange {
  isPublic: boolean;
  /** Whether any of its body ran; null if no report says. */
  ran: boolean | null;
  /** If it never ran, the changed lines of its head that count as run, since defining it runs them. */
  definitionLines: number;
  /** Its body changed, and the report of its file has no record of it. */
  isUnlisted: boolean;
}

/** A changed statement that spans several lines. */
export interface StatementLines {
  /** Its lines of code, without those of nested statements and callbacks. */
  own: number[];
  changed: ChangedLine[];
}

export interface ChangedLine {
  line: number;
  /** The lines on which the expressions around it start, innermost first. */
  enclosing: number[];
  /** A callback ends on it, before its own code. The line's record may be that callback's. */
  followsCallback: boolean;
  /** It is part of an operand that leaves the function, as in `a or raise`. The statement can run without it. */
  isExit: boolean;
}

export interface ChangedCode {
  lines: number[];
  executable: number[];
  /** Those of `lines` on which only the words of a message change. */
  reworded: number[];
  statements: StatementLines[];
  /** The innermost functions that hold it, in order, with the lines on which their decorators and statements start. */
  functions: (NamedRange & { isPublic: boolean; top: number; bodyLine: number })[];
  /** The branches of `#if` that hold it, inside functions. */
  conditionals: LineRange[];
  /** The public functions that it defines, and that only code which names them can call. */
  calledByName: string[];
  symbols: string[];
  landmarks: Landmark[];
}

export interface Landmark extends NamedRange {
  /** A function's record lies between `start` and this line, depending on the tool. */
  lastRecordLine: number;
  /** Statements that run whenever it does. None if tools may rightly leave the function out. */
  statements: LineRange[];
}

export interface AddedMarker {
  line: number;
  marker: string;
  /** What it exempts code from. */
  from: "coverage" | "mutation";
  /** It was there before, and the change moves or removes the end of its region. */
  isWidened: boolean;
  /** It exempts code that the change adds. */
  hidesChange: boolean;
}

/** What syntax alone says of a changed source. It holds no tree, so it can wait for the reports. */
export interface ParsedSource {
  kind: ChangeKind;
  /** Why syntax could not be used, so that the report's lines were taken as they are. */
  fallback: "no-grammar" | "too-large" | "syntax-error" | null;
  /** Tests inside the source file; null if it has none. */
  inlineTests: TestAnalysis | null;
  /** The same, if the change removes the last of them. */
  formerTests: TestAnalysis | null;
  /** The markers that the change adds or widens. */
  addedMarkers: AddedMarker[];
  /** What the whole change needs to know to recognise refactorings. Null once it has, or without syntax. */
  facts: RefactoringFacts | null;
  /** The part of the change that was left aside. */
  refactoring: Refactoring | null;
  /** A linter's attributes or fixes were left aside too. */
  hasLintEdits: boolean;
  /** Null unless `kind` is `code`. */
  code: ChangedCode | null;
  /** The part of `refactoring` that rests on names which cannot be resolved. */
  unresolved: ChangedCode | null;
}

export interface SourceAnalysis
  extends Omit<ParsedSource, "code" | "facts" | "unresolved">,
    Pick<ChangedCode, "calledByName" | "reworded"> {
  /**
   * The changed code by the report, with `partial` inside `covered`. Null if no report gives this file's lines;
   * empty lists if one does but measures none of the changed code.
   */
  measured: Lines | null;
  /** What shows that the report was made from another text, as a clause about it. `measured` is then null. */
  stale: string | null;
  /** What the refactoring rests on, unless a report shows that the lines concerned ran. */
  doubts: Doubt[];
  /** The changed lines that would execute, estimated from syntax. */
  executable: number[];
  /** The innermost functions that hold changed code, in order. */
  functions: MeasuredFunction[];
  /** Changed lines that count as run, though the function without a name that starts there was never called. */
  idleCallbacks: number[];
  /** The first lines of changed branches of `#if` that the measured build left out. */
  unbuilt: number[];
  /** Names that the change declares or alters, by which a test may refer to it. */
  symbols: string[];
  /** Groups ascending lines by function, bridging lines that hold no code of their own. */
  gapsOf(lines: readonly number[], kind: Gap["kind"]): Gap[];
}

export interface ChangedSource {
  change: FileChange;
  analysis: SourceAnalysis;
}
