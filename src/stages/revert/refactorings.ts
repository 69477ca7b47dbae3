// A refactoring stays in place while the rest of a change is taken out.
import type { ChangedSource } from "../../patch/model.js";
import { IDENTIFIER } from "../../util/text.js";

/** From the old name of a definition to its new one. */
export type Renames = ReadonlyMap<string, string>;

export function renamesIn(files: readonly ChangedSource[]): Renames {
  const steps = files.flatMap(({ analysis }) => analysis.refactoring?.steps ?? []);
  return new Map(
    steps.flatMap((step) => (step.kind === "rename" && step.of === "definition" ? [[step.from, step.to]] : [])),
  );
}

export function withNewNames(text: string, renames: Renames): string {
  return renames.size > 0 ? text.replace(IDENTIFIER, (name) => renames.get(name) ?? name) : text;
}

/** Its text at the base would not fit the other files any more. */
export function sharesMove({ analysis }: ChangedSource): boolean {
  return (analysis.refactoring?.steps ?? []).some(
    ({ kind }) => kind !== "rename" && kind !== "hints" && kind !== "moved",
  );
}
