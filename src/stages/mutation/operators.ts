// The small mistakes that can be made in a statement. A language's own part is in its `mutation` rules.
import type { Site } from "../../instrument/site.js";
import type { MutationOperator } from "../../model/result.js";
import type { Node } from "../../syntax/node.js";
import type { MutationRules } from "../../syntax/rules.js";
import type { Statement } from "../../syntax/statement.js";
import { mentions } from "../../util/text.js";
import { isIncidental, isThrow } from "./left-alone.js";

export interface Replacement {
  operator: MutationOperator;
  /** Offsets of what it replaces. */
  start: number;
  end: number;
  /** As a reader is shown it. Empty for a removal. */
  replacement: string;
  /** As it is written into the file, which may have to differ in order to compile. */
  code: string;
  /** It only bears on a message, or on a call that is left alone. */
  isIncidental?: boolean;
  /** Nearly any test catches it, so it is tried only in a statement that has no finer mutant. */
  isCoarse?: true;
  /** The same mistake as a switch. */
  site: Site;
  /** Of a boundary: the code on either side. */
  operands?: [left: string, right: string];
  /** It may keep a loop from ending, which takes long to find out. */
  isInLoopCondition?: boolean;
}

/** The innermost function around a statement. */
export interface Holder {
  start: number;
  /** Its text up to the body. */
  header: string;
  body: Node;
  isNamed: boolean;
}

const table = (pairs: string): ReadonlyMap<string, string> =>
  new Map(pairs.split(",").map((pair) => pair.trim().split(" ") as [string, string]));

const BOUNDARY = table("< <=, <= <, > >=, >= >");
const NEGATION = table("== !=, != ==, === !==, !== ===, ~= ==, < >=, <= >, > <=, >= <");
const CONNECTOR = table("&& ||, || &&, and or, or and");
const ARITHMETIC = table("+ -, - +, * /, / *, // *, % *");
const FALLBACK = /^(?:\?\?|\?:)$/;

