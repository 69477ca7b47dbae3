// Finds edits that exempt code from being judged: ignore markers, moves into generated folders, and `.gitattributes`.
import type { Workspace } from "../../git/workspace.js";
import { languageOf } from "../../languages/registry.js";
import type { Options } from "../../options/schema.js";
import type { ChangedSource } from "../../patch/model.js";
import type { Classify } from "../../roles/conventions.js";
import { codeList } from "../../util/text.js";
import type { ClassifiedPath } from "../classified-path.js";
import type { Caveat } from "../findings/notices.js";

/**
 * Under `mutation: warn`, a marker is the intended way to silence a mutant that no test can kill, so it is only a
 * notice.
 */
export function findAddedMarkers(sources: readonly ChangedSource[], mutation: Options["mutation"]): Caveat[] {
  return sources.flatMap(({ change: { path }, analysis }) =>
    analysis.addedMarkers
      .filter(({ from }) => from === "coverage" || mutation !== "off")
      .map(({ line, marker, from, isWidened, hidesChange }): Caveat => {
        const message = `This change ${isWidened ? "widens the region of" : "adds"} \`${marker}\`, which exempts code from ${from}.`;
        const check = hidesChange && (from === "coverage" || mutation === "fail") ? "loosened-gate" : null;
        return { id: "marker-added", level: "warning", message, path, line, check };
      }),
  );
}

export function findMovesToGenerated(changedPaths: readonly ClassifiedPath[], classify: Classify): Caveat[] {
  return changedPaths.flatMap(({ path, oldPath, role }): Caveat[] => {
    if (role !== "generated" || oldPath === null || classify(oldPath).role !== "source" || !languageOf(path)) return [];
    const message = `This change moves \`${oldPath}\` to a path that counts as generated, so it is no longer judged.`;
    return [{ id: "moved-to-generated", level: "warning", message, path, check: "loosened-gate" }];
  });
}

/** @param marks What `.gitattributes` says about each path, before and after the change. */
export function findAttributeExemptions(
  changedPaths: readonly ClassifiedPath[],
  marks: Record<"base" | "head", Workspace["marks"]>,
  configFrom: Options["configFrom"],
): Caveat[] {
  const isExempt = (mark = ""): boolean => mark === "generated" || mark === "vendored";
  const marked = changedPaths.filter(({ path }) => isExempt(marks.head.get(path)) && !isExempt(marks.base.get(path)));
  if (marked.length === 0) return [];
  const message = `This change edits \`.gitattributes\`, which exempts ${codeList(marked.map(({ path }) => path))} as generated or vendored.`;
  const hidesCode =
    configFrom === "head" && marked.some(({ path, status }) => status !== "deleted" && languageOf(path));
  return [{ id: "attributes-edited", level: "warning", message, check: hidesCode ? "loosened-gate" : null }];
}
