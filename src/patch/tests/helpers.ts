// Whether a test may assert, if only through a helper. A false accusation costs more than a missed one.
import { testNameOf } from "../../roles/conventions.js";
import { functionsIn } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { fileNameOf } from "../../util/paths.js";
import { calleeOf, isAssertion, isVacuous } from "./assertions.js";
import { codeOf, testTitleOf, wordsOf } from "./test-case.js";

/** Tried on each part of a name, so that `checkTotal` has one and `canCheckout` has none. */
const ASSERTING_PART =
  /^(?:assert\w*|expect\w*|should|must|wont|verif\w+|check(?:s|er)?|ensure|require|refute|confirm|validate|fail\w*|fatal\w*|panics?|throws?|raises?|rejects?|warns|match(?:es)?|equals?|compare|snap\w*|golden|approv\w+|mock\w*|helpers?|test(?:er|ing|s)?|spec)$/i;
const ASSERTING_NAME = /^(?:t|ok|is|eq|same|done|error)$/i;
/** The head of a test names its framework, as in `@Test`, `test(` or `t *testing.T`. */
export const FRAMEWORK_WORD = /^(?:testing|throws|t|it|describe)$|test(?:_?case|_?method|_[fp]|_impl|widgets)?$/i;
const HELPER_MODULE = /helper|support|fixture|harness|conftest|\btests?\b|testing|spec\b|test[_-]?utils?/i;
/** Test folders have these, and so has the product. */
const COMMON_MODULE = /(?:["']\.[./]*|from \.*)(?:utils?|common|shared)\b/;
const KEYWORD = /^(?:const|let|var|local|from|import|as|use|default|require)$/;

export interface Helpers {
  /** The names that may stand for code that asserts: the file's functions, and what it takes from helpers. */
  helpers: ReadonlySet<string>;
  /** The names that it takes from the code under test. */
  subjects: ReadonlySet<string>;
}

export function helpersIn(file: Statement, path: string): Helpers {
  const { stem } = fileNameOf(path);
  const subject = testNameOf(stem)?.subject ?? stem;
  const kindOf = (code: string): "helper" | "subject" | "library" => {
    const module = /["']([^"']+)["']/.exec(code)?.[1] ?? /^from (\S+)/.exec(code)?.[1] ?? "";
    if (file.syntax.tests.importsRunner?.test(code)) return "library";
    if (module.split(/[/.]/).includes(subject) || /^[.@~/]+(?:src|lib|app)\//.test(module)) return "subject";
    return HELPER_MODULE.test(code) || COMMON_MODULE.test(code) || /^\.\/[\w-]/.test(module) ? "helper" : "library";
  };
  const imports = file.children.filter(({ role, text }) => role === "declaration" || /\brequire\b/.test(text));
  const namesOf = (kind: string): string[] =>
    imports
      .filter((statement) => kindOf(codeOf(statement)) === kind)
      .flatMap(wordsOf)
      .filter((word) => !KEYWORD.test(word));
  const declared = functionsIn(file.syntax, file.node).map(({ name }) => name);
  return { helpers: new Set([...declared, ...namesOf("helper")]), subjects: new Set(namesOf("subject")) };
}

/** `known` is asked only if the test shows no assertion of a known framework. */
export function mayAssert(test: Statement, known: () => Helpers): boolean {
  const body = test
    .flatten()
    .slice(1)
    .filter((statement) => !isVacuous(statement));
  const callees = { isHelper: () => false, isProduct: (name: string) => known().subjects.has(name) };
  if (body.some((statement) => isAssertion(statement, callees))) return true;
  if (test.syntax.tests.asserts?.test([test, ...body].map(codeOf).join("\n"))) return true;
  const head = wordsOf(test).filter((word) => word !== testTitleOf(test) && !FRAMEWORK_WORD.test(word));
  return [...head, ...body.flatMap(wordsOf)].some((word) => mayBeHelper(word, known()));
}

function mayBeHelper(name: string, { helpers, subjects }: Helpers): boolean {
  const parts = name.split(/[\W_]+|(?<=[a-z\d])(?=[A-Z])/);
  return (
    helpers.has(name) ||
    ((ASSERTING_NAME.test(name) || parts.some((part) => ASSERTING_PART.test(part))) && !subjects.has(name))
  );
}

/** What some statements that are no plain assertions call, if that may assert. */
export function helpersCalledBy(statements: readonly Statement[], known: () => Helpers): string[] {
  const callees = statements.filter((statement) => !isAssertion(statement) && !isVacuous(statement)).map(calleeOf);
  return callees.filter((name) => name !== "" && mayBeHelper(name, known()));
}
