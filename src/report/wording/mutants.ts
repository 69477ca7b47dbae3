// What every view says about mutants.
import type { FileResult, Mutant, MutationOperator, Result } from "../../model/result.js";
import { clip, formatCount } from "../../util/text.js";
import { code, type Phrase, say } from "./phrase.js";

const MAX_CODE_CHARACTERS = 80;

const ADVICE: Record<MutationOperator, string> = {
  boundary: "Test the boundary.",
  condition: "Test a case that it decides.",
  operand: "Test a case that it alone decides.",
  connector: "Test a case in which only one side holds.",
  negation: "Assert what depends on it.",
  arithmetic: "Assert the exact result.",
  statement: "Assert its effect.",
  throw: "Test that it is thrown.",
  return: "Assert the exact result.",
};

export const survivorsOf = ({ mutants = [] }: FileResult): Mutant[] =>
  mutants.filter(({ status }) => status === "survived");

/** @param place Where it is, unless the view shows that. */
export function describeSurvivor({ operator, original, replacement }: Mutant, place?: Phrase): Phrase {
  const quoted = (text: string): Phrase => code(clip(text.replace(/\s+/g, " "), MAX_CODE_CHARACTERS));
  const mistake =
    replacement === ""
      ? say`without ${quoted(original)}`
      : say`with ${quoted(replacement)} in place of ${quoted(original)}`;
  return say`The tests still pass ${mistake}${place ? say` (${place})` : ""}. ${ADVICE[operator]}`;
}

/** Counts and no score, which would tell nobody what to do. */
export function describeMutation({ mutation }: Result): Phrase | null {
  const words = {
    killed: "killed",
    survived: "survived",
    timeout: "timed out",
    invalid: "did not build",
    skipped: "skipped",
  };
  const counts = Object.entries(mutation ?? {})
    .filter(([, count]) => count > 0)
    .map(([status, count]) => `${formatCount(count)} ${words[status as keyof typeof words]}`);
  const wayOut = mutation?.survived
    ? say` Mark one that no test can tell from the original with ${code("testwarden:no-mutate")}.`
    : "";
  return mutation ? say`Mutants: ${counts.join(", ") || "none to try"}.${wayOut}` : null;
}
