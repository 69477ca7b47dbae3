// Switches in JavaScript and TypeScript. They call `probes/node/switches.cjs`, and add no line.
import type { Node } from "../syntax/node.js";
import { kinds } from "../syntax/rules.js";
import type { Dialect, Site, SourceFile, Wrapper } from "./site.js";
import { around, PROBE_FOLDER, sharesNoVariable } from "./site.js";

const SWITCHES = "__testwarden()";
/** A function declaration, since those are there even before the file has run. A child process has no probe to set the global. */
const ACCESSOR = `function __testwarden() { var path = "${PROBE_FOLDER}/node/switches.cjs"; return globalThis.__testwarden_switches || globalThis.process.getBuiltinModule("module").createRequire(path)(path); }`;

const STATEMENT_LISTS = kinds("program statement_block switch_case switch_default");
const ENDS_WITH_SEMICOLON = kinds(`expression_statement lexical_declaration variable_declaration return_statement
  throw_statement break_statement continue_statement do_statement type_alias_declaration`);

/** A leading parenthesis would continue the line before it, where semicolons are left out. */
const choose = (site: Site, test: string, variant: string, original = ""): Wrapper =>
  around(site, ` ${SWITCHES}.pass(${SWITCHES}.${test} ? ${variant} : ${original}(`, `)${original && ")"})`);

function wrap(site: Site, id: number, node: Node, { text, syntax }: SourceFile, otherBody?: Node): Wrapper | null {
  const [isOn, runs] = [`isOn(${id})`, `runs(${id})`];
  const isBlock = node.type === "statement_block";
  switch (site.kind) {
    case "truth":
      return choose(site, isOn, `${site.forced}`, `${SWITCHES}.truth(${id}, ${site.forced}, ${site.isCondition}, `);
    case "value":
      return choose(site, isOn, site.value, `${SWITCHES}.value(${id}, ${site.value}, `);
    case "expression":
      return site.code.includes("\n") ? null : choose(site, runs, `(${site.code})`);
    case "operator": {
      const from = text.slice(site.operator.start, site.operator.end);
      const call = around(site, ` ${SWITCHES}.operate(${id}, "${from}", "${site.to}", `, ")");
      return { ...call, middle: { ...site.operator, text: "," } };
    }
    case "skip":
      return around(site, `{ if (!${SWITCHES}.${runs}) `, " }");
    case "mark":
      if (STATEMENT_LISTS.has(node.parent?.type ?? "")) return around(site, `;${SWITCHES}.${runs}; `);
      return node.type.endsWith("_statement") && node.parent?.type !== "labeled_statement"
        ? around(site, `{ ${SWITCHES}.${runs}; `, " }")
        : null;
    case "return":
      if (!isBlock) return choose(site, runs, site.value ?? "undefined");
      return around(site, `{ if (${SWITCHES}.${runs}) return ${site.value ?? ""}; `, " }");
    case "body": {
      const other =
        otherBody &&
        isInterchangeable(node, otherBody) &&
        sharesNoVariable(syntax, [node, otherBody]) &&
        onOneLine(otherBody);
      if (!other) return null;
      const isOtherBlock = otherBody.type === "statement_block";
      if (!isBlock) return isOtherBlock ? null : choose(site, runs, `(${other})`);
      return around(site, `{ if (${SWITCHES}.${runs}) ${isOtherBlock ? other : `return (${other});`} else `, " }");
    }
  }
}

/** An old body that the grammar accepts may still not compile in today's function. */
function isInterchangeable(body: Node, other: Node): boolean {
  const header = body.source.text.slice(body.parent?.start, body.start);
  const privateNames = other.text.match(/(?<=\.)#\w+/g) ?? [];
  return (
    !/\bsuper\(|^\{\s*["']use /.test(other.text) &&
    (!/\bawait\b/.test(other.text) || /\basync\b/.test(header)) &&
    (!/\byield\b/.test(other.text) || header.includes("*")) &&
    privateNames.every((name) => new RegExp(`(?<!\\.)${name}\\b`).test(body.source.text))
  );
}

/** Null if a line break in it is part of a text. */
function onOneLine(node: Node): string | null {
  if (node.isComment) return " ";
  if (/^(?:string|template_string|jsx_element)$/.test(node.type) || node.children.length === 0)
    return node.text.includes("\n") ? null : node.text;
  const parts = node.children.map((child, index) => {
    const text = onOneLine(child);
    return text === null ? null : (child.start > (node.children[index - 1]?.end ?? child.start) ? " " : "") + text;
  });
  if (parts.includes(null)) return null;
  const text = parts.join("");
  return ENDS_WITH_SEMICOLON.has(node.type) && !text.trimEnd().endsWith(";") ? `${text};` : text;
}

function frame(root: Node, loadId: number, { path, text }: SourceFile): Wrapper[] {
  const footer = around({ start: text.length, end: text.length }, `\n;${ACCESSOR}\n${SWITCHES}.runs(${loadId});\n`);
  if (!/\.[cm]?tsx?$/.test(path)) return [footer];
  // A switch hides from the compiler what a condition says about types. The comment that turns its checks off needs a
  // line of its own, so the first blank line goes.
  const start = text.startsWith("#!") ? text.indexOf("\n") + 1 : 0;
  const blank = root.children.find(({ end }) => text.startsWith("\n\n", end))?.end;
  const joined = blank === undefined ? [] : [{ start: blank, end: blank + 1 }];
  return [
    around({ start, end: start }, "// @ts-nocheck\n"),
    ...joined.map((span) => ({ ...around(span, ""), middle: { ...span, text: "" } })),
    footer,
  ];
}

export const javascriptDialect: Dialect = { wrap, frame };
