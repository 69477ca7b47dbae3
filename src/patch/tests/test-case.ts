// What one statement of a test file is: a test, a group of tests such as a `describe` block, a skip, an assertion.
import { declaredName } from "../../syntax/outline.js";
import type { Token } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";

/** The patterns need only a statement's start, and a table of cases can be long. */
const MAX_CODE_LENGTH = 4000;
const WORD = /^[\p{L}_$#][\p{L}\p{N}_$]*[?!]?$/u;
const SKIP_WORD = /skip|ignore|disable|xfail|pending|^(?:[xf](?:it|test|describe|context|specify)|only|focus)$/i;
/** The spelling that most frameworks share, such as `t.skip(…)` and `skip_unless …`. */
const CONDITIONAL_SKIP = /^(?:(?:test|it|t|ctx|context|this|self)\.)?skip(?:\.?(?:_?if|_?unless|when))?[( ]/i;

/** Tokens as they were written, without what lay between them. */
export function spell(tokens: readonly Token[]): string {
  return tokens
    .map(({ node, start, end }, index) => {
      const isApart = index > 0 && start > (tokens[index - 1] as Token).end;
      return (isApart ? " " : "") + node.source.text.slice(start, end);
    })
    .join("");
}

function perStatement<Answer>(find: (statement: Statement) => Answer): (statement: Statement) => Answer {
  return memoize(find, new WeakMap());
}

export const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`/g;
const STRING_OR_BLANK = new RegExp(`${STRING.source}|(?<=\\() | (?=[.(])`, "g");

/** A statement's own code on one line. Outside strings, no blank stands before a dot or a parenthesis, or after an opening one. */
export const codeOf = perStatement(({ tokens }) =>
  spell(tokens)
    .slice(0, MAX_CODE_LENGTH)
    .replaceAll("\n", " ")
    .replace(STRING_OR_BLANK, (found) => found.trim()),
);

export const withoutStrings = (code: string): string => code.replace(STRING, '""');

/** A slash that opens an argument cannot be a division. */
const STRING_OR_PATTERN = new RegExp(String.raw`${STRING.source}|(?<=[(,] ?)/(?:\\.|[^/\\])+/`, "g");

/** A single quoted word may be a key, and braces may hold code. */
const isSentence = (literal: string): boolean => literal.includes(" ") && !literal.includes("{");

/** Takes out titles and messages, which speak of a name without using it. */
export const withoutSentences = (code: string): string =>
  code.replace(/.+/g, (line) => line.replace(STRING_OR_PATTERN, (text) => (isSentence(text) ? '""' : text)));

export function wordsOf({ tokens }: Statement): string[] {
  return tokens.map(({ text }) => text).filter((text) => WORD.test(text));
}

/** Undefined if the statement is no test. */
export const testTitleOf = perStatement((statement) => {
  const match = statement.syntax.tests.declares.exec(codeOf(statement));
  return match ? (match.groups?.name ?? declaredName(statement.node)) : undefined;
});

/** The name of a test or group; undefined for other statements. */
export const titleOf = perStatement((statement) => {
  const name = testTitleOf(statement);
  if (name !== undefined || statement.children.length === 0) return name;
  return declaredName(statement.node) ?? /^[\w.]+[( ](["'`])(.*?)\1/.exec(codeOf(statement))?.[2];
});

/** Renaming a test changes nothing else. */
export function withoutTitle(statement: Statement): string {
  const title = titleOf(statement);
  return codeOf(statement).replace(/(["'`])((?:\\.|(?!\1)[^\\])*)\1|\w+/g, (found, _, quoted) =>
    (quoted ?? found) === title ? "" : found,
  );
}

export function skips(statement: Statement): boolean {
  return statement.syntax.tests.skips.test(codeOf(statement));
}

export function focuses(statement: Statement): boolean {
  return Boolean(statement.syntax.tests.focuses?.test(codeOf(statement)));
}

/** How many words in the head of a test decide whether it runs, with or without a condition. */
export function countSkipWords(head: Statement): number {
  return wordsOf(head).filter((word) => word !== titleOf(head) && SKIP_WORD.test(word)).length;
}

const isTestOrGroup = (statement: Statement): boolean =>
  titleOf(statement) !== undefined && !/^(?:#|if\b|unless\b|when\b|case\b)/.test(statement.text);

/** For a statement such as `t.Skip()` under no condition, the test, group or file that it skips. */
export function skippedBy(statement: Statement): Statement | undefined {
  const { parent } = statement;
  const isCall = statement.children.length === 0 && skips(statement) && testTitleOf(statement) === undefined;
  return isCall && parent && (!parent.parent || isTestOrGroup(parent)) ? parent : undefined;
}

/** A call that skips, or a condition around nothing else. */
export function onlySkips(statement: Statement): boolean {
  if (statement.children.length > 0) return statement.children.every(onlySkips);
  return skips(statement) || skipsOnCondition(statement);
}

export function skipsOnCondition(statement: Statement): boolean {
  const code = codeOf(statement);
  return CONDITIONAL_SKIP.test(code) || Boolean(statement.syntax.tests.switches?.skipsOnCondition?.test(code));
}

/** Whether a statement is, or lies in, a test or group that is skipped without a condition. */
export const isSkipped: (statement: Statement) => boolean = perStatement((statement) => {
  // Looking for the words first spares reading every statement of the file closely.
  const skipsIt = (child: Statement): boolean => /skip|pending/i.test(child.text) && skippedBy(child) === statement;
  const { parent } = statement;
  return statement.children.some(skipsIt) || (parent !== null && (skips(statement) || isSkipped(parent)));
});

/** Whether a statement asserts a type, or is, holds only, or lies in a test that asserts nothing else. */
export function onlyChecksTypes(statement: Statement): boolean {
  const { assertsType } = statement.syntax.tests;
  if (!assertsType) return false;
  let scope: Statement | null = statement;
  while (scope && titleOf(scope) === undefined) scope = scope.parent;
  const isOnType = (inner: Statement): boolean => assertsType.test(codeOf(inner));
  return isOnType(statement) || (scope?.parent != null && assertsOnlyTypes(scope));
}

const assertsOnlyTypes = perStatement((scope) => {
  const assertions = scope
    .flatten()
    .filter((inner) => titleOf(inner) === undefined && /assert|expect|should/i.test(codeOf(inner)));
  return assertions.length > 0 && assertions.every((inner) => scope.syntax.tests.assertsType?.test(codeOf(inner)));
});
