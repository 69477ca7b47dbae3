// Failures that come of how a change was taken out, and so are no test's verdict on it.
import type { JudgedFile } from "../../gates/file/judge.js";
import { familyOf } from "../../languages/registry.js";
import { bareName } from "../../matching/names.js";
import { addedCodeOf } from "../../patch/tests/analyse.js";
import type { TestFlaw, Unit } from "../../patch/tests/model.js";
import type { Failure } from "../../testing/output.js";
import { blames, missingNamesIn, restsOnRejectedCall } from "../../testing/output.js";
import { countMentions, mentions } from "../../util/text.js";
import type { StageInput } from "../stage.js";
import type { Plan, RevertTarget } from "./plan.js";
import type { Stub } from "./versions.js";
import { differs } from "./versions.js";

/** A failure with a file's base in place, or with one of its stubs. */
export interface Case {
  failure: Failure;
  target: RevertTarget;
  stub: Stub | null;
}

/** Why a failure shows nothing, as the end of the sentence "Without this change …"; null if it is a test's verdict. */
export type Excuse = (found: Case) => string | null;

export function createExcuse({ files, changedTests, flaws }: StageInput, { targets }: Plan): Excuse {
  const tests = [
    ...changedTests.map(({ analysis }) => analysis),
    ...files.flatMap(({ analysis }) => analysis.inlineTests ?? []),
  ];
  const testCode = tests.map(addedCodeOf).join("\n");
  const touched = tests.flatMap(({ after }) => after).filter(({ kind }) => kind === "test");
  const changesAnySignature = [...targets.values()].some(({ reversible }) =>
    reversible.functions.some(({ signature, former }) => former && differs(former.signature, signature)),
  );

  /** A name that only the old code uses, and that it lacked at the base too, is the very error that a fix removes. */
  function wasTakenAway(name: string, found: Case): boolean {
    const { change } = found.target.file;
    const counts = ({ before, after }: typeof change) => [before, after].map((text) => countMentions(text, name));
    const [before = 0, after = 0] = counts(change);
    const inPlace = countMentions(textOf(found), name);
    const changedElsewhere = files.some((other) => other.change !== change && new Set(counts(other.change)).size > 1);
    return changedElsewhere || inPlace < before || (inPlace < after && (inPlace === 0 || mentions(testCode, name)));
  }

  /**
   * Setting an attribute is something that a function does, and a test that reads it checks that. Where a missing one
   * reads as `undefined`, the same test would fail on its assertion.
   */
  function isCheckedAttribute(name: string, { failure, target, stub }: Case): boolean {
    const inPlace = ({ change }: JudgedFile): string =>
      (stub ? change === target.file.change && stub.text : target.base?.get(change.path)) || change.after;
    const setsIt = new RegExp(String.raw`^[ \t]+\w+\.${name} ?(?::.*)?=(?!=)`, "m");
    return (
      mentions(testCode, name) &&
      files.some(({ change }) => setsIt.test(change.after)) &&
      !files.some((file) => mentions(inPlace(file), name)) &&
      !isCrashOfIdleTest(failure, touched)
    );
  }

  function lackingName(found: Case): string | undefined {
    const named = missingNamesIn(found.failure).find(
      (name) => wasTakenAway(name, found) && !isCheckedAttribute(name, found),
    );
    if (named || found.failure.kind === "assertion") return named;
    const declared = found.target.file.analysis.symbols.map(bareName);
    return declared.find((name) => mentions(testCode, name) && !mentions(textOf(found), name));
  }

  return (found) => {
    const { failure, target, stub } = found;
    const name = lackingName(found);
    if (name) return `the tests fail because \`${name}\` does not exist, not on an assertion`;
    if ((changesAnySignature && restsOnRejectedCall(failure)) || (failure.kind === "unclear" && stub?.changesSignature))
      return "a call does not fit the old signature, which is no test's verdict";
    // A test that is expected to fail, or that was loosened to fit, fails without the change and vouches for nothing.
    const weakened = flaws.find(
      (flaw) =>
        (flaw.kind === "expected-failure" || flaw.kind === "assertion-loosened") &&
        familyOf(flaw.path) === familyOf(target.file.change.path) &&
        mayBeOf(failure, flaw, touched),
    );
    if (weakened) return `a test fails, but it may be the one that the change weakens in \`${weakened.path}\``;
    if (failure.kind === "assertion" || !stub?.emptied.length) return null;
    if (stub.emptiesLoader) return "the file crashes as it loads";
    return isCrashOfIdleTest(failure, touched) ? "a test that asserts nothing crashes on an emptied function" : null;
  };
}

function textOf({ target, stub }: Case): string {
  return stub?.text ?? target.reversible.base ?? "";
}

/** Unless the output names another test as failing, and not this one. A helper may be any test's. */
function mayBeOf(failure: Failure, { names, isInHelper }: TestFlaw, tests: readonly Unit[]): boolean {
  if (isInHelper || names.length === 0 || names.some((name) => blames(failure, name))) return true;
  return !tests.some(({ title }) => blames(failure, title));
}

function isCrashOfIdleTest(failure: Failure, tests: readonly Unit[]): boolean {
  const blamed = tests.filter(({ title }) => blames(failure, title));
  const suspects = blamed.length > 0 ? blamed : tests;
  return suspects.length > 0 && suspects.every(({ mayAssert }) => !mayAssert);
}
