// What testwarden knows of one programming language.
import type { Syntax } from "../syntax/rules.js";

export interface Language {
  id: string;
  name: string;
  /** Languages of one family test each other's code. */
  family: string;
  /** In lower case, with the dot. */
  extensions: readonly string[];
  /** Whether a file holds only types, none of which reaches the running program. */
  isStub?(path: string, text: string): boolean;
  syntax: Syntax;
}
