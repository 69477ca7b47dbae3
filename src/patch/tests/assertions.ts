// Whether a test can fail. A false accusation costs more than a missed one, so every doubt favours the test.
import { functionsIn } from "../../syntax/outline.js";
import type { Statement } from "../../syntax/statement.js";
import { codeOf, testNameOf, wordsOf } from "./test-case.js";

const ASSERTING_WORD =
  /assert|expect|should|must|wont|verif|check|ensure|require|refute|confirm|valid|fail|fatal|panic|throw|raise|reject|warns|match|equal|compare|snap|golden|approv|mock|helper|util|test|spec\b|^(?:t|ok|is|eq|same|done|error)$/i;
/** The head of a test names its framework, as in `@Test`, `test(` or `t *testing.T`. */
const FRAMEWORK_WORD = /^(?:testing|throws|t)$|test(?:_?case|_?method|_[fp]|widgets)?$/i;
const HELPER_MODULE = /helper|util|support|fixture|common|shared|harness|conftest|\btests?\b|testing|spec\b/i;
const KEYWORD = /^(?:const|let|var|local|from|import|as|use|default)$/;

/** The names in a test file that may stand for code that asserts: its functions, and what it takes from helpers. */
export function helpersIn(file: Statement, path: string): ReadonlySet<string> {
  const isFromHelper = (code: string): boolean => {
    const neighbour = /["']\.\/([\w-]+)/.exec(code)?.[1];
    return HELPER_MODULE.test(code) || (neighbour !== undefined && !path.includes(neighbour));
  };
  const imports = file.children.filter(({ role, text }) => role === "declaration" || /\brequire\b/.test(text));
  const imported = imports.filter((statement) => isFromHelper(codeOf(statement))).flatMap(wordsOf);
  const declared = functionsIn(file.syntax, file.node).map(({ name }) => name);
  return new Set([...declared, ...imported.filter((word) => !KEYWORD.test(word))]);
}

/** `helpers` is asked only if the test itself shows no assertion. */
export function mayAssert(test: Statement, helpers: () => ReadonlySet<string>): boolean {
  const statements = test.flatten();
  const head = wordsOf(test).filter((word) => word !== testNameOf(test) && !FRAMEWORK_WORD.test(word));
  const words = [...head, ...statements.slice(1).flatMap(wordsOf)];
  return (
    words.some((word) => ASSERTING_WORD.test(word)) ||
    Boolean(test.syntax.tests.asserts?.test(statements.map(codeOf).join("\n"))) ||
    words.some((word) => helpers().has(word))
  );
}
