// What every view says about mutants.
import type { FileResult, Mutant, MutationOperator, Result } from "../../model/result.js";
import { clip, formatCount, listOf, quotable } from "../../util/text.js";
import { code, type Phrase, say } from "./phrase.js";

const MAX_CODE_CHARACTERS = 80;
const MAX_VALUE_CHARACTERS = 24;

const ADVICE: Record<MutationOperator, string> = {
  boundary: "Add a test with a value exactly on the boundary.",
  condition: "Add a test whose result depends on this condition.",
  operand: "Add a test in which only this part of the condition decides the result.",
  connector: "Add a test in which one side is true and the other is false.",
  negation: "Assert on a result that depends on this condition.",
  arithmetic: "Assert the exact result.",
  statement: "Assert on the effect of this statement.",
  throw: "Add a test that expects this error.",
  return: "Assert the exact result.",
};

/** A surviving wrong return value or removed statement shows a bigger gap in the tests than an off-by-one boundary. */
const MOST_TELLING_FIRST: MutationOperator[] = [
  "return",
  "statement",
  "throw",
  "condition",
  "negation",
  "connector",
  "operand",
  "arithmetic",
  "boundary",
];

export const rankOfMutant = ({ operator }: Mutant): number => MOST_TELLING_FIRST.indexOf(operator);

/** The most telling first. */
export const survivorsOf = ({ mutants = [] }: FileResult): Mutant[] =>
  mutants.filter(({ status }) => status === "survived").sort((a, b) => rankOfMutant(a) - rankOfMutant(b));

/** @param place Where it is, in brackets, unless the view shows that. */
export function describeSurvivor(mutant: Mutant, place: Phrase = []): Phrase {
  const [original, replacement] = excerptsOf(mutant).map(quoted) as [Phrase, Phrase];
  const isRemoval = mutant.replacement === "";
  if (mutant.cause) {
    const edit = isRemoval ? say`removes ${original}` : say`turns ${original} into ${replacement}`;
    const why = mutant.cause === "missing-input" ? describeMissingInput(mutant) : describeMissingAssertion(mutant);
    return say`${why} The mutant ${edit}${place}.`;
  }
  const mistake = isRemoval ? say`without ${original}` : say`with ${replacement} in place of ${original}`;
  return say`The tests still pass ${mistake}${place}. ${ADVICE[mutant.operator]}`;
}

function describeMissingInput({ observed }: Mutant): Phrase {
  if (!observed?.subject || observed.original === null)
    return say`No test has an input for which the mutant behaves differently.`;
  const { subject, original, nearest } = observed;
  const values = listOf(nearest.map(shortValue), nearest.length);
  const seen = nearest.length > 0 ? `; the nearest ${nearest.length === 1 ? "was" : "were"} ${values}` : "";
  return say`No test has ${quoted(subject)} equal to ${shortValue(original)}${seen}.`;
}

function describeMissingAssertion({ observed, tests }: Mutant): Phrase {
  const { test = null, original = null, mutated = null } = observed ?? {};
  // Only a test that is alone in reaching the mutant is sure to be the one that got the other value.
  const name = test ?? (tests?.length === 1 ? tests[0] : undefined);
  const got =
    original === null || mutated === null
      ? "another value"
      : `${shortValue(mutated)} in place of ${shortValue(original)}`;
  return say`${name === undefined ? "A test" : quoted(name)} gets ${got}, and still passes.`;
}

const shortValue = (value: string): string => clip(value, MAX_VALUE_CHARACTERS);

const quoted = (text: string): Phrase => code(quotable(text, MAX_CODE_CHARACTERS));

/** Of code that spans lines, each side's first line that differs. Joined into one line, nobody could read it. */
function excerptsOf({ original, replacement }: Mutant): string[] {
  const [before = [], after = []] = [original, replacement].map((text) => text.split("\n").map((line) => line.trim()));
  const differing = before.findIndex((line, index) => line !== after[index]);
  const shown = Math.max(0, Math.min(differing, after.length - 1));
  return [before, after].map(
    (lines) => `${shown > 0 ? "… " : ""}${lines[shown]}${shown < lines.length - 1 ? " …" : ""}`,
  );
}

/** Gives counts, not a mutation score: a score does not tell anyone what to do. */
export function describeMutation({ mutation, mutantsLeftAlone = 0 }: Result): Phrase | null {
  const words = {
    killed: "killed",
    survived: "survived",
    timeout: "timed out",
    invalid: "did not build",
    skipped: "skipped",
    leftAlone: "not made (logging and the like)",
  };
  const counts = Object.entries({ ...mutation, leftAlone: mutantsLeftAlone })
    .filter(([, count]) => count > 0)
    .map(([status, count]) => `${formatCount(count)} ${words[status as keyof typeof words]}`);
  const wayOut = mutation?.survived
    ? say` If a mutant behaves exactly like the original, mark its line with ${code("testwarden:no-mutate")}.`
    : "";
  if (mutation && counts.length === 0) return say`No changed source line had a mutant to try.`;
  return mutation ? say`Mutants: ${counts.join(", ")}.${wayOut}` : null;
}
