// Code that nobody should be asked to test: logging, pauses, the words of messages, and what depends on the machine.
// A call counts by its whole name, so `logger.info()` is left alone and `account.logIn()` is not.
import type { Family } from "../../languages/language.js";
import type { Node } from "../../syntax/node.js";
import { attributesOf, declaredName, isInFunction } from "../../syntax/outline.js";
import type { Syntax } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";
import { mentions } from "../../util/text.js";

const MEMBER = String.raw`(?:\??\.|->|::?)`;
const RECEIVER = String.raw`^(?:[\w$@]+(?:\(\))?${MEMBER})*[$@_]*`;
/** Loggers and metrics go by the same names in every language. */
const REPORTING = new RegExp(
  `${RECEIVER}(?:(?:[gks]?log|logger|logging|logrus|getLogger\\([^()]*\\))${MEMBER}(?:log|trace|debug|verbose|fine|info|notice|warn|error|exception|severe|critical|print|[deivw]\\b)|(?:metrics|statsd|telemetry|tracer)${MEMBER}\\w)`,
  "i",
);
const LEADING_WORDS = /^(?:(?:await|void|defer|try|go)[!?]? |_ = )*/;

const ERROR_MAKER = /^(?:new )?[\w.:\\]*(?:Error|Exception|Errorf|errors\.New)\(/;

const EQUALITY_METHOD = /(?:^|[.:])(?:[eE]quals?|isEqual(?:To)?|__eq__|eql\?|(?:operator ?)?==)$/;
const IDENTITY =
  /^if\W+(?:(?:\$?this|self) (?:===?|is|eq) &?\$?\w+|&?\$?\w+ (?:===?|is|eq) (?:\$?this|self)|(?:ReferenceEquals|identical)\(this, \w+\))[):\s{]/;

export const isThrow = ({ text, syntax }: Statement): boolean => syntax.mutation.throws.test(text);

function isCallLeftAlone(code: string, { mutation }: Syntax): boolean {
  const call = code.slice(0, 200).replace(LEADING_WORDS, "");
  return REPORTING.test(call) || (mutation.callsLeftAlone?.test(call) ?? false);
}

/** A branch or loop is left alone if all that it holds is. */
export function isLeftAlone(statement: Statement): boolean {
  const { text, children, syntax } = statement;
  return isCallLeftAlone(text, syntax) || (children.length > 0 && children.every(isLeftAlone));
}

/** Whether an expression only goes into a text, or into a call that is left alone. */
export function isIncidental(node: Node, statement: Statement): boolean {
  const isArguments = (outer: Node): boolean => {
    const call = outer.is("arguments") ? outer.parent?.text : undefined;
    return call !== undefined && (ERROR_MAKER.test(call) || isCallLeftAlone(call, statement.syntax));
  };
  const holder = node.parent?.closest(
    (outer) => outer.start < statement.start || outer.is("verbatim") || isArguments(outer),
  );
  return holder !== undefined && holder.start >= statement.start;
}

/** `if (this == other) return true` only saves time. */
export function isIdentityShortcut({ text }: Statement, functionName: string | null): boolean {
  return EQUALITY_METHOD.test(functionName ?? "") && IDENTITY.test(text);
}

/** Gives a test for code that asks about the platform or the runtime. One machine can take only one side of that. */
export function createProbeTest(program: Statement, { probesPlatform }: Family): (code: string) => boolean {
  if (!probesPlatform) return () => false;
  const isProbe = (each: Statement): boolean =>
    each.children.length === 0 && !isInFunction(each.syntax, each.node) && probesPlatform.test(each.text);
  const names = program.children.filter(isProbe).flatMap(({ node }) => declaredName(node) ?? []);
  return (code) => probesPlatform.test(code) || names.some((name) => mentions(code, name));
}

/** Whether a build may leave a statement out, as under `#ifdef` or `#[cfg(windows)]`. */
export function isConditionallyCompiled({ node, syntax }: Statement): boolean {
  const isConditional = (outer: Node): boolean =>
    outer.is("buildCondition") || attributesOf(outer).some(({ text }) => syntax.mutation.buildAttribute?.test(text));
  return node.closest(isConditional) !== undefined;
}