const LENGTH_AGAINST_ZERO = /(?:\.(?:length|size|count|len)(?:\(\))?|\b(?:len|count|strlen)\(.*\)|#\w+) *[<>]=? *0$/i;
/** With the suffix that gives it a type. */
const NUMBER = /^-?(?<digits>\d[\d_]*(?:\.\d+)?)(?<suffix>[a-df-wzA-DF-WZ]\w*)?$/;

export function findReplacements(statement: Statement, holder: Holder): Replacement[] {
  const { mutation: rules } = statement.syntax;
  const found = ownNodes(statement).flatMap((node) => {
    const own = [...inChoice(node, rules), ...inOperation(node, rules, statement), ...inMinOrMax(node, rules)];
    return own.length > 0 && isIncidental(node, statement) ? own.map((each) => ({ ...each, isIncidental: true })) : own;
  });
  const returned = returnedValue(statement, holder);
  const isAfterLine = rules.parenthesisContinuesLine && statement.syntax.blocks.has(statement.node.parent?.type ?? "");
  return [...found, ...(returned ? otherValue(statement, returned, holder) : removalOf(statement, holder))].map(
    (each) =>
      isAfterLine && each.start === statement.start && each.code.startsWith("(") && !statement.text.startsWith("(")
        ? { ...each, code: `;${each.code}` }
        : each,
  );
}

/** A statement's nodes, without those of the statements nested in it. */
function ownNodes({ node, children }: Statement): Node[] {
  const nested = new Set(children.map((child) => child.node));
  const visit = (outer: Node): Node[] => (nested.has(outer) ? [] : [outer, ...outer.operands.flatMap(visit)]);
  return visit(node);
}

const isParenthesized = (node: Node): boolean => node.is("parenthesized") && node.operands.length === 1;

const bare = (node: Node): Node => (isParenthesized(node) ? bare(node.operands[0] as Node) : node);

const around = (node: Node): Node | undefined => node.parent?.closest((outer) => !isParenthesized(outer));

function conditionOf(node: Node, rules: MutationRules): Node | undefined {
  const found = rules.conditionOf ? rules.conditionOf(node) : node.field("condition");
  return found && bare(found);
}

function operatorsOf(node: Node | undefined, rules: MutationRules): Node[] {
  if (!node || !rules.operations.has(node.type)) return [];
  return node.children.slice(1, -1).filter((child) => !child.isNamed || child.is("operator"));
}

const connectorOf = (node: Node | undefined, rules: MutationRules): string | undefined =>
  operatorsOf(node, rules).find(({ text }) => CONNECTOR.has(text))?.text;

const isAnd = (connector: string): boolean => connector === "&&" || connector === "and";

function canForce({ text }: Node, { binds }: MutationRules): boolean {
  return !binds?.test(text) && !/^(?:true|false|\d+)$/i.test(text);
}

function forced(node: Node, value: boolean, operator: MutationOperator, rules: MutationRules): Replacement {
  const replacement = (rules.truth ?? ["true", "false"])[value ? 0 : 1];
  return {
    operator,
    start: node.start,
    end: node.end,
    replacement,
    site: { kind: "truth", start: node.start, end: node.end, forced: value, isCondition: operator === "condition" },
    code: rules.keeping?.truth(`${replacement} ${value ? "||" : "&&"} (${node.text})`) ?? replacement,
  };
}

/** In `a && b`, forcing each operand to true says more than forcing the whole, so only false is left to try. */
function inChoice(node: Node, rules: MutationRules): Replacement[] {
  const condition = rules.choices.has(node.type) ? conditionOf(node, rules) : undefined;
  if (!condition || !canForce(condition, rules)) return [];
  const connector = rules.ignoresPrecedence ? undefined : connectorOf(condition, rules);
  return (connector ? [!isAnd(connector)] : [true, false]).map((value) => forced(condition, value, "condition", rules));
}

function inOperation(node: Node, rules: MutationRules, statement: Statement): Replacement[] {
  const isAround =
    (types: ReadonlySet<string>) =>
    (outer: Node): boolean => {
      const condition = types.has(outer.type) ? conditionOf(outer, rules) : undefined;
      return condition !== undefined && condition.start <= node.start && node.end <= condition.end;
    };
  const loop = node.closest(isAround(rules.loops));
  const choice = node.closest(isAround(rules.choices));
  return operatorsOf(node, rules).flatMap((operator): Replacement[] => {
    const { text, previous, next } = operator;
    if (!previous || !next) return [];
    const swapped = (name: MutationOperator, swaps: ReadonlyMap<string, string>): Replacement[] => {
      const whole =
        (rules.ignoresPrecedence && node.closest(({ parent }) => !rules.operations.has(parent?.type ?? ""))) || node;
      const { text: source } = node.source;
      const replacement =
        source.slice(whole.start, operator.start) + swaps.get(text) + source.slice(operator.end, whole.end);
      const span = { start: whole.start, end: whole.end };
      const site: Site =
        name === "connector"
          ? { ...span, kind: "expression", code: replacement }
          : {
              ...span,
              kind: "operator",
              operator: { start: operator.start, end: operator.end },
              to: swaps.get(text) ?? text,
              code: replacement,
            };
      return [
        {
          operator: name,
          ...span,
          replacement,
          code: replacement,
          site,
          operands: [previous.text, next.text],
          isInLoopCondition: loop !== undefined,
        },
      ];
    };

    if (ARITHMETIC.has(text)) return isIdleArithmetic(previous, text, next) ? [] : swapped("arithmetic", ARITHMETIC);
    if (FALLBACK.test(text)) {
      const span = { start: node.start, end: node.end };
      return [
        {
          operator: "operand",
          ...span,
          replacement: previous.text,
          code: previous.text,
          site: { ...span, kind: "expression", code: previous.text },
        },
      ];
    }
    if (CONNECTOR.has(text)) {
      if (rules.ignoresPrecedence || !canForce(node, rules)) return swapped("connector", CONNECTOR);
      const operands = [previous, next]
        .map(bare)
        .filter((operand) => connectorOf(operand, rules) !== text && canForce(operand, rules));
      return operands.map((operand) => ({
        ...forced(operand, isAnd(text), "operand", rules),
        isInLoopCondition: loop !== undefined,
      }));
    }
    if (!NEGATION.has(text)) return [];
    const isEquivalent =
      LENGTH_AGAINST_ZERO.test(node.text) || (choice && picksAnOperand(choice, [previous, next], statement));
    if (BOUNDARY.has(text) && !isEquivalent) return swapped("boundary", BOUNDARY);
    const outer = choice ? conditionOf(choice, rules) : connectorOf(around(node), rules) && around(node);
    if (outer && canForce(outer, rules) && !rules.ignoresPrecedence) return [];
    // Any one test catches a negation, so a comparison that stands alone is forced both ways instead.
    if (loop || outer || rules.ignoresPrecedence || !canForce(node, rules)) return swapped("negation", NEGATION);
    return [true, false].map((value) => forced(node, value, "condition", rules));
  });
}

function inMinOrMax({ start, end, text, operands }: Node, { minMax }: MutationRules): Replacement[] {
  const args = operands.at(-1);
  const callee = args?.is("arguments") ? text.slice(0, args.start - start) : "";
  if (!minMax?.test(callee)) return [];
  const code = callee.slice(0, -2) + (callee.endsWith("in") ? "ax" : "in") + text.slice(callee.length);
  return [
    {
      operator: "arithmetic",
      isCoarse: true,
      start,
      end,
      replacement: code,
      code,
      site: { kind: "expression", start, end, code },
    },
  ];
}

/** Whether an operation only joins strings, spells a constant such as `24 * 60`, or adds 0 or multiplies by 1. */
function isIdleArithmetic(left: Node, operator: string, right: Node): boolean {
  const isText = (node: Node): boolean => node.is("verbatim") || (node.is("sum") && node.operands.some(isText));
  const neutral = operator === "+" || operator === "-" ? "0" : "1";
  return isText(left) || isText(right) || right.text === neutral || /^[\d_.\s*+()]+$/.test(left.text + right.text);
}

/** A minimum, a maximum or a clamp gives one operand or the other, which are the same at the boundary. */
function picksAnOperand(choice: Node, operands: readonly Node[], { children, node }: Statement): boolean {
  const branches = children.length === 1 ? [children[0], node.next] : children.length > 0 ? children : choice.operands;
  const sides = (text = ""): string[] => text.replace(/^(?:else\b)?[\s{:]*(?:return )?|[;}\s]+$/g, "").split(" = ");
  const values = branches.flatMap((branch) => sides(branch?.text));
  const isOneStep = children.length < 2 || /^else\b/.test(children[1]?.text ?? "");
  return isOneStep && operands.every(({ text }) => values.includes(text));
}

/** The node that a statement stands for, without the wrapper that ends it. */
const coreOf = ({ node }: Statement): Node => (node.is("expressionStatement") ? (node.operands[0] ?? node) : node);

function removalOf(statement: Statement, holder: Holder): Replacement[] {
  const { mutation: rules } = statement.syntax;
  const { start, end, text, children, node } = statement;
  const core = coreOf(statement);
  if (children.length > 0 || !(rules.effects.has(core.type) || isThrow(statement))) return [];
  const assigned = /^(\$?\w+)(?:[\w$, ]*|: .*?)=[^=]/.exec(text)?.[1];
  const declares =
    rules.assignmentsDeclare && assigned && !mentions(node.source.text.slice(holder.start, start), assigned);
  // Without its semicolon it is the value of its block.
  const isValue = rules.hasBlockValues && !text.endsWith(";");
  if (declares || isValue || rules.callsConstructor?.test(text)) return [];
  return [
    {
      operator: isThrow(statement) ? "throw" : "statement",
      start,
      end,
      replacement: "",
      site: { kind: "skip", start, end },
      code: rules.keeping?.statement(text) ?? rules.noop,
    },
  ];
}

function returnedValue(statement: Statement, { body, isNamed }: Holder): { start: number; end: number } | undefined {
  const { syntax, node, text, start, end, children } = statement;
  if (children.length > 0 || isThrow(statement)) return undefined;
  const trimmed = (from: number, to: number) => {
    const [, lead = "", value = ""] = /^((?:return\b|=>?)?\s*)(.*?);?$/s.exec(node.source.text.slice(from, to)) ?? [];
    return { start: from + lead.length, end: from + lead.length + value.length };
  };
  if (/^return\b/.test(text)) return coreOf(statement).is("return") ? trimmed(start, end) : undefined;
  const isOnlyExpression = isNamed && start < body.start && !/^(?:\{|do\b|async\b)/.test(body.text);
  if (isOnlyExpression) return trimmed(body.start, body.end);
  const isLast = syntax.mutation.returnsLast && isNamed && body.operands.at(-1) === node && !text.endsWith(";");
  return isLast ? { start, end } : undefined;
}

function otherValue(
  statement: Statement,
  { start, end }: { start: number; end: number },
  holder: Holder,
): Replacement[] {
  const { mutation: rules } = statement.syntax;
  const value = statement.node.source.text.slice(start, end);
  // Callers often cannot tell one empty value from another, and no test should have to pin the wording of a sentence.
  const isNothing = value === "" || rules.emptyValues.test(value);
  if (isNothing || /^f?["'`].* .*["'`]$/s.test(value)) return [];
  const literal = otherLiteral(value);
  const replacement = literal ?? (holder.isNamed ? rules.valueFor(holder.header) : undefined);
  if (!replacement || replacement === value) return [];
  const code = rules.keeping?.value(replacement, value) ?? replacement;
  return [
    {
      operator: "return",
      isCoarse: true,
      start,
      end,
      replacement,
      code,
      site: { kind: "value", start, end, value: replacement },
    },
  ];
}

/** The opposite of a boolean, 1 for 0, and 0 for any other number. */
function otherLiteral(value: string): string | undefined {
  const truth: readonly string[] = /^[TF]/.test(value) ? ["True", "False"] : ["true", "false"];
  if (truth.includes(value)) return truth[1 - truth.indexOf(value)];
  const { digits, suffix = "" } = NUMBER.exec(value)?.groups ?? {};
  return digits && `${/[1-9]/.test(digits) ? 0 : 1}${digits.includes(".") ? ".0" : ""}${suffix}`;
}
