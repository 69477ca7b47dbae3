// The facts about renames and moves that each file yields, and the refactorings that are found by comparing all files.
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

export interface ParameterDifference extends Rename {
  kind: "parameter";
  /** What a caller writes: the function, or the class of a constructor. */
  owner: string;
  isPublic: boolean;
}

export interface DefinitionDifference extends Rename {
  kind: "definition";
  reach: "file" | "repository" | "public";
  /** It is a method or a field. */
  isMember: boolean;
  isFunction: boolean;
  /** The class or module around it; empty if there is none. */
  owner: string;
  /** Its class inherits, implements or mixes something in. */
  hasBase: boolean;
  /** A member of another object was renamed too, as the second `URL` in `const URL = env.URL`. */
  isAlsoForeign: boolean;
}

export interface UseDifference extends Rename {
  kind: "use";
  /** How the name is reached: in an import or export, on the object itself, on something else, or bare. */
  through: "import" | "self" | "qualifier" | "nothing";
  /** The name before it; empty if an expression stands there. */
  qualifier?: string;
  /** The module of the import, or the module that the qualifier is imported from. */
  module?: string | undefined;
  /** The name after it, if it may be a module: `total` in `cart.total`. Then `from` or `to` can be empty. */
  qualifies?: string;
}

/** One name that differs between the two forms of a statement. */
export type Difference =
  | (Rename & { kind: "local" })
  /** The name of an argument, or a key. `beside` are the words of its statement. */
  | (Rename & { kind: "label"; beside: string[] })
  | ParameterDifference
  | DefinitionDifference
  | UseDifference;

/** A name that a likely refactoring rests on, and that syntax cannot resolve. */
export interface Doubt {
  kind: "foreign" | "inherited" | "called-by-name" | "namesake" | "keyword" | "meaning" | "order";
  name: string;
}

/** An edited statement in which only names or type hints differ. */
export interface RenameOnlyEdit {
  edits: EditIds;
  differences: Difference[];
  oldLines: number[];
  newLines: number[];
}

/** Where a file gets a name from. */
export type NameOrigin =
  /** Its own definition, known by its shape. `isShared`: the files beside it may see it too. */
  | { defined: string; mayHoldState: boolean; isVariable: boolean; isShared: boolean }
  /** An import, which the change may edit. `member` is what it takes from the module; empty for the module itself. */
  | { module: string; member: string; isEdited: boolean };

/** Where a definition stands among the code that runs as its file loads. */
export interface LoadOrder {
  /** How often that code names it before it is defined. */
  usesAbove: number;
  /** How often that code calls the file's own definitions before then. */
  callsAbove: number;
  /** The names that it needs at once, and that the file has by then. */
  needs: string;
}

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
  origins: Map<string, NameOrigin | undefined>;
  order: LoadOrder;
  /** What its name means in the version of its file that lacks it. */
  otherVersion: { origin: NameOrigin | undefined; isUsed: boolean };
  /** Its file imports the same name. */
  isAlsoImported: boolean;
  /** Where it may go without acting differently. */
  canMove: { inFile: boolean; outOfFile: boolean; outOfFolder: boolean };
}

/** What one changed file says about renames and moves. */
export interface RefactoringFacts {
  renameOnlyEdits: RenameOnlyEdit[];
  /** Names that were renamed in places and are still used, and new names that were in use already. */
  disputed: string[];
  gained: Definition[];
  lost: Definition[];
  /** The names of all that the file stops and starts to define, whether or not it could move. */
  dropped: string[];
  introduced: string[];
  /** The imports that bring in names without listing them. */
  wildcards: { before: string; after: string };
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
  /** Each with the added statements that rest on it. */
  doubts: (Doubt & { added: number[] })[];
}

export interface FileFacts extends RefactoringFacts {
  path: string;
}

/** A file of the repository that may mention a renamed or moved name, and that a program may read. */
export interface ReferencingFile {
  path: string;
  text: string;
  /** It is a test, or serves them. */
  isTest?: boolean;
  /** For a changed test, its text at the base. */
  before?: string | undefined;
}
