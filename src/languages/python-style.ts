// The forms of Python that Ruff's and pyupgrade's fixes turn into each other.
import type { Node } from "../syntax/node.js";
import { type Part, type StyleRules, spelled } from "../syntax/rules.js";
import { formattedString, type Piece } from "../syntax/styles.js";
import { compareText } from "../util/text.js";
import { canonicalText, prefixOf } from "./python-strings.js";

/** Since Python 3.3, these are one class. */
const OS_ERROR = /^(?:(?:IO|Environment|OS)Error|(?:socket|select|os|mmap)\.error)$/;
const EMPTY_LITERALS: Readonly<Record<string, string>> = { "dict()": "{}", "list()": "[]", "tuple()": "()" };

const unwrap = (node: Node | undefined): Node | undefined =>
  node?.type === "parenthesized_expression" ? unwrap(node.operands[0]) : node;

/** How a value is turned into text, set apart from the text around it. `!s` is what happens anyway. */
const conversionOf = (written: string): string => `\0${written.replace(/^!s$/, "")}\0`;

/** The content of adjacent literals. Undefined for bytes. */
function piecesOfLiteral(node: Node | undefined): Piece[] | undefined {
  const strings = node?.type === "concatenated_string" ? node.operands : node?.type === "string" ? [node] : [];
  if (strings.length === 0 || strings.some((string) => /[^fur]/.test(prefixOf(string)))) return undefined;
  return strings.flatMap((string) =>
    string.operands.flatMap((child): Piece[] => {
      const value = child.field("expression");
      // `f"{a = }"` prints its own code.
      if (child.child("=")) return [conversionOf(child.text)];
      if (value) return [value, conversionOf(child.text.slice(value.end - child.start, -1).trimStart())];
      if (child.type !== "string_content") return [];
      const text = canonicalText(child.text, prefixOf(string).includes("r"));
      return [prefixOf(string).includes("f") ? text.replace(/([{}])\1/g, "$1") : text];
    }),
  );
}

function templateOf(node: Node | undefined): string | undefined {
  const pieces = piecesOfLiteral(unwrap(node));
  return pieces?.every((piece) => typeof piece === "string") ? pieces.join("") : undefined;
}

/** @param fill Gives what stands for a placeholder, or undefined if an f-string could not say the same. */
function fillTemplate(
  template: string,
  placeholder: RegExp,
  fill: (found: string) => Piece[] | undefined,
): Piece[] | undefined {
  const pieces = template.split(placeholder).map((text, index) => (index % 2 ? fill(text) : [text]));
  return pieces.includes(undefined) ? undefined : pieces.flatMap((piece) => piece ?? []);
}

/** `%d` is left out, since it cuts a float short and no f-string does. */
function piecesOfPercent(node: Node): Piece[] | undefined {
  const [template, right] = [templateOf(node.field("left")), unwrap(node.field("right"))];
  if (node.field("operator")?.type !== "%" || template === undefined || !right) return undefined;
  const values = right.type === "tuple" ? right.operands : [right];
  const pieces = fillTemplate(template, /(%[\d.]*.)/, (found) => {
    if (found === "%%") return ["%"];
    const [value, format] = [values.shift(), found.slice(1)];
    const conversion = /^[sra]$/.test(format) ? `!${format}` : /^[\d.]*[fegxXo]$/.test(format) && `:${format}`;
    return value && conversion ? [value, conversionOf(conversion)] : undefined;
  });
  return values.length === 0 ? pieces : undefined;
}

function piecesOfFormat(call: Node): Piece[] | undefined {
  const callee = call.field("function");
  const template = callee?.field("attribute")?.text === "format" ? templateOf(callee.field("object")) : undefined;
  const given = call.field("arguments")?.operands ?? [];
  if (template === undefined || given.some(({ type }) => type.endsWith("_splat"))) return undefined;
  let next = 0;
  return fillTemplate(template, /(\{\{|\}\}|\{[^{}]*\})/, (found) => {
    if (found === "{{" || found === "}}") return [found.slice(1)];
    const [, key, conversion = ""] = /^\{(\w*)([!:].*)?\}$/.exec(found) ?? [];
    const named = given.find((argument) => key && argument.field("name")?.text === key)?.field("value");
    const value = named ?? given[key === "" ? next++ : Number(key)];
    return value && [value, conversionOf(conversion)];
  });
}

/** `super(Cart, self)` in a method of `Cart`. */
function namesOwnClass(call: Node): boolean {
  const [type, instance] = call.field("arguments")?.operands ?? [];
  const method = call.closest((node) => /^function_definition$|^lambda$|comprehension$|^generator/.test(node.type));
  const owner = method?.parent?.closest(
    (node) => node.type.endsWith("_definition") && node.type !== "decorated_definition",
  );
  const isOwn = owner?.type === "class_definition" && owner.field("name")?.text === type?.text;
  return isOwn && method?.field("parameters")?.operands[0]?.text === instance?.text;
}

function callParts(call: Node): Part[] | undefined {
  const pieces = piecesOfFormat(call);
  if (pieces) return formattedString(call, pieces);
  const callee = call.field("function")?.text;
  if (callee === "super" && (call.text === "super()" || namesOwnClass(call))) return [spelled(call, "super()")];
  return Object.hasOwn(EMPTY_LITERALS, call.text) ? [spelled(call, EMPTY_LITERALS[call.text] ?? "")] : undefined;
}

/** `not a in b` reads as `a not in b`, and `not a is b` as `a is not b`. */
function comparisonParts(node: Node): Part[] | undefined {
  const isNegated = node.type === "not_operator";
  const comparison = isNegated ? unwrap(node.field("argument")) : node;
  const [left, operator, right, more] = comparison?.children.filter(({ isComment }) => !isComment) ?? [];
  if (comparison?.type !== "comparison_operator" || !left || !operator || !right || more) return undefined;
  const fits = isNegated ? /^(?:in|is)$/ : /^(?:not in|is not)$/;
  return fits.test(operator.type)
    ? [left, spelled(operator, `not ${operator.type.replace(/ ?not ?/, "")}`), right]
    : undefined;
}

/** The errors of an `except` have no order, and one that is named twice counts once. */
function caughtParts({ operands }: Node): Part[] {
  const byName = new Map(operands.map((error) => [error.text.replace(OS_ERROR, "OSError"), error]));
  return [...byName].sort(([a], [b]) => compareText(a, b)).map(([, error]) => error);
}

function restyle(node: Node): readonly Part[] | undefined {
  switch (node.type) {
    case "string":
    case "concatenated_string":
    case "binary_operator": {
      const pieces = node.type === "binary_operator" ? piecesOfPercent(node) : piecesOfLiteral(node);
      return pieces && formattedString(node, pieces);
    }
    case "call":
      return callParts(node);
    case "dictionary":
    case "list":
    case "tuple":
      if (
        node.type === "tuple" &&
        /^except/.test((node.parent?.type === "as_pattern" ? node.parent : node).parent?.type ?? "")
      )
        return caughtParts(node);
      return node.operands.length === 0 ? [spelled(node, node.text.replace(/\s|#.*/g, ""))] : undefined;
    case "not_operator":
    case "comparison_operator":
      return comparisonParts(node);
    case "argument_list":
      return node.parent?.type === "class_definition" && node.text === "(object)" ? [] : undefined;
    case "identifier":
    case "attribute":
      return OS_ERROR.test(node.text) ? [spelled(node, "OSError")] : undefined;
  }
  return undefined;
}

export const pythonStyles: StyleRules = { restyle };
