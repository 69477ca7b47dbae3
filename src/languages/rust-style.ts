// The forms of Rust that rustfmt and Clippy's fixes turn into each other.
import type { Node } from "../syntax/node.js";
import { kinds, type Part, type StyleRules, spelled } from "../syntax/rules.js";
import { withoutBrackets } from "../syntax/styles.js";
import { splitBefore } from "../util/collections.js";

const JUMPS = kinds("return_expression break_expression continue_expression");
const FORMATS =
  /^(?:format(?:_args)?|e?print(?:ln)?|write(?:ln)?|panic|unreachable|todo|unimplemented|bail|anyhow|trace|debug|info|warn|error)$/;

const isComma = ({ text }: Node): boolean => text === ",";

/** `format!("{}", a)` reads as `format!("{a}")`. */
function formatParts(tree: Node): Part[] | undefined {
  if (tree.previous?.text !== "!" || !FORMATS.test(tree.previous.previous?.text.replace(/.*::/, "") ?? ""))
    return undefined;
  const given = splitBefore(withoutBrackets(tree), isComma).map((tokens) =>
    tokens.filter((token) => !isComma(token) && !token.isComment),
  );
  const index = given.findIndex(([first]) => first?.type === "string_literal");
  const template = given[index]?.[0];
  if (!template || /\{\d|[$*][^{]*\}/.test(template.text)) return undefined;
  const [values, kept]: [Node[][], Node[][]] = [given.slice(index + 1), []];
  const text = template.text.replace(/\{\{|\{(?=[:}])/g, (opener) => {
    const value = opener === "{" ? values.shift() : undefined;
    if (value?.length === 1 && value[0]?.type === "identifier") return `{${value[0].text}`;
    if (value) kept.push(value);
    return opener;
  });
  const rest = [...given.slice(0, index), ...kept, ...values].filter(({ length }) => length > 0);
  return [spelled(template, text), ...rest.flatMap((tokens) => [spelled(tree, ","), ...tokens])];
}

/** In a macro, the braces of a closure or a `match` arm are mere tokens. */
function withoutBodyBraces(token: Node): readonly Node[] {
  const isBody =
    token.type === "token_tree" && token.text.startsWith("{") && /(?:=>|\|)$/.test(token.previous?.text ?? "");
  const content = isBody ? withoutBrackets(token).filter(({ isComment }) => !isComment) : [];
  const endsJump = /^(?:return|break|continue)$/.test(content[0]?.text ?? "") && content.at(-1)?.text === ";";
  const expression = endsJump ? content.slice(0, -1) : content;
  return expression.length === 0 || expression.some(({ text }) => text === ";")
    ? [token]
    : expression.flatMap(withoutBodyBraces);
}

function tokenParts(tree: Node): Part[] {
  const holdsArms = tree.text.startsWith("{") && tree.children.some(({ text }) => text === "=>");
  const tokens = tree.children.flatMap(withoutBodyBraces);
  return formatParts(tree) ?? tokens.filter((token) => !(holdsArms && isComma(token)));
}

function restyle(node: Node): readonly Part[] | undefined {
  switch (node.type) {
    case "token_tree":
      return tokenParts(node);
    case "expression_statement":
      return JUMPS.has(node.operands[0]?.type ?? "") ? node.operands : undefined;
    case "parenthesized_expression":
      // `(a.b)()` calls a field, and `a.b()` a method.
      return node.fieldName === "function" ? undefined : withoutBrackets(node);
    case "or_pattern":
      return node.operands.length === 1 ? node.operands : undefined;
    case "field_initializer":
      return node.field("field")?.text === node.field("value")?.text ? node.operands.slice(1) : undefined;
    case "extern_modifier":
      return /^extern(?: "C")?$/.test(node.text) ? node.children.slice(0, 1) : undefined;
    case "lifetime":
      return node.text === "'static" && /^(?:const|static)_item$/.test(node.parent?.parent?.type ?? "")
        ? []
        : undefined;
  }
  return undefined;
}

/** The body of a closure or of a `match` arm gets braces when it is too long for its line. */
function unbrace({ type, parent, operands }: Node): Node | undefined {
  const [only, second] =
    type === "block" && /^(?:closure_expression|match_arm)$/.test(parent?.type ?? "") ? operands : [];
  const discardsValue = only?.text.endsWith(";") && !JUMPS.has(only.operands[0]?.type ?? "");
  return second || discardsValue ? undefined : only;
}

export const rustStyles: StyleRules = { restyle, unbrace };
