// What one statement of a test file is: a test, a skip, something that can fail.
import { declaredName } from "../syntax/names.js";
import { functionsIn } from "../syntax/outline.js";
import type { Token } from "../syntax/rules.js";
import type { Statement } from "../syntax/statement.js";

/** The patterns need only a statement's start, and a table of cases can be long. */
const MAX_CODE_LENGTH = 4000;
const ASSERTS =
  /assert|expect|should|must|verif|check|ensure|require|refute|fail|fatal|panic|throw|raise|reject|warns|match|snap|golden|approv|compare|equal|valid|confirm|mock|wont|helper|util|test|spec\b|^(?:t|ok|is|eq|same|done|error)$/i;
const HELPER_MODULE = /helper|util|support|fixture|common|shared|harness|conftest|\btests?\b|testing|spec\b|["']\.\//i;
const MUTES =
  /skip|ignore|disable|xfail|pending|assume|^(?:x(?:it|test|describe|context|specify)|f(?:it|describe|context)|only|focus)$/i;
const WORD = /^[\p{L}_$][\p{L}\p{N}_$]*[?!]?$/u;

/** Tokens as they were written, without what lay between them. */
export function spell(tokens: readonly Token[]): string {
  return tokens
    .map(({ node, start, end }, index) => {
      const isApart = index > 0 && start > (tokens[index - 1] as Token).end;
      return (isApart ? " " : "") + node.source.text.slice(start, end);
    })
    .join("");
}

const codes = new WeakMap<Statement, string>();

/** A statement's own code on one line, with no blank before a dot or a bracket, or after an opening one. */
function codeOf(statement: Statement): string {
  const code =
    codes.get(statement) ??
    spell(statement.tokens)
      .slice(0, MAX_CODE_LENGTH)
      .replaceAll("\n", " ")
      .replace(/(?<=\() | (?=[.(])/g, "");
  codes.set(statement, code);
  return code;
}

const wordsOf = ({ tokens }: Statement): string[] => tokens.map(({ text }) => text).filter((text) => WORD.test(text));

/** Undefined if the statement is no test. */
export function testNameOf(statement: Statement): string | undefined {
  const match = statement.syntax.tests.declares.exec(codeOf(statement));
  return match ? (match.groups?.name ?? declaredName(statement.node)) : undefined;
}

/** The name of a test or suite. */
export function titleOf(statement: Statement): string | undefined {
  return testNameOf(statement) ?? declaredName(statement.node) ?? /["'`](.*?)["'`]/.exec(codeOf(statement))?.[1];
}

/** The statement without its title, which is all that renaming a test changes. */
export function withoutTitle(statement: Statement): string {
  return codeOf(statement).replace(titleOf(statement) ?? "", "");
}

export const skips = (statement: Statement): boolean => statement.syntax.tests.skips.test(codeOf(statement));

export const focuses = (statement: Statement): boolean =>
  Boolean(statement.syntax.tests.focuses?.test(codeOf(statement)));

/** How many words in the statement decide whether a test runs, with or without a condition. */
export function mutings(statement: Statement): number {
  const title = titleOf(statement);
  return wordsOf(statement).filter((word) => word !== title && MUTES.test(word)).length;
}

/** A statement such as `t.Skip()`, which skips the test that it stands in. */
export function isSkipCall(statement: Statement): boolean {
  return statement.children.length === 0 && skips(statement) && testNameOf(statement) === undefined;
}

/** The names in a test file that may stand for code that asserts: its functions, and what it takes from helpers. */
export function helpersIn(file: Statement): ReadonlySet<string> {
  const imports = file.children.filter(({ role, text }) => role === "declaration" || /\brequire\b/.test(text));
  return new Set([
    ...functionsIn(file.syntax, file.node).map(({ name }) => name),
    ...imports
      .filter((statement) => HELPER_MODULE.test(codeOf(statement)))
      .flatMap(wordsOf)
      .filter(isName),
  ]);
}

const isName = (word: string): boolean => !/^(?:const|let|var|local|from|import|as|use|default)$/.test(word);

/** False only if nothing in the test could assert, by itself or through a helper. */
export function mayAssert(test: Statement, helpers: ReadonlySet<string>): boolean {
  const { asserts } = test.syntax.tests;
  const name = testNameOf(test);
  const [, ...body] = test.flatten();
  // The head names the framework, as in `@Test` or `test(`, and may hold the whole body of a one-line test.
  const head = wordsOf(test).filter((word) => word !== name && !/^(?:[xf]?test|testing|throws|t$)|test$/i.test(word));
  const words = [...head, ...body.flatMap(wordsOf)];
  const code = [test, ...body].map(codeOf).join("\n");
  return words.some((word) => ASSERTS.test(word) || helpers.has(word)) || Boolean(asserts?.test(code));
}
