// Says what a refactoring renamed or moved.
import type { Step } from "../../patch/refactoring/model.js";
import { groupBy } from "../../util/collections.js";
import { codeList, listOf } from "../../util/text.js";

export function describeRefactoring(steps: readonly Step[]): string {
  const groups = groupBy(steps, (step) => ("path" in step ? `${step.kind} ${step.path}` : step.kind));
  const publicNames = steps.flatMap((step) => (step.kind === "rename" && step.isPublic ? step.from : []));
  const caution =
    publicNames.length > 0 ? ` A public name changed, which can break outside callers: ${codeList(publicNames)}.` : "";
  return `A refactoring: it ${listOf([...groups.values()].map(describeAlike))}.${caution}`;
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
      return `follows the move of ${names}`;
    case "exported":
      return `exports ${names} for code that moved`;
    case "hints":
      return "changes type hints";
  }
}
