// What one statement of a test file is: a test, a suite, a skip.
import { declaredName } from "../../syntax/names.js";
import type { Token } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";

/** The patterns need only a statement's start, and a table of cases can be long. */
const MAX_CODE_LENGTH = 4000;
const WORD = /^[\p{L}_$#][\p{L}\p{N}_$]*[?!]?$/u;
const MUTING_WORD = /skip|ignore|disable|xfail|pending|^(?:[xf](?:it|test|describe|context|specify)|only|focus)$/i;
const CONDITIONAL_SKIP =
  /^(?:try |(?:test|it|pytest|t|ctx|this|Assum\w+|Assert)\.)?(?:(?:XCT|importor)?skip(?:\.?(?:_?if|_?unless|when))?|assume(?:True|False|That|NotNull))[( ]/i;

/** Tokens as they were written, without what lay between them. */
export function spell(tokens: readonly Token[]): string {
  return tokens
    .map(({ node, start, end }, index) => {
      const isApart = index > 0 && start > (tokens[index - 1] as Token).end;
      return (isApart ? " " : "") + node.source.text.slice(start, end);
    })
    .join("");
}

function remembered<Answer>(find: (statement: Statement) => Answer): (statement: Statement) => Answer {
  const answers = new WeakMap<Statement, Answer>();
  return (statement) => {
    if (!answers.has(statement)) answers.set(statement, find(statement));
    return answers.get(statement) as Answer;
  };
}

/** A statement's own code on one line, with no blank before a dot or a parenthesis, or after an opening one. */
export const codeOf = remembered(({ tokens }) =>
  spell(tokens)
    .slice(0, MAX_CODE_LENGTH)
    .replaceAll("\n", " ")
    .replace(/(?<=\() | (?=[.(])/g, ""),
);

export function wordsOf({ tokens }: Statement): string[] {
  return tokens.map(({ text }) => text).filter((text) => WORD.test(text));
}

/** Undefined if the statement is no test. */
export const testNameOf = remembered((statement) => {
  const match = statement.syntax.tests.declares.exec(codeOf(statement));
  return match ? (match.groups?.name ?? declaredName(statement.node)) : undefined;
});

/** The name of a test or suite; undefined for other statements. */
export const titleOf = remembered((statement) => {
  const name = testNameOf(statement);
  if (name !== undefined || statement.children.length === 0) return name;
  return declaredName(statement.node) ?? /^[\w.]+[( ](["'`])(.*?)\1/.exec(codeOf(statement))?.[2];
});

/** Renaming a test changes nothing else. */
export function withoutTitle(statement: Statement): string {
  const title = titleOf(statement);
  return codeOf(statement).replace(/(["'`])((?:\\.|(?!\1).)*)\1|\w+/g, (found, _, quoted) =>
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
export function mutings(head: Statement): number {
  return wordsOf(head).filter((word) => word !== titleOf(head) && MUTING_WORD.test(word)).length;
}

const isTestOrSuite = (statement: Statement): boolean =>
  titleOf(statement) !== undefined && !/^(?:#|if\b|unless\b|when\b|case\b)/.test(statement.text);

/** For a statement such as `t.Skip()` under no condition, the test, suite or file that it skips. */
export function skippedBy(statement: Statement): Statement | undefined {
  const { parent } = statement;
  const isCall = statement.children.length === 0 && skips(statement) && testNameOf(statement) === undefined;
  return isCall && parent && (!parent.parent || isTestOrSuite(parent)) ? parent : undefined;
}

/** A call that skips, or a condition around nothing else. */
export function onlySkips(statement: Statement): boolean {
  if (statement.children.length > 0) return statement.children.every(onlySkips);
  return skips(statement) || CONDITIONAL_SKIP.test(codeOf(statement));
}

/** Whether a statement is, or lies in, a test or suite that is skipped without a condition. */
export const isSkipped: (statement: Statement) => boolean = remembered((statement) => {
  // The words spare reading every statement of the file.
  const skipsIt = (child: Statement): boolean => /skip|pending/i.test(child.text) && skippedBy(child) === statement;
  const { parent } = statement;
  return statement.children.some(skipsIt) || (parent !== null && (skips(statement) || isSkipped(parent)));
});
