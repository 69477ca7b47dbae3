// JavaScript and JSX.
import type { Node } from "../syntax/node.js";
import { declaredName } from "../syntax/outline.js";
import type { StatementRole, Syntax } from "../syntax/rules.js";
import { kinds, type Part, spelled, TITLE, unescapeQuotes } from "../syntax/rules.js";
import type { Language } from "./language.js";

const TEXT = kinds("jsx_text html_character_reference");
const SPACE = /^\{(["']) \1\}$/;

/** Blanks around a line break vanish at either end of a text, and become one space inside it. */
function rendered(text: string): string {
  const lines = text.split("\n");
  return lines
    .map((line, index) => (index > 0 ? line.replace(/^[ \t]+/, "") : line))
    .map((line, index) => (index < lines.length - 1 ? line.replace(/(?<![ \t])[ \t]+$/, "") : line))
    .filter(Boolean)
    .join(" ");
}

export function jsxParts(element: Node): Part[] {
  const parts: Part[] = [];
  let [text, start, position] = ["", element.start, element.start];
  for (const child of element.children.filter(({ type }) => !TEXT.has(type))) {
    text += rendered(element.source.text.slice(position, child.start));
    position = child.end;
    // Formatters write `{" "}` for a space that a line break would swallow.
    if (SPACE.test(child.text)) text += " ";
    else if (child.type !== "jsx_expression" || child.operands.length > 0) {
      const raw = element.source.text.slice(start, child.start);
      const from = raw.trim() ? start + raw.length - raw.trimStart().length : start;
      if (text) parts.push({ text, node: element, start: from, end: from + (raw.trim().length || raw.length) });
      parts.push(child);
      [text, start] = ["", child.end];
    }
  }
  return parts;
}

const CHAINS = kinds("member_expression subscript_expression call_expression non_null_expression");
const DIRECTIVE =
  /@jsx(?:ImportSource|Runtime|Frag)?\s|\bwebpack[A-Z]\w+\s*:|@vite-ignore|[#@]__(?:PURE|NO_SIDE_EFFECTS)__/;
const EXPORT = /^(?:export\b|module\.exports|exports\.)/;
const REQUIRES = /^(?:const|let|var)\s[^=]*=\s*require\((["'])[^"']*\1\)(?:\.\w+)*;?$/;
const EXPORTS_NAMES =
  /^(?:module\.)?exports(?:\.\w+)?\s*=\s*(?:\{(?:\s*[\w$]+\s*,?)*\s*\}|require\([^()]*\)(?:\.\w+)*);?$/;

function stringParts(node: Node): Part[] {
  const content = node.text.slice(1, -1);
  const isKey = node.parent?.type === "pair" && !node.previous && /^[a-z_$][\w$]*$/i.test(content);
  if (isKey) return [spelled(node, content)];
  // A JSX attribute knows no escapes.
  return [spelled(node, `"${node.parent?.type === "jsx_attribute" ? content : unescapeQuotes(content)}"`)];
}

/** TypeScript's grammar does not rank these equally, as the language does. */
const isMisranked = (node: Node | null | undefined): boolean =>
  /^(?:in|instanceof|[<>]=?)$/.test(node?.field("operator")?.type ?? "");

/** The tree shows what parentheses group, but not that they end an optional chain or demote a directive. */
function needsParentheses(node: Node): boolean {
  const parent = node.parent?.type ?? "";
  if (parent === "expression_statement") return node.operands[0]?.type === "string";
  if (parent === "binary_expression") return isMisranked(node.parent) && isMisranked(node.operands[0]);
  return CHAINS.has(parent) && node.text.includes("?.");
}

const withoutBrackets = (node: Node): Node[] => node.children.slice(1, -1);

function rewrite(node: Node): readonly Part[] | undefined {
  switch (node.type) {
    case "string":
      return stringParts(node);
    case "template_string":
      return node.children;
    case "escape_sequence":
      return [spelled(node, node.text)];
    case "number":
      return [spelled(node, node.text.toLowerCase())];
    case "parenthesized_expression":
      return needsParentheses(node) ? undefined : withoutBrackets(node);
    case "formal_parameters":
      return node.parent?.type === "arrow_function" && node.operands.length === 1 ? node.operands : node.children;
    case "arguments":
      return node.parent?.type === "new_expression" && node.children.length === 2 ? [] : undefined;
    case "jsx_element":
      return jsxParts(node);
  }
  return undefined;
}

function roleOf(node: Node): StatementRole | undefined {
  switch (node.type) {
    case "hash_bang_line":
      return "directive";
    case "import_statement":
      return node.child("import_clause", "import_require_clause") ? "declaration" : undefined;
    case "export_statement":
      return node.field("declaration") || node.field("value") || node.child("=") ? undefined : "declaration";
    case "expression_statement":
      if (node.children[0]?.type === "string") return "directive";
      return EXPORTS_NAMES.test(node.text) ? "declaration" : undefined;
    case "lexical_declaration":
    case "variable_declaration":
      return REQUIRES.test(node.text) ? "declaration" : undefined;
    case "field_definition":
    case "public_field_definition":
      return node.child("=", "decorator") ? undefined : "declaration";
  }
  return undefined;
}

/** Public if its top-level statement is exported, there or by name elsewhere in the file. */
function isPublic(head: Node, name: string): boolean {
  const isHidden = /^(?:private|protected)$/.test(head.child("accessibility_modifier")?.text ?? "");
  if (isHidden || /^[_#]|^constructor$/.test(name)) return false;
  const top = head.closest(({ parent }) => parent?.type === "program") ?? head;
  const isExport = ({ source, start }: Node): boolean => EXPORT.test(source.text.slice(start, start + 14));
  if (top.type === "export_statement" || isExport(top)) return true;
  const topName = declaredName(top) ?? name;
  return (top.parent?.children ?? []).some(
    (node) => isExport(node) && !node.field("declaration") && node.text.split(/[^\w$]+/).includes(topName),
  );
}

/** `if (import.meta.vitest) { … }` */
function vitestBlock(marked: Node): [Node, Node] | undefined {
  const block = marked.closest(({ type }) => type === "if_statement");
  const isGuard = block?.field("condition")?.text.replace(/\s/g, "") === "(import.meta.vitest)";
  const body = block?.field("consequence");
  return block && body && isGuard ? [block, body] : undefined;
}

const MODIFIERS = "(?:\\.(?:only|skip|todo|concurrent|sequential|serial|fails|failing|fixme))*";
const SUITE_OR_TEST = "(?:it|test|specify|describe|context|suite|test\\.describe|Deno\\.test)";

export const ecmascript: Syntax = {
  grammar: "javascript",
  cut: {
    before: /^(?:export )?(?:async function|function|class|const) /m,
    unless: /\bexport\b(?! (?:async function|function|class|const|interface|type \w)\b)|\bexports\b/,
  },
  blocks: kinds("program statement_block class_body switch_body"),
  clauses: { switch_case: ":", switch_default: ":" },
  branches: kinds("else_clause catch_clause finally_clause"),
  joinsNext: ({ type }) => type === "decorator",
  roleOf,
  rewrite,
  isDirective: ({ text }) => DIRECTIVE.test(text),
  optionalSemicolons: true,
  runsAtTopLevel: true,
  functions: kinds(`function_declaration generator_function_declaration method_definition function_expression
    generator_function arrow_function`),
  isPublic,
  tests: {
    declares: new RegExp(
      `^(?:[xf]?it|x?test|specify|Deno\\.test)${MODIFIERS}(?:\\.(?:each|for|skipIf|runIf)(?:\\(.*?\\)|\`.*?\`))?\\(${TITLE}`,
    ),
    skips: new RegExp(
      `^(?:x(?:it|test|describe|context)\\b|${SUITE_OR_TEST}${MODIFIERS}\\.(?:skip|fixme|todo)(?:\\.|\\(["'\`)])|(?:this|t|ctx|context)\\.skip\\((?:["'\`)])|${SUITE_OR_TEST}\\(${TITLE}, \\{[^}]*\\bskip: (?:true|["']))`,
    ),
    focuses: new RegExp(`^(?:f(?:it|describe)\\(["'\`]|${SUITE_OR_TEST}${MODIFIERS}\\.only\\b)`),
    asserts: /\b(?:get|find)(?:All)?By[A-Z]|\bcy\.|\bwaitFor|\bthis\.\w+\(|@ts-expect-error/,
  },
  inlineTests: { marks: /import\.meta\.vitest/g, extent: vitestBlock, proof: /\b(?:it|test)[.(]/ },
};

export const javascript: Language = {
  id: "javascript",
  name: "JavaScript",
  family: "javascript",
  extensions: [".js", ".mjs", ".cjs"],
  syntax: ecmascript,
};

export const jsx: Language = { id: "jsx", name: "JSX", family: "javascript", extensions: [".jsx"], syntax: ecmascript };
