import type { ChangedPath } from "../git/diff.js";
import type { FileRole } from "../roles/conventions.js";

/** A changed path with its role (source, test and so on), and the rule that gave it that role. */
export type ClassifiedPath = ChangedPath & FileRole;
