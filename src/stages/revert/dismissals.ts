// Failures that come of how a change was taken out, and so are no test's verdict on it.
import type { Dismissal } from "../../experiments/variant.js";
import { familyOf } from "../../languages/registry.js";
import { bareName } from "../../matching/names.js";
import { addedCodeOf } from "../../patch/tests/analyse.js";
import type { TestFlaw, Unit } from "../../patch/tests/model.js";
import { withoutSentences } from "../../patch/tests/test-case.js";
import type { OutputReader } from "../../runners/command/output.js";
import { isFailureOf } from "../../runners/command/output.js";
import type { Failure } from "../../runners/runner.js";
import { countMentions, mentions } from "../../util/text.js";
import type { StageInput } from "../stage.js";
import type { Reversal, RevertTarget } from "./plan.js";
import { differs } from "./versions.js";

/** Null if the failure is a test's verdict. */
export type ClassifyFailure = (failure: Failure, reversal: Reversal, output: OutputReader) => Dismissal | null;

type Part = Reversal["parts"][number];

const textOf = ({ target, stub }: Part): string => stub?.text ?? target.reversible.base ?? "";

export function createClassifier(
  { files, changedTests, flaws }: Pick<StageInput, "files" | "changedTests" | "flaws">,
  targets: readonly RevertTarget[],
): ClassifyFailure {
  const analyses = [
    ...changedTests.map(({ analysis }) => analysis),
    ...files.flatMap(({ analysis }) => analysis.inlineTests ?? []),
  ];
  const testCode = analyses.map(addedCodeOf).join("\n");
  const touched = analyses.flatMap(({ after }) => after).filter(({ kind }) => kind === "test");
  const changesAnySignature = targets.some(({ reversible }) =>
    reversible.functions.some(({ signature, former }) => former && differs(former.signature, signature)),
  );

  const bareTestCode = withoutSentences(testCode);
  /** The added code leaves out tests that vouch for nothing, but those can stumble over a name too. */
  const isUsedByTests = (name: string): boolean =>
    mentions(bareTestCode, name) || touched.some(({ words }) => words.includes(name));

  /** A name that only the old code uses, and that it lacked at the base too, is the very error that a fix removes. */
  function wasTakenAway(name: string, part: Part): boolean {
    const { change } = part.target.file;
    const counts = ({ before, after }: typeof change) => [before, after].map((text) => countMentions(text, name));
    const [before = 0, after = 0] = counts(change);
    const inPlace = countMentions(textOf(part), name);
    const changedElsewhere = files.some((other) => other.change !== change && new Set(counts(other.change)).size > 1);
    return changedElsewhere || inPlace < before || (inPlace < after && (inPlace === 0 || isUsedByTests(name)));
  }

  /**
   * Setting an attribute is something that a function does, and a test that reads it checks that. Where a missing one
   * reads as `undefined`, the same test would fail on its assertion.
   */
  function isCheckedAttribute(name: string, failure: Failure, { parts }: Reversal): boolean {
    const inPlace = new Map(parts.map((part) => [part.target.file, textOf(part)]));
    const setsIt = new RegExp(String.raw`^[ \t]+\w+\.${name} ?(?::.*)?=(?!=)`, "m");
    return (
      mentions(testCode, name) &&
      files.some(({ change }) => setsIt.test(change.after)) &&
      !files.some((file) => mentions(inPlace.get(file) ?? file.change.after, name)) &&
      !isOfTestWithoutAssertion(failure, touched)
    );
  }

  function findMissingName(failure: Failure, reversal: Reversal, output: OutputReader): string | undefined {
    const { parts } = reversal;
    const named = output
      .missingNamesIn(failure)
      .find((name) => parts.some((part) => wasTakenAway(name, part)) && !isCheckedAttribute(name, failure, reversal));
    if (named || failure.kind === "assertion") return named;
    const isGone = (part: Part) => (name: string) => mentions(testCode, name) && !mentions(textOf(part), name);
    return parts.flatMap((part) => part.target.file.analysis.symbols.map(bareName).filter(isGone(part)))[0];
  }

  return (failure, reversal, output) => {
    const stubs = reversal.parts.flatMap(({ stub }) => stub ?? []);
    const name = findMissingName(failure, reversal, output);
    if (name) return { cause: "missing-name", name };
    if (failure.kind === "load") return { cause: "crash-on-load" };
    const mayBeSignature = failure.kind === "unknown" && stubs.some(({ changesSignature }) => changesSignature);
    if (mayBeSignature || (changesAnySignature && output.restsOnRejectedCall(failure)))
      return { cause: "rejected-call" };
    // A test that is expected to fail, or that was loosened to fit, fails without the change and vouches for nothing.
    const weakened = flaws.find(
      (flaw) =>
        (flaw.kind === "expected-failure" || flaw.kind === "assertion-loosened") &&
        reversal.parts.some(({ target }) => familyOf(flaw.path) === familyOf(target.file.change.path)) &&
        mayBeOf(failure, flaw, touched),
    );
    if (weakened) return { cause: "weakened-test", name: weakened.path };
    if (failure.kind === "assertion" || !stubs.some(({ emptied }) => emptied.length > 0)) return null;
    if (!failure.test && stubs.some(({ emptiesLoader }) => emptiesLoader)) return { cause: "crash-on-load" };
    return isOfTestWithoutAssertion(failure, touched) ? { cause: "crash-without-assertion" } : null;
  };
}

/** A helper may be any test's of its file. If only the text tells of the failure, it must name another test to clear this one. */
function mayBeOf(failure: Failure, { path, names, isInHelper }: TestFlaw, tests: readonly Unit[]): boolean {
  if (failure.test?.file && failure.test.file !== path) return false;
  if (isInHelper || names.length === 0 || names.some((name) => isFailureOf(failure, name))) return true;
  return !failure.test && !tests.some(({ title }) => isFailureOf(failure, title));
}

function isOfTestWithoutAssertion(failure: Failure, tests: readonly Unit[]): boolean {
  const named = tests.filter(({ title }) => isFailureOf(failure, title));
  const suspects = named.length > 0 || failure.test ? named : tests;
  return suspects.length > 0 && suspects.every(({ mayAssert }) => !mayAssert);
}
