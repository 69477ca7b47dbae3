// The forms of JavaScript that ESLint's and Biome's fixes turn into each other.
import type { Node } from "../syntax/node.js";
import { kinds, type Part, type StyleRules, spelled, type UsesOf } from "../syntax/rules.js";
import { formattedString, type Piece, piecesOfSum, soleStatementUnder } from "../syntax/styles.js";

const FUNCTION = /function|^method_definition$/;
const LOOP = /^(?:for|for_in|while|do)_statement$/;
const LOGICAL = kinds("&& || ??");
const STRINGS = kinds("string template_string");
const IS_MODULE = /^(?:import|export)\b|\brequire\(|\bexports\b/m;

const isFunction = ({ type }: Node): boolean => FUNCTION.test(type);
const holds = (outer: Node, inner: Node): boolean => outer.start <= inner.start && inner.end <= outer.end;

function boundNames(node: Node | undefined): Node[] {
  if (!node) return [];
  if (/^(?:identifier|shorthand_property_identifier_pattern)$/.test(node.type)) return [node];
  const inner = node.field("name") ?? node.field("left") ?? (node.type === "pair_pattern" && node.field("value"));
  return inner ? boundNames(inner) : node.operands.flatMap(boundNames);
}

/** The declaration, assignment or update that writes to a name, if any. */
function writerOf(name: Node): Node | undefined {
  const target = name.closest((node) => !node.parent?.type.endsWith("_pattern") || node.fieldName === "right");
  const owner = target?.parent ?? undefined;
  const isTarget = target?.fieldName === "left" || target?.fieldName === "name";
  const writes = /assignment_expression$|^for_in_statement$|^variable_declarator$/.test(owner?.type ?? "") && isTarget;
  return writes || owner?.type === "update_expression" ? owner : undefined;
}

/** Whether a `var` would act the same as a `let`: no use relies on its hoisting, or on one variable for a whole loop. */
function staysInBlock(name: Node, declaration: Node, uses: readonly Node[]): boolean {
  const statement = declaration.parent?.type === "export_statement" ? declaration.parent : declaration;
  const block = statement.type === "for_in_statement" ? statement : statement.parent;
  const declarator = writerOf(name);
  // At the top of a script, a `var` is a property of the global object.
  if (!block || !declarator || (block.type === "program" && !IS_MODULE.test(block.text))) return false;
  const home = declaration.closest(isFunction);
  const isInLoop = LOOP.test(block.closest((node) => node === home || LOOP.test(node.type))?.type ?? "");
  const keepsLastValue = isInLoop && declarator.type === "variable_declarator" && !declarator.field("value");
  const readyAt = declarator.field("right")?.end ?? declarator.end;
  const isSafe = (use: Node): boolean => {
    const writer = writerOf(use);
    if (!holds(block, use) || writer?.type === "variable_declarator" || writer?.child("var")) return false;
    if (/parameter/.test(use.parent?.type ?? "")) return false;
    return use.closest(isFunction) === home ? use.start >= readyAt : !isInLoop;
  };
  return !keepsLastValue && uses.every(isSafe);
}

/** `var` and `const` read as `let` wherever `let` would do the same. */
function declarationParts(declaration: Node, usesOf: UsesOf): Part[] | undefined {
  const keyword = declaration.child("var", "let", "const");
  if (!keyword) return undefined;
  const names =
    declaration.type === "for_in_statement"
      ? boundNames(declaration.field("left"))
      : declaration.operands.flatMap(boundNames);
  const actsAsLet = (name: Node): boolean => {
    if (keyword.type === "let") return true;
    // A variable hides the name of the function expression that it is in.
    const uses = usesOf(name).filter((use) => use !== name && use.parent?.type !== "function_expression");
    return keyword.type === "var" ? staysInBlock(name, declaration, uses) : !uses.some(writerOf);
  };
  return declaration.children.map((child) =>
    child === keyword && names.every(actsAsLet) ? spelled(keyword, "let") : child,
  );
}

function piecesOfLiteral(node: Node): Piece[] | undefined {
  if (!STRINGS.has(node.type)) return undefined;
  return node.operands.flatMap((child) =>
    child.type === "template_substitution"
      ? child.operands.flatMap((value) => piecesOfSum(value, piecesOfLiteral) ?? value)
      : child.text.replace(/^\\(["'`$])$/, "$1").replaceAll("\n", "\\n"),
  );
}

/** `a || (b || c)` is `a || b || c`. */
function chainedOperands(node: Node, operator: string): Node[] {
  const isChain = node.type === "parenthesized_expression" || node.field("operator")?.type === operator;
  return isChain ? node.operands.flatMap((operand) => chainedOperands(operand, operator)) : [node];
}

/** A directive, a key and a tagged template are no plain values. */
const isValue = (node: Node): boolean =>
  node.fieldName !== "key" && !/^(?:expression_statement|call_expression|jsx_attribute)$/.test(node.parent?.type ?? "");

function accessParts(node: Node): Part[] | undefined {
  const [object, key] = [node.field("object"), node.field("property") ?? node.field("index")];
  const name = key?.type === "string" ? key.text.slice(1, -1) : node.type === "member_expression" && key?.text;
  if (!object || !key || !name || !/^[a-z_$][\w$]*$/i.test(name)) return undefined;
  return [object, spelled(key, `${node.child("optional_chain") ? "?." : "."}${name}`)];
}

/** What a function is apart from its name and its keyword. */
function callableParts(node: Node): Part[] {
  const parameters = node.field("parameters")?.operands ?? node.field("parameter") ?? [];
  const modifiers = node.children.filter(({ type }) => /^(?:async|\*|get|set)$/.test(type));
  return [
    ...modifiers,
    spelled(node, "("),
    ...[parameters].flat(),
    spelled(node, ")"),
    ...[node.field("body") ?? []].flat(),
  ];
}

const isAnonymous = (node: Node | undefined): boolean =>
  (node?.type === "function_expression" || node?.type === "generator_function") && !node.field("name");

/** Whether code uses what an arrow would take from the function around it. */
function usesOwnContext(node: Node): boolean {
  if (node.children.length === 0) return /^(?:this|arguments|super)$/.test(node.text);
  const isShielded = (child: Node): boolean => isFunction(child) && child.type !== "arrow_function";
  return node.type === "meta_property" || node.children.some((child) => !isShielded(child) && usesOwnContext(child));
}

function actsAsArrow(callback: Node, usesOf: UsesOf): boolean {
  const name = callback.field("name");
  return !usesOwnContext(callback) && !(name && usesOf(name).some((use) => use !== name && holds(callback, use)));
}

function memberParts(node: Node): Part[] | undefined {
  const [key, value] = [node.field("key") ?? node.field("name"), node.field("value")];
  if (!key || node.parent?.type === "class_body") return undefined;
  if (node.type === "method_definition") return [key, ...callableParts(node)];
  if (value && isAnonymous(value)) return [key, ...callableParts(value)];
  const isShorthand = value?.type === "identifier" && value.text === key.text.replace(/["']/g, "");
  return isShorthand && value.text !== "__proto__" ? [value] : undefined;
}

function restyle(node: Node, usesOf: UsesOf): readonly Part[] | undefined {
  switch (node.type) {
    case "variable_declaration":
    case "lexical_declaration":
    case "for_in_statement":
      return declarationParts(node, usesOf);
    case "string":
    case "template_string":
    case "binary_expression": {
      const operator = node.field("operator");
      if (operator && LOGICAL.has(operator.type)) return [operator, ...chainedOperands(node, operator.type)];
      const pieces =
        node.type === "binary_expression" || isValue(node) ? piecesOfSum(node, piecesOfLiteral) : undefined;
      return pieces && formattedString(node, pieces);
    }
    case "member_expression":
    case "subscript_expression":
      return accessParts(node);
    case "pair":
    case "pair_pattern":
    case "method_definition":
      return memberParts(node);
    case "arrow_function":
      return callableParts(node);
    case "function_expression":
      return node.parent?.type === "arguments" && actsAsArrow(node, usesOf) ? callableParts(node) : undefined;
  }
  return undefined;
}

const soleStatement = soleStatementUnder(
  "statement_block",
  "if_statement else_clause for_statement for_in_statement while_statement do_statement",
);

function unbrace(node: Node): Node | undefined {
  const [only, second] = node.type === "statement_block" ? node.operands : [];
  const onlyReturns = only?.type === "return_statement" && !second && node.parent && isFunction(node.parent);
  return onlyReturns ? only.operands[0] : soleStatement(node);
}

export const javascriptStyles: StyleRules = { restyle, unbrace };
