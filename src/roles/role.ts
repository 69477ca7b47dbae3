// What a file is to the gates.

/** Only sources are judged. */
export type Role = "source" | "test" | "test-support" | "generated" | "other";

export interface RoleFinding {
  role: Role;
  /** The rule that decided, as a phrase: "it is in a `tests` folder". */
  why: string;
  /** An option or `.gitattributes` makes this a source, whatever its header says. */
  pinned?: true;
}

export type Classify = (path: string) => RoleFinding;
