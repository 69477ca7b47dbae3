// File roles for one project.
import type { Coverage } from "../coverage/model/coverage.js";
import type { Workspace } from "../git/workspace.js";
import { createClassifier } from "../roles/classify.js";
import type { Classify, FileRole } from "../roles/conventions.js";
import { isWithin } from "../util/paths.js";
import type { Context } from "./context.js";

const OUT_OF_SCOPE: FileRole = { role: "other", why: "it lies outside `working-directory`" };

export interface Roles {
  classify: Classify;
  /** The same, but outside `working-directory` only tests keep their role: one there may test a source inside. */
  classifyInScope: Classify;
}

export function rolesIn({ options, scope }: Context, workspace: Workspace, coverage: Coverage | null): Roles {
  const classify = createClassifier(workspace, options, (path) => coverage?.files.has(path) ?? false);
  const classifyInScope: Classify = (path) => {
    const finding = classify(path);
    return finding.role === "test" || isWithin(scope, path) ? finding : OUT_OF_SCOPE;
  };
  return { classify, classifyInScope };
}
