// Says what a refactoring renamed or moved.
import type { Doubt, Step } from "../../patch/refactoring/model.js";
import { groupBy } from "../../util/collections.js";
import { codeList, listOf } from "../../util/text.js";

const DOUBTS: Record<Doubt["kind"], (names: string) => string> = {
  foreign: (names) => `a renamed use of ${names} may refer to something else`,
  inherited: (names) => `a base class may also define ${names}`,
  "called-by-name": (names) => `a library or the language may look for ${names} by name`,
  namesake: (names) => `other code already uses the name ${names}`,
  keyword: (names) => `a caller may still pass ${names} as a named argument`,
  meaning: (names) => `${names} may refer to something else in this file`,
  order: (names) => `code may need ${names} before it is defined`,
};

export function describeDoubts(doubts: readonly Doubt[]): string {
  const clauses = [...groupBy(doubts, ({ kind }) => kind)].map(([kind, alike]) =>
    DOUBTS[kind](codeList(alike.map(({ name }) => name))),
  );
  return `But ${listOf(clauses)}, and no report shows that those lines ran.`;
}

export function describeRefactoring(steps: readonly Step[], isInDoubt: boolean): string {
  const groups = groupBy(steps, (step) => ("path" in step ? `${step.kind} ${step.path}` : step.kind));
  const publicNames = steps.flatMap((step) => (step.kind === "rename" && step.isPublic ? step.from : []));
  const caution =
    publicNames.length > 0 ? ` A public name changed, which can break outside callers: ${codeList(publicNames)}.` : "";
  return `${isInDoubt ? "Likely a" : "A"} refactoring: it ${listOf([...groups.values()].map(describeAlike))}.${caution}`;
}

function describeAlike(steps: [Step, ...Step[]]): string {
  const [first] = steps;
  const names = codeList(steps.flatMap((step) => ("name" in step ? step.name : [])));
  switch (first.kind) {
    case "rename": {
      const renames = steps.flatMap((step) => (step.kind === "rename" ? `\`${step.from}\` to \`${step.to}\`` : []));
      return `renames ${listOf([...new Set(renames)])}`;
    }
    case "moved":
      return `moves ${names}`;
    case "moved-in":
      return `moves ${names} here from \`${first.path}\``;
    case "moved-out":
      return `moves ${names} to \`${first.path}\``;
    case "requalified":
      return `updates references to ${names}, which moved`;
    case "exported":
      return `exports ${names} for code that moved`;
    case "hints":
      return "changes type hints";
  }
}
