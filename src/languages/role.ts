/** Only sources are judged. */
export type Role = "source" | "test" | "test-support" | "generated" | "other";

export interface RoleFinding {
  role: Role;
  /** The rule that decided, as a phrase: "it is in a `tests` folder". */
  why: string;
}

export type Classify = (path: string) => RoleFinding;
