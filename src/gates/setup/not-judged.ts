// Tells the reader which parts of a change were not judged, or were judged less exactly than usual.
import type { ChangedSource, SourceAnalysis } from "../../patch/model.js";
import { codeList } from "../../util/text.js";
import type { ClassifiedPath } from "../classified-path.js";
import type { Caveat } from "../findings/notices.js";

const FALLBACK_CAUSES: Record<NonNullable<SourceAnalysis["fallback"]>, string> = {
  "no-grammar": "there is no grammar for the language",
  "too-large": "the file is too large",
  "syntax-error": "the changed region does not parse",
};

/** An empty change usually means a wrong base. Untracked files such as reports do not count as a change. */
export function findEmptyChange(changedPaths: readonly ClassifiedPath[], tracked: ReadonlySet<string>): Caveat[] {
  const isToolOutput = ({ path, status, role }: ClassifiedPath): boolean =>
    status === "added" && !tracked.has(path) && role !== "source" && role !== "test";
  if (!changedPaths.every(isToolOutput)) return [];
  const message = `Nothing ${changedPaths.length > 0 ? "that git tracks " : ""}differs from the base. If that is unexpected, check \`base\`.`;
  return [{ id: "no-change", level: "warning", message }];
}

export function describeUnreadableSources(paths: readonly string[]): Caveat[] {
  if (paths.length === 0) return [];
  const message = `These sources were not judged, because they are binary or over 32 MB: ${codeList(paths)}.`;
  return [{ id: "unreadable-source", level: "warning", message, check: "unreadable-source" }];
}

export function findNewGeneratedFiles(changedPaths: readonly ClassifiedPath[]): Caveat[] {
  const added = changedPaths.filter(({ role, status }) => role === "generated" && status === "added");
  if (added.length === 0) return [];
  const message = `These new files were not judged, because they are generated: ${codeList(added.map(({ path }) => path))}.`;
  return [{ id: "new-generated", level: "info", message }];
}

export function findUnparsedSources(sources: readonly ChangedSource[]): Caveat[] {
  return Object.entries(FALLBACK_CAUSES).flatMap(([fallback, cause]): Caveat[] => {
    const paths = sources.filter(({ analysis }) => analysis.fallback === fallback).map(({ change }) => change.path);
    if (paths.length === 0) return [];
    const message = `These files were compared as plain text, so a comment or a reformatted line may count as changed code, because ${cause}: ${codeList(paths)}.`;
    return [{ id: "no-syntax", level: "info", message }];
  });
}
