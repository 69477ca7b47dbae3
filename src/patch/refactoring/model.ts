// What one file can say about renames and moves, and what the whole change makes of that.
import type { LineRange } from "../../model/ranges.js";

/** Statements, by their place in a file's lists of added and removed ones. */
export interface EditIds {
  added: number[];
  removed: number[];
}

export interface Rename {
  from: string;
  to: string;
}

/** One name that differs between the two forms of a statement. */
export type Difference = Rename &
  (
    | { kind: "local" }
    /** `owner` is what a caller writes: the function, or the class of a constructor. */
    | { kind: "parameter"; owner: string; isPublic: boolean }
    /** `mayOverride`: it is a method, and its class has a base. `isAlsoForeign`: another's member went along. */
    | { kind: "definition"; reach: "file" | "repository" | "public"; mayOverride: boolean; isAlsoForeign: boolean }
    /** The name of an argument, or a key. `beside` are the words of its statement. */
    | { kind: "label"; beside: string[] }
    /** It may also be the module before the name `qualifies`. Then either side can be empty. */
    | { kind: "use"; qualifies?: string; isImport: boolean }
  );

/** A statement that is as it was, but for names or type hints. */
export interface Respelling {
  edits: EditIds;
  differences: Difference[];
  oldLines: number[];
  newLines: number[];
}

/** Where a file gets a name from: its own definition, known by its shape, or an import, which the change may edit. */
export type Origin = { defined: string; mayHoldState: boolean } | { module: string; isEdited: boolean };

/** A whole definition that a file gains or loses. */
export interface Definition extends LineRange {
  name: string;
  /** Its statements, and the heads of the classes around it if they come or go too. */
  edits: number[];
  /** The classes, conditions and build tags around it, and its shape without names or visibility. */
  fingerprint: string;
  /** Its names in order, each with its qualifiers. */
  chains: string[][];
  visibility: string;
  /** For each name that it takes from its file. */
  origins: Map<string, Origin | undefined>;
  /** Where it may go without acting differently. */
  canMove: { inFile: boolean; outOfFile: boolean; outOfFolder: boolean };
}

export interface Clues {
  respellings: Respelling[];
  /** Names that were renamed in places and are still used, and new names that were in use already. */
  disputed: string[];
  gained: Definition[];
  lost: Definition[];
  /** The names of all that the file stops and starts to define, whether or not it could move. */
  dropped: string[];
  introduced: string[];
}

/** Lines of the base that live on in other lines, perhaps of another file. */
export interface Counterpart {
  oldPath: string;
  oldLines: number[];
  newLines: number[];
}

export interface RenameStep extends Rename {
  kind: "rename";
  of: "variable" | "definition";
  isPublic: boolean;
}

export type Step =
  | RenameStep
  /** `path` is the other file. */
  | { kind: "moved-in" | "moved-out"; name: string; path: string }
  | { kind: "moved" | "requalified" | "exported"; name: string }
  | { kind: "hints" };

/** The part of a file's change that leaves the program as it was. */
export interface Refactoring {
  edits: EditIds;
  steps: Step[];
  counterparts: Counterpart[];
}

export interface FileClues extends Clues {
  path: string;
}

/** A file of the repository that may mention a renamed or moved name, and that a program may read. */
export interface Bystander {
  path: string;
  text: string;
  /** For a changed test, its text at the base. */
  before?: string | undefined;
}
