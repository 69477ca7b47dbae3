// What every view says about the added and edited tests.
import type { Result, TestCaseResult } from "../../model/result.js";
import { clip, formatCount, plural } from "../../util/text.js";
import { code, fileAt, type Phrase, say } from "./phrase.js";

const MAX_NAME_CHARACTERS = 200;

/** `2 of 3 new tests fail without this change`. It holds no name, so it is safe anywhere. Null without such tests. */
export function summariseTestCases({ testCases = [] }: Result): string | null {
  if (testCases.length === 0) return null;
  const noun = testCases.every(({ status }) => status === "added") ? "new test" : "new or edited test";
  const failing = testCases.filter(({ failsWithoutChange }) => failsWithoutChange).length;
  const unknown = testCases.filter(({ failsWithoutChange }) => failsWithoutChange === null).length;
  const all = plural(testCases.length, noun);
  if (unknown === testCases.length) return all;
  if (testCases.length === 1 && failing === 0) return `The ${noun} also passes without this change`;
  const rest = unknown > 0 ? `, and ${formatCount(unknown)} gave no answer` : "";
  const verb = failing === 1 ? "fails" : "fail";
  return `${formatCount(failing)} of ${all} ${verb} without this change${rest}`;
}

/** Those in doubt first. */
export function describeTestCases({ testCases = [] }: Result): Phrase[] {
  const isInDoubt = ({ effective, flaky }: TestCaseResult): number => Number(effective === false || flaky === true);
  return testCases.toSorted((a, b) => isInDoubt(b) - isInDoubt(a)).map(describeTestCase);
}

function describeTestCase({ path, name, status, failsWithoutChange, effective, flaky }: TestCaseResult): Phrase {
  const facts = [
    status,
    failsWithoutChange !== null && `${failsWithoutChange ? "fails" : "also passes"} without this change`,
    effective === false && "passes whatever the code does",
    flaky && "flaky",
  ];
  return say`${code(clip(name, MAX_NAME_CHARACTERS))} in ${fileAt(path)}: ${facts.filter(Boolean).join(", ")}`;
}
