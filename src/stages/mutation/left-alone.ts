// Code that nobody should be asked to test: logging, pauses, the words of messages, and what depends on the machine.
// A call counts by its whole name, so `logger.info()` is left alone and `account.logIn()` is not.
import { anyOf, type Family } from "../../languages/language.js";
import type { Node } from "../../syntax/node.js";
import { attributesOf, declaredName, isInFunction } from "../../syntax/outline.js";
import type { MutationRules, Syntax } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";
import { memoize } from "../../util/collections.js";
import { mentions } from "../../util/text.js";

const MEMBER = String.raw`(?:\??\.|->|::?)`;
const RECEIVER = String.raw`^(?:[\w$@]+(?:\(\))?${MEMBER})*[$@_]*`;
/** Loggers and metrics go by the same names in every language. */
const REPORTING = new RegExp(
  `${RECEIVER}(?:(?:[gks]?log|logger|logging|logrus|getLogger\\([^()]*\\))${MEMBER}(?:log|trace|debug|verbose|fine|info|notice|warn|error|exception|severe|critical|print|[deivw]\\b)|(?:metrics|statsd|telemetry|tracer)${MEMBER}\\w)`,
  "i",
);

// These forms are common to many languages. Each language adds its own in its `MutationRules`.
const ERROR_MAKER = /^(?:new )?[\w.:\\]*(?:Error|Exception)\(/;
const EQUALITY_METHOD = /^(?:[eE]quals?|isEqual(?:To)?|(?:operator ?)?==)$/;
const IDENTITY = /^(?:(?:this|self) ===? &?\$?\w+|\w+ ===? (?:\$?this|self))[):\s{]/;
const callPrefixesOf = memoize(
  ({ callPrefix }: MutationRules) =>
    new RegExp(`^(?:${anyOf(/await |_ = /, ...(callPrefix ? [callPrefix] : [])).source})*`),
);

export const isThrow = ({ text, syntax }: Statement): boolean => syntax.mutation.throws.test(text);

const makesError = (call: string, { mutation }: Syntax): boolean =>
  [ERROR_MAKER, mutation.makesError].some((pattern) => pattern?.test(call));

function isCallLeftAlone(code: string, { mutation }: Syntax): boolean {
  const call = code.slice(0, 200).replace(callPrefixesOf(mutation), "");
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
    return call !== undefined && (makesError(call, statement.syntax) || isCallLeftAlone(call, statement.syntax));
  };
  const holder = node.parent?.closest(
    (outer) => outer.start < statement.start || outer.is("verbatim") || isArguments(outer),
  );
  return holder !== undefined && holder.start >= statement.start;
}

/** `if (this == other) return true` only saves time. */
export function isIdentityShortcut({ text, syntax: { mutation } }: Statement, functionName: string | null): boolean {
  const method = functionName?.split(/[.:]/).at(-1) ?? "";
  if (!EQUALITY_METHOD.test(method) && method !== mutation.equalityMethod) return false;
  const condition = /^if\W+(.*)/s.exec(text)?.[1] ?? "";
  return [IDENTITY, mutation.comparesIdentity].some((pattern) => pattern?.test(condition));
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
