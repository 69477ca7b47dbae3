// Where tests run: a copy of the working tree, or the user's checkout.
import type { Notice } from "../model/result.js";
import type { FileEdits } from "../worktree/editor.js";

/** Someone else acted on the tree, so a run there shows nothing. */
export type Disturbance = { cause: "edited"; path: string } | { cause: "lock-lost" };

export interface Tree {
  /** Absolute, without symbolic links. */
  readonly root: string;
  /** An empty folder that goes with the tree, and has the same path from one check to the next. */
  readonly scratch: string;
  /** A file to touch if testwarden is killed during a run. */
  readonly heartbeatFile?: string;
  /** The environment for a command in this tree. */
  adapt(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv;
  /** Allows edits of a file, if it holds this text or, for null, does not exist. Says whether it does. */
  admit(path: string, text: string | null): boolean;
  /** Undoes what earlier runs did to the project's own files, and puts these edits in place of the earlier ones. */
  apply(edits: FileEdits): Promise<void>;
  findDisturbance(): Disturbance | null;
  /** Also undoes what runs did to ignored files, and ends the processes that they left. */
  reset(): Promise<void>;
  close(): Promise<Notice[]>;
}
